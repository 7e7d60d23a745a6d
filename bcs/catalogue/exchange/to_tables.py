"""A catalogue as tables, for every format that has rows and columns."""

from collections.abc import Iterator, Mapping, Sequence

from bcs.catalogue._shapes import Document
from bcs.catalogue.documents import DEFAULTS, FOR_FINDING
from bcs.catalogue.exchange.contents import Table
from bcs.catalogue.exchange.headers import DETAILS, FIELD_COLUMNS, TYPE_COLUMNS

TITLES = ("Message types", "Fields")

_Cells = dict[str, str]  # one row of a table, by column


def one_table(document: Document, languages: Sequence[str]) -> Table:
    """Types, then fields, under one header."""
    header = ["number", *languages, *TYPE_COLUMNS, "field", "option", *FIELD_COLUMNS]
    header += _finding_columns(languages)
    return _table(header, [*_type_rows(document), *_field_rows(document)])


def two_tables(
    document: Document, languages: Sequence[str], *, compact: bool = False
) -> dict[str, Table]:
    """`compact` gathers all but the number and the wordings into one column, to fit a page."""
    tables = {}
    of_types = (*TYPE_COLUMNS, *_finding_columns(languages))
    for title, first, details, rows in (
        (TITLES[0], ["number"], of_types, list(_type_rows(document))),
        (TITLES[1], ["field", "option"], FIELD_COLUMNS, list(_field_rows(document))),
    ):
        for cells in rows:
            cells[DETAILS] = "\n".join(
                f"{name}: {cells[name]}" for name in details if cells.get(name)
            )
        tables[title] = _table([*first, *languages, *([DETAILS] if compact else details)], rows)
    return tables


def _finding_columns(languages: Sequence[str]) -> list[str]:
    return [f"{name} {code}" for name in FOR_FINDING for code in languages]


def _table(header: list[str], rows: list[_Cells]) -> Table:
    return [header, *([cells.get(column, "") for column in header] for cells in rows)]


def _type_rows(document: Document) -> Iterator[_Cells]:
    for row in document["types"]:
        full = {**DEFAULTS["types"], **row}
        attributes = {name: _shown(full[name]) for name in ("number", *TYPE_COLUMNS)}
        for name in FOR_FINDING:
            attributes |= {f"{name} {code}": words for code, words in row.get(name, {}).items()}
        yield attributes | row.get("text", {})


def _field_rows(document: Document) -> Iterator[_Cells]:
    for row in document["fields"]:
        attributes = {name: _shown(row.get(name)) for name in FIELD_COLUMNS}
        yield {"field": row["name"], **attributes, **row.get("label", {})}
        for key, labels in row.get("options", {}).items():
            yield {"field": row["name"], "option": key, **labels}


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key}={each}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, bool):
        return "yes" if value else ""
    return "" if value is None else str(value)
