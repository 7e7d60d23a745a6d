"""From what an operator typed to the canonical strings that the journal and the rules see."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from bcs.phrasing.characters import FORBIDDEN, tidy
from bcs.phrasing.fields import Clock, Field, FieldType, stated_date
from bcs.phrasing.problems import InvalidValues, Problem, ProblemCode, Unreadable
from bcs.phrasing.samples import example
from bcs.phrasing.syntax import Clause, parse
from bcs.phrasing.times import read_date, read_time

MAX_LENGTHS = {FieldType.REFERENCE: 40, FieldType.TEXT: 200, FieldType.PARAGRAPH: 1000}

# 42 020 is one train, but 246 247 may be two.
_TRAIN = re.compile(
    r"([A-Za-zÁÄČĆĐÉÍÓÖŐŠÚÜŰŽáäčćđéíóöőšúüűž]{0,4}) ?(\d{1,6}|\d\d? \d{3})", re.ASCII
)
_KILOMETRES = re.compile(r"(\d{1,4}) ?[.,] ?(\d{1,3})", re.ASCII)
_HECTOMETRES = re.compile(r"(\d{1,4}) ?\+ ?(\d\d)", re.ASCII)
# 403 and 69+178 may count kilometres or hectometres; 403+4 may be 4 metres or 40.
_DOUBTFUL_POSITION = re.compile(r"\d{1,7}|\d{1,4} ?\+ ?(?:\d|\d{3})", re.ASCII)
_NUMBER = re.compile(r"-?\d{1,9}", re.ASCII)


def parse_values(
    fields: Sequence[Field], typed: Mapping[str, str], clock: Clock, *, texts: Iterable[str] = ()
) -> dict[str, str]:
    """The canonical values, or InvalidValues with every problem at once.

    Given the message's `texts`, an optional clause that is only partly filled in is refused too.
    """
    values: dict[str, str] = {}
    codes: dict[str, ProblemCode] = {}
    for field in sorted(fields, key=lambda field: field.type != FieldType.DATE):
        day = stated_date(field, fields, values)
        try:
            if value := _parse_value(field, typed.get(field.name, ""), clock, day):
                values[field.name] = value
        except Unreadable as error:
            codes[field.name] = error.code
    for name in _left_out_of_clauses(fields, texts, given={*values, *codes}):
        codes[name] = "missing"

    problems = [Problem(f.name, codes[f.name], example(f)) for f in fields if f.name in codes]
    known = {field.name for field in fields}
    # An unknown name is shown back to its sender, so it has to be printable.
    problems += [
        Problem(FORBIDDEN.sub("\ufffd", name[:40]), "unknown")
        for name in typed
        if name not in known
    ]
    if problems:
        raise InvalidValues(problems)
    return values


def train_digits(value: str) -> str:
    """What identifies a train: `IC 246` and `0246` are both `246`."""
    return re.sub("[^0-9]", "", value).lstrip("0")


def position_number(value: str) -> Decimal:
    """For comparing canonical positions within one railway's count: `403+24` is 403.24."""
    return Decimal(value.replace("+", "."))


def _left_out_of_clauses(
    fields: Sequence[Field], texts: Iterable[str], given: set[str]
) -> set[str]:
    optional = {field.name for field in fields if field.optional}
    clauses = [
        part.names & optional for text in texts for part in parse(text) if isinstance(part, Clause)
    ]
    return {name for names in clauses if names & given for name in names - given}


def _parse_value(field: Field, typed: object, clock: Clock, day: str) -> str:
    if not isinstance(typed, str):
        raise Unreadable("malformed")
    keep_lines = field.type == FieldType.PARAGRAPH
    if text := tidy(typed, keep_lines=keep_lines) or tidy(field.default, keep_lines=keep_lines):
        return _read(field, text, clock, day)
    if not field.optional:
        raise Unreadable("missing")
    return ""


def _read(field: Field, text: str, clock: Clock, day: str) -> str:
    match field.type:
        case FieldType.TRAIN:
            return _read_train(text)
        case FieldType.TIME:
            return read_time(text, clock, day)
        case FieldType.DATE:
            return read_date(text, clock)
        case FieldType.POSITION:
            return _read_position(text)
        case FieldType.NUMBER:
            return _read_number(text, field)
        case FieldType.CHOICE:
            if text not in field.options:
                raise Unreadable("malformed")
        case _:
            if len(text) > MAX_LENGTHS[field.type]:
                raise Unreadable("too_long")
    return text


def _read_train(text: str) -> str:
    if not (match := _TRAIN.fullmatch(text)):
        raise Unreadable("malformed")
    if not (digits := train_digits(match[2])):
        raise Unreadable("out_of_range")
    return f"{match[1].upper()} {digits}".strip()


def _read_position(text: str) -> str:
    if match := _KILOMETRES.fullmatch(text):
        return f"{int(match[1])}.{match[2]:0<3}"
    if match := _HECTOMETRES.fullmatch(text):
        return f"{int(match[1])}+{match[2]}"
    raise Unreadable("ambiguous" if _DOUBTFUL_POSITION.fullmatch(text) else "malformed")


def _read_number(text: str, field: Field) -> str:
    if not _NUMBER.fullmatch(text):
        raise Unreadable("malformed")
    number = int(text)
    if number < (field.minimum or 0) or (field.maximum is not None and number > field.maximum):
        raise Unreadable("out_of_range")
    return str(number)
