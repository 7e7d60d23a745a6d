"""CSV, however a spreadsheet saved it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from django.utils.translation import gettext as _

from bcs.core._formulas import unguard_formulas
from bcs.core._tables import faults
from bcs.core._tables.building import Allowance, GridBuilder
from bcs.core._tables.cells import BadFile, Cell, Grid, row_place, too_complex
from bcs.core._tables.decoding import decode

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([,;\t|:])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# What a spreadsheet saves of a failed formula, in any language, or of a column that is too narrow.
_ERROR = re.compile(r"#[A-ZÁÉÍÓÖŐÚÜŰČŠŽ/0]{3,12}[!?]|#(N/A|N/V|NV|HIÁNYZIK)|#{3,}|Err:5\d\d")
_LINES_BEFORE_HEADER = 50
_LONGEST_LINE = 100_000

IsHeader = Callable[[Sequence[str]], object]


def read(data: bytes, is_header: IsHeader, scale: int = 1) -> list[Grid]:
    text = decode(data)
    declared = _DECLARATION.match(text)
    delimiter = declared[1] if declared else _delimiter_of(text, is_header)
    stream = io.StringIO(text[declared.end() if declared else 0 :], newline="")
    grid = GridBuilder(Allowance(scale=scale))
    number = 0
    try:
        for number, cells in enumerate(_reader(stream, delimiter), 1):
            for index, cell in enumerate(cells):
                if cell:
                    grid.put(number, index, _cell(unguard_formulas(cell)))
    except csv.Error:
        cause = _("A quotation mark is not closed, or stands in the middle of a quoted cell.")
        raise BadFile(f"{row_place('', number + 1)}: {cause}") from None
    return [grid.grid("")]


def _cell(text: str) -> Cell:
    return Cell(text, fault=faults.no_result() if _ERROR.fullmatch(text.strip()) else "")


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    # Spaces after a closing quote are harmless, but the strict reader would stop at them.
    padding = re.compile(rf'(?<=[^"]") +(?={re.escape(delimiter)}|\r|\n|$)')
    trimmed = (padding.sub("", _bounded(line)) for line in lines)
    return csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)


def _bounded(line: str) -> str:
    if len(line) > _LONGEST_LINE:
        raise too_complex()
    return line


def _delimiter_of(text: str, is_header: IsHeader) -> str:
    """The one that makes a header of a line. Counting is misled by commas in sentences."""
    filled = (found[0][:2000] for found in re.finditer(r"[^\r\n]+", text))
    lines = list(islice(filled, _LINES_BEFORE_HEADER))
    widths: Counter[tuple[str, int]] = Counter()
    for line in lines:
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if is_header(cells):
                return delimiter
            widths[delimiter, len(cells)] += len(cells) > 1
    # Failing that, the one that splits most lines alike; a comma only if it does better.
    return max(widths, key=lambda each: (widths[each], each[0] != ","), default=",")[0]
