"""Where each text came from, and when it stops counting as approved."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.documents import document_of, fields_of, types_of
from bcs.phrasing import BadSyntax
from bcs.phrasing.syntax import Clause, Placeholder, parse

APPROVED = "approved"
EDITED = "edited"


def placeholders(text: str) -> Iterator[Placeholder]:
    with suppress(BadSyntax):
        for part in parse(text):
            pieces = part.pieces if isinstance(part, Clause) else (part,)
            yield from (piece for piece in pieces if isinstance(piece, Placeholder))


def wording(row: TypeRow, language: str, fields: Mapping[str, FieldRow]) -> tuple[str, ...]:
    """All that a type can say in a language: its text, and the options that it prints."""
    text = row.get("text", {}).get(language, "")
    printed = [fields.get(each.name, {}) for each in placeholders(text) if not each.branches]
    options = [labels for field in printed for labels in field.get("options", {}).values()]
    return text, *sorted(labels.get(language, "") for labels in options)


def settle_origins(document: Document, known: Iterable[Document]) -> Document:
    """Mark a text as edited if the `known` documents give its origin only to other wordings."""
    seen: dict[tuple[str, str, str], set[tuple[str, ...]]] = defaultdict(set)
    for earlier in known:
        earlier_fields = fields_of(earlier)
        for row in earlier["types"]:
            for language, origin in row.get("origin", {}).items():
                seen[row["key"], language, origin].add(wording(row, language, earlier_fields))

    fields, types = fields_of(document), types_of(document)
    for key, row in types.items():
        origins = {}
        for language, origin in row.get("origin", {}).items():
            words = seen.get((key, language, origin))
            is_left_over = words is not None and wording(row, language, fields) not in words
            if language in row.get("text", {}):
                origins[language] = EDITED if is_left_over else origin
        types[key] = row | {"origin": origins}
    return document_of(fields, types)
