"""Sets of running days as the bits of a number, which are quick to join and to compare."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from typing_extensions import TypedDict

from bcs.phrasing.times import YEARS
from bcs.timetable._schedule import EVERY_DAY, Schedule

Days = int  # the lowest bit is FIRST_DAY
FIRST_DAY, LAST_DAY = date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31)
_WEEKS = (LAST_DAY - FIRST_DAY).days // 7 + 1
_WEEKDAYS = {
    day: int("0000001" * _WEEKS, 2) << (day - FIRST_DAY.isoweekday()) % 7 for day in EVERY_DAY
}


class Pattern(TypedDict):
    """A schedule's fields for its running days."""

    weekdays: frozenset[int]
    first: date
    last: date
    also_on: frozenset[date]
    not_on: frozenset[date]


def weekly(weekdays: Iterable[int], first: date | None, last: date | None) -> Days:
    start = max(((first or FIRST_DAY) - FIRST_DAY).days, 0)
    end = (min(last or LAST_DAY, LAST_DAY) - FIRST_DAY).days + 1
    period = (1 << end) - (1 << start) if start < end else 0
    return sum(_WEEKDAYS[day] & period for day in weekdays)


def single(days: Iterable[date]) -> Days:
    return sum(1 << (day - FIRST_DAY).days for day in set(days) if day.year in YEARS)


def of_schedule(schedule: Schedule) -> Days:
    usual = weekly(schedule.weekdays, schedule.first, schedule.last)
    return (usual | single(schedule.also_on)) & ~single(schedule.not_on)


def dates(days: Days) -> Iterator[date]:
    """In order."""
    while days:
        lowest = days & -days
        yield FIRST_DAY + timedelta(lowest.bit_length() - 1)
        days ^= lowest


def last_of(days: Days) -> date:
    return FIRST_DAY + timedelta(days.bit_length() - 1)


def pattern(days: Days) -> Pattern:
    """The weekdays that need the fewest exceptions. `days` must not be empty."""
    first, last = next(dates(days)), last_of(days)
    each_week = {day: weekly([day], first, last) for day in EVERY_DAY}
    weekdays = frozenset(
        day for day, all_ in each_week.items() if 2 * (days & all_).bit_count() > all_.bit_count()
    )
    usual = weekly(weekdays, first, last)
    return Pattern(
        weekdays=weekdays,
        first=first,
        last=last,
        also_on=frozenset(dates(days & ~usual)),
        not_on=frozenset(dates(usual & ~days)),
    )
