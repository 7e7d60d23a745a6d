"""One train's values, from and to text. Every reader raises `BadValue` with the cause."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.network.models import Link
from bcs.phrasing import Clock, _dates, _trains
from bcs.phrasing.characters import folded, tidy
from bcs.phrasing.problems import Unreadable
from bcs.phrasing.times import hour_and_minute
from bcs.timetable._reading.result import BadValue, quoted
from bcs.timetable._schedule import TrainKind

DAY = timedelta(days=1)
LONGEST_RUN = timedelta(hours=6)
MAX_REMARKS = 500
_MAX_DATES = 1000

_WITH_SECONDS = re.compile(r"(\d\d?[:.]\d\d)[:.]([0-5]\d)(?:\.0+)?", re.ASCII)
_HALF_DAY = re.compile(r"(.*\d) ?([ap])\.? ?m\.?", re.ASCII)
_NEXT_DAY = re.compile(r"(.*\S) ?\(?\+1\)?$")
_AT_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00(?:\.0+)?)?$")
_HAS_YEAR = re.compile(r"\d{4}|\d+[^\d]+\d+[^\d]+\d+|\d+\W*[^\W\d]{3,}\W*\d+")
_FAR_YEAR = r"(?:2100|[2-9]999)"
_FAR_OFF = re.compile(rf"{_FAR_YEAR}(?:[-./ ]*\d\d){{2}}\.?|(?:\d\d?[-./ ]+){{2}}{_FAR_YEAR}")
_THROUGH = re.compile(r"\.\.|[-‐-―…]| (?:to|bis|do) ")
_KINDS: dict[TrainKind, str] = {
    "passenger": r"passengers?|pax|potniski|szemely(?:szallito)?|(?:reise|personen)(?:verkehr)?",
    "freight": r"freight|goods|cargo|tovorni|teher|gue?ter(?:verkehr)?|fracht",
    "other": r"other|service|drug[io]?|ostal[io]|sluzbeni|egyeb|sonstige[rs]?|andere[rs]?|dienst|"
    r"light engine|lokomotivski|lok|mozdony|gep(?:menet)?",
}


def read_train(text: str) -> str:
    """Also as a spreadsheet spells a number: 42020.0 or 42.020."""
    with suppress(Unreadable):
        plain = re.sub(r"^(\d+)[.,]00?$", r"\1", tidy(text))
        return _trains.read_train(re.sub(r"^(\d\d?)[.,'](?!000)(\d{3})$", r"\1\2", plain))
    raise BadValue(_("“%(text)s” is not a train number.") % {"text": quoted(text)})


def read_station(text: str, link: Link) -> str:
    """The slug of the station that has this slug or name."""
    ends = (link.station_a, link.station_b)
    named = [end.slug for end in ends if text == end.slug] or [
        end.slug for end in ends if words(text) in names_of(link, end.slug)
    ]
    if len(named) != 1:
        cause = _("“%(text)s” is not a station of this link. Write %(first)s or %(second)s.")
        first, second = map(link.line.name_of, link.ends)
        raise BadValue(cause % {"text": quoted(text), "first": first, "second": second})
    return named[0]


def names_of(link: Link, slug: str) -> set[str]:
    """Of that station's end of the link, which may not be where its desk is."""
    return {words(name) for name in link.line.names_of(slug)} - {""}


def words(text: str) -> str:
    """For comparing names: without case, accents and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", folded(unicodedata.normalize("NFKC", text))))


def read_time(text: str) -> timedelta:
    """From the start of the running day, so 24:05 and 0:05+1 are on the next."""
    with suppress(Unreadable):
        plain, days, seconds = folded(tidy(text)), 0, 0
        if found := _NEXT_DAY.match(plain):
            plain, days = found[1].rstrip("( "), 1
        if half := _HALF_DAY.fullmatch(plain):
            plain = half[1]
        if found := _WITH_SECONDS.fullmatch(plain):
            plain, seconds = found[1], int(found[2])
        hour, minute = hour_and_minute(plain)
        if minute < 60 and (1 <= hour <= 12 if half else hour + 24 * days < 48):
            hour = hour % 12 + 12 * (half[2] == "p") if half else hour
            return timedelta(days, seconds, hours=hour, minutes=minute)
    cause = _("“%(text)s” cannot be read as a time. Write, for example, 8:05 or 24:10.")
    raise BadValue(cause % {"text": quoted(text)})


def write_time(time: timedelta) -> str:
    minutes, seconds = divmod(int(time.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)


def arrival_after(departs: timedelta, arrives: timedelta) -> timedelta:
    """From 23:58, 0:05 is 24:05. From 8:17, 8:10 is a mistake."""
    later = departs + (arrives - departs) % DAY if arrives < DAY else arrives
    if not departs <= later <= departs + LONGEST_RUN:
        raise impossible_run(departs, arrives)
    return later


def impossible_run(departs: timedelta, arrives: timedelta) -> BadValue:
    cause = _("A train that departs at %(departs)s cannot arrive at %(arrives)s. Check both times.")
    return BadValue(cause % {"departs": write_time(departs), "arrives": write_time(arrives)})


def read_date(text: str) -> date:
    """It must have a year: a file is read again on other days."""
    cause = _("“%(text)s” cannot be read as a date. Write it with its year, as in 2026-03-11.")
    try:
        plain = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", _AT_MIDNIGHT.sub("", tidy(text)))
        if _HAS_YEAR.search(plain):
            clock = Clock(timezone.now(), ZoneInfo("UTC"))
            return date.fromisoformat(_dates.read_date(plain, clock))
    except Unreadable as error:
        if error.code == "ambiguous":
            cause = _("“%(text)s” can mean different dates. Write it as in 2026-03-11.")
    raise BadValue(cause % {"text": quoted(text)})


def read_last_day(text: str) -> date | None:
    """Planning programs write “until further notice” as 9999-12-31 or 31.12.2999."""
    return None if _FAR_OFF.fullmatch(text.strip()) else read_date(text)


def read_dates(text: str) -> frozenset[date]:
    """Dates and ranges of dates: 2026-05-01, 2026-07-01..2026-07-31."""
    days: set[date] = set()
    # The comma in "March 11, 2026" parts nothing.
    for item in re.split(r"[;\r\n|]|,(?! ?\d{4}\s*(?:$|[,;]))", text):
        for first, last in _ranges(item.strip()) if item.strip() else ():
            if last < first:
                raise backward_period(first, last)
            days.update(first + DAY * n for n in range(min((last - first).days, _MAX_DATES) + 1))
            if len(days) > _MAX_DATES:
                raise BadValue(_("There are more than %(count)s dates.") % {"count": _MAX_DATES})
    return frozenset(days)


def backward_period(first: date, last: date) -> BadValue:
    cause = _("The period ends on %(last)s, before it begins on %(first)s.")
    return BadValue(cause % {"first": first.isoformat(), "last": last.isoformat()})


def _ranges(item: str) -> Iterator[tuple[date, date]]:
    try:
        day = read_date(item)
    except BadValue:
        for mark in _THROUGH.finditer(item[:60]):
            with suppress(BadValue):
                yield read_date(item[: mark.start()]), read_date(item[mark.end() :].lstrip("."))
                return
        parts = item.split()
        if len(parts) == 1 or not all(map(_HAS_YEAR.search, parts)):
            raise
        for part in parts:
            yield from _ranges(part)
    else:
        yield day, day


def write_dates(days: Collection[date]) -> str:
    runs = groupby(enumerate(sorted(days)), lambda each: each[1].toordinal() - each[0])
    texts = ([day.isoformat() for _index, day in run] for _key, run in runs)
    return ", ".join(f"{run[0]}..{run[-1]}" if run[2:] else ", ".join(run) for run in texts)


def read_kind(text: str) -> TrainKind:
    if not (plain := words(text)):
        return ""
    for kind, names in _KINDS.items():
        if re.fullmatch(f"(?:{names}) ?(?:train|vlak|vonat|zug)?", plain):
            return kind
    cause = _("“%(text)s” is not a kind of train. Write passenger, freight or other.")
    raise BadValue(cause % {"text": quoted(text)})


def read_remarks(text: str) -> str:
    with suppress(Unreadable):
        if len(remarks := tidy(text)) <= MAX_REMARKS:
            return remarks
    cause = _("Remarks must be plain text of at most %(count)s characters.")
    raise BadValue(cause % {"count": MAX_REMARKS})
