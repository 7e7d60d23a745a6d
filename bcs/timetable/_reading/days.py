"""A train's days of the week, as people write them in four languages."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress

from django.utils.translation import gettext as _

from bcs.phrasing.characters import folded
from bcs.timetable._reading.result import BadValue, quoted
from bcs.timetable._schedule import EVERY_DAY

# From Monday, in lower case and without accents. A word that is listed twice is ambiguous.
_NAMES = {
    "en": "m mo mon monday mondays|tu tue tues tuesday tuesdays|w we wed wednesday wednesdays|"
    "th thu thur thurs thursday thursdays|f fr fri friday fridays|sa sat saturday saturdays|"
    "su sun sunday sundays",
    "de": "mo mon montag montags|di die dienstag dienstags|mi mit mittwoch mittwochs|"
    "do don donnerstag donnerstags|fr fre freitag freitags|sa sam samstag samstags sonnabend|"
    "so son sonntag sonntags",
    "sl": "p po pon ponedeljek ponedeljka ponedeljkih|to tor torek torka torkih|"
    "sr sre sreda srede sredo sredah|ce cet cetrtek cetrtka cetrtkih|p pe pet petek petka petkih|"
    "so sob sobota sobote soboto sobotah|ne ned nedelja nedelje nedeljo nedeljah",
    "hu": "h he hetfo hetfon|k ke kedd kedden|sz sze szer szerda szerdan|"
    "cs csu csut csutortok csutortokon|p pe pen pentek penteken|sz szo szom szombat szombaton|"
    "v va vas vasarnap",
}
_THROUGH = {"en": "to|through|thru", "de": "bis", "sl": "do", "hu": "-"}
_FILLERS = re.compile(
    r"\b(?:and|und|in|es|on|only|nur|an|am|von|from|samo|ob|od|v(?= \w{5})|csak)\b"
)
_HUNGARIAN_RANGE = re.compile(r"(\w+?)-?tol (\w+?)-?ig\b")
_SETS = {
    "daily|every ?day|all(?: days)?|taglich|taeglich|tagl|tgl|jeden tag|naponta|minden ?nap|"
    "vsak dan|vse dni|dnevno|vsakodnevno": "1234567",
    "weekdays?": "12345",
    "weekends?|wochenendes?|wochenends|hetvegen?|vikend(?:ih)?": "67",
}
_EXCEPT = re.compile(r"\b(?:except|not|ausser|ausgenommen|nicht|razen|kiveve)\b:?")
_HOLIDAYS = re.compile(
    "holiday|work|feiertag|werktag|wochentag|arbeitstag|schul|school|"
    "praznik|delavn|delovn|unnep|munka|hetkoznap|szabadnap|tanitasi|[†✝✕⚒]"
)
_WEEK = "1234567"


def read_days(text: str, language: str = "") -> frozenset[int]:
    """Monday is 1. An empty text is every day, and a dash is none.

    `language` settles a word that two languages have: So is Sunday in German, but sobota.
    """
    parted = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text.replace("…", ".."))  # MoWeFr
    plain = folded(unicodedata.normalize("NFKC", parted)).strip()
    plain = re.sub(r"\s+", " ", re.sub("[‐-―−]", "-", plain))
    if plain in ("", "-"):
        return frozenset() if plain else EVERY_DAY
    if days := _by_position(plain):
        return days
    meanings = dict(_meanings(re.sub(r"^(\d+)[.,]0$", r"\1", plain)))
    found = {meanings[language]} if language in meanings else set(meanings.values())
    if len(found) == 1 and (meant := found.pop()):
        return meant
    if None in meanings.values() or any(meanings.values()):
        raise ambiguous_days(text)
    if _HOLIDAYS.search(plain):
        cause = _(
            "“%(text)s” depends on holidays, which BCS does not know. "
            "Write days such as 1-5, and list the exceptions as dates."
        )
    else:
        cause = _("“%(text)s” cannot be read as running days. Write, for example, 1-5 or 6,7.")
    raise BadValue(cause % {"text": quoted(text)})


def names_a_day(text: str) -> bool:
    """Not by one letter, which also heads a length, a speed or a column without a heading."""
    word = folded(text).strip(" .")
    return len(word) > 1 and word in " ".join(_NAMES.values()).replace("|", " ").split()


def ambiguous_days(text: str) -> BadValue:
    cause = _("“%(text)s” can mean different days. Write numbers: Monday is 1 and Sunday is 7.")
    return BadValue(cause % {"text": quoted(text)})


def _by_position(text: str) -> frozenset[int]:
    """1111100, 1-3-5-- or MTWTF--: one sign for each day."""
    if len(text) != len(_WEEK):
        return frozenset()
    fits = (
        all(sign in f"{own}-._" for sign, own in zip(text, week, strict=True))
        for week in (_WEEK, "mtwtfss", "mdmdfss", "xxxxxxx")
    )
    if set(text) <= {"0", "1"} or any(fits):
        return frozenset(day for day, sign in enumerate(text, 1) if sign not in "0-._")
    return frozenset()


def _meanings(text: str) -> Iterator[tuple[str, frozenset[int] | None]]:
    """In each language that has all its words. None if it is ambiguous even there."""
    for words, digits in _SETS.items():
        text = re.sub(rf"\b(?:{words})\b", digits, text)
    text = _FILLERS.sub(" ", _HUNGARIAN_RANGE.sub(r"\1-\2", text))
    given, *excepted = _EXCEPT.split(text)
    for language, week in _NAMES.items():
        names: dict[str, int | None] = {}
        for day, spellings in enumerate(week.split("|"), 1):
            names |= {name: None if name in names else day for name in spellings.split()}
        through = re.compile(rf"\.? ?(?:-|\.\.|\b(?:{_THROUGH[language]})\b) ?")
        parts = [given.strip() or _WEEK * bool(excepted), *excepted]
        with suppress(KeyError):
            days, *others = (_days(through.sub("-", part), names) for part in parts)
            if days is None or None in others:
                yield language, None
            else:
                yield language, days.difference(*filter(None, others))


def _days(text: str, names: Mapping[str, int | None]) -> frozenset[int] | None:
    """Raises KeyError for anything but days and ranges of days."""
    days: list[int] = []
    for item in re.findall(r"[^ ,;.+&/|()]+", text):
        if re.fullmatch("[1-7]+", item):
            # In the week's order, which a date's serial number or a damaged 0011100 is not.
            if not re.fullmatch("?".join(_from(int(item[0]))) + "?", item):
                raise KeyError(item)
            days += map(int, item)
            continue
        ends = [int(end) if end in set(_WEEK) else names[end] for end in item.split("-", 1)]
        if ends[0] is None or ends[-1] is None:
            return None
        week = _from(ends[0])
        days += map(int, week[: week.index(str(ends[-1])) + 1])
    if not days or len(days) != len(set(days)):
        raise KeyError(text)
    return frozenset(days)


def _from(day: int) -> str:
    return _WEEK[day - 1 :] + _WEEK[: day - 1]
