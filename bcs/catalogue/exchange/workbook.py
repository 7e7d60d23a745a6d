"""Writing tables as an Excel workbook."""

import io
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from bcs.catalogue.exchange.contents import Table

_WIDEST_COLUMN = 55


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
