"""The order in which the reader of this request gets a sentence's languages."""

from collections.abc import Iterable

from asgiref.local import Local
from django.utils.translation import get_language

_reader = Local()  # as Django keeps the interface's language


def read_first(language: str | None) -> None:
    _reader.language = language or ""


def chosen_language() -> str:
    """Empty if the reader has chosen none."""
    return getattr(_reader, "language", "")


def reading_order(languages: Iterable[str] = ()) -> list[str]:
    """The chosen language, the interface's, then these. The twin of `readingOrder`."""
    return [code for code in dict.fromkeys([chosen_language(), get_language(), *languages]) if code]
