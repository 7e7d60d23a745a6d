"""Reading positions and numbers, with or without their unit."""

import re

from bcs.phrasing import _words as words
from bcs.phrasing.characters import folded
from bcs.phrasing.fields import Field
from bcs.phrasing.problems import Unreadable

_POSITION = re.compile(
    rf"(?:(?:{words.BEFORE_POSITION_WORDS}) )?(?:(?:{words.KILOMETRE_WORDS})\.? ?)?"
    r"(\d(?:[\d .,+]*\d)?)"
    rf"(?:\.? ?(?:{words.KILOMETRE_WORDS}|{words.SECTION_WORDS})(?:-?(?:ben|nel))?){{0,3}}"
    r"(?:(?<!\d)\.)?",
    re.ASCII,
)
_KILOMETRES = re.compile(r"(\d{1,4}) ?[.,] ?(\d{1,3})", re.ASCII)
_KILOMETRES_PLUS_METRES = re.compile(r"(\d{1,4}) ?\+ ?(\d{3})", re.ASCII)
_HECTOMETRES = re.compile(r"(\d{1,4}) ?\+ ?(\d\d)", re.ASCII)
# 403 and 69+178 may count kilometres or hectometres; 403+4 may be 4 metres or 40.
_DOUBTFUL_POSITION = re.compile(r"\d{1,7}|\d{1,4} ?\+ ?(?:\d|\d{3})", re.ASCII)

_NUMBER = re.compile(
    r"(-?(?:\d{1,9}|[1-9]\d{0,2}(?: \d{3}){1,2}))(?: ?([^\d .][^ .]*)\.?)?", re.ASCII
)
_UNITS = [unit.split("|") for unit in words.UNITS]


def read_position(text: str) -> str:
    if not (position := _POSITION.fullmatch(text := folded(text))):
        raise Unreadable("malformed")
    digits = position[1]
    match = _KILOMETRES.fullmatch(digits)
    if not match and re.search(words.KILOMETRE_WORDS, text):
        match = _KILOMETRES_PLUS_METRES.fullmatch(digits)
    if match:
        return f"{int(match[1])}.{match[2]:0<3}"
    if match := _HECTOMETRES.fullmatch(digits):
        return f"{int(match[1])}+{match[2]}"
    raise Unreadable("ambiguous" if _DOUBTFUL_POSITION.fullmatch(digits) else "malformed")


def read_number(text: str, field: Field) -> str:
    match = _NUMBER.fullmatch(folded(text))
    if not match or (match[2] and match[2] not in _unit_spellings(field)):
        raise Unreadable("malformed")
    number = int(match[1].replace(" ", ""))
    if number < (field.minimum or 0) or (field.maximum is not None and number > field.maximum):
        raise Unreadable("out_of_range")
    return str(number)


def _unit_spellings(field: Field) -> list[str]:
    """The unit is in the labels' brackets, "Length (m)", or else a word, "Number of wagons"."""
    labels = folded(" ".join(field.label.values()))
    bracketed = re.findall(r"\(([^ ().]+)\.?\)", labels)
    named = bracketed or re.findall("[a-z]{4,}", labels)
    units = [unit for unit in _UNITS if any(word in unit for word in named)]
    return [] if units[1:] else [*bracketed, *(units[0] if units else [])]
