"""The operating rules, as pure functions."""
