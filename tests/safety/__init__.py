"""An exhaustive search of the rules for an accident, a false headline and a locked line."""
