"""What all the editions so far have promised: each number's meaning, and emergency messages."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from django.utils.translation import gettext as _

from bcs.catalogue._meaning import Sense, sense_of
from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.documents import book_of, fields_of
from bcs.catalogue.finer_acts import act_of
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.rules import Act, is_emergency

_Number = tuple[str, str]  # after its book


@dataclass(frozen=True)
class Holder:
    """The message that a number last stood for."""

    key: str
    sense: Sense
    all_keys: frozenset[str]  # of every message that has had the number


@dataclass
class History:
    holders: dict[_Number, Holder] = field(default_factory=dict)
    keys: set[str] = field(default_factory=set)
    # For each edition, the key, act and rulebooks of each emergency message in use.
    emergencies: list[list[tuple[str, Act, list[str]]]] = field(default_factory=list)

    def add(self, document: Document) -> None:
        fields = fields_of(document)
        for number, row in by_number(document["types"]).items():
            earlier = self.holders[number].all_keys if number in self.holders else frozenset()
            self.holders[number] = Holder(row["key"], sense_of(row, fields), earlier | {row["key"]})
        self.keys.update(row["key"] for row in document["types"])
        self.emergencies.append(
            [
                (row["key"], act, row.get("rulebooks", []))
                for row in document["types"]
                if is_emergency(act := Act(act_of(row))) and book_of(row) == MESSAGES
                if not row.get("retired")
            ]
        )

    def vital_emergencies(self, rulebook: str) -> set[str]:
        """The keys of the emergency messages that a rulebook began with, or of their successors."""
        vital: set[str] = set()
        before: dict[str, Act] = {}
        for edition in self.emergencies:
            now = {key: act for key, act, scope in edition if not scope or rulebook in scope}
            vacancies = Counter(before[key] for key in vital - now.keys())
            vital = vital & now.keys() if vital else set(now)
            for key, act in now.items():
                if key not in before and vacancies[act]:
                    vacancies[act] -= 1
                    vital.add(key)
            before = now
        return vital

    def number_problem(
        self, row: TypeRow, types: Mapping[str, TypeRow], fields: Mapping[str, FieldRow]
    ) -> str:
        """Operators and programs send by number, so only a like replacement may inherit one."""
        holder = self.holders.get(number_of(row))
        if holder is None or holder.key == row["key"]:
            return ""
        is_vacant = types.get(holder.key, {"retired": True}).get("retired")
        is_heir = row["key"] in holder.all_keys or row["key"] not in self.keys
        if is_vacant and is_heir and sense_of(row, fields) == holder.sense:
            return ""
        cause = _(
            "The number %(number)s was published for another message, which means “%(act)s”. "
            "Choose a number that has never been used."
        )
        return cause % {"number": row["number"], "act": holder.sense}

    def new_number_problem(
        self,
        before: TypeRow,
        row: TypeRow,
        types: Mapping[str, TypeRow],
        fields: Mapping[str, FieldRow],
    ) -> str:
        """For an edit. A number that a railway's own table took over is left to the review."""
        was_taken = number_of(before) == number_of(row) and self.number_problem(before, {}, fields)
        return "" if was_taken else self.number_problem(row, types, fields)


def number_of(row: TypeRow) -> _Number:
    return book_of(row), row.get("number", "")


def by_number(types: Iterable[TypeRow]) -> dict[_Number, TypeRow]:
    """The message that each number finds: one in use before a retired one."""
    retired_first = sorted(types, key=lambda row: not row.get("retired"))
    return {number_of(row): row for row in retired_first}


def history() -> History:
    """Shared between callers, who must not change it."""
    return _history(tuple(Edition.objects.order_by("number").values_list("digest", flat=True)))


@lru_cache(maxsize=2)
def _history(digests: tuple[str, ...]) -> History:
    found = History()
    documents = Edition.objects.order_by("number").values_list("document", flat=True)
    for text in documents[: len(digests)].iterator(chunk_size=10):
        found.add(json.loads(text))
    return found
