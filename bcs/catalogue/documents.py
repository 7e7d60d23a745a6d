"""The plain document that fixtures, the draft, editions and imports all share."""

import hashlib
import json
import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from itertools import count
from typing import Any, Final, Literal, cast

from django.conf import settings
from django.utils.text import slugify

from bcs.catalogue._shapes import ByName, Document, FieldRow, Row, TypeRow
from bcs.catalogue.finer_acts import act_of
from bcs.catalogue.phonograms import MESSAGES

IDENTIFIED_BY = {"fields": "name", "types": "key"}
# Every attribute in the order in which it is written, with its default value.
DEFAULTS: Mapping[str, Row] = {
    "fields": {
        "name": "",
        "type": "",
        "label": {},
        "default": "",
        "minimum": None,
        "maximum": None,
        "options": {},
    },
    "types": {
        "key": "",
        "number": "",
        "book": MESSAGES,
        "group": "",
        "rulebooks": [],
        "act": "notice",
        "variant": "",
        "fields": [],
        "optional": [],
        "unspoken": [],
        "replies": [],
        "source": "",
        "text": {},
        "origin": {},
        "title": {},
        "search": {},
        "retired": False,
        "awaits_review": False,
    },
}
FOR_FINDING: tuple[Literal["title", "search"], ...] = ("title", "search")
BY_LANGUAGE: Final = ("label", "text", "origin", "title", "search")
DOTTED_BLANK = re.compile(r"[.…]*…[.…]*|\.{3,}|_{2,}")
_FIRST_SPARE_NUMBER = 9001


def is_for_finding(aspect: str) -> bool:
    """Whether this is a title or search words, such as title.sl."""
    return aspect.partition(".")[0] in FOR_FINDING


def in_language_order(codes: Iterable[str]) -> list[str]:
    return list(_ordered(frozenset(codes)))


@lru_cache(maxsize=64)
def _ordered(codes: frozenset[str]) -> tuple[str, ...]:
    interface = [code for code, _name in settings.LANGUAGES if code in codes]
    return *interface, *sorted(codes.difference(interface))


def _by_language(values: Mapping[str, str]) -> dict[str, str]:
    return {code: values[code] for code in in_language_order(values) if values[code]}


def canonical_row(section: str, row: ByName) -> Row:
    """A normalised copy without default values, so that rows that mean the same are equal."""
    result = {}
    for name, default in DEFAULTS[section].items():
        value: Any = act_of(cast(TypeRow, row)) if name == "act" else row.get(name, default)
        if value == default:
            continue
        if name in BY_LANGUAGE:
            value = _by_language(value)
        elif name == "options":
            value = {key: _by_language(labels) for key, labels in value.items()}
        elif isinstance(default, list):
            value = list(value)
        elif isinstance(default, str):
            value = str(value)
        if value != default:
            result[name] = value
    return cast(Row, result)


def canonical(document: Document) -> Document:
    return {
        "fields": [canonical_row("fields", row) for row in document.get("fields", ())],
        "types": [canonical_row("types", row) for row in document.get("types", ())],
    }


def key_of(section: str, row: Row) -> str:
    return row["name"] if section == "fields" else row["key"]


def rows_of(document: Document, section: str) -> dict[str, Row]:
    sections: ByName = document
    return {row[IDENTIFIED_BY[section]]: row for row in sections.get(section, ())}


def fields_of(document: Document) -> dict[str, FieldRow]:
    return {row["name"]: row for row in document.get("fields", ())}


def types_of(document: Document) -> dict[str, TypeRow]:
    return {row["key"]: row for row in document.get("types", ())}


def document_of(fields: Mapping[str, FieldRow], types: Mapping[str, TypeRow]) -> Document:
    return canonical({"fields": list(fields.values()), "types": list(types.values())})


def publishable(document: Document) -> Document:
    """Without the rows that await review: those stay in the draft."""
    return {**document, "types": [row for row in document["types"] if not row.get("awaits_review")]}


def languages_of(document: Document) -> list[str]:
    worded = [row.get("text", {}) for row in document["types"]]
    worded += [row.get(name, {}) for row in document["types"] for name in FOR_FINDING]
    for row in document["fields"]:
        worded += [row.get("label", {}), *row.get("options", {}).values()]
    return in_language_order(code for each in worded for code in each)


def digest_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def book_of(row: TypeRow) -> str:
    return str(row.get("book", MESSAGES))


def number_order(number: str) -> list[tuple[int, str]]:
    """A2 sorts before A10."""
    parts = re.findall(r"[0-9]+|[^0-9]+", number)
    return [(len(part) if part.isdigit() else 99, part) for part in parts]


def spare_number(types: Iterable[TypeRow]) -> str:
    taken = {row.get("number") for row in types}
    return next(str(each) for each in count(_FIRST_SPARE_NUMBER) if str(each) not in taken)


def new_key(book: str, number: str, taken: Collection[str]) -> str:
    stem = slugify(f"{book}-{number}".replace(".", "-"))
    candidates = (stem if turn == 1 else f"{stem}-{turn}" for turn in count(1))
    return next(key for key in candidates if key not in taken)
