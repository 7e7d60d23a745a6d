"""A timetable from the sheets or tables of a file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from bcs.core._tables.cells import EMPTY, BadFile, Cell, Grid, column_letter, refuse, row_place
from bcs.core._tables.files import format_of, read_tables
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._reading import calendars, columns, values
from bcs.timetable._reading.days import names_a_day, read_days
from bcs.timetable._reading.result import BadValue, Reading, listed, quoted
from bcs.timetable._reading.rows import BadCell, RowReader
from bcs.timetable._schedule import Schedule

_SCALE = 5  # of the usual limit on rows: a year may have a row for each train on each day
_MAX_PROBLEMS = 200
_OF_RUNNING_DAYS = ("days", "first", "last", "also", "except", "dates")
_TIME = re.compile(r"\d\d?[:.]\d\d(?::\d\d)?")
_FLAGS = re.compile("[01]{7}")

_Row = tuple[int, Sequence[Cell]]


@dataclass(frozen=True)
class _Train:
    place: str
    schedule: Schedule


def read_table(link: Link, name: str, data: bytes) -> Reading:
    table = _Table(link, is_delimited=format_of(name) == "csv")
    for grid in read_tables(name, data, columns.is_header, _SCALE):
        table.read(grid)
    refuse(table.problems)
    if not table.has_header:
        cause = _("No row has the headings of a timetable: %(columns)s.")
        raise BadFile(cause % {"columns": ", ".join(columns.REQUIRED)})
    if not table.trains:
        raise BadFile(_("The file has no train below its headings."))
    trains = table.without_repeats()
    refuse(_overlaps(trains))
    return Reading("table", _with_dates_joined([each.schedule for each in trains]), table.notes())


class _Table:
    def __init__(self, link: Link, *, is_delimited: bool) -> None:
        self.trains: list[_Train] = []
        self.problems: list[str] = []
        self.has_header = False
        self._link, self._is_delimited = link, is_delimited
        self._notes: list[str] = []
        self._lists: dict[str, list[str]] = defaultdict(list)  # notes that end in a list

    def notes(self) -> list[str]:
        lists = (note % {"list": listed(items)} for note, items in self._lists.items() if items)
        return [*dict.fromkeys(self._notes), *lists]

    def read(self, grid: Grid) -> None:
        """A header may come again, in another language or with other columns."""
        self._notes += grid.notes
        blocks: list[list[_Row]] = [[]]
        for number, cells in grid.rows.items():
            texts = _texts(cells)
            if not any(map(_TIME.fullmatch, texts)) and columns.is_header(texts):
                blocks.append([])
            if any(texts):
                blocks[-1].append((number, cells))
        if blocks[0] and not blocks[1:]:
            self._lists[_("Left out, having no headings of a timetable: %(list)s")].append(
                grid.name
            )
        else:
            for row in blocks[0]:
                self._leave_out(grid, row)
        for header, *rows in blocks[1:]:
            self.has_header = True
            if rows and (indexes := self._columns(grid, header, rows)):
                self._rows(grid, header[1], indexes, rows)

    def without_repeats(self) -> list[_Train]:
        firsts: dict[Schedule, _Train] = {}
        for train in self.trains:
            if firsts.setdefault(train.schedule, train) is not train:
                self._lists[_("Left out, repeating an earlier row: %(list)s")].append(train.place)
        return list(firsts.values())

    def _leave_out(self, grid: Grid, row: _Row) -> None:
        text = " ".join(filter(None, _texts(row[1])))
        note = _("Left out, not being a train: %(list)s")
        self._lists[note].append(f"{row_place(grid.name, row[0])} “{text}”")

    def _columns(self, grid: Grid, header: _Row, rows: Sequence[_Row]) -> dict[str, int]:
        """Where each column is. Empty if the header has problems."""
        headings, causes = _texts(header[1]), []
        indexes: dict[str, int] = {}
        unknown: list[tuple[str, list[Cell]]] = []
        for index in range(max(len(cells) for _number, cells in (header, *rows))):
            heading = "".join(headings[index:][:1])
            below = [each for _number, cells in rows if _is_filled(each := _at(cells, index))]
            column = _column(heading, below)
            if not column or (column in ("kind", "remarks") and column in indexes):
                unknown += [(heading or column_letter(index), below)] * bool(below)
            elif column not in indexes:
                indexes[column] = index
            elif below:
                cause = _("The columns “%(first)s” and “%(second)s” mean the same. Remove one.")
                names = {"first": quoted(headings[indexes[column]]), "second": quoted(heading)}
                causes.append(cause % names)
        if missing := [column for column in columns.REQUIRED if column not in indexes]:
            causes.append(_("These columns are missing: %(list)s") % {"list": listed(missing)})
        causes += _running_days_elsewhere(unknown)
        for heading, below in unknown:
            meant = "days" if _are_days(below) else columns.column_resembling(heading)
            if meant in (*missing, *_OF_RUNNING_DAYS) and meant not in indexes:
                cause = _(
                    "The column “%(heading)s” is unknown. "
                    "Head it “%(column)s” if that is what it holds, or else remove it."
                )
                causes.append(cause % {"heading": quoted(heading), "column": meant})
            self._lists[_("Left out, being unknown or repeated columns: %(list)s")].append(heading)
        if (unknown or grid.name) and not indexes.keys() & {"days", "dates"}:
            self._notes.append(_("No column gives running days, so the trains run daily."))
        self.problems += [f"{row_place(grid.name, header[0])}: {cause}" for cause in causes]
        return {} if causes else indexes

    def _rows(
        self, grid: Grid, header: Sequence[Cell], indexes: dict[str, int], rows: Sequence[_Row]
    ) -> None:
        days = (_at(row, indexes["days"]).shown for _number, row in rows if "days" in indexes)
        has_flags = any(map(_FLAGS.fullmatch, days))
        reader = RowReader(self._link, columns.language_of(_texts(header)), has_flags=has_flags)
        for number, row in rows:
            if len(self.problems) > _MAX_PROBLEMS:
                return
            place = row_place(grid.name, number)
            cells = {column: _at(row, index) for column, index in indexes.items()}
            if self._is_caption(cells, row):
                self._leave_out(grid, (number, row))
            elif self._is_delimited and any(_texts(row[len(header) :])):
                self.problems.append(f"{place}: {too_many_values()}")
            elif schedule := self._schedule(reader, cells, place, header, indexes):
                self.trains.append(_Train(place, schedule))
                if "days" in cells and cells["days"].is_empty and schedule.weekdays:
                    note = _("Taken to run daily, having no running days: %(list)s")
                    self._lists[note].append(schedule.train)
        note = _(
            "These kinds are not passenger, freight or other, so the trains have none: %(list)s"
        )
        self._lists[note] += reader.unknown_kinds

    def _schedule(
        self,
        reader: RowReader,
        cells: dict[str, Cell],
        place: str,
        header: Sequence[Cell],
        indexes: dict[str, int],
    ) -> Schedule | None:
        try:
            return reader.read(cells)
        except BadCell as error:
            self.problems.append(f"{place}, {quoted(header[indexes[error.column]].shown)}: {error}")
        except BadValue as error:
            self.problems.append(f"{place}: {error}")
        return None

    def _is_caption(self, cells: dict[str, Cell], row: Sequence[Cell]) -> bool:
        """A subheading, a total or a footnote: it has no train's number, and no time."""
        texts = _texts(row)
        if any(map(_TIME.fullmatch, texts)) or sum(map(bool, texts)) > 2:
            return False
        with suppress(BadValue):
            return not values.read_train(cells["train"].shown)
        return sum(map(bool, texts)) == 1 or not any(
            _is_filled(cells[column]) for column in _OF_RUNNING_DAYS if column in cells
        )


def too_many_values() -> str:
    return _("There are more values than headings. Put quotation marks round a value with commas.")


def _texts(cells: Sequence[Cell]) -> list[str]:
    return ["" if cell.is_spanned else cell.shown for cell in cells]


def _at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else EMPTY


def _is_filled(cell: Cell) -> bool:
    return not (cell.is_empty or cell.is_spanned)


def _column(heading: str, below: Sequence[Cell]) -> str:
    """“From” and “to” may head the period as well as the stations."""
    column = columns.column_named(heading)
    are_dates = (sum(map(str.isdigit, cell.shown)) > 2 for cell in below)
    if column == "from" and below and all(are_dates):
        return "first"
    return "last" if column == "to" and any(are_dates) else column


def _running_days_elsewhere(unknown: Sequence[tuple[str, Sequence[Cell]]]) -> Iterator[str]:
    """Without these columns, trains would be planned on days on which they do not run."""
    cause = _(
        "These columns seem to give running days: %(list)s. "
        "Put those into the columns days, first and last, or else remove them."
    )
    weekdays = [heading for heading, below in unknown if _is_a_weekday(heading, below)]
    periods = [heading for heading, below in unknown if _are_periods(below)]
    if found := weekdays + periods:
        yield cause % {"list": listed(found)}


def _is_a_weekday(heading: str, below: Sequence[Cell]) -> bool:
    """A column of ticks, 1 and 0, or yes and no, that is headed by a day."""
    marks = {cell.shown.lower() for cell in below}
    return len(marks) <= 2 and names_a_day(heading)


def _are_periods(cells: Sequence[Cell]) -> bool:
    with suppress(BadValue):
        return max(len(values.read_dates(text)) for text in {cell.shown for cell in cells}) > 1
    return False


def _are_days(cells: Sequence[Cell]) -> bool:
    """Short numbers are likelier to be tracks or lengths."""
    texts = {cell.shown for cell in cells}
    with suppress(BadValue):
        days = [read_days(text) for text in texts]
        return any(days) and not all(re.fullmatch(r"\d{1,3}|.", text) for text in texts)
    return False


def _overlaps(trains: Sequence[_Train]) -> Iterator[str]:
    taken: dict[tuple[str, str], calendars.Days] = defaultdict(int)
    earlier: dict[tuple[str, str], list[_Train]] = defaultdict(list)
    count = 0
    for train in trains:
        key = (train_digits(train.schedule.train), train.schedule.origin)
        days = calendars.of_schedule(train.schedule)
        if common := taken[key] & days:
            day = next(calendars.dates(common))
            other = next(each for each in earlier[key] if each.schedule.runs_on(day))
            cause = _(
                "Train %(train)s already runs on some of these days, by “%(place)s”. "
                "Give each row its own days, period or exceptions."
            )
            yield f"{train.place}: {cause % {'train': train.schedule.train, 'place': other.place}}"
            if (count := count + 1) > _MAX_PROBLEMS:
                return
        taken[key] |= days
        earlier[key].append(train)


def _with_dates_joined(schedules: Sequence[Schedule]) -> list[Schedule]:
    """A train that has a row for each of its dates becomes one schedule."""
    groups: dict[Schedule, list[Schedule]] = defaultdict(list)
    for each in schedules:
        is_dated = not each.weekdays or (each.first is not None and each.first == each.last)
        undated = replace(each, weekdays=frozenset(), first=None, last=None, also_on=frozenset())
        groups[undated if is_dated else each].append(each)
    return [
        replace(key, also_on=frozenset(calendars.dates(sum(map(calendars.of_schedule, group)))))
        if group[1:]
        else group[0]
        for key, group in groups.items()
    ]
