"""Reading times and dates as operators type them."""

import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from bcs.phrasing._words import NOW_WORDS
from bcs.phrasing.characters import folded
from bcs.phrasing.fields import Clock
from bcs.phrasing.problems import Unreadable

YEARS = range(2000, 2100)

_INSTANT = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::[0-5]\d(?:\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)",
    re.ASCII,
)
_AHEAD = re.compile(rf"\+(\d{{1,3}})|{NOW_WORDS}", re.ASCII)
_TIME = re.compile(r"(\d{1,2})(?: ?[:.,] ?| )?(\d\d)", re.ASCII)
# 8.5 may be 8.05 or 8.50; 123 may be 1.23, or 12.3x with a digit lost.
_DOUBTFUL_TIME = re.compile(r"\d{1,2} ?[:.,] ?\d|(?:[01]\d|2[0-3])\d", re.ASCII)

_YEAR_FIRST = re.compile(r"(\d{4}) ?[-./] ?(\d{1,2}) ?[-./] ?(\d{1,2})(?: ?\.)?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d{1,2}) ?\. ?(\d{1,2}) ?\. ?(\d{4}|\d\d)(?: ?\.)?", re.ASCII)
# With slashes or dashes, the day may come first or second; without a year, so it may in Hungary.
_DOUBTFUL_DATE = re.compile(r"\d{1,2} ?[-./] ?\d{1,2}(?: ?[-/] ?\d{2,4}| ?\.)?", re.ASCII)


def canonical_time(instant: datetime, zone: ZoneInfo) -> str:
    return instant.astimezone(zone).isoformat(timespec="minutes")


def read_time(text: str, clock: Clock, stated_date: str) -> str:
    if match := _INSTANT.fullmatch(text):
        return canonical_time(_instant(match, clock.zone), clock.zone)
    if match := _AHEAD.fullmatch(folded(text)):
        ahead = timedelta(minutes=int(match[1] or 0))
        return canonical_time(clock.now.astimezone(UTC) + ahead, clock.zone)
    if _DOUBTFUL_TIME.fullmatch(text):
        raise Unreadable("ambiguous")
    if not (match := _TIME.fullmatch(text)):
        raise Unreadable("malformed")
    hour, minute = int(match[1]), int(match[2])
    if minute > 59 or (hour, minute) > (24, 0):
        raise Unreadable("out_of_range")
    if stated_date and hour % 24 == minute == 0:  # 0:00 begins that day and 24:00 ends it
        start = datetime.combine(date.fromisoformat(stated_date), time(), clock.zone)
        return canonical_time(start + timedelta(hours=hour), clock.zone)
    return canonical_time(_nearest(time(hour % 24, minute), clock), clock.zone)


def _instant(match: re.Match[str], zone: ZoneInfo) -> datetime:
    year, month, day, hour, minute = map(int, match.groups()[:5])
    if not _date(year, month, day) or hour > 23 or minute > 59:
        raise Unreadable("out_of_range")
    instant = datetime.fromisoformat(match[0])
    if instant.astimezone(zone).year not in YEARS:
        raise Unreadable("out_of_range")
    return instant


def _nearest(wall: time, clock: Clock) -> datetime:
    # In UTC, because Python subtracts and compares times of one zone by the wall clock.
    now = clock.now.astimezone(UTC)
    today = now.astimezone(clock.zone).date()
    occurrences = {
        datetime.combine(today + timedelta(days), wall, clock.zone)
        .replace(fold=fold)
        .astimezone(UTC)
        for days in (-1, 0, 1)
        for fold in (0, 1)
    }
    nearest, second, *_ = sorted(occurrences, key=lambda instant: (abs(instant - now), instant))
    if nearest.astimezone(clock.zone).time() != wall:  # the hour that spring skips
        raise Unreadable("out_of_range")
    if abs(nearest - now) == abs(second - now):
        raise Unreadable("ambiguous")
    return nearest


def ends_day(local: datetime, stated_date: str) -> bool:
    """Whether the time must be written as 24:00, because 0:00 would mean a day earlier."""
    return local.time() == time() and str(local.date() - timedelta(days=1)) == stated_date


def read_date(text: str, clock: Clock) -> str:
    if match := _AHEAD.fullmatch(folded(text)):
        return str(clock.now.astimezone(clock.zone).date() + timedelta(int(match[1] or 0)))
    if match := _YEAR_FIRST.fullmatch(text):
        day = _date(int(match[1]), int(match[2]), int(match[3]))
    elif match := _DAY_FIRST.fullmatch(text):
        first, month, last = map(int, match.groups())
        if len(match[3]) == 4:
            day = _date(last, month, first)
        else:
            day = _short_date(first, month, last, clock.now.astimezone(clock.zone).date())
    else:
        raise Unreadable("ambiguous" if _DOUBTFUL_DATE.fullmatch(text) else "malformed")
    if day is None:
        raise Unreadable("out_of_range")
    return day.isoformat()


def _short_date(first: int, month: int, last: int, today: date) -> date | None:
    """11. 03. 26 has its day first, unless the Hungarian order, year first, is as believable."""
    day, hungarian = _date(2000 + last, month, first), _date(2000 + first, month, last)
    if hungarian and hungarian != day:
        believable = max(timedelta(days=366), abs((day or today) - today))
        if abs(hungarian - today) <= believable:
            raise Unreadable("ambiguous")
    return day


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
