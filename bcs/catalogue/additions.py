"""Adding what the product ships to an installation's catalogue, and overwriting nothing."""

from bcs.catalogue._history import history
from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.comparing import Change, compare
from bcs.catalogue.documents import (
    FOR_FINDING,
    book_of,
    canonical,
    document_of,
    fields_of,
    spare_number,
    types_of,
)
from bcs.catalogue.drafting import editing, write_rows
from bcs.catalogue.editions import latest_edition, store_edition
from bcs.catalogue.publishing import SHIPPED_BY, Review, require_sound


def add_shipped(document: Document, *, note: str = "", publish: bool = False) -> list[Change]:
    """Add a document to the draft, and return what that changed. Safe to repeat.

    A row with a new key or name is added whole. A row for an existing one may be partial, and
    gives it only what it lacks: `text`, `origin`, `title`, `search`, `label` and `options` in
    further languages, and further `rulebooks` and `replies`.

    With `publish`, the same is added to the latest edition and published, without the draft's
    other edits. Where a railway must approve that, it stays in the draft.
    """
    with editing(SHIPPED_BY) as draft:
        extended_draft = extended(draft, document)
        write_rows(extended_draft)
        if publish:
            _publish_alone(document, note)
    return compare(draft, extended_draft)


def extended(base: Document, addition: Document) -> Document:
    fields, types, past = fields_of(base), types_of(base), history()
    formerly = [TypeRow(number=number) for _book, number in past.holders]
    for name, field in fields_of(canonical(addition)).items():
        fields[name] = _completed_field(fields[name], field) if name in fields else field
    for key, row in types_of(canonical(addition)).items():
        if key in types:
            types[key] = _completed_type(types[key], row)
        elif "number" in row:
            taken = {(book_of(each), each["number"]) for each in types.values()}
            is_taken = (book_of(row), row["number"]) in taken
            is_taken = is_taken or bool(past.number_problem(row, types, fields))
            everything = [*types.values(), *addition["types"], *formerly]
            types[key] = row | {"number": spare_number(everything)} if is_taken else row
    return document_of(fields, types)


def _publish_alone(addition: Document, note: str) -> None:
    latest = latest_edition()
    review = Review(extended(latest.read(), addition), latest)
    if review.changes and not review.approvers:
        require_sound(review.findings)
        starts = latest.effective_at if review.overtakes else None
        store_edition(review.draft, by=SHIPPED_BY, note=note, effective_at=starts)


def _completed_field(row: FieldRow, addition: FieldRow) -> FieldRow:
    added = addition.get("options", {})
    options = {key: added.get(key, {}) | own for key, own in row.get("options", {}).items()}
    return row | {"label": addition.get("label", {}) | row.get("label", {}), "options": options}


def _completed_type(row: TypeRow, addition: TypeRow) -> TypeRow:
    new = {code: text for code, text in addition.get("text", {}).items() if code not in row["text"]}
    origins = {code: addition.get("origin", {}).get(code, "added") for code in new}
    completed = row | {"text": row["text"] | new, "origin": row.get("origin", {}) | origins}
    for name in FOR_FINDING:
        completed[name] = addition.get(name, {}) | row.get(name, {})
    completed["replies"] = list(dict.fromkeys(row.get("replies", []) + addition.get("replies", [])))
    if rulebooks := row.get("rulebooks"):  # none at all means every link already
        completed["rulebooks"] = list(dict.fromkeys(rulebooks + addition.get("rulebooks", [])))
    return completed
