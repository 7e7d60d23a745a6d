"""Filling a sentence's text with values. Values are inserted, never read as syntax."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, time
from zoneinfo import ZoneInfo

from bcs.phrasing.fields import Field, FieldType, stated_date
from bcs.phrasing.grammar import format_moment, grammar, plural_category
from bcs.phrasing.hungarian import article, written_reference
from bcs.phrasing.syntax import Article, Clause, Piece, Placeholder, parse
from bcs.phrasing.times import ends_day

BLANK = "……"

_USUAL_BRANCHES = {FieldType.NUMBER: "other", FieldType.POSITION: "km"}


def render(
    text: str,
    language: str,
    fields: Sequence[Field],
    values: Mapping[str, str],
    places: Mapping[str, str],
    zone: ZoneInfo,
) -> str:
    """The sentence for canonical `values`. One that is missing shows as a blank."""
    optional = {field.name for field in fields if field.optional}
    given = {name for name in optional if values.get(name)}

    def fill(placeholder: Placeholder, field: Field) -> str:
        if not (value := values.get(field.name)):
            return _usual_or_blank(placeholder, field)
        if field.type == FieldType.TIME:
            local = datetime.fromisoformat(value).astimezone(zone)
            return _time(placeholder, local, stated_date(field, fields, values), language)
        return _filled(placeholder, field, value, language)

    pieces = _pieces(text, keep=lambda clause: bool(clause.names & given))
    return _join(pieces, fields, places, fill)


def render_blank(
    text: str, language: str, fields: Sequence[Field], places: Mapping[str, str]
) -> str:
    """The sentence as a rulebook prints it: a blank for each value, and every alternative."""

    def fill(placeholder: Placeholder, field: Field) -> str:
        if field.type != FieldType.CHOICE:
            return _usual_or_blank(placeholder, field)
        # Sorted, because a database may hand the options back in any order.
        keys = sorted(field.options, key=lambda key: (key != field.default, key))
        labels = [field.option_label(key, language) for key in keys]
        wordings = [wording for _, wording in placeholder.branches] or labels or [BLANK]
        usual, *others = dict.fromkeys(wordings)
        alternatives = ", ".join(filter(None, others))
        return f"{usual} ({alternatives})".lstrip(" ") if alternatives else usual

    return _join(_pieces(text, keep=lambda clause: True), fields, places, fill)


def _pieces(text: str, keep: Callable[[Clause], bool]) -> list[Piece]:
    pieces: list[Piece] = []
    for part in parse(text):
        if isinstance(part, Clause):
            pieces += part.pieces if keep(part) else [""]
        else:
            pieces.append(part)
    return pieces


def _join(
    pieces: Sequence[Piece],
    fields: Iterable[Field],
    places: Mapping[str, str],
    fill: Callable[[Placeholder, Field], str],
) -> str:
    """Built from the end, since an article depends on what follows it."""
    by_name = {field.name: field for field in fields}
    rest = ""
    after_gap = False
    for piece in reversed(pieces):
        if isinstance(piece, Article):
            words = article(rest).capitalize() if piece.capital else article(rest)
        elif isinstance(piece, Placeholder):
            field = by_name.get(piece.name)
            words = fill(piece, field) if field else places.get(piece.name) or BLANK
            if words.endswith(".") and rest.startswith("."):  # "2026. 03. 11." ends a sentence
                rest = rest[1:]
        else:
            words = piece
        if after_gap and rest.startswith(tuple(" .,;:!?)")):  # no space is left behind
            words = words.rstrip(" ")
        after_gap = not words
        rest = words + rest
    return rest.strip(" \n")


def _time(placeholder: Placeholder, local: datetime, day: str, language: str) -> str:
    rules = grammar(language)
    pattern = {"hour": "{H}", "minute": "{mm}"}.get(placeholder.attribute, rules["time"])
    if ends_day(local, day) if day else (placeholder.attribute, local.time()) == ("end", time()):
        pattern = pattern.replace("{HH}", "24").replace("{H}", "24")
    return format_moment(pattern, local, rules)


def _filled(placeholder: Placeholder, field: Field, value: str, language: str) -> str:
    branches = dict(placeholder.branches)
    rules = grammar(language)
    match field.type:
        case FieldType.CHOICE:
            return branches.get(value, field.option_label(value, language))
        case FieldType.NUMBER if branches:
            return branches.get(plural_category(int(value), language), branches.get("other", BLANK))
        case FieldType.POSITION if branches:
            return branches.get("hm" if "+" in value else "km", BLANK)
        case FieldType.REFERENCE if rules["locale"] == "hu":
            return written_reference(field.name, value)
        case FieldType.DATE:
            pattern = rules["date_on"] if placeholder.attribute == "on" else rules["date"]
            return format_moment(pattern, datetime.fromisoformat(value), rules)
        case _:
            return value


def _usual_or_blank(placeholder: Placeholder, field: Field) -> str:
    return dict(placeholder.branches).get(_USUAL_BRANCHES.get(field.type, ""), BLANK)
