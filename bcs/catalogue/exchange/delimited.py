"""CSV, however a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from bcs.catalogue.exchange.contents import (
    MAX_ROWS,
    BadFile,
    Cell,
    Grid,
    Table,
    row_place,
    too_many_cells,
)
from bcs.catalogue.exchange.decoding import decode
from bcs.catalogue.exchange.headers import Headers
from bcs.core._formulas import guard_formulas, unguard_formulas

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([,;\t|:])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINES_BEFORE_HEADER = 50


def read(data: bytes, headers: Headers) -> list[Grid]:
    text = decode(data)
    declared = _DECLARATION.match(text)
    delimiter = declared[1] if declared else _delimiter_of(text, headers)
    stream = io.StringIO(text[declared.end() if declared else 0 :], newline="")
    rows: dict[int, list[Cell]] = {}
    number = 0
    try:
        for number, cells in enumerate(_reader(stream, delimiter), 1):
            if any(cells):
                rows[number] = [Cell(unguard_formulas(cell)) for cell in cells]
            if len(rows) > MAX_ROWS:
                raise too_many_cells()
    except csv.Error:
        cause = _("A quotation mark is not closed, or stands in the middle of a quoted cell.")
        raise BadFile(f"{row_place('', number + 1)}: {cause}") from None
    return [Grid("", rows)]


def write(table: Table) -> bytes:
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(map(guard_formulas, row) for row in table)
    return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    # Spaces after a closing quote are harmless, but the strict reader would stop at them.
    padding = re.compile(rf'(?<=[^"]") +(?={re.escape(delimiter)}|\r|\n|$)')
    trimmed = (padding.sub("", line) for line in lines)
    return csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)


def _delimiter_of(text: str, headers: Headers) -> str:
    """The one that makes a header of a line. Counting would be misled by commas in sentences."""
    lines = (line[:2000] for line in text.splitlines() if line.strip())
    for line in islice(lines, _LINES_BEFORE_HEADER):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if headers.read(cells):
                return delimiter
    return _DELIMITERS[0]
