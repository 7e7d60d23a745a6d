"""The types of the catalogue's document, as fixtures, the draft and editions hold it.

Every key of a row is optional: a canonical row leaves out what has its default value
(`documents.DEFAULTS`), and a row from a file may give only some attributes.
"""

from collections.abc import Mapping
from typing import Any

from typing_extensions import TypedDict


class FieldRow(TypedDict, total=False):
    name: str
    type: str
    label: dict[str, str]  # by language
    default: str
    minimum: int | None
    maximum: int | None
    options: dict[str, dict[str, str]]  # each option's labels, by language


class TypeRow(TypedDict, total=False):
    key: str
    number: str
    book: str
    group: str
    rulebooks: list[str]  # empty: every link
    act: str
    variant: str
    fields: list[str]
    optional: list[str]
    unspoken: list[str]
    replies: list[str]  # keys of other types
    source: str
    text: dict[str, str]  # by language
    origin: dict[str, str]  # by language
    title: dict[str, str]  # by language
    search: dict[str, str]  # by language: words or phrases, with commas between them
    retired: bool
    awaits_review: bool


class Row(FieldRow, TypeRow):
    """A row whose section is known only at run time. The two sections share no key."""


class Document(TypedDict):
    fields: list[FieldRow]
    types: list[TypeRow]


# A row or a document, for code that loops over attribute or section names.
ByName = Mapping[str, Any]
