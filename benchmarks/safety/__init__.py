"""An exhaustive search of the rules for two authorities in one section, and for a locked line."""
