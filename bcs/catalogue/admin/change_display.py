"""Changes and findings as the templates show them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from django.urls import reverse
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue import vocabulary
from bcs.catalogue.additions import SHIPPED_BY
from bcs.catalogue.checking import Finding
from bcs.catalogue.comparing import Authors, Change, Difference
from bcs.catalogue.documents import FOR_FINDING, book_of, in_language_order
from bcs.catalogue.models import FieldDefinition, MessageType
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.vocabulary import ATTRIBUTES, BOOKS, label
from bcs.network.models import Language

_CODED = {
    "act": vocabulary.ACT_NAMES,
    "book": BOOKS,
    "group": vocabulary.GROUPS,
    "origin": vocabulary.ORIGINS,
    "type": vocabulary.FIELD_TYPES,
}


class ShownDifference(TypedDict):
    label: str
    language: str  # empty unless the value is text in a language
    words: list[tuple[str, str]]  # as `Difference.words`
    by: str
    is_shipped_title: bool  # or search words


class ShownChange(TypedDict):
    name: str
    where: str
    kind: str
    url: str | None  # None: the row is not in the draft
    reminder: str
    lines: list[ShownDifference]
    warning: str


class ShownFinding(TypedDict):
    text: str
    url: str


def language_names(also: Iterable[str] = ()) -> dict[str, str]:
    names = dict(Language.objects.values_list("code", "name"))
    return {code: names.get(code, code) for code in in_language_order([*names, *also])}


def shown_changes(changes: Iterable[Change], authors: Authors | None = None) -> list[ShownChange]:
    urls = _edit_urls()
    return [
        {
            "name": change.row.get("number", change.key),
            "where": _where(change),
            "kind": change.kind,
            "url": urls.get(change.path),
            "reminder": _reminder(change),
            "lines": [
                _shown_difference(each, (authors or {}).get(change.path, {}))
                for each in change.differences
            ],
            "warning": title_warning(change),
        }
        for change in changes
    ]


def shipped_titles_apart(
    changes: Iterable[ShownChange],
) -> tuple[list[ShownChange], list[ShownChange]]:
    """An upgrade brings thousands of titles, among which a changed sentence would be overlooked."""
    rest, titles = [], []
    for change in changes:
        apart = [each for each in change["lines"] if each["is_shipped_title"]]
        others = [each for each in change["lines"] if not each["is_shipped_title"]]
        if others or not apart:
            rest.append(change | {"lines": others})
        if apart:
            titles.append(change | {"lines": apart, "warning": ""})
    return rest, titles


def title_warning(change: Change) -> str:
    if not (stale := change.stale_titles):
        return ""
    detail = _("The words or the meaning changed, but not the title. Does it still fit? %(titles)s")
    return detail % {"titles": "; ".join(f"{code}: {title}" for code, title in stale.items())}


def shown_findings(findings: Iterable[Finding]) -> list[ShownFinding]:
    urls = _edit_urls()
    add = reverse("admin:catalogue_messagetype_add")
    return [
        {
            "text": str(each),
            "url": f"{urls.get(f'{each.section}/{each.key}', add)}#id_{form_field(each.aspect)}",
        }
        for each in findings
    ]


def form_field(aspect: str) -> str:
    return aspect.replace(".", "_")


def aspect_label(aspect: str) -> str:
    name, *parts = aspect.split(".")
    return " ".join([label(ATTRIBUTES, name), *parts])


def _shown_difference(difference: Difference, authors: Mapping[str, str]) -> ShownDifference:
    name, _dot, rest = difference.aspect.partition(".")
    is_worded = name in ("text", "label", "options", *FOR_FINDING) and bool(rest)
    if labels := _CODED.get(name):
        before, after = label(labels, difference.before), label(labels, difference.after)
        difference = replace(difference, before=before, after=after)
    whole = [("removed", difference.before), ("added", difference.after)]
    return {
        "label": aspect_label(difference.aspect),
        "language": rest.rpartition(".")[2] if is_worded else "",
        "words": difference.words if is_worded else [run for run in whole if run[1]],
        "by": authors.get(difference.aspect, ""),
        "is_shipped_title": name in FOR_FINDING and authors.get(difference.aspect) == SHIPPED_BY,
    }


def _where(change: Change) -> str:
    if change.section == "fields":
        return str(FieldDefinition._meta.verbose_name)
    return "" if book_of(change.row) == MESSAGES else label(BOOKS, book_of(change.row))


def _reminder(change: Change) -> str:
    """A number alone does not tell which message it is."""
    is_worded = any(each.aspect.startswith("text.") for each in change.differences)
    return "" if is_worded else next(iter(change.row.get("text", {}).values()), "")


def _edit_urls() -> dict[str, str]:
    types = reverse("admin:catalogue_messagetype_changelist")
    fields = reverse("admin:catalogue_fielddefinition_changelist")
    return {
        f"types/{key}": f"{types}{pk}/change/"
        for key, pk in MessageType.objects.values_list("key", "pk")
    } | {
        f"fields/{name}": f"{fields}{pk}/change/"
        for name, pk in FieldDefinition.objects.values_list("name", "pk")
    }
