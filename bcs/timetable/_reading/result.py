"""What reading a file gives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from django.utils.text import Truncator

from bcs.core._tables.cells import BadFile
from bcs.phrasing.characters import FORBIDDEN
from bcs.timetable._schedule import Schedule

_ITEMS_NAMED = 20


@dataclass(frozen=True)
class Reading:
    kind: Literal["table", "feed"]
    schedules: Sequence[Schedule]
    notes: Sequence[str] = ()  # warnings, and what was left out


class Stop(NamedTuple):
    id: str
    name: str


class StopsNeeded(BadFile):
    """The feed does not tell for sure which of its stops are these stations."""

    def __init__(self, candidates: Mapping[str, Sequence[Stop]], *problems: str) -> None:
        super().__init__(*problems)
        self.candidates = candidates  # by station slug, the likeliest first


class BadValue(ValueError):
    """One value cannot be read. Its text gives the cause, in the user's language."""


def quoted(text: str) -> str:
    """A file's text, fit to stand in a message."""
    return Truncator(" ".join(FORBIDDEN.sub(" ", text[:200]).split())).chars(60)


def listed(items: Iterable[object]) -> str:
    texts = list(dict.fromkeys(map(str, items)))
    return ", ".join(map(quoted, texts[:_ITEMS_NAMED])) + ", …" * (len(texts) > _ITEMS_NAMED)
