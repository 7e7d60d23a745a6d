"""A catalogue as tables, for every format that has rows and columns."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bcs.catalogue.documents import DEFAULTS
from bcs.catalogue.exchange.contents import Table
from bcs.catalogue.exchange.headers import DETAILS, FIELD_COLUMNS, TYPE_COLUMNS
from bcs.catalogue.phonograms import Document

_Line = dict[str, str]


def one_table(document: Document, languages: Sequence[str]) -> Table:
    """Types, then fields, under one header."""
    header = ["number", *languages, *TYPE_COLUMNS, "field", "option", *FIELD_COLUMNS]
    return _table(header, [*_type_lines(document), *_field_lines(document)])


def two_tables(
    document: Document, languages: Sequence[str], *, compact: bool = False
) -> dict[str, Table]:
    """`compact` gathers all but the number and the wordings into one column, to fit a page."""
    tables = {}
    for title, first, details, lines in (
        ("Message types", ["number"], TYPE_COLUMNS, list(_type_lines(document))),
        ("Fields", ["field", "option"], FIELD_COLUMNS, list(_field_lines(document))),
    ):
        for line in lines:
            line[DETAILS] = "\n".join(f"{name}: {line[name]}" for name in details if line.get(name))
        tables[title] = _table([*first, *languages, *([DETAILS] if compact else details)], lines)
    return tables


def _table(header: list[str], lines: list[_Line]) -> Table:
    return [header, *([line.get(column, "") for column in header] for line in lines)]


def _type_lines(document: Document) -> Iterator[_Line]:
    for row in document["types"]:
        full = DEFAULTS["types"] | row
        yield {name: _shown(full[name]) for name in ("number", *TYPE_COLUMNS)} | full["text"]


def _field_lines(document: Document) -> Iterator[_Line]:
    for row in document["fields"]:
        attributes = {name: _shown(row.get(name)) for name in FIELD_COLUMNS}
        yield {"field": row["name"], **attributes, **row.get("label", {})}
        for key, labels in row.get("options", {}).items():
            yield {"field": row["name"], "option": key, **labels}


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key}={each}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, bool):
        return "yes" if value else ""
    return "" if value is None else str(value)
