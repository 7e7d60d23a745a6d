"""The answers that only wrap what the layers below describe."""

from typing_extensions import TypedDict

from bcs.core.schemas import Error
from bcs.journal.as_json import EntryJson, LinkStateJson


class EntriesJson(TypedDict):
    entries: list[EntryJson]


class LinksJson(TypedDict):
    links: list[LinkStateJson]


class OutcomeJson(TypedDict):
    entry: EntryJson | None


class TrialJson(TypedDict):
    refusal: Error | None
