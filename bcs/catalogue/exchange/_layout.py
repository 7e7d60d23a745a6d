"""Which parts of a file hold messages, and in which columns. In doubt, the editor is asked."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue.exchange import _columns
from bcs.catalogue.exchange._columns import is_most
from bcs.catalogue.exchange._parts import (
    Part,
    cell_at,
    is_like_message,
    own_cells,
    parts_of,
    quoted,
    rows_place,
    title_of,
)
from bcs.catalogue.exchange._texts import is_date, is_number, is_phrase, is_sentence
from bcs.catalogue.exchange.headers import TEXT, Headers, is_about_revisions
from bcs.core._tables.cells import BadFile, Cell, Grid

_MAX_QUESTIONS = 20  # at a time


@dataclass(frozen=True)
class Choices:
    """What the editor has said about a file."""

    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by the part's id
    wants_to_choose: bool = False  # also where nothing is in doubt
    retires_absent: bool = False


class Unclear(BadFile):
    """The editor must choose the columns of these parts. Each has a proposal."""

    def __init__(self, parts: Sequence[Part], headers: Headers, notes: Sequence[str]) -> None:
        self.parts, self.headers, self.notes = parts[:_MAX_QUESTIONS], headers, notes
        super().__init__(*(doubt for part in self.parts for doubt in part.doubts))


def left_out(place: str, part: Part, number: int) -> str:
    words = " | ".join(
        title_of(cell) or cell.label for cell in own_cells(part.grid.rows[number])[:4]
    )
    return f"{place}: {quoted(words)}"


def _no_header() -> str:
    return _(
        "No header row was found. Above the messages, one row must name the column of "
        "numbers and each language, such as: Number, Slovenian, Hungarian."
    )


class Layout:
    """Raises Unclear. Otherwise `parts` has every part, with no columns if it is left out."""

    def __init__(
        self, grids: Sequence[Grid], headers: Headers, choices: Choices, *, continued: bool
    ) -> None:
        self.parts = [
            part for table, grid in enumerate(grids, 1) for part in parts_of(grid, table, headers)
        ]
        self.notes = [note for grid in grids for note in grid.notes]
        self._headers, self._choices, self._continued = headers, choices, continued
        self._has_header = any(part.columns for part in self.parts)
        self._by_header: dict[tuple[str, ...], Part] = {}
        self._previous: Part | None = None
        self._asked: list[Part] = []
        if unknown := choices.columns.keys() - {part.id for part in self.parts}:
            raise BadFile(_("The file has no table %(number)s.") % {"number": min(unknown)})
        for part in self.parts:
            if part.rows or part.header:
                self._settle(part)
        if self._asked:
            raise Unclear(self._asked, headers, self.notes)
        if not (self._has_header or choices.columns):
            raise BadFile(_no_header(), *self.notes)

    def _settle(self, part: Part) -> None:
        if part.id in self._choices.columns:
            self._take_choice(part, self._choices.columns[part.id])
        elif part.columns:
            self._with_header(part)
        elif self._previous and self._continues(part, self._previous):
            part.header, part.columns = self._previous.header, list(self._previous.columns)
            part.is_chosen = self._previous.is_chosen
            note = _("Read as continuing the table before it: %(name)s")
            self.notes += [note % {"name": part.place}] * any(part.columns)
        elif not self._without_header(part):
            return
        if any(part.columns) or part.is_chosen:
            self._by_header.setdefault(tuple(part.titles), part)
            self._previous = part
        if part.is_chosen and not any(part.columns):
            self._leave_out(part, _("Left out, as you chose: %(name)s"))

    def _take_choice(self, part: Part, columns: Sequence[str]) -> None:
        if any(columns) and not part.header:
            self._find_header(part)
        part.columns, part.is_chosen = [*columns, *[""] * part.width][: part.width], True
        if any(columns[part.width :]):
            raise BadFile(f"{part.place}: {_('There is no such column.')}")
        if cause := _columns.unusable(part, part.columns, self._headers):
            raise BadFile(f"{part.place}: {cause}")

    def _with_header(self, part: Part) -> None:
        if self._follows_earlier_choice(part):
            return
        part.columns += [""] * (part.width - len(part.columns))
        _columns.leave_out_hidden(part)
        _columns.question(part, self._headers)
        is_new = self._previous and tuple(part.titles) not in self._by_header
        if is_new and not part.is_export and is_about_revisions(part.titles):
            part.doubts.append(f"{part.place}: {_('This may be a list of revisions.')}")
        if part.doubts or self._choices.wants_to_choose:
            self._asked.append(part)

    def _follows_earlier_choice(self, part: Part) -> bool:
        """A header that every page repeats is asked about once."""
        earlier = self._by_header.get(tuple(part.titles)) if part.header else None
        if earlier is None or not (
            earlier.is_chosen or any(each is earlier for each in self._asked)
        ):
            return False
        part.columns, part.is_chosen = list(earlier.columns), earlier.is_chosen
        return True

    def _without_header(self, part: Part) -> bool:
        """Whether it may be read."""
        rows = list(part.rows.values())
        has_dates = 2 * sum(any(map(is_date, cells)) for cells in rows) >= len(rows)
        is_table = any(len(own_cells(cells)) > 1 for cells in rows)
        has_sentences = any(is_like_message(cells) and _has_sentence(cells) for cells in rows)
        # A group's heading may read like the header of revisions, so one sign is not enough.
        is_revisions = is_table and part.is_revisions + has_dates + (not has_sentences) > 1
        is_likely = has_sentences or is_most(sum(map(is_like_message, rows)), len(rows))
        is_wanted = self._choices.wants_to_choose or not (self._has_header or self._choices.columns)
        if (is_likely and not is_revisions) or (is_table and is_wanted):
            self._find_header(part)
            if not self._follows_earlier_choice(part):
                _columns.propose(part, self._headers)
                if is_revisions or not is_likely:
                    part.columns = [""] * part.width
                part.doubts.append(f"{part.place}: {_no_header()}")
                self._asked.append(part)
            return True
        if is_revisions:
            self._leave_out(part, _("Left out, as a list of revisions: %(name)s"))
        else:
            self._leave_out(part, _("Left out, having no header: %(name)s"))
        return False

    def _find_header(self, part: Part) -> None:
        for number in part.find_header():
            name = left_out(rows_place(part.grid.name, [number]), part, number)
            self.notes.append(_("Left out, having no header: %(name)s") % {"name": name})
        if number := part.header_row:
            name = left_out(rows_place(part.grid.name, [number]), part, number)
            self.notes.append(_("Read as a header: %(name)s") % {"name": name})

    def _leave_out(self, part: Part, note: str) -> None:
        first = part.header_row or min(part.rows)
        self.notes.append(note % {"name": left_out(part.place, part, first)})

    def _continues(self, part: Part, previous: Part) -> bool:
        """Whether it is the rest of a document's table, which a page or a heading has cut off."""
        if not self._continued or part.is_revisions or part.width != len(previous.columns):
            return False
        worded = [
            i for i, name in enumerate(previous.columns) if name in (*self._headers.languages, TEXT)
        ]
        cells = [cell for index in worded for cell in part.column(index)]
        if not cells or any(map(is_date, cells)):
            return False
        if previous.is_export:
            return (
                is_most(sum(is_like_message(row) for row in part.rows.values()), len(part.rows))
                or "field" in previous.columns
            )
        before, own = (list(_numbers(each, previous.columns)) for each in (previous, part))
        if not own or _has_other_header(part, previous) or (own[0] <= (1,) and before):
            return False
        is_ascending = bool(before) and own[0] > before[-1]
        return 2 * sum(is_sentence(cell.text) for cell in cells) >= len(cells) or (
            is_ascending and is_most(sum(map(is_phrase, cells)), len(cells))
        )


def _has_sentence(cells: Sequence[Cell]) -> bool:
    return any(is_sentence(each.text) and not (is_number(each) or is_date(each)) for each in cells)


def _numbers(part: Part, columns: Sequence[str]) -> Iterator[tuple[int, ...]]:
    for cells in part.rows.values():
        labels = [cell.label for cell in cells if cell.label]
        if "number" in columns:
            cell = cell_at(cells, columns.index("number"))
            labels = [cell.shown] if is_number(cell) else []
        yield from (tuple(map(int, re.findall("[0-9]{1,9}", each))) for each in labels[:1])


def _has_other_header(part: Part, previous: Part) -> bool:
    """Whether words stand where the first number should, beside others."""
    if "number" not in previous.columns:
        return False
    cells = next(iter(part.rows.values()))
    cell = cell_at(cells, previous.columns.index("number"))
    is_outline = re.fullmatch(r"([IVX]+|[A-Z])[.)]?", cell.shown)
    return len(own_cells(cells)) > 1 and bool(cell.shown) and not (is_number(cell) or is_outline)
