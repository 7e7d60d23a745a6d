"""BCS: numbered, fixed sentences between railway operators who share no language."""

from bcs import _moved

__version__ = "1.3.0"

_moved.install()
