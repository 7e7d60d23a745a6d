"""A catalogue as frozen data, read from the document that fixtures and editions share."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NotRequired, Self

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue._shapes import Document, TypeRow
from bcs.catalogue.finer_acts import act_of
from bcs.core.errors import Rejected
from bcs.phrasing import Field, FieldJson, FieldType
from bcs.rules import ACTS, Act, Direction, Role, Signature, family_of

MESSAGES = "messages"  # the book of what operators send each other


class Meaning(TypedDict):
    """What a message does. `act` is the broad family, and `effect` the exact act."""

    act: str
    effect: str
    direction: NotRequired[Direction]  # only to or from a party without a desk


class PhonogramJson(Meaning):
    """One message type of an edition."""

    key: str
    number: str
    book: str
    group: str
    rulebooks: tuple[str, ...]  # empty: every link
    variant: str
    fields: list[FieldJson]
    replies: tuple[str, ...]
    source: str
    text: dict[str, str]  # by language
    origin: dict[str, str]  # by language
    retired: bool
    role: Role
    title: dict[str, str]  # by language; any may be missing
    search: dict[str, str]  # by language: words or phrases, with commas between them


@dataclass(frozen=True)
class Phonogram:
    """One message type, as an edition has it."""

    key: str
    number: str
    book: str
    group: str
    rulebooks: tuple[str, ...]  # empty: every link
    act: Act
    variant: str
    fields: tuple[Field, ...]
    replies: tuple[str, ...]
    source: str
    text: Mapping[str, str]
    origin: Mapping[str, str]
    retired: bool
    title: Mapping[str, str] = dataclasses.field(default_factory=dict)
    search: Mapping[str, str] = dataclasses.field(default_factory=dict)

    @classmethod
    def from_row(cls, row: TypeRow, library: Mapping[str, Field]) -> Self:
        fields = (
            replace(
                library[name],
                optional=name in row.get("optional", ()),
                spoken=name not in row.get("unspoken", ()),
            )
            for name in row.get("fields", ())
        )
        return cls(
            key=row["key"],
            number=row["number"],
            book=row.get("book", MESSAGES),
            group=row.get("group", ""),
            rulebooks=tuple(row.get("rulebooks", ())),
            act=Act(act_of(row)),
            variant=row.get("variant", ""),
            fields=tuple(fields),
            replies=tuple(row.get("replies", ())),
            source=row.get("source", ""),
            text=row["text"],
            origin=row.get("origin", {}),
            retired=row.get("retired", False),
            title=row.get("title", {}),
            search=row.get("search", {}),
        )

    @cached_property
    def signature(self) -> Signature:
        names = frozenset(field.name for field in self.fields)
        return Signature(self.key, self.act, self.variant, names)

    @property
    def meaning(self) -> Meaning:
        meaning = Meaning(act=family_of(self.act).value, effect=self.act.value)
        if direction := ACTS[self.act].direction:
            meaning["direction"] = direction
        return meaning

    @cached_property
    def phone_fields(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.fields if each.type == FieldType.PHONE)

    def belongs_to(self, rulebook: str) -> bool:
        return not self.rulebooks or rulebook in self.rulebooks

    def to_json(self) -> PhonogramJson:
        meaning = self.meaning
        described: PhonogramJson = {
            "key": self.key,
            "number": self.number,
            "book": self.book,
            "group": self.group,
            "rulebooks": self.rulebooks,
            "act": meaning["act"],
            "variant": self.variant,
            "fields": [field.to_json() for field in self.fields],
            "replies": self.replies,
            "source": self.source,
            "text": dict(self.text),
            "origin": dict(self.origin),
            "retired": self.retired,
            "effect": meaning["effect"],
            "role": ACTS[self.act].role,
            "title": dict(self.title),
            "search": dict(self.search),
        }
        if "direction" in meaning:
            described["direction"] = meaning["direction"]
        return described


@dataclass(frozen=True)
class Catalogue:
    edition: int
    phonograms: tuple[Phonogram, ...]

    @classmethod
    def from_document(cls, document: Document, edition: int = 0) -> Self:
        library = {row["name"]: Field.from_json(row) for row in document["fields"]}
        return cls(edition, tuple(Phonogram.from_row(row, library) for row in document["types"]))

    @cached_property
    def by_key(self) -> Mapping[str, Phonogram]:
        return {phonogram.key: phonogram for phonogram in self.phonograms}

    @cached_property
    def _by_number(self) -> Mapping[tuple[str, str], Phonogram]:
        # A retired type's number may be given to another, which then wins.
        retired_first = sorted(self.phonograms, key=lambda phonogram: not phonogram.retired)
        return {(each.book, each.number): each for each in retired_first}

    @cached_property
    def _signatures(self) -> dict[str, tuple[Signature, ...]]:
        return {}

    def signatures(self, rulebook: str) -> tuple[Signature, ...]:
        """Of the messages on a link with this rulebook, retired or not."""
        if rulebook not in self._signatures:
            self._signatures[rulebook] = tuple(
                each.signature
                for each in self.phonograms
                if each.book == MESSAGES and each.belongs_to(rulebook)
            )
        return self._signatures[rulebook]

    @cached_property
    def _by_meaning(self) -> dict[tuple[str, Act, str], list[Phonogram]]:
        return {}

    def meaning(self, rulebook: str, act: Act, variant: str = "") -> list[Phonogram]:
        """The messages in use that mean this, those with the fewest fields first."""
        key = rulebook, act, variant
        if key not in self._by_meaning:
            found = (it for it in self.in_use(rulebook) if (it.act, it.variant) == (act, variant))
            self._by_meaning[key] = sorted(found, key=lambda each: len(each.fields))
        return self._by_meaning[key]

    def find(self, number: str, book: str = MESSAGES) -> Phonogram:
        """The type with this number, retired or not."""
        try:
            return self._by_number[book, number.strip()]
        except KeyError:
            shown = "".join(filter(str.isprintable, number[:20]))
            detail = _("The catalogue has no message %(number)s.") % {"number": shown}
            raise Rejected(422, "unknown_type", detail) from None

    def in_use(self, rulebook: str, book: str = MESSAGES) -> list[Phonogram]:
        return [
            each
            for each in self.phonograms
            if each.book == book and each.belongs_to(rulebook) and not each.retired
        ]
