"""What must hold before a document may become an edition."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue._titles import title_problems
from bcs.catalogue.documents import book_of, fields_of, is_for_finding, types_of
from bcs.catalogue.editions import current_edition, edition_numbered, latest_edition
from bcs.catalogue.phonograms import MESSAGES, Catalogue, Phonogram
from bcs.catalogue.vocabulary import ACT_NAMES, ATTRIBUTES, FIELD_TYPES, TEXT_PROBLEMS, label
from bcs.network.models import Link
from bcs.phrasing import Clock, Field, FieldType, InvalidValues, check_texts, parse_values
from bcs.rules import ACTS, Act, missing_acts

# The rules read these values, so their kind is not the editor's to choose.
_KIND_FOR_RULES = {
    **dict.fromkeys(("train", "after_train"), FieldType.TRAIN),
    **dict.fromkeys(("time", "from_time", "to_time", "return_time"), FieldType.TIME),
    **dict.fromkeys(("km", "km_from", "km_to"), FieldType.POSITION),
    **dict.fromkeys(("minutes", "speed"), FieldType.NUMBER),
    "date": FieldType.DATE,
    "vehicle": FieldType.CHOICE,
}
_NUMBERS_NAMED = 8
_UNREADABLE = ("undefined_field", "unknown_act", "empty")  # such a row makes no `Phonogram`


@dataclass(frozen=True)
class Finding:
    """A problem and where it is: a row's attribute, or one language of its text."""

    code: str
    detail: str
    section: str = "types"
    key: str = ""  # empty: there is no row, and one should be added
    aspect: str = ""  # number, act, text.sl
    name: str = ""  # the row's number or name, as people know it

    def __str__(self) -> str:
        attribute, _dot, language = self.aspect.partition(".")
        kind = label(ATTRIBUTES, attribute) if is_for_finding(attribute) else ""
        place = " ".join(filter(None, [self.name, kind, language]))
        return f"{place}: {self.detail}" if place else self.detail


def check_document(document: Document, previous: Document | None = None) -> list[Finding]:
    fields, types = fields_of(document), types_of(document)
    findings = [each for row in fields.values() for each in check_field(row)]
    if findings:
        return findings  # the types cannot be read without their fields
    for row in types.values():
        findings += check_type(row, fields)
        findings += check_replies(row, types)
    findings += _check_numbers(types.values())
    if not any(finding.code in _UNREADABLE for finding in findings):
        catalogue = Catalogue.from_document(document)
        before = Catalogue.from_document(previous or document)
        for link in Link.objects.with_stations():
            findings += _check_languages(link, catalogue)
            findings += _check_acts(link, catalogue)
            findings += _check_open_business(link, before, catalogue)
    return findings


def check_field(row: FieldRow) -> Iterator[Finding]:
    def finding(aspect: str, detail: str) -> Finding:
        return Finding("bad_field", detail, "fields", row["name"], aspect, row["name"])

    if row.get("type") not in FIELD_TYPES:
        yield finding("type", _("Use one of: %(values)s.") % {"values": ", ".join(FIELD_TYPES)})
        return
    field = Field.from_json(row)
    if (kind := _KIND_FOR_RULES.get(field.name, field.type)) != field.type:
        detail = _("The rules read this field, so it must stay: %(kind)s.")
        yield finding("type", detail % {"kind": FIELD_TYPES[kind]})
    if (field.type == FieldType.CHOICE) != bool(field.options):
        yield finding("options", _("A choice needs options, and no other field has any."))
    if not all(re.fullmatch(r"[a-z0-9_-]{1,40}", key) for key in field.options):
        yield finding("options", _("Name an option in small letters and digits, without spaces."))
    if field.maximum is not None and (field.minimum or 0) > field.maximum:
        yield finding("maximum", _("The largest number is below the smallest."))
    if field.default:
        clock = Clock(timezone.now().astimezone(UTC), timezone.get_default_timezone())
        try:
            parse_values([field], {field.name: field.default}, clock)
        except InvalidValues:
            yield finding("default", _("This is not a value that the field accepts."))


def check_type(row: TypeRow, fields: Mapping[str, FieldRow]) -> Iterator[Finding]:
    """The checks of one type that do not depend on other types."""
    yield from (_at(row, "bad_title", aspect, cause) for aspect, cause in title_problems(row))
    names = row.get("fields", [])
    if row.get("act", Act.NOTICE) not in ACTS:
        detail = _("“%(name)s” is not a meaning that the rules know.") % {"name": row["act"]}
        yield _at(row, "unknown_act", "act", detail)
    elif undefined := [name for name in names if name not in fields]:
        detail = _("There is no field named %(name)s.") % {"name": ", ".join(undefined)}
        yield _at(row, "undefined_field", "fields", detail)
    elif not row.get("text"):
        yield _at(row, "empty", "", str(TEXT_PROBLEMS["empty"]))
    else:
        library = {name: Field.from_json(fields[name]) for name in names}
        phonogram = Phonogram.from_row(row, library)
        yield from _check_needs(row, phonogram)
        # A retired text is not rewritten whenever a field gains an option.
        for problem in [] if phonogram.retired else check_texts(phonogram.fields, phonogram.text):
            detail = str(TEXT_PROBLEMS[problem.code]) % {"name": problem.name}
            yield _at(row, problem.code, f"text.{problem.language}", detail)


def check_replies(row: TypeRow, types: Mapping[str, TypeRow]) -> Iterator[Finding]:
    for key in [] if row.get("retired") else row.get("replies", []):
        reply = types.get(key)
        if reply is None or reply.get("retired") or book_of(reply) != book_of(row):
            detail = _("The reply %(name)s is missing, retired or in another book.")
            name = reply["number"] if reply else key
            yield _at(row, "missing_reply", "replies", detail % {"name": name})


def link_objections(link: Link) -> Iterator[str]:
    """Why this link could not work with the edition in force or a scheduled one."""
    in_force = current_edition()
    for number in range(in_force.edition, latest_edition().number + 1):
        catalogue = edition_numbered(number) or in_force
        lacking = defaultdict(list)
        for finding in _check_languages(link, catalogue):
            lacking[finding.aspect.partition(".")[2]].append(finding.name)
        for language, numbers in lacking.items():
            yield _(
                "The published catalogue has no text in “%(language)s” for %(numbers)s "
                "(%(count)s in all). Publish those texts first."
            ) % {
                "language": language,
                "numbers": ", ".join(numbers[:_NUMBERS_NAMED]),
                "count": len(numbers),
            }
        yield from (finding.detail for finding in _check_acts(link, catalogue))


def _at(row: TypeRow, code: str, aspect: str, detail: str) -> Finding:
    return Finding(code, detail, "types", row["key"], aspect, row["number"])


def _check_needs(row: TypeRow, phonogram: Phonogram) -> Iterator[Finding]:
    required = {field.name for field in phonogram.fields if not field.optional}
    for name in ACTS[phonogram.act].needs:
        if name not in required:
            detail = _("A message that means “%(act)s” needs the field {%(name)s}, never empty.")
            words = {"act": label(ACT_NAMES, phonogram.act), "name": name}
            yield _at(row, "act_needs_field", "fields", detail % words)


def _check_numbers(types: Iterable[TypeRow]) -> Iterator[Finding]:
    holders = defaultdict(list)
    for row in types:
        if not row.get("retired"):
            holders[book_of(row), row["number"]].append(row)
    for rows in holders.values():
        for row in rows if len(rows) > 1 else ():
            detail = _("Another message in this book has the same number.")
            yield _at(row, "duplicate_number", "number", detail)


def _check_languages(link: Link, catalogue: Catalogue) -> Iterator[Finding]:
    detail = _("%(link)s needs a text in this language.") % {"link": link}
    for each in catalogue.phonograms:
        if each.belongs_to(link.rulebook_id) and not each.retired:
            for language in link.languages:
                if language not in each.text:
                    aspect = f"text.{language}"
                    yield Finding("missing_text", detail, "types", each.key, aspect, each.number)


def _meanings(phonograms: Iterable[Phonogram]) -> set[tuple[Act, str]]:
    return {(each.act, each.variant) for each in phonograms}


def _check_acts(link: Link, catalogue: Catalogue) -> Iterator[Finding]:
    for act, variant in missing_acts(link.line, _meanings(catalogue.in_use(link.rulebook_id))):
        detail = _("%(link)s would have no message that means “%(act)s”, and cannot do without.")
        yield _lacking("missing_act", detail, link, act, variant, catalogue.phonograms)


def _check_open_business(link: Link, before: Catalogue, after: Catalogue) -> Iterator[Finding]:
    """Whatever is open under the last edition still needs a type to answer it, retired or not."""
    old = before.in_use(link.rulebook_id)
    kept = [each for each in after.phonograms if each.book == MESSAGES]
    remaining = _meanings(each for each in kept if each.belongs_to(link.rulebook_id))
    reported = missing_acts(link.line, _meanings(after.in_use(link.rulebook_id)))
    for lost in sorted(_meanings(old) - remaining - set(reported)):
        if lost in missing_acts(link.line, _meanings(old) - {lost}):
            detail = _(
                "On %(link)s something may be open that needs “%(act)s”. "
                "Retire this message and add a new one, rather than changing what it means."
            )
            yield _lacking("open_business", detail, link, *lost, old)


def _lacking(
    code: str, detail: str, link: Link, act: Act, variant: str, suspects: Sequence[Phonogram]
) -> Finding:
    detail %= {"link": link, "act": f"{label(ACT_NAMES, act)} {variant}".strip()}
    alike = [each for each in suspects if each.act == act and variant in ("", each.variant)]
    on_link = [each for each in alike if each.belongs_to(link.rulebook_id)]
    for each in on_link or alike:
        return Finding(code, detail, "types", each.key, "act", each.number)
    return Finding(code, detail)
