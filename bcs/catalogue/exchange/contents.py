"""What is read from a file, always with the place it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Row
from bcs.catalogue.documents import is_for_finding
from bcs.core.errors import Rejected

MAX_FILE_BYTES = 5 * 1024 * 1024
MAX_UNPACKED_BYTES = 30 * 1024 * 1024
MAX_ROWS = 5000
MAX_COLUMNS = 100
_PROBLEMS_NAMED = 20

Table = list[list[str]]  # to be written: the header, then the rows


class BadFile(Rejected):
    def __init__(self, *problems: str) -> None:
        self.problems = list(dict.fromkeys(problems))
        if (more := len(self.problems) - _PROBLEMS_NAMED) > 0:
            self.problems[_PROBLEMS_NAMED:] = [_("Further problems: %(count)s.") % {"count": more}]
        super().__init__(422, "bad_file", " ".join(self.problems))


def refuse(problems: Iterable[str]) -> None:
    if found := list(problems):
        raise BadFile(*found)


def too_many_cells() -> BadFile:
    detail = _("The file has more than %(rows)s rows or %(columns)s columns.")
    return BadFile(detail % {"rows": MAX_ROWS, "columns": MAX_COLUMNS})


def turned_into_date() -> str:
    return _("A spreadsheet has turned this into a date. Format the column as text and retype it.")


@dataclass(frozen=True)
class Cell:
    text: str = ""
    is_spanned: bool = False  # merged with the cell on its left, whose text it repeats
    fault: str = ""  # why the text cannot be trusted; it matters only in a column that is read


@dataclass(frozen=True)
class Grid:
    """A sheet or a table, by row number."""

    name: str
    rows: Mapping[int, Sequence[Cell]]


@dataclass(frozen=True)
class ImportedRow:
    """One type or field. `values` has only the attributes that the file gives."""

    section: str
    place: str
    values: Row
    columns: Mapping[str, str] = field(default_factory=dict)  # the file's header for each

    def problem(self, aspect: str, cause: str) -> str:
        column = aspect if is_for_finding(aspect) else aspect.rpartition(".")[2]
        if not column:
            return f"{self.place}: {cause}"
        words = {"place": self.place, "column": self.columns.get(column, column), "cause": cause}
        return _("%(place)s, column “%(column)s”: %(cause)s") % words


@dataclass(frozen=True)
class Contents:
    records: list[ImportedRow]
    notes: list[str] = field(default_factory=list)  # what was passed over

    def of(self, section: str) -> list[ImportedRow]:
        return [row for row in self.records if row.section == section]


def row_place(grid: str, number: int) -> str:
    row = _("Row %(number)s") % {"number": number}
    return f"{row} ({grid})" if grid else row
