"""Reading dates as operators type them."""

import re
from datetime import date, timedelta

from bcs.phrasing import _words as words
from bcs.phrasing.characters import folded
from bcs.phrasing.fields import Clock
from bcs.phrasing.problems import Unreadable

YEARS = range(2000, 2100)

_ON = re.compile(rf"^(?:{words.ON_WORDS}) ")
# Hungarian 24-én, 1-jei and 2-a, and English 24th, all stand for a full stop.
_ORDINAL = re.compile(r"(?<=\d)(?:\.?-(?:j?[ae][ni]?|i)\.?$|(?:st|nd|rd|th)(?: of)?)", re.ASCII)
_AHEAD = re.compile(rf"\+(\d{{0,3}})|{words.NOW_WORDS}", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-./] ?(\d{1,2}) ?[-./] ?(\d{1,2})(?: ?\.)?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d{1,2}) ?([-./]) ?(\d{1,2}) ?\2 ?(\d{4}|\d\d)(?: ?\.)?", re.ASCII)
_NO_YEAR = re.compile(r"(\d{1,2}) ?\. ?(\d{1,2}) ?\.|(1[3-9]|[23]\d)/(\d{1,2})", re.ASCII)
_NAMED_MONTH = re.compile(
    r"(?:(\d{4}|\d\d?)[ ./-]{0,3})?([a-z]+)"
    r"(?:[ .,/-]{0,3}(\d{4}|\d\d?)(?:[ .,]{1,2}(\d{4}))?)?\.?",
    re.ASCII,
)
# 18.10 may be a time, and 12/26 a month of a year.
_DOUBTFUL_DATE = re.compile(r"\d{1,2} ?[-./] ?\d{1,2}", re.ASCII)
_HALF_A_YEAR = timedelta(days=183)


def read_date(text: str, clock: Clock) -> str:
    today = clock.now.astimezone(clock.zone).date()
    text = _ORDINAL.sub(".", _ON.sub("", folded(text)))
    if (day := _day_meant(text, today)) is None:
        raise Unreadable("out_of_range")
    return day.isoformat()


def calendar_day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None


def _day_meant(text: str, today: date) -> date | None:
    if match := _AHEAD.fullmatch(text):
        return today + timedelta(int(match[1] or 0))
    for days, names in enumerate(words.DAY_WORDS, start=-1):
        if text in names.split("|"):
            return today + timedelta(days)
    if match := _YEAR_FIRST.fullmatch(text):
        return calendar_day(int(match[1]), int(match[2]), int(match[3]))
    if match := _DAY_FIRST.fullmatch(text):
        if match[2] != ".":  # with slashes or dashes, some write the month first
            _require_one_order(int(match[1]), int(match[3]))
        return _day_first(int(match[1]), int(match[3]), match[4], today)
    if match := _NO_YEAR.fullmatch(text):
        first, second = (int(number) for number in match.groups() if number)
        _require_one_order(first, second)
        return _nearest_day(min(first, second), max(first, second), today)
    if match := _NAMED_MONTH.fullmatch(text):
        return _with_named_month(match, today)
    raise Unreadable("ambiguous" if _DOUBTFUL_DATE.fullmatch(text) else "malformed")


def _require_one_order(first: int, second: int) -> None:
    if first != second and 1 <= first <= 12 and 1 <= second <= 12:
        raise Unreadable("ambiguous")


def _with_named_month(match: re.Match[str], today: date) -> date | None:
    before, name, after, year = match.groups("")
    # A lone "v" or "i" is a word; a Roman month has a full stop, or a number on each side.
    month = _month_named(name, may_be_roman=bool(before and after) or f"{name}." in match[0])
    match len(before), len(after), len(year):
        case 4, 1 | 2, 0:
            return calendar_day(int(before), month, int(after))
        case 1 | 2, 2 | 4, 0:
            return _day_first(int(before), month, after, today)
        case 0, 1 | 2, 4:
            return calendar_day(int(year), month, int(after))
        case (1 | 2, 0, 0) | (0, 1 | 2, 0):
            return _nearest_day(month, int(before or after), today)
        case _:
            raise Unreadable("malformed")


def _month_named(name: str, may_be_roman: bool) -> int:
    romans = words.ROMAN_MONTHS.split("|")
    if may_be_roman and name in romans:
        return romans.index(name) + 1
    months = [
        month for month, names in enumerate(words.MONTH_WORDS, 1) if f"|{name}" in f"|{names}"
    ]
    if len(name) < 3 or len(months) != 1:
        raise Unreadable("malformed")
    return months[0]


def _day_first(first: int, month: int, year: str, today: date) -> date | None:
    """11. 03. 26 has its day first, unless the Hungarian order, year first, is as believable."""
    last = int(year)
    if len(year) == 4:
        return calendar_day(last, month, first)
    day, hungarian = (
        calendar_day(2000 + last, month, first),
        calendar_day(2000 + first, month, last),
    )
    if hungarian and hungarian != day:
        believable = max(timedelta(days=366), abs((day or today) - today))
        if abs(hungarian - today) <= believable:
            raise Unreadable("ambiguous")
    return day


def _nearest_day(month: int, day: int, today: date) -> date | None:
    days = [calendar_day(today.year + years, month, day) for years in (-1, 0, 1)]
    near = [each for each in days if each and abs(each - today) <= _HALF_A_YEAR]
    if near[1:]:
        raise Unreadable("ambiguous")
    return near[0] if near else None
