"""Laying a file's records over the draft. Nothing is stored here."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from bcs.catalogue.checking import check_field, check_type
from bcs.catalogue.comparing import compare
from bcs.catalogue.documents import (
    Row,
    book_of,
    canonical_row,
    document_of,
    languages_of,
    new_key,
    rows_of,
)
from bcs.catalogue.exchange.contents import Contents, ImportedRow, refuse
from bcs.catalogue.exchange.decoding import lost_letters
from bcs.catalogue.exchange.from_tables import unknown_language
from bcs.catalogue.models import DraftRow, Edition, FieldDefinition, MessageType
from bcs.catalogue.origins import placeholders, settle_origins
from bcs.catalogue.phonograms import Document
from bcs.network.models import Language
from bcs.phrasing import PLACES


@dataclass(frozen=True)
class Merged:
    """The draft as an import would leave it."""

    document: Document
    mentioned: frozenset[str]  # the paths of the rows that the file has
    notes: list[str] = field(default_factory=list)


def merge(draft: Document, contents: Contents, *, retire_absent: bool = False) -> Merged:
    """Raises BadFile, with every row that is wrong."""
    rows = {section: rows_of(draft, section) for section in ("fields", "types")}
    sources: dict[str, ImportedRow] = {}
    problems = []
    for record in contents.records:
        section = rows[record.section]
        key = record.values.get("name", "") if record.section == "fields" else _key(record, draft)
        key = key or new_key(book_of(record.values), record.values.get("number", ""), section)
        if earlier := sources.get(f"{record.section}/{key}"):
            cause = _("This is given twice. See also: %(place)s") % {"place": earlier.place}
            problems.append(record.problem("key" if record.values.get("key") else "", cause))
            continue
        sources[f"{record.section}/{key}"] = record
        section[key] = _laid_over(section.get(key), record, key)
    refuse(problems)

    if retire_absent:
        books = {book_of(row) for key, row in rows["types"].items() if f"types/{key}" in sources}
        retire_others(rows["types"], sources, books)
    document = with_settled_origins(document_of(rows["fields"], rows["types"]), draft)
    refuse(vet(draft, document, sources))
    return Merged(document, frozenset(sources), contents.notes)


def retire_others(
    types: dict[str, Row], kept: Collection[str], books: Collection[str], rulebook: str = ""
) -> None:
    """Retire the types of these books that the file lacks, and take them out of replies."""
    gone = set()
    for key, row in types.items():
        scope = row.get("rulebooks", [])
        # A table for one rulebook says nothing of the types that other links use too.
        if (
            f"types/{key}" not in kept
            and book_of(row) in books
            and (not rulebook or scope == [rulebook])
        ):
            gone.add(key)
    for key, row in types.items():
        replies = [reply for reply in row.get("replies", ()) if reply not in gone]
        types[key] = row | ({"retired": True} if key in gone else {"replies": replies})


def with_settled_origins(document: Document, draft: Document) -> Document:
    published = (edition.read() for edition in Edition.objects.iterator(chunk_size=10))
    return settle_origins(document, chain([draft], published))


def damaged_letters(draft: Document, contents: Contents) -> Iterator[str]:
    """Each cell that seems to have lost letters on its way."""
    fields, types = rows_of(draft, "fields"), rows_of(draft, "types")
    for record in contents.records:
        values = record.values
        if record.section == "types":
            pairs = [(values["text"], types.get(_key(record, draft), {}).get("text", {}))]
        else:
            known = fields.get(values.get("name", ""), {})
            pairs = [(values.get("label", {}), known.get("label", {}))] + [
                (labels, known.get("options", {}).get(option, {}))
                for option, labels in values.get("options", {}).items()
            ]
        for texts, before in pairs:
            for language, text in texts.items():
                if word := lost_letters(text, language, before.get(language, "")):
                    cause = _(
                        "“%(word)s” seems to have lost a letter such as ő, ű or č. "
                        "Save the original as .xlsx, .docx or CSV in UTF-8."
                    )
                    yield record.problem(language, cause % {"word": word})


def vet(draft: Document, document: Document, sources: Mapping[str, ImportedRow]) -> Iterator[str]:
    """What the editor's forms would refuse in the rows that changed."""
    languages = set(Language.objects.values_list("code", flat=True))
    fields = rows_of(document, "fields")
    are_fields_sound = not any(any(check_field(row)) for row in fields.values())
    for change in compare(draft, document):
        if record := sources.get(change.path):
            row = change.row
            is_type = change.section == "types"
            yield from _column_problems(
                record, MessageType() if is_type else FieldDefinition(), row
            )
            for code in set(languages_of({"types": [row], "fields": [row]})) - languages:
                yield record.problem(code, unknown_language())
            if not is_type:
                yield from (record.problem(each.aspect, each.detail) for each in check_field(row))
            elif are_fields_sound and "number" in row:
                for finding in check_type(row, fields):
                    yield record.problem(finding.aspect, finding.detail)


def _column_problems(record: ImportedRow, model: DraftRow, row: Row) -> Iterator[str]:
    model.take(row)
    try:
        model.clean_fields()
    except ValidationError as error:
        for column, causes in error.message_dict.items():
            yield record.problem(column, causes[0])


def _key(record: ImportedRow, draft: Document) -> str:
    """A row without a key is the type with its wording or, failing that, with its number."""
    if key := record.values.get("key"):
        return str(key)
    rows = [row for row in draft["types"] if book_of(row) == book_of(record.values)]
    texts = record.values["text"].items()
    worded = [row for row in rows if any(row["text"].get(code) == text for code, text in texts)]
    number = record.values.get("number")
    numbered = [row for row in rows if row["number"] == number and not row.get("retired")]
    both = [row for row in worded if row in numbered]
    is_new = "key" in record.values  # the column is there, and was left empty
    found = both or ([] if is_new else worded if len(worded) == 1 else numbered)
    return str(found[0]["key"]) if found else ""


def _laid_over(known: Row | None, record: ImportedRow, key: str) -> Row:
    """Columns that the file lacks keep their values; an empty cell clears one."""
    before, values = known or {}, record.values
    row: Row = before | values | ({"key": key} if record.section == "types" else {})
    for name in values.keys() & {"text", "label", "origin"}:
        row[name] = _reworded(before.get(name, {}), values[name])
    if options := values.get("options"):
        labels = before.get("options", {})
        row["options"] = {k: _reworded(labels.get(k, {}), new) for k, new in options.items()}
    if known is None and record.section == "types" and not row.get("fields"):
        used = (each.name for text in row["text"].values() for each in placeholders(text))
        row["fields"] = [name for name in dict.fromkeys(used) if name not in PLACES]
    return canonical_row(record.section, row)


def _reworded(before: Mapping[str, str], after: Mapping[str, str]) -> dict[str, str]:
    """Reading makes all spaces and line breaks alike, so a difference in those is none."""
    changed = {
        code: new for code, new in after.items() if before.get(code, "").split() != new.split()
    }
    return {**before, **changed}
