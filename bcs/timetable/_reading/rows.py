"""One row of a table as a train."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from typing import TypeVar

from django.utils.translation import gettext as _

from bcs.core._tables.cells import EMPTY, Cell
from bcs.network.models import Link
from bcs.timetable._reading import calendars, values
from bcs.timetable._reading.days import ambiguous_days, read_days
from bcs.timetable._reading.result import BadValue, quoted
from bcs.timetable._schedule import Schedule, TrainKind

T = TypeVar("T")
_NOTHING = ("", "-", "–", "—")
# A spreadsheet holds 24:05 as five past midnight on its first day. Excel has two calendars.
_FIRST_DAYS = (date(1899, 12, 31), date(1900, 1, 1), date(1904, 1, 2))


class BadCell(BadValue):
    def __init__(self, column: str, cause: object) -> None:
        super().__init__(str(cause))
        self.column = column


class RowReader:
    def __init__(self, link: Link, language: str, *, has_flags: bool) -> None:
        """With `has_flags`, the table writes days as 1111100."""
        self._has_flags = has_flags
        self._names = {slug: values.names_of(link, slug) for slug in link.ends}
        self.unknown_kinds: list[str] = []
        # These repeat from row to row.
        self._station = cache(partial(values.read_station, link=link))
        self._days = cache(partial(read_days, language=language))
        self._date, self._dates = cache(values.read_date), cache(values.read_dates)
        self._last = cache(values.read_last_day)

    def read(self, cells: Mapping[str, Cell]) -> Schedule:
        """`cells` are by column. Raises BadValue, which is a BadCell if one cell is to blame."""

        def required(column: str, read: Callable[[str], T], spell: _Speller = _text) -> T:
            try:
                if not (text := spell(cells.get(column, EMPTY))):
                    raise BadValue(_("This cell must not be empty."))
                return read(text)
            except BadValue as error:
                raise BadCell(column, error) from None

        def optional(column: str, read: Callable[[str], T], spell: _Speller = _text) -> T | None:
            cell = cells.get(column, EMPTY)
            is_blank = cell.shown in _NOTHING and not cell.fault
            return None if is_blank else required(column, read, spell)

        train, origin = required("train", values.read_train), required("from", self._station)
        # A train's destination may lie beyond the link.
        if optional("to", values.words) in self._names[origin]:
            raise BadCell("to", _("A train cannot run to the station that it leaves."))
        departs = required("departs", values.read_time, _time)
        arrives = values.arrival_after(departs, required("arrives", values.read_time, _time))
        first, last = optional("first", self._date, _date), optional("last", self._last, _date)
        also_on, not_on, only_on = (
            optional(column, self._dates, _date) or frozenset()
            for column in ("also", "except", "dates")
        )
        has_days = not cells.get("days", EMPTY).is_empty
        if self._has_flags and cells["days"].shown == "1":  # 0000001 may have lost its zeros
            raise BadCell("days", ambiguous_days("1"))
        if only_on and (has_days or first or last):
            raise BadCell("dates", _("Give either single dates, or running days and a period."))
        has_only_dates = bool(only_on or also_on) and not (first or optional("last", str, _date))
        schedule = Schedule(
            train=train,
            origin=origin,
            departs=departs,
            arrives=arrives,
            weekdays=required("days", self._days) if has_days else self._days("-" * has_only_dates),
            first=first,
            last=last,
            also_on=also_on | only_on,
            not_on=not_on,
            kind=optional("kind", self._kind) or "",
            remarks=optional("remarks", values.read_remarks, _remark) or "",
        )
        require_running_days(schedule)
        return schedule

    def _kind(self, text: str) -> TrainKind:
        try:
            return values.read_kind(text)
        except BadValue:  # railways have many categories, and none changes the plan
            self.unknown_kinds.append(text)
            return ""


def require_running_days(schedule: Schedule) -> None:
    """Raises BadValue if they contradict each other, or leave no day."""
    if schedule.first and schedule.last and schedule.last < schedule.first:
        raise values.backward_period(schedule.first, schedule.last)
    if both := schedule.also_on & schedule.not_on:
        raise contradiction(min(both))
    if not calendars.of_schedule(schedule):
        raise BadValue(_("With these days and dates, the train never runs."))


def contradiction(day: date) -> BadValue:
    return BadValue(_("The train both runs and does not run on %(day)s.") % {"day": day})


_Speller = Callable[[Cell], str]


def _text(cell: Cell) -> str:
    if cell.fault:
        raise BadValue(cell.fault)
    return cell.shown


def _time(cell: Cell) -> str:
    moment = cell.moment
    if isinstance(moment, datetime) and moment.date() in _FIRST_DAYS:
        moment = values.DAY + _since_midnight(moment.time())
    elif isinstance(moment, time):
        moment = _since_midnight(moment)
    elif isinstance(moment, date):
        cause = _("This cell holds the date %(day)s. Format it as a time, and retype it.")
        raise BadValue(cause % {"day": quoted(moment.isoformat()[:10])})
    if moment is None:
        return _text(cell)
    return values.write_time(timedelta(seconds=round(moment.total_seconds())))


def _since_midnight(clock: time) -> timedelta:
    return datetime.combine(date.min, clock.replace(tzinfo=None)) - datetime.min  # noqa: DTZ901


def _date(cell: Cell) -> str:
    return _text(cell) if cell.moment is None else str(cell.moment).partition(" ")[0]


def _remark(cell: Cell) -> str:
    return _text(cell) if cell.moment is None else str(cell.moment).removesuffix(" 00:00:00")
