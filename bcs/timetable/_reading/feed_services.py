"""The days on which a feed's services run."""

import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from functools import lru_cache

from bcs.core._tables.cells import BadFile
from bcs.timetable._reading import calendars
from bcs.timetable._reading.feed_files import (
    CALENDARS,
    FeedFiles,
    given_twice,
    invalid,
    problem,
    too_large,
    unknown,
)
from bcs.timetable._reading.result import BadValue
from bcs.timetable._reading.rows import contradiction
from bcs.timetable._reading.values import backward_period, words

_MAX_SERVICES = 500_000
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def stray_services(files: FeedFiles, wanted: Collection[str]) -> list[str]:
    """Those that one calendar has, and nothing else. They may be misspelt, with their dates lost.

    Refuses one that is a wanted service but for its case or punctuation.
    """
    used = _services_in(files, "trips.txt", ())
    weekly, dated = (_services_in(files, name, used) for name in CALENDARS)
    spellings, strays = set(map(words, wanted)), []
    for name, found, others in zip(CALENDARS, (weekly, dated), (dated, weekly), strict=True):
        for service, number in found.items():
            if service not in others:
                if words(service) in spellings:
                    raise BadFile(
                        problem(name, number, unknown("service_id", service, "trips.txt"))
                    )
                strays.append(f"{name}:{number} ({service})")
    return strays


def _services_in(files: FeedFiles, name: str, but: Collection[str]) -> dict[str, int]:
    """Each with its first row."""
    seen, found = set(but), {}
    for number, (service,) in files.rows(name, ["service_id"], skip=seen):
        if service not in seen:
            seen.add(service)
            found[service] = number
        if len(found) > _MAX_SERVICES:
            raise too_large(name)
    return found


def service_days(files: FeedFiles, wanted: Collection[str]) -> dict[str, calendars.Days]:
    """A service that neither calendar has is absent."""
    days = _weekly(files, wanted)
    added: dict[str, calendars.Days] = defaultdict(int)
    removed: dict[str, calendars.Days] = defaultdict(int)
    columns = ("service_id", "date", "exception_type")
    for number, (service, text, kind) in files.rows("calendar_dates.txt", columns, only=wanted):
        try:
            day = _date("date", text)
            changes = added if _choice("exception_type", kind, "12") == "1" else removed
            changes[service] |= calendars.single([day])
            if added[service] & removed[service]:
                raise contradiction(day)
        except BadValue as error:
            raise BadFile(problem("calendar_dates.txt", number, error)) from None
    return {
        service: (days.get(service, 0) | added[service]) & ~removed[service]
        for service in {*days, *added}
    }


def _weekly(files: FeedFiles, wanted: Collection[str]) -> dict[str, calendars.Days]:
    days: dict[str, calendars.Days] = {}
    columns = ("service_id", "start_date", "end_date", *_WEEK)
    for number, (service, start, end, *flags) in files.rows("calendar.txt", columns, only=wanted):
        try:
            first, last = _date("start_date", start), _date("end_date", end)
            if last < first:
                raise backward_period(first, last)
            week = enumerate(zip(_WEEK, flags, strict=True), 1)
            weekdays = [day for day, (name, flag) in week if _choice(name, flag, "01") == "1"]
            found = calendars.weekly(weekdays, first, last)
            if days.setdefault(service, found) != found:
                raise BadValue(given_twice("service_id", service))
        except BadValue as error:
            raise BadFile(problem("calendar.txt", number, error)) from None
    return days


def _choice(column: str, text: str, choices: str) -> str:
    if text not in set(choices):
        raise invalid(column, text)
    return text


@lru_cache(maxsize=2048)
def _date(column: str, text: str) -> date:
    if re.fullmatch(r"\d{8}|\d{4}-\d\d-\d\d", text, re.ASCII):
        with suppress(ValueError):
            return date.fromisoformat(text)
    raise invalid(column, text)
