"""What is read from a file, always with the place it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Row
from bcs.catalogue.documents import is_for_finding
from bcs.core._tables.cells import MAX_FILE_BYTES as MAX_FILE_BYTES
from bcs.core._tables.cells import MAX_ROWS as MAX_ROWS
from bcs.core._tables.cells import BadFile as BadFile
from bcs.core._tables.cells import refuse as refuse
from bcs.core._tables.cells import too_many_cells as too_many_cells

Table = list[list[str]]  # to be written: the header, then the rows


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
