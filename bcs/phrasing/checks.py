"""What must hold of a message type's texts before anyone may send it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from bcs.phrasing.characters import FORBIDDEN
from bcs.phrasing.fields import Field, FieldType
from bcs.phrasing.grammar import PLURAL_CATEGORIES, grammar
from bcs.phrasing.syntax import (
    NOTATIONS,
    PLACES,
    Article,
    BadSyntax,
    Clause,
    Piece,
    Placeholder,
    parse,
)

MAX_TEXT_LENGTH = 2000

# Beside each code: what it means, and what the problem's `name` then holds.
TEXT_PROBLEM_CODES = (
    "empty",  # no text; nothing
    "too_long",  # the limit
    "bad_character",  # a control character; its code point, as U+0000
    "syntax",  # unbalanced or nested brackets, or an unreadable placeholder; the fragment
    "unknown_field",  # neither a field of this type nor a place; the name
    "missing_field",  # a field's value is not said, or only in part; the field
    "unspoken_field",  # a placeholder for an unspoken field; the field
    "reserved_name",  # a field named like a place; the field
    "bad_attribute",  # train.hour
    "bad_branches",  # branches on what is no choice, number or position; the field
    "missing_branch",  # vehicle: work
    "unknown_branch",  # vehicle: tram
    "repeated_branch",  # vehicle: work
    "missing_label",  # a bare choice whose option has no label in this language; vehicle: work
    "optional_outside_clause",  # the field
    "clause_without_optional",  # a clause that no optional field switches on; nothing
    "misplaced_article",  # {a/az} outside Hungarian; a/az
)

_ATTRIBUTES = {FieldType.TIME: ("hour", "minute", "end"), FieldType.DATE: ("on",)}

_Finding = tuple[str, str]


@dataclass(frozen=True)
class TextProblem:
    language: str
    code: str
    name: str = ""


def check_texts(fields: Sequence[Field], texts: Mapping[str, str]) -> list[TextProblem]:
    """With no problems, every language says every value and renders whatever the values are."""
    by_name = {field.name: field for field in fields}
    return [
        TextProblem(language, code, name)
        for language, text in texts.items()
        for code, name in dict.fromkeys(_check_text(text, language, by_name))
    ]


def _check_text(text: str, language: str, fields: Mapping[str, Field]) -> Iterator[_Finding]:
    if len(text) > MAX_TEXT_LENGTH:
        yield "too_long", str(MAX_TEXT_LENGTH)
    elif character := FORBIDDEN.search(text):
        yield "bad_character", f"U+{ord(character[0]):04X}"
    elif not text.strip():
        yield "empty", ""
    else:
        try:
            parts = parse(text)
        except BadSyntax as error:
            yield "syntax", error.fragment
        else:
            yield from _check_parts(parts, language, fields)


def _check_parts(
    parts: Sequence[Piece | Clause], language: str, fields: Mapping[str, Field]
) -> Iterator[_Finding]:
    always = [part for part in parts if not isinstance(part, Clause)]
    clauses = [part for part in parts if isinstance(part, Clause)]
    everything = always + [piece for clause in clauses for piece in clause.pieces]
    optional = {name for name, field in fields.items() if field.optional}

    for piece in everything:
        if isinstance(piece, Placeholder):
            yield from _check_placeholder(piece, language, fields.get(piece.name))
        elif isinstance(piece, Article) and grammar(language)["locale"] != "hu":
            yield "misplaced_article", "a/az"
    for name in sorted(Clause(tuple(always)).names & optional):
        yield "optional_outside_clause", name
    if not all(clause.names & optional for clause in clauses):
        yield "clause_without_optional", ""
    for name, field in fields.items():
        if name in PLACES:
            yield "reserved_name", name
        # A required value said only inside a clause would vanish with it.
        elif field.spoken and not _is_said(field, everything if field.optional else always):
            yield "missing_field", name


def _is_said(field: Field, pieces: Sequence[Piece]) -> bool:
    uses = [
        piece for piece in pieces if isinstance(piece, Placeholder) and piece.name == field.name
    ]
    if field.type in (FieldType.NUMBER, FieldType.POSITION):
        return any(not use.branches for use in uses)
    attributes = {use.attribute for use in uses}
    return bool(uses) and attributes not in ({"hour"}, {"minute"})


def _check_placeholder(use: Placeholder, language: str, field: Field | None) -> Iterator[_Finding]:
    if field is None and use.name not in PLACES:
        yield "unknown_field", use.name
        return
    field = field or Field(use.name, FieldType.TEXT)
    if not field.spoken:
        yield "unspoken_field", use.name
    if use.attribute and use.attribute not in _ATTRIBUTES.get(field.type, ()):
        yield "bad_attribute", f"{use.name}.{use.attribute}"
    if use.branches:
        yield from _check_branches(use, field)
    elif field.type == FieldType.CHOICE:
        for key, labels in field.options.items():
            if not labels.get(language):
                yield "missing_label", f"{use.name}: {key}"


def _check_branches(use: Placeholder, field: Field) -> Iterator[_Finding]:
    allowed: Collection[str]
    required: Collection[str]
    match field.type:
        case FieldType.CHOICE:
            allowed = required = field.options
        case FieldType.POSITION:
            allowed = required = NOTATIONS
        case FieldType.NUMBER:
            allowed, required = PLURAL_CATEGORIES, ["other"]
        case _:
            yield "bad_branches", use.name
            return
    keys = [key for key, _ in use.branches]
    for key in required:
        if key not in keys:
            yield "missing_branch", f"{use.name}: {key}"
    for key in keys:
        if key not in allowed:
            yield "unknown_branch", f"{use.name}: {key}"
        elif keys.count(key) > 1:
            yield "repeated_branch", f"{use.name}: {key}"
