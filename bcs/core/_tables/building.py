"""Putting a table together cell by cell, within the limits of the whole file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from bcs.core._tables import faults
from bcs.core._tables.cells import (
    EMPTY,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_FILE_BYTES,
    MAX_ROWS,
    BadFile,
    Cell,
    Grid,
    column_index,
    too_complex,
    too_many_cells,
)

_LAST_ROW = 2**24
_MAX_STEPS = 4 * MAX_ROWS * MAX_COLUMNS
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")
_STROKE = re.compile("[\u0335-\u0337]")  # drawn through the letter before it
_DOTTED = re.compile(r"…|\.{3}|_{3}")
_PARAGRAPHS_NAMED = 10
_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?([0-9]{0,9})")


class Area(NamedTuple):
    rows: range
    columns: range

    @classmethod
    def named(cls, reference: str) -> "Area":
        """From B2, B2:C9, B:C or 2:9."""
        corners = [_CORNER.fullmatch(each.rpartition(".")[2]) for each in reference.split(":")]
        first, last = corners[0], corners[-1]
        if not (first and last):
            raise ValueError(reference)
        right = column_index(last[1]) + 1 if last[1] else MAX_COLUMNS
        return cls(
            range(int(first[2] or 1), int(last[2] or _LAST_ROW) + 1),
            range(column_index(first[1] or "A"), min(right, MAX_COLUMNS)),
        )


@dataclass
class Allowance:
    """What a file has used. Repeated and merged cells count each time, as readers copy them."""

    rows: int = 0
    characters: int = 0
    steps: int = 0
    cells: int = 0
    scale: int = 1  # how many times the usual rows and cells it may have

    def spend(self, *, rows: int = 0, characters: int = 0, steps: int = 0, cells: int = 0) -> None:
        self.cells += cells
        self.rows += rows
        self.characters += characters
        self.steps += steps
        if self.rows > self.scale * MAX_ROWS:
            raise too_many_cells(self.scale * MAX_ROWS)
        if self.cells > self.scale * MAX_CELLS:
            detail = _("The file has more than %(count)s filled cells.")
            raise BadFile(detail % {"count": self.scale * MAX_CELLS})
        if self.characters > MAX_FILE_BYTES or self.steps > _MAX_STEPS:
            raise too_complex()


@dataclass
class Words:
    """A cell of a document, while its paragraphs are read."""

    parts: list[str] = field(default_factory=list)
    fault: str = ""
    label: str = ""
    has_footnote: bool = False

    def object(self, fault: str) -> None:
        self.fault = self.fault or fault

    def number(self, label: str) -> None:
        """A cell's first paragraph labels the cell. A later one's number is part of the text."""
        if self.label or any(map(str.strip, self.parts)):
            self.parts.append(f"{label} ")
        else:
            self.label = label

    def cell(self) -> Cell:
        if sum(map(len, self.parts)) > MAX_FILE_BYTES:
            raise too_complex()
        text = "".join(self.parts).strip()
        return Cell(text, fault=self.fault, label=self.label, has_footnote=self.has_footnote)


class Outside:
    """A document's text around its tables. It is not read, but a message may stand there."""

    def __init__(self) -> None:
        self._with_blanks: list[str] = []
        self._others: list[str] = []
        self._count = 0

    def add(self, words: Words) -> None:
        for line in words.cell().shown.splitlines():
            if re.search(r"[^\W_]", line):
                self._count += 1
                kept = self._with_blanks if _DOTTED.search(line) else self._others
                if len(kept) < _PARAGRAPHS_NAMED:
                    kept.append(Truncator(" ".join(line[:200].split())).chars(80))

    def notes(self) -> list[str]:
        """Those with a blank come first, as they are likeliest to be messages."""
        named = [*self._with_blanks, *self._others][:_PARAGRAPHS_NAMED]
        notes = [faults.outside(each) for each in named]
        if more := self._count - len(named):
            notes.append(_("Further paragraphs outside the tables: %(count)s.") % {"count": more})
        return notes


class GridBuilder:
    def __init__(self, allowance: Allowance, name: str = "") -> None:
        self.name = name
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.notes: list[str] = []
        self.width = 0  # to which rows are filled up
        self._allowance = allowance
        self._rows: dict[int, list[Cell]] = {}
        allowance.spend(steps=_MAX_STEPS // (2 * MAX_ROWS))

    def put(self, number: int, index: int, cell: Cell) -> None:
        if cell.is_empty:
            return
        if index >= MAX_COLUMNS:
            raise too_many_cells(self._allowance.scale * MAX_ROWS)
        self._allowance.spend(rows=number not in self._rows, characters=len(cell.text), cells=1)
        if not cell.fault and _PRIVATE_USE.search(cell.text):
            cell = replace(cell, fault=faults.symbol())
        if not cell.fault and _STROKE.search(cell.text):
            cell = replace(cell, fault=faults.struck())
        cells = self._rows.setdefault(number, [])
        cells += [EMPTY] * (index + 1 - len(cells))
        cells[index] = cell

    def get(self, number: int, index: int) -> Cell:
        cells = self._rows.get(number, ())
        return cells[index] if index < len(cells) else EMPTY

    def merge(self, area: Area) -> None:
        """Give every cell of the area the text of its first, which is all that is seen."""
        top, left = area.rows.start, area.columns.start
        first = self.get(top, left)
        for number, index in self._places(area):
            if first.is_empty and not self.get(number, index).is_empty:
                self._rows[number][index] = EMPTY
            self.put(
                number, index, replace(first, is_spanned=index > left, is_continued=number > top)
            )

    def object(
        self, area: Area, fault: str, where: Callable[[int, int], bool] = lambda *_place: True
    ) -> None:
        for number, index in self._places(area):
            if not (cell := self.get(number, index)).is_empty and where(number, index):
                self._rows[number][index] = replace(cell, fault=fault, moment=None)

    def grid(self, name: str) -> Grid:
        hidden_rows = frozenset(self.hidden_rows & self._rows.keys())
        for number in hidden_rows:
            self.object(
                Area(range(number, number + 1), range(MAX_COLUMNS)), faults.in_hidden_line()
            )
        for index in self.hidden_columns:
            self.object(Area(range(_LAST_ROW), range(index, index + 1)), faults.in_hidden_line())
        width = min(self.width, MAX_COLUMNS)
        rows = {
            number: cells + [EMPTY] * (width - len(cells))
            for number, cells in sorted(self._rows.items())
        }
        return Grid(name, rows, hidden_rows, frozenset(self.hidden_columns), self.notes)

    def _places(self, area: Area) -> Iterator[tuple[int, int]]:
        """Only in rows that hold something, however vast the area is."""
        candidates = area.rows if len(area.rows) < len(self._rows) else self._rows
        numbers = [each for each in candidates if each in area.rows and each in self._rows]
        self._allowance.spend(steps=1 + len(candidates) + len(numbers) * len(area.columns))
        return ((number, index) for number in numbers for index in area.columns)


def as_sheets(builders: list[GridBuilder]) -> list[Grid]:
    return [each.grid(each.name if len(builders) > 1 else "") for each in builders]


def as_tables(builders: list[GridBuilder], outside: Outside) -> list[Grid]:
    if not builders:
        raise BadFile(_("The document has no table. Put the text into one, with a header row."))
    builders[-1].notes += outside.notes()
    name = _("table %(number)s") if len(builders) > 1 else ""
    return [each.grid(name % {"number": number}) for number, each in enumerate(builders, 1)]
