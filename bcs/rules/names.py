"""Recognising a station's name as an operator types it."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

_SHORTEST_ABBREVIATION = 3
_LONGEST_AFFIX = 4  # any longer makes the name of another place
_LIKENESS = 0.8  # a wrong or a swapped letter, or "oe" for "ő"


def is_one_of(typed: str, names: Iterable[str]) -> bool:
    """Whatever its case and accents, with a suffix or a word beside it, shortened or mistyped."""
    runs = _runs(typed)
    return any(_resembles(run, name) for name in _joined(names) for run in runs)


def is_spelled_out(typed: str, names: Iterable[str]) -> bool:
    """The same, but only in full: one desk's name may be the beginning of another's."""
    runs = _runs(typed)
    return any(_contains(run, name) for name in _joined(names) for run in runs)


def is_exactly(typed: str, names: Iterable[str]) -> bool:
    """The name and nothing else, whatever its case and accents."""
    return bool(letters := _letters(typed)) and letters in map(_letters, names)


@lru_cache(maxsize=256)
def _letters(name: str) -> str:
    return "".join(_words(name))


def _runs(typed: str) -> set[str]:
    words = _words(typed)
    return {
        "".join(words[first : first + count]) for first in range(len(words)) for count in (1, 2, 3)
    }


def _joined(names: Iterable[str]) -> Iterable[str]:
    return filter(None, ("".join(_words(name)) for name in names))


def _contains(typed: str, name: str) -> bool:
    return name in typed and len(typed) - len(name) <= _LONGEST_AFFIX


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _resembles(typed: str, name: str) -> bool:
    if _contains(typed, name):
        return True
    if len(typed) >= _SHORTEST_ABBREVIATION and name.startswith(typed):
        return True
    return SequenceMatcher(None, typed, name).ratio() >= _LIKENESS
