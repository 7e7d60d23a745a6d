"""Cutting a sheet or a table into parts, each with at most one header."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue.exchange._texts import is_number, is_phrase, is_sentence
from bcs.catalogue.exchange.headers import DETAILS, Headers, is_about_revisions
from bcs.core._tables.cells import EMPTY, Cell, Grid, column_letter, row_place

Rows = dict[int, Sequence[Cell]]


@dataclass
class Part:
    id: str  # the table's number in the file; for a later part of it, also its first row: 2.14
    grid: Grid
    rows: Rows = field(default_factory=dict)
    hidden_rows: Rows = field(default_factory=dict)
    header_row: int = 0
    header: Sequence[Cell] = ()
    columns: list[str] = field(default_factory=list)  # what each holds; empty if it is not read
    is_revisions: bool = False
    is_chosen: bool = False  # by the editor
    doubts: list[str] = field(default_factory=list)  # why the editor must choose

    @property
    def place(self) -> str:
        return rows_place(self.grid.name, sorted({self.header_row, *self.rows} - {0}))

    @property
    def titles(self) -> list[str]:
        return [title_of(cell) for cell in self.header]

    @property
    def width(self) -> int:
        return max(map(len, (self.header, *self.rows.values())))

    @property
    def is_export(self) -> bool:
        """Whether it has BCS's own columns, which a railway's table lacks."""
        has_keys = any(
            name == "key" and not any(map(is_number, self.column(index)))
            for index, name in enumerate(self.columns)
        )
        return has_keys or bool({"field", DETAILS} & set(self.columns))

    def title(self, index: int) -> str:
        return title_of(cell_at(self.header, index)) or column_letter(index)

    def column(self, index: int) -> list[Cell]:
        """Its filled cells."""
        cells = (cell_at(row, index) for row in self.rows.values())
        return [cell for cell in cells if cell.shown and not (cell.is_spanned or cell.is_continued)]

    def find_header(self) -> list[int]:
        """Take the row above the first message as the header. Returns the rows above that."""
        above = []
        for number, cells in self.rows.items():
            if any(is_number(each) or each.label or is_sentence(each.text) for each in cells[1:]):
                break
            if is_number(cells[0]) or cells[0].label:
                break
            above.append(number)
        filled = [each for each in above if len(own_cells(self.rows[each])) > 1]
        if not filled or len(above) == len(self.rows):
            return []
        self.header_row, self.header = filled[0], self.rows.pop(filled[0])
        return [each for each in above if each < self.header_row and self.rows.pop(each)]


def cell_at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else EMPTY


def own_cells(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.shown and not cell.is_spanned]


def title_of(cell: Cell) -> str:
    return " ".join(cell.text[:200].split())[:60]


def quoted(text: str) -> str:
    return _("“%(text)s”") % {"text": text}


def is_like_message(cells: Sequence[Cell]) -> bool:
    has_number = any(is_number(each) or each.label for each in cells)
    return has_number and any(
        is_phrase(each) or is_sentence(each.text) for each in cells if not is_number(each)
    )


def rows_place(grid: str, numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return row_place(grid, numbers[0])
    rows = _("Rows %(first)s to %(last)s") % {"first": numbers[0], "last": numbers[-1]}
    return f"{rows} ({grid})" if grid else rows


def parts_of(grid: Grid, table: int, headers: Headers) -> list[Part]:
    parts = [Part("", grid)]
    for number, cells in grid.rows.items():
        part = parts[-1]
        if number in grid.hidden_rows:
            part.hidden_rows[number] = cells
        elif part.columns and _texts(cells) == _texts(part.header):
            continue  # the header again, on a new page
        elif found := _header(part, number, cells, headers):
            parts.append(Part("", grid, header_row=number, header=found[0], columns=found[1]))
        elif is_about_revisions(_texts(cells)) and not {"field", "key"} & set(part.columns):
            parts.append(Part("", grid, {number: cells}, is_revisions=True))
        else:
            part.rows[number] = cells
    main = next((each for each in parts if each.columns), parts[0] if parts[0].rows else parts[-1])
    for part in parts:
        start = part.header_row or min(part.rows, default=0)
        part.id = str(table) if part is main else f"{table}.{start}"
    return [each for each in parts if each.rows or each.header or each.hidden_rows]


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [cell.text.strip() for cell in cells if cell.text.strip()]


def _header(
    part: Part, number: int, cells: Sequence[Cell], headers: Headers
) -> tuple[Sequence[Cell], list[str]] | None:
    if "number" in part.columns and is_number(cell_at(cells, part.columns.index("number"))):
        return None
    columns = headers.read([cell.text for cell in cells])
    # A row of data may happen to hold two such words.
    if not columns or (part.columns and 2 * sum(map(bool, columns)) < len(_texts(cells))):
        return None
    above = part.rows.get(number - 1, ())
    if "number" not in columns and not is_like_message(above):
        both = list(_over_two_rows(above, cells))
        if "number" in (more := headers.read([cell.text for cell in both]) or []):
            del part.rows[number - 1]
            return both, more
    return cells, columns


def _over_two_rows(upper: Sequence[Cell], lower: Sequence[Cell]) -> Iterator[Cell]:
    for index in range(max(len(upper), len(lower))):
        own, above = cell_at(lower, index), cell_at(upper, index)
        yield above if own.is_empty and not above.is_spanned else own


def runs_of(rows: Mapping[int, object]) -> list[list[int]]:
    """Row numbers, in runs without a gap."""
    runs: list[list[int]] = []
    for number in rows:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs
