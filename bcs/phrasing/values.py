"""From what an operator typed to the canonical strings that the journal and the rules see."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from bcs.phrasing._dates import read_date
from bcs.phrasing._measures import read_number, read_position
from bcs.phrasing._ranges import without_range_word
from bcs.phrasing._trains import read_train
from bcs.phrasing.characters import FORBIDDEN, folded, tidy
from bcs.phrasing.fields import Clock, Field, FieldType, stated_date
from bcs.phrasing.problems import InvalidValues, Problem, ProblemCode, Unreadable
from bcs.phrasing.samples import example
from bcs.phrasing.syntax import Clause, parse
from bcs.phrasing.times import read_time

MAX_LENGTHS = {FieldType.REFERENCE: 40, FieldType.TEXT: 200, FieldType.PARAGRAPH: 1000}
_RANGE_TYPES = (FieldType.TIME, FieldType.DATE, FieldType.POSITION)
_FREE_TEXT = (FieldType.TEXT, FieldType.PARAGRAPH)
_PHONE = re.compile(r"\(?\+?[0-9](?:[ ()/-]{0,2}[0-9]){3,19}")
# Among other words, only what is dialled from abroad or with an area code. A year makes it a date
# or an order's number.
_PHONE_IN_TEXT = re.compile(
    r"(?<![\w+./:-])(?![0-9/-]*[/-]20[0-9]{2}\b)\(?"
    r"(?:(?:\+|00)[1-9](?:[ ()/-]{0,2}[0-9]){8,12}|0[1-9](?:[ ()/-]{0,2}[0-9]){7,9})"
    r"(?!\w|[./:-][0-9])",
    re.ASCII,
)


def parse_values(
    fields: Sequence[Field],
    typed: Mapping[str, str],
    clock: Clock,
    *,
    texts: Iterable[str] = (),
    language: str = "",
) -> dict[str, str]:
    """The canonical values, or InvalidValues with every problem at once.

    Given the message's `texts`, an optional clause that is only partly filled in is refused too.
    A problem lists a choice's options in `language`.
    """
    texts = tuple(texts)
    values: dict[str, str] = {}
    codes: dict[str, ProblemCode] = {}
    last_time: dict[str, str] = {}  # by the date that it falls under
    for field in sorted(fields, key=lambda field: field.type != FieldType.DATE):
        day = stated_date(field, fields, values)
        try:
            if text := _text_for(field, typed.get(field.name, ""), texts):
                values[field.name] = _read(field, text, clock, day, last_time.get(day, ""))
                if field.type == FieldType.TIME:
                    last_time[day] = values[field.name]
        except Unreadable as error:
            codes[field.name] = error.code
    if any(field.type == FieldType.PHONE for field in fields):
        free = (field.name for field in fields if field.type in _FREE_TEXT)
        codes |= {name: "private" for name in free if _PHONE_IN_TEXT.search(values.get(name, ""))}
    for name in _left_out_of_clauses(fields, texts, given={*values, *codes}):
        codes[name] = "missing"

    problems = [
        Problem(f.name, codes[f.name], example(f, language)) for f in fields if f.name in codes
    ]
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
    is_bare = value.isdigit() and value.isascii()
    return (value if is_bare else re.sub("[^0-9]", "", value)).lstrip("0")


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


def _text_for(field: Field, typed: object, texts: Sequence[str]) -> str:
    if not isinstance(typed, str):
        raise Unreadable("malformed")
    keep_lines = field.type == FieldType.PARAGRAPH
    if text := tidy(typed, keep_lines=keep_lines) or tidy(field.default, keep_lines=keep_lines):
        return without_range_word(text, field.name, texts) if field.type in _RANGE_TYPES else text
    if not field.optional and field.type != FieldType.PHONE:
        raise Unreadable("missing")
    return ""


def _read(field: Field, text: str, clock: Clock, day: str, after: str) -> str:
    match field.type:
        case FieldType.TRAIN:
            return read_train(text)
        case FieldType.TIME:
            return read_time(text, clock, day, after)
        case FieldType.DATE:
            return read_date(text, clock)
        case FieldType.POSITION:
            return read_position(text)
        case FieldType.NUMBER:
            return read_number(text, field)
        case FieldType.CHOICE:
            return _read_choice(text, field)
        case FieldType.PHONE:
            if not _PHONE.fullmatch(text):
                raise Unreadable("malformed")
        case _:
            if len(text) > MAX_LENGTHS[field.type]:
                raise Unreadable("too_long")
    return text


def _read_choice(text: str, field: Field) -> str:
    """An option's key, or its label in any language."""
    if text in field.options:
        return text
    named = [
        key
        for key, labels in field.options.items()
        if folded(text) in map(folded, [key, *labels.values()])
    ]
    if len(named) != 1:
        raise Unreadable("ambiguous" if named else "malformed")
    return named[0]
