"""Reading times as operators type them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from bcs.phrasing._dates import YEARS, calendar_day, read_date
from bcs.phrasing._words import AT_WORDS, HOUR_WORDS, MINUTE_WORDS, NOW_WORDS
from bcs.phrasing.characters import folded
from bcs.phrasing.fields import Clock
from bcs.phrasing.problems import Unreadable

__all__ = ["YEARS", "canonical_time", "ends_day", "read_date", "read_time"]

_INSTANT = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::[0-5]\d(?:\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)",
    re.ASCII,
)
_AHEAD = re.compile(rf"\+(\d{{0,3}})(?: ?(?:{MINUTE_WORDS})\.?)?|{NOW_WORDS}", re.ASCII)
_WITH_WORDS = re.compile(
    rf"(?:(?:{AT_WORDS}) ?)?(\d(?:[\d :.,]*\d)?)(?:\.?[ -]?(?:{HOUR_WORDS}|kor|perckor)\.?)?",
    re.ASCII,
)
_HOURS_THEN_MINUTES = re.compile(
    rf"(?:(?:{AT_WORDS}) ?)?(\d\d?)\.? ?(?:{HOUR_WORDS}) ?(\d\d?)"
    rf"( ?(?:{MINUTE_WORDS}|perckor)\.?|-?kor\.?)?",
    re.ASCII,
)
_TIME = re.compile(r"(\d{1,2})(?: ?[:.,] ?| )?(\d\d)", re.ASCII)
# 8.5 may be 8.05 or 8.50; 123 may be 1.23, or 12.3x with a digit lost.
_DOUBTFUL_TIME = re.compile(r"\d{1,2} ?[:.,] ?\d|(?:[01]\d|2[0-3])\d", re.ASCII)


def canonical_time(instant: datetime, zone: ZoneInfo) -> str:
    return instant.astimezone(zone).isoformat(timespec="minutes")


def read_time(text: str, clock: Clock, stated_date: str, after: str = "") -> str:
    """`after` is the canonical time that the message gives before this one, on the same date."""
    if match := _INSTANT.fullmatch(text):
        return canonical_time(_instant(match, clock.zone), clock.zone)
    if match := _AHEAD.fullmatch(folded(text)):
        moment = _ahead(int(match[1] or 0), clock, stated_date, after)
    else:
        moment = _on_the_clock(*hour_and_minute(folded(text)), clock, stated_date, after)
    return canonical_time(moment, clock.zone)


def ends_day(local: datetime, stated_date: str) -> bool:
    """Whether the time must be written as 24:00, because 0:00 would mean a day earlier."""
    return local.time() == time() and str(local.date() - timedelta(days=1)) == stated_date


def hour_and_minute(text: str) -> tuple[int, int]:
    if match := _HOURS_THEN_MINUTES.fullmatch(text):
        if len(match[2]) == 1 and not match[3]:
            raise Unreadable("ambiguous")
        return int(match[1]), int(match[2])
    digits = match[1] if (match := _WITH_WORDS.fullmatch(text)) else ""
    if len(digits) in (1, 2) and digits != text:  # only a word makes an hour of a bare number
        return int(digits), 0
    if _DOUBTFUL_TIME.fullmatch(digits):
        raise Unreadable("ambiguous")
    if not (match := _TIME.fullmatch(digits)):
        raise Unreadable("malformed")
    return int(match[1]), int(match[2])


def _instant(match: re.Match[str], zone: ZoneInfo) -> datetime:
    year, month, day, hour, minute = map(int, match.groups()[:5])
    if not calendar_day(year, month, day) or hour > 23 or minute > 59:
        raise Unreadable("out_of_range")
    instant = datetime.fromisoformat(match[0])
    if instant.astimezone(zone).year not in YEARS:
        raise Unreadable("out_of_range")
    return instant


def _ahead(minutes: int, clock: Clock, stated_date: str, after: str) -> datetime:
    now = clock.now.astimezone(UTC).replace(second=0, microsecond=0)
    then = (now + timedelta(minutes=minutes)).astimezone(clock.zone)
    if not stated_date or ends_day(then, stated_date):
        return then
    if then.date() == _own_day(then.time(), stated_date, after):
        return then
    if then.date() != now.astimezone(clock.zone).date():  # past midnight, but the date is not
        raise Unreadable("ambiguous")
    return _on_the_clock(then.hour, then.minute, clock, stated_date, after)


def _on_the_clock(hour: int, minute: int, clock: Clock, stated_date: str, after: str) -> datetime:
    if minute > 59 or (hour, minute) > (24, 0):
        raise Unreadable("out_of_range")
    wall = time(hour % 24, minute)
    today = clock.now.astimezone(clock.zone).date()
    around_now = [today + timedelta(days) for days in (-1, 0, 1)]
    if not stated_date:
        return _nearest(wall, around_now, clock)
    if wall == time():  # 0:00 begins that day and 24:00 ends it
        start = datetime.combine(date.fromisoformat(stated_date), wall, clock.zone)
        return start + timedelta(hours=hour)
    day = _own_day(wall, stated_date, after)
    if not _is_shown(datetime.combine(day, wall, clock.zone).astimezone(UTC), wall, clock):
        raise Unreadable("out_of_range")
    # Stored as the occurrence nearest to now if there is one, as the rules and the API expect.
    with suppress(Unreadable):
        return _nearest(wall, around_now, clock)
    return _nearest(wall, [day], clock)


def _own_day(wall: time, stated_date: str, after: str) -> date:
    """From 22:00 to 2:30 ends on the next day."""
    start = datetime.fromisoformat(after) if after else None
    runs_on = start is not None and (wall < start.time() or ends_day(start, stated_date))
    return date.fromisoformat(stated_date) + timedelta(days=runs_on)


def _nearest(wall: time, days: list[date], clock: Clock) -> datetime:
    # In UTC, because Python subtracts and compares times of one zone by the wall clock.
    now = clock.now.astimezone(UTC)
    occurrences = {
        datetime.combine(day, wall, clock.zone).replace(fold=fold).astimezone(UTC)
        for day in days
        for fold in (0, 1)
    }
    nearest, *others = sorted(occurrences, key=lambda instant: (abs(instant - now), instant))
    if not _is_shown(nearest, wall, clock):
        raise Unreadable("out_of_range")
    if others and abs(nearest - now) == abs(others[0] - now):
        raise Unreadable("ambiguous")
    return nearest


def _is_shown(instant: datetime, wall: time, clock: Clock) -> bool:
    """False in the hour that spring skips."""
    return instant.astimezone(clock.zone).time() == wall
