"""What must hold before a document may become an edition."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue._history import by_number, history, number_of
from bcs.catalogue._meaning import Published, cannot_be_removed
from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue._titles import title_problems
from bcs.catalogue.documents import book_of, fields_of, is_for_finding, types_of
from bcs.catalogue.editions import current_edition, edition_numbered, latest_edition
from bcs.catalogue.models import Draft
from bcs.catalogue.phonograms import MESSAGES, Catalogue, Phonogram
from bcs.catalogue.vocabulary import ACT_NAMES, ATTRIBUTES, FIELD_TYPES, TEXT_PROBLEMS, label
from bcs.network.models import Link
from bcs.phrasing import Clock, Field, FieldType, InvalidValues, check_texts, parse_values
from bcs.rules import ACTS, Act, is_emergency, missing_acts
from bcs.rules.completeness import unfinishable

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


# Each is given a link, the edition in force and the proposed one, and says what open business the
# latter could not end. The journal, which knows what is open, fills this.
OPEN_CHECKS: list[Callable[[Link, Catalogue, Catalogue], Iterable[Finding]]] = []


def check_document(document: Document, previous: Document | None = None) -> list[Finding]:
    """`previous` is the latest edition's document, for a caller that has read it already."""
    fields, types = fields_of(document), types_of(document)
    findings = [each for row in fields.values() for each in check_field(row)]
    if findings:
        return findings  # the types cannot be read without their fields
    for row in types.values():
        findings += check_type(row, fields)
        findings += check_replies(row, types)
    findings += _check_numbers(types.values())
    findings += _check_meanings(Published(previous or latest_edition().read()), types, fields)
    findings += _check_inherited_numbers(types, fields)
    if not any(finding.code in _UNREADABLE for finding in findings):
        catalogue = Catalogue.from_document(document)
        editions = _in_force_and_scheduled()
        for link in Link.objects.with_stations():
            findings += _check_languages(link, catalogue)
            findings += _check_acts(link, catalogue)
            findings += _check_emergencies(link, editions[-1], catalogue)
            for before in editions:
                findings += _check_open_business(link, before, catalogue)
            for check in OPEN_CHECKS:
                findings += check(link, editions[0], catalogue)
    return list(dict.fromkeys(findings))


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
        phones = phonogram.phone_fields  # the browser keeps one out of forms by its name
        if phones and (phones != ("phone",) or phonogram.book != MESSAGES):
            detail = _("Only a message can hold a telephone number, in a field named “phone”.")
            yield _at(row, "bad_field", "fields", detail)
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
    for catalogue in _in_force_and_scheduled():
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


@transaction.atomic
def _switch_objections(link: Link) -> list[str]:
    """Why a stored link cannot be given this rulebook instead of its own."""
    Draft.objects.select_for_update().first()  # no edition is published until the link is saved
    stored = Link.objects.filter(pk=link.pk).values_list("rulebook", flat=True).first()
    if stored in (None, link.rulebook_id):
        return []
    lost = dict.fromkeys(
        act
        for catalogue in _in_force_and_scheduled()
        for act in _emergencies(catalogue, stored)
        if act not in _emergencies(catalogue, link.rulebook_id)
    )
    detail = _(
        "Under this rulebook %(link)s would lose its emergency messages: %(acts)s. "
        "Have an editor publish such messages for the rulebook first."
    )
    names = ", ".join(label(ACT_NAMES, act) for act in lost)
    return [detail % {"link": link, "acts": names}] if lost else []


def _in_force_and_scheduled() -> list[Catalogue]:
    in_force = current_edition()
    later = range(in_force.edition + 1, latest_edition().number + 1)
    return [in_force, *filter(None, map(edition_numbered, later))]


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


def _check_meanings(
    published: Published, types: Mapping[str, TypeRow], fields: Mapping[str, FieldRow]
) -> Iterator[Finding]:
    for name, field in fields.items():
        for aspect, cause in published.field_problems(field):
            yield Finding("meaning_changed", cause, "fields", name, aspect, name)
    for key, old in published.types.items():
        if key not in types:
            yield _at(old, "removed", "", cannot_be_removed())
    for row in types.values():
        for aspect, cause in published.type_problems(row, types, fields):
            yield _at(row, "meaning_changed", aspect, cause)


def _check_inherited_numbers(
    types: Mapping[str, TypeRow], fields: Mapping[str, FieldRow]
) -> Iterator[Finding]:
    past = history()
    taken = [
        _at(row, "number_reused", "number", cause)
        for row in by_number(types.values()).values()
        if (cause := past.number_problem(row, types, fields))
    ]
    # Before the first message is sent, a railway's own table may take over the shipped numbers.
    is_in_service = bool(taken) and Link.objects.filter(entry__kind="message").exists()
    donors = {each.key: past.holders[number_of(types[each.key])].key for each in taken}
    return (each for each in taken if is_in_service or donors.get(donors[each.key]) == each.key)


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
    in_use = catalogue.in_use(link.rulebook_id)
    for act, variant in missing_acts(link.line, _meanings(in_use)):
        detail = _("%(link)s would have no message that means “%(act)s”, and cannot do without.")
        yield _lacking("missing_act", detail, link, act, variant, catalogue.phonograms)
    yield from _check_fit(link, in_use, in_use)


def _check_fit(
    link: Link, beginnings: Sequence[Phonogram], available: Sequence[Phonogram]
) -> Iterator[Finding]:
    numbers = {each.signature: each.number for each in beginnings}
    for begun, act in unfinishable(link.line, numbers, [each.signature for each in available]):
        detail = _(
            "On %(link)s no message that means “%(act)s” has the fields to follow %(number)s."
        )
        detail %= {"link": link, "act": label(ACT_NAMES, act), "number": numbers[begun]}
        yield Finding("missing_act", detail, "types", begun.key, "fields", numbers[begun])


def _emergencies(catalogue: Catalogue, rulebook: str) -> list[Act]:
    return [each.act for each in catalogue.in_use(rulebook) if is_emergency(each.act)]


def _check_emergencies(link: Link, before: Catalogue, after: Catalogue) -> Iterator[Finding]:
    """To the rules "Stop all trains" and "Switch off the power" are one act.

    So only a message that comes in the same edition counts as a replacement.
    """
    vital = history().vital_emergencies(link.rulebook_id)
    old, new = ({it.key: it for it in each.in_use(link.rulebook_id)} for each in (before, after))
    lost = [each for key, each in old.items() if key in vital and key not in new]
    gained = Counter(each.act for key, each in new.items() if key not in old)
    lacking = Counter(each.act for each in lost) - gained
    detail = _(
        "%(link)s would lose this emergency message. Keep it, or add another that means "
        "“%(act)s” in its place."
    )
    for each in lost:
        if each.act in lacking:
            words = {"link": link, "act": label(ACT_NAMES, each.act)}
            yield Finding("missing_emergency", detail % words, "types", each.key, "", each.number)


def _check_open_business(link: Link, before: Catalogue, after: Catalogue) -> Iterator[Finding]:
    """Whatever may be begun until `after` takes effect needs a type to end it, retired or not."""
    old = before.in_use(link.rulebook_id)
    kept = [each for each in after.phonograms if each.book == MESSAGES]
    kept = [each for each in kept if each.belongs_to(link.rulebook_id)]
    reported = missing_acts(link.line, _meanings(after.in_use(link.rulebook_id)))
    for lost in sorted(_meanings(old) - _meanings(kept) - set(reported)):
        if lost in missing_acts(link.line, _meanings(old) - {lost}):
            detail = _(
                "On %(link)s something may be open that needs “%(act)s”. "
                "Retire this message, and leave it in the link's rulebook."
            )
            yield _lacking("open_business", detail, link, *lost, old)
    already = set(_check_fit(link, old, old))
    yield from (each for each in _check_fit(link, old, kept) if each not in already)


def _lacking(
    code: str, detail: str, link: Link, act: Act, variant: str, suspects: Sequence[Phonogram]
) -> Finding:
    detail %= {"link": link, "act": f"{label(ACT_NAMES, act)} {variant}".strip()}
    alike = [each for each in suspects if each.act == act and variant in ("", each.variant)]
    on_link = [each for each in alike if each.belongs_to(link.rulebook_id)]
    for each in on_link or alike:
        return Finding(code, detail, "types", each.key, "act", each.number)
    return Finding(code, detail)
