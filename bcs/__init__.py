"""BCS: numbered, fixed sentences between railway operators who share no language."""

__version__ = "1.1.0"
