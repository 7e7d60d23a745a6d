"""Excel workbooks."""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, time, timedelta
from typing import Any

from django.utils.translation import gettext as _
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from bcs.catalogue.exchange.contents import (
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Grid,
    Table,
    too_many_cells,
    turned_into_date,
)
from bcs.catalogue.exchange.office import unpacking

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell [^>]*?ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_LAST_ROW = 1_048_576
_MAX_MERGED_ROWS = 20 * MAX_ROWS
_WIDEST_COLUMN = 55


def read(data: bytes) -> list[Grid]:
    with unpacking(data):
        # Read-only, because the full reader builds every cell of a merged range, however vast.
        values, formulas = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=computed).worksheets
            for computed in (True, False)
        )
        return [
            Grid(sheet.title if len(values) > 1 else "", _merged(sheet, dict(_rows(sheet, source))))
            for sheet, source in zip(values, formulas, strict=True)
        ]


def write(tables: Mapping[str, Table]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    wrapped = Alignment(wrap_text=True, vertical="top")
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        for row_number, row in enumerate(table, 1):
            for column, text in enumerate(row, 1):
                cell = sheet.cell(row_number, column, text or None)
                # Text now and after retyping: neither a formula, nor 1.2 turned into a date.
                cell.data_type, cell.number_format, cell.alignment = "s", "@", wrapped
        for column, texts in enumerate(zip(*table, strict=True), 1):
            width = min(max(map(len, texts)) + 2, _WIDEST_COLUMN)
            sheet.column_dimensions[get_column_letter(column)].width = width
            sheet.cell(1, column).font = Font(bold=True)
        sheet.freeze_panes = "B2"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    values.reset_dimensions()  # some programs declare too few
    formulas.reset_dimensions()
    filled = 0
    for number, (row, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        cells = [_cell(*pair) for pair in zip(row[:MAX_COLUMNS], sources, strict=False)]
        if any(cell.text for cell in cells):
            filled += 1
            yield number, cells
        if filled > MAX_ROWS or number > _LAST_ROW:
            raise too_many_cells()


def _cell(cell: Any, source: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e" or (value is None and cell.data_type == "n" and source.value):
        return Cell(
            str(source.value), fault=_("This is a formula without a result. Type the text.")
        )
    if isinstance(value, date | time | timedelta):
        return Cell(str(value), fault=turned_into_date())
    decimals = re.fullmatch(r"0+(?:\.(0+))?", cell.number_format or "")
    if decimals and type(value) in (int, float):  # 007 and 1.10, as the sheet shows them
        return Cell(f"{value:0{len(decimals[0])}.{len(decimals[1] or '')}f}")
    return Cell("" if value is None else str(value))


def _merged(sheet: Any, rows: dict[int, list[Cell]]) -> dict[int, list[Cell]]:
    """Give every cell of a merged range the text of its first."""
    with sheet._get_source() as source:  # a read-only sheet does not report its merged ranges
        ranges = [CellRange(match.decode()) for match in _MERGE.findall(source.read())]
    last = max(rows, default=0)
    if sum(max(min(each.max_row, last) - each.min_row, 1) for each in ranges) > _MAX_MERGED_ROWS:
        raise too_many_cells()
    for merged in ranges:
        left, right = merged.min_col - 1, min(merged.max_col, MAX_COLUMNS)
        if first := rows.get(merged.min_row, [])[left : left + 1]:
            run = first + [replace(first[0], is_spanned=True)] * (right - left - 1)
            for number in range(merged.min_row, min(merged.max_row, last) + 1):
                if (cells := rows.get(number)) is not None:
                    cells += [Cell()] * (right - len(cells))
                    cells[left:right] = run
    return rows
