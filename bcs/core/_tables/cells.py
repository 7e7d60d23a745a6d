"""What every format is read into, the limits, and the refusal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta

from django.utils.translation import gettext as _

from bcs.core.errors import Rejected

MAX_FILE_BYTES = 5 * 1024 * 1024
MAX_UNPACKED_BYTES = 30 * 1024 * 1024
MAX_ROWS = 5000
MAX_COLUMNS = 100
MAX_CELLS = 25 * MAX_ROWS  # filled ones, which bound the time that reading takes
_PROBLEMS_NAMED = 20

Moment = date | time | timedelta  # a timedelta is a time that may pass 24:00


class BadFile(Rejected):
    def __init__(self, *problems: str) -> None:
        self.problems = list(dict.fromkeys(problems))
        if (more := len(self.problems) - _PROBLEMS_NAMED) > 0:
            self.problems[_PROBLEMS_NAMED:] = [_("Further problems: %(count)s.") % {"count": more}]
        super().__init__(422, "bad_file", " ".join(self.problems))


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    is_spanned: bool = False  # merged with the cell on its left, whose text it repeats
    fault: str = ""  # why the text cannot be trusted; it matters only in a column that is read
    is_continued: bool = False  # merged with the cell above, whose text it repeats
    label: str = ""  # the automatic number that is shown before the text
    # A spreadsheet's date or time. As a text it has a fault, which a column of times sets aside.
    moment: Moment | None = None
    has_footnote: bool = False

    @property
    def shown(self) -> str:
        return f"{self.label} {self.text}".strip()

    @property
    def is_empty(self) -> bool:
        return not (self.label or self.fault or self.text.strip())


EMPTY = Cell()


@dataclass(frozen=True)
class Grid:
    """A sheet or a table, by row number. Empty rows are absent."""

    name: str
    rows: Mapping[int, Sequence[Cell]]
    # Their cells have a fault, so a reader that does not leave them out refuses them.
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()  # counted from 0
    notes: Sequence[str] = ()  # what was left out, to tell the user


def refuse(problems: Iterable[str]) -> None:
    if found := list(problems):
        raise BadFile(*found)


def require_small(size: int) -> None:
    if size > MAX_FILE_BYTES:
        detail = _("The file is larger than %(megabytes)s MB.")
        raise BadFile(detail % {"megabytes": MAX_FILE_BYTES // 2**20})


def too_many_cells(rows: int = MAX_ROWS) -> BadFile:
    detail = _("The file has more than %(rows)s rows or %(columns)s columns.")
    return BadFile(detail % {"rows": rows, "columns": MAX_COLUMNS})


def too_complex() -> BadFile:
    return BadFile(_("The file holds too much text or formatting. Copy the table into a new file."))


def turned_into_date() -> str:
    return _("A spreadsheet has turned this into a date. Format the column as text and retype it.")


def row_place(grid: str, number: int) -> str:
    row = _("Row %(number)s") % {"number": number}
    return f"{row} ({grid})" if grid else row


def column_letter(index: int) -> str:
    """A for 0, as a spreadsheet has it."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    before = column_index(letters[:-1]) + 1 if letters[:-1] else 0
    return 26 * before + ord(letters[-1].upper()) - ord("A")
