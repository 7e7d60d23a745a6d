"""Merging a file's rows into the draft's document. Nothing is stored here."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, starmap

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from bcs.catalogue._history import history
from bcs.catalogue._meaning import Published
from bcs.catalogue._shapes import Document, Row, TypeRow
from bcs.catalogue.checking import check_field, check_type
from bcs.catalogue.comparing import compare
from bcs.catalogue.documents import (
    BY_LANGUAGE,
    FOR_FINDING,
    book_of,
    canonical_row,
    document_of,
    fields_of,
    languages_of,
    new_key,
    rows_of,
    types_of,
)
from bcs.catalogue.editions import latest_edition
from bcs.catalogue.exchange.contents import Contents, ImportedRow, refuse
from bcs.catalogue.exchange.decoding import lost_letters
from bcs.catalogue.exchange.from_tables import unknown_language
from bcs.catalogue.models import DraftRow, Edition, FieldDefinition, MessageType
from bcs.catalogue.origins import placeholders, settle_origins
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
    for imported in contents.records:
        section, values = rows[imported.section], imported.values
        key = values.get("name", "") if imported.section == "fields" else _key(imported, draft)
        if not key and (lacking := _lacking(imported)):
            problems.append(lacking)
            continue
        key = key or new_key(book_of(values), values.get("number", ""), section)
        if earlier := sources.get(f"{imported.section}/{key}"):
            cause = _("This is given twice. See also: %(place)s") % {"place": earlier.place}
            problems.append(imported.problem("key" if values.get("key") else "", cause))
            continue
        sources[f"{imported.section}/{key}"] = imported
        section[key] = _laid_over(section.get(key), imported, key)
    refuse(problems)

    types: dict[str, TypeRow] = dict(rows["types"])
    if retire_absent:
        books = {book_of(row) for key, row in types.items() if f"types/{key}" in sources}
        retire_others(types, sources, books)
    document = with_settled_origins(document_of(rows["fields"], types), draft)
    refuse(chain(vet(draft, document, sources), _reused_numbers(draft, document, sources)))
    return Merged(document, frozenset(sources), contents.notes)


def _lacking(imported: ImportedRow) -> str:
    """Why a row that matches none in the draft cannot be added either."""
    if imported.section == "fields":
        return imported.problem("name", _("The name is missing."))
    if not imported.values.get("number"):
        return imported.problem("number", _("The number is missing."))
    return ""


def retire_others(
    types: dict[str, TypeRow], kept: Collection[str], books: Collection[str], rulebook: str = ""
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
        types[key] = row | {"retired": True} if key in gone else row | {"replies": replies}


def with_settled_origins(document: Document, draft: Document) -> Document:
    published = (edition.read() for edition in Edition.objects.iterator(chunk_size=10))
    return settle_origins(document, chain([draft], published))


def damaged_letters(draft: Document, contents: Contents) -> Iterator[str]:
    """Each cell that seems to have lost letters to a wrong encoding."""
    fields, types = fields_of(draft), types_of(draft)
    for imported in contents.records:
        values = imported.values
        if imported.section == "types":
            old = types.get(_key(imported, draft), {})
            columns = [("", values["text"], old.get("text", {}))]
            columns += [
                (f"{name}.", values.get(name, {}), old.get(name, {})) for name in FOR_FINDING
            ]
        else:
            known = fields.get(values.get("name", ""), {})
            columns = [("", values.get("label", {}), known.get("label", {}))] + [
                ("", labels, known.get("options", {}).get(option, {}))
                for option, labels in values.get("options", {}).items()
            ]
        for prefix, texts, before in columns:
            for language, text in texts.items():
                if word := lost_letters(text, language, before.get(language, "")):
                    cause = _(
                        "“%(word)s” seems to have lost a letter such as ő, ű or č. "
                        "Save the original as .xlsx, .docx or CSV in UTF-8."
                    )
                    yield imported.problem(prefix + language, cause % {"word": word})


def vet(draft: Document, document: Document, sources: Mapping[str, ImportedRow]) -> Iterator[str]:
    """What the editor's forms would refuse in the rows that changed."""
    languages = set(Language.objects.values_list("code", flat=True))
    fields, types = fields_of(document), types_of(document)
    published = Published(latest_edition().read())
    are_fields_sound = not any(any(check_field(row)) for row in fields.values())
    for change in compare(draft, document):
        if imported := sources.get(change.path):
            row = change.row
            is_type = change.section == "types"
            yield from _column_problems(
                imported, MessageType() if is_type else FieldDefinition(), row
            )
            for code in set(languages_of({"types": [row], "fields": [row]})) - languages:
                yield imported.problem(code, unknown_language())
            if not is_type:
                yield from (imported.problem(each.aspect, each.detail) for each in check_field(row))
            elif are_fields_sound and "number" in row:
                for finding in check_type(row, fields):
                    yield imported.problem(finding.aspect, finding.detail)
            if change.before and is_type:
                yield from starmap(imported.problem, published.type_problems(row, types, fields))
            elif change.before:
                yield from starmap(imported.problem, published.field_problems(row))


def _reused_numbers(
    draft: Document, document: Document, sources: Mapping[str, ImportedRow]
) -> Iterator[str]:
    """A like replacement may come before its predecessor is retired. The review waits for that."""
    past, before, fields = history(), types_of(draft), fields_of(document)
    for key, row in types_of(document).items():
        imported = sources.get(f"types/{key}")
        if imported and (cause := past.new_number_problem(before.get(key, {}), row, {}, fields)):
            yield imported.problem("number", cause)


def _column_problems(imported: ImportedRow, model: DraftRow, row: Row) -> Iterator[str]:
    model.take(row)
    try:
        model.clean_fields()
    except ValidationError as error:
        for column, causes in error.message_dict.items():
            yield imported.problem(column, causes[0])


def _key(imported: ImportedRow, draft: Document) -> str:
    """A row without a key is the type with its wording or, failing that, with its number."""
    if key := imported.values.get("key"):
        return key
    rows = [row for row in draft["types"] if book_of(row) == book_of(imported.values)]
    texts = imported.values["text"].items()
    worded = [row for row in rows if any(row["text"].get(code) == text for code, text in texts)]
    number = imported.values.get("number")
    numbered = [row for row in rows if row["number"] == number and not row.get("retired")]
    both = [row for row in worded if row in numbered]
    is_new = "key" in imported.values  # the column is there, and was left empty
    found = both or ([] if is_new else worded if len(worded) == 1 else numbered)
    return found[0]["key"] if found else ""


def _laid_over(known: Row | None, imported: ImportedRow, key: str) -> Row:
    """What the file lacks keeps its value: a column, a language, an option. Empty clears one."""
    before, values = known or Row(), imported.values
    row = before | values
    if imported.section == "types":
        row["key"] = key
    for name in BY_LANGUAGE:
        if name in values:
            row[name] = _reworded(before.get(name, {}), values[name])
    labels, options = before.get("options", {}), values.get("options", {})
    order = options if options.keys() >= labels.keys() else labels | options
    row["options"] = {k: _reworded(labels.get(k, {}), options.get(k, {})) for k in order}
    if known is None and imported.section == "types" and not row.get("fields"):
        used = (each.name for text in row["text"].values() for each in placeholders(text))
        row["fields"] = [name for name in dict.fromkeys(used) if name not in PLACES]
    return canonical_row(imported.section, row)


def _reworded(before: Mapping[str, str], after: Mapping[str, str]) -> dict[str, str]:
    """Keep a text that differs only in white space, which reading a file normalises."""
    changed = {
        code: new for code, new in after.items() if before.get(code, "").split() != new.split()
    }
    return {**before, **changed}
