"""The tables of an OpenDocument text (.odt) or spreadsheet (.ods)."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import groupby
from xml.etree.ElementTree import Element

from django.utils.dateparse import parse_duration
from django.utils.translation import gettext as _

from bcs.core._tables import faults
from bcs.core._tables.archive import Archive, Piece, unpacking, within
from bcs.core._tables.building import (
    Allowance,
    Area,
    GridBuilder,
    Outside,
    Words,
    as_sheets,
    as_tables,
)
from bcs.core._tables.cells import (
    EMPTY,
    MAX_COLUMNS,
    BadFile,
    Cell,
    Grid,
    Moment,
    column_letter,
    turned_into_date,
)
from bcs.core._tables.opendocument_styles import Look, Styles
from bcs.core._tables.opendocument_text import SHAPES, TextReader, fault_of_section

_IN_TABLE = {"table-column", "table-row", "conditional-format", "shapes"}
_IN_BODY = {"automatic-styles", "tracked-changes", "p", "h", "list", "change-start", "change-end"}


def read(data: bytes, scale: int = 1) -> list[Grid]:
    with unpacking(data):
        archive, reader = Archive(data), _Reader(scale)
        if archive.has("META-INF/manifest.xml") and any(
            archive.pieces("META-INF/manifest.xml", {"encryption-data"})
        ):
            raise BadFile(_("The file has a password. Save it without one."))
        if archive.has("styles.xml"):
            for collection, _ancestors in archive.pieces("styles.xml", {"styles"}):
                reader.learn(collection)
        pieces = archive.pieces("content.xml", _IN_TABLE | _IN_BODY, "document-content")
        for table, group in groupby(pieces, _table_of):
            if table is None:
                reader.body(group)
            else:
                reader.table(table, group, "")
        if reader.is_spreadsheet:
            return as_sheets(reader.tables)
        return as_tables(reader.tables, reader.outside)


def _table_of(piece: Piece) -> Element | None:
    return next((each for each in piece.ancestors if each.tag == "table"), None)


def _times(element: Element, attribute: str) -> int:
    return max(int(element.get(f"number-{attribute}", "1")), 1)


@dataclass
class _Table:
    grid: GridBuilder
    look: Look
    fault: str
    cell_styles: list[str] = field(default_factory=list)  # of each column
    merges: list[Area] = field(default_factory=list)
    rows: int = 0


class _Reader:
    def __init__(self, scale: int) -> None:
        self.tables: list[GridBuilder] = []
        self.outside = Outside()
        self.is_spreadsheet = False
        self._styles, self._allowance = Styles(), Allowance(scale=scale)
        self._text = TextReader(self._styles, self._allowance, self._nested)

    def learn(self, collection: Element) -> None:
        self._allowance.spend(steps=5 * sum(1 + len(each.attrib) for each in collection.iter()))
        self._styles.learn(collection)

    def body(self, pieces: Iterable[Piece]) -> None:
        for element, ancestors in pieces:
            if element.tag == "automatic-styles":
                self.learn(element)
            elif element.tag == "tracked-changes" and ancestors[-1].tag == "spreadsheet":
                _refuse_changes(element)
            else:  # its numbers, changes and frames bear on the tables
                self._text.read(element, words := Words(), [], _fault_around(ancestors))
                self.outside.add(words)

    def _nested(self, element: Element, fault: str) -> None:
        self.table(element, within(element, _IN_TABLE), fault)

    def table(self, element: Element, pieces: Iterable[Piece], fault: str) -> None:
        grid = GridBuilder(self._allowance, element.get("name", "")[:60])
        self.tables.append(grid)
        table = _Table(grid, self._styles.look("table", element.get("style-name")), fault)
        for piece in pieces:
            self.is_spreadsheet |= any(each.tag == "spreadsheet" for each in piece.ancestors)
            if table.look.get("display") == "false":
                grid.notes.append(faults.left_out(grid.name))
                return
            match piece.element.tag:
                case "table-column":
                    self._columns(table, piece)
                case "table-row":
                    self._rows(table, piece)
                case "conditional-format":
                    self._conditions(grid, piece.element)
                case "shapes":
                    grid.notes[:] = [faults.drawings(grid.name)]
        for area in table.merges:
            grid.merge(area)

    def _is_hidden(self, piece: Piece) -> bool:
        element = piece.element
        return (
            element.get("visibility", "visible") != "visible"
            or any(each.get("display") == "false" for each in piece.ancestors)  # a closed group
            or self._styles.is_collapsed(element.tag, element.get("style-name"))
        )

    def _columns(self, table: _Table, piece: Piece) -> None:
        start = len(table.cell_styles)
        indexes = range(start, min(start + _times(piece.element, "columns-repeated"), MAX_COLUMNS))
        table.cell_styles += [piece.element.get("default-cell-style-name", "")] * len(indexes)
        if self._is_hidden(piece):
            table.grid.hidden_columns.update(indexes)
        if not self.is_spreadsheet:
            table.grid.width = len(table.cell_styles)

    def _rows(self, table: _Table, piece: Piece) -> None:
        """A sheet ends in a million empty rows, written as one. Only what is filled is repeated."""
        row, index, is_hidden = piece.element, 0, self._is_hidden(piece)
        numbers = range(table.rows + 1, table.rows + 1 + _times(row, "rows-repeated"))
        table.rows = numbers[-1]
        fault = table.fault or _fault_around(piece.ancestors)
        for element in row:
            if element.tag not in ("table-cell", "covered-table-cell"):
                continue
            indexes = range(index, index := index + _times(element, "columns-repeated"))
            if element.tag == "covered-table-cell" or not (
                len(element) or "formula" in element.attrib or "value-type" in element.attrib
            ):
                continue
            for each in indexes:
                if (cell := self._cell(table, row, element, each, fault)).is_empty:
                    break
                for number in numbers:
                    self._put(table, number, each, cell, element)
                    table.grid.hidden_rows.update([number] * is_hidden)

    def _put(self, table: _Table, number: int, index: int, cell: Cell, element: Element) -> None:
        table.grid.put(number, index, cell)
        height, width = _times(element, "rows-spanned"), _times(element, "columns-spanned")
        if height > 1 or width > 1:
            self._allowance.spend(steps=20)
            columns = range(index, min(index + width, MAX_COLUMNS))
            table.merges.append(Area(range(number, number + min(height, 2**24)), columns))

    def _cell(self, table: _Table, row: Element, element: Element, index: int, fault: str) -> Cell:
        styles = self._styles
        name = (
            element.get("style-name")
            or row.get("default-cell-style-name")
            or "".join(table.cell_styles[index : index + 1])
            or "Default"
        )
        looks = [
            styles.look("table-cell" if self.is_spreadsheet else "paragraph", ""),
            table.look,
            styles.look("table-row", row.get("style-name")),
            styles.look("table-cell", name),
        ]
        words = Words()
        for child in element:
            if self.is_spreadsheet and child.tag in SHAPES:  # it only floats over the cell
                table.grid.notes[:] = [faults.drawings(table.grid.name)]
            else:
                self._text.read(child, words, looks, fault)
        cell = _with_value(words.cell(), element)
        if cell.is_empty:
            return EMPTY
        if styles.has_concealing_condition("table-cell", name, looks):
            return replace(cell, fault=faults.conditional(), moment=None)
        if element.get("value-type", "string") == "string" and not cell.fault:
            return replace(cell, fault=styles.format_fault(looks[-1]))
        return cell

    def _conditions(self, grid: GridBuilder, element: Element) -> None:
        names = (each.get("apply-style-name") or each.get("style", "") for each in element)
        if any(self._styles.may_conceal("table-cell", name, []) for name in names):
            for reference in re.sub("'[^']*'", "", element.get("target-range-address", "")).split():
                grid.object(Area.named(reference), faults.conditional())


def _fault_around(ancestors: Sequence[Element]) -> str:
    return next(filter(None, map(fault_of_section, ancestors)), "")


def _with_value(cell: Cell, element: Element) -> Cell:
    """The paragraphs hold what is shown. The value may say that there is more."""
    kind = element.get("value-type", "")
    stored = element.get("string-value") or element.get("value") or element.get(f"{kind}-value", "")
    if cell.fault:
        return cell
    if kind == "error" or ("formula" in element.attrib and not (kind or len(element))):
        return Cell(cell.text or "=", fault=faults.no_result())
    if stored.strip() and not cell.text:
        # A program may leave the paragraph out; one that is there and empty hides the value.
        return (
            Cell(stored, fault=faults.hidden())
            if len(element)
            else _typed(Cell(stored), kind, stored)
        )
    return _typed(cell, kind, stored)


def _typed(cell: Cell, kind: str, stored: str) -> Cell:
    moment: Moment | None = None
    if kind == "date":
        moment = datetime.fromisoformat(stored)
    elif kind == "time" and (moment := parse_duration(stored)) is not None:
        is_clock = timedelta() <= moment < timedelta(days=1)
        moment = (datetime.min + moment).time() if is_clock else moment  # noqa: DTZ901
    return cell if moment is None else replace(cell, fault=turned_into_date(), moment=moment)


def _refuse_changes(changes: Element) -> None:
    for change in changes:
        if change.get("acceptance-state", "pending") == "pending":
            where = ""
            if (address := change.find("cell-address")) is not None:
                letter = column_letter(min(int(address.get("column", "0")), 2**14))
                where = f"{letter}{int(address.get('row', '0')) + 1}"
            raise faults.tracked_file(where)
