"""Where each text came from, and when it loses a railway's backing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from bcs.catalogue.documents import Row, document_of, rows_of
from bcs.catalogue.phonograms import Document
from bcs.phrasing import BadSyntax
from bcs.phrasing.syntax import Clause, Placeholder, parse

APPROVED = "approved"
EDITED = "edited"


def placeholders(text: str) -> Iterator[Placeholder]:
    with suppress(BadSyntax):
        for part in parse(text):
            pieces = part.pieces if isinstance(part, Clause) else (part,)
            yield from (piece for piece in pieces if isinstance(piece, Placeholder))


def wording(row: Row, language: str, fields: Mapping[str, Row]) -> tuple[str, ...]:
    """All that a type can say in a language: its text, and the options that it prints."""
    text = row.get("text", {}).get(language, "")
    printed = [fields.get(each.name, {}) for each in placeholders(text) if not each.branches]
    options = [labels for field in printed for labels in field.get("options", {}).values()]
    return text, *sorted(labels.get(language, "") for labels in options)


def settle_origins(document: Document, known: Iterable[Document]) -> Document:
    """An origin that `known` documents give only to other words has been left over: drop it."""
    seen: dict[tuple[str, str, str], set[tuple[str, ...]]] = defaultdict(set)
    for earlier in known:
        earlier_fields = rows_of(earlier, "fields")
        for row in earlier["types"]:
            for language, origin in row.get("origin", {}).items():
                seen[row["key"], language, origin].add(wording(row, language, earlier_fields))

    fields, types = rows_of(document, "fields"), rows_of(document, "types")
    for key, row in types.items():
        origins = {}
        for language, origin in row.get("origin", {}).items():
            words = seen.get((key, language, origin))
            is_left_over = words is not None and wording(row, language, fields) not in words
            if language in row.get("text", {}):
                origins[language] = EDITED if is_left_over else origin
        types[key] = row | {"origin": origins}
    return document_of(fields, types)
