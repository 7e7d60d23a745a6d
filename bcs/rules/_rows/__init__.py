"""The rows of `rules/table.py`, by subject."""
