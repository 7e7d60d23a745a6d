"""Calendar days in a link's zone. A day has 23 to 25 hours, so all arithmetic is in UTC."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from babel.dates import format_skeleton
from django.utils.translation import get_language

from bcs.core._precedence import give_way

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """From `start` up to, but not including, `end`."""

    start: datetime
    end: datetime

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end

    def overlaps(self, since: datetime, until: datetime) -> bool:
        return since < self.end and until >= self.start


@dataclass(frozen=True)
class Days:
    """From the first day to the last, both included."""

    first: date
    last: date
    zone: ZoneInfo
    zone_after: ZoneInfo | None = None  # where the link's zone has changed by their end

    @cached_property
    def period(self) -> Period:
        end = midnight(self.last + DAY, self.zone_after or self.zone)
        return Period(midnight(self.first, self.zone), end)

    def __str__(self) -> str:
        days = dict.fromkeys((self.first, self.last))
        return " – ".join(calendar(day) for day in days)


def midnight(day: date, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, time(), zone).astimezone(UTC)


def is_repeated(local: datetime) -> bool:
    """Whether the clock shows this time twice, as it is put back."""
    return local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()


def has_seconds(moment: datetime) -> bool:
    """A report, a form and a paper log give only the minute, which is stored as its start."""
    return bool(moment.second or moment.microsecond)


def clock(moment: datetime, zone: ZoneInfo, day: date | None = None, seconds: bool = False) -> str:
    """The local time: with its date unless that is `day`, and its zone in the repeated hour."""
    give_way()
    local = moment.astimezone(zone)
    text = f"{local:%H:%M:%S}" if seconds else f"{local:%H:%M}"
    if is_repeated(local):
        text = f"{text} {local.tzname()}"
    if local.date() == day:
        return text
    return f"{calendar(local.date())} {text}"


def calendar(day: date) -> str:
    language = get_language() or "en"
    if language == "en":  # its usual form puts the month first, which here is read as the day
        return day.isoformat()
    return format_skeleton("yMd", day, locale=language)
