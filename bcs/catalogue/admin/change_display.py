"""Changes and findings as the templates show them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NotRequired

from django.urls import reverse
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue import vocabulary
from bcs.catalogue._sentences import Rewording
from bcs.catalogue._shapes import Row
from bcs.catalogue.checking import Finding
from bcs.catalogue.comparing import Authors, Change, Difference
from bcs.catalogue.documents import FOR_FINDING, book_of, in_language_order
from bcs.catalogue.models import FieldDefinition, MessageType
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.publishing import SHIPPED_BY
from bcs.catalogue.vocabulary import ATTRIBUTES, BOOKS, label
from bcs.network.models import Language
from bcs.phrasing import BadSyntax, render_blank
from bcs.ui._reading import reading_order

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
    old_words: NotRequired[list[tuple[str, str]]]  # a sentence as it was; `words` is then the new
    is_unchanged: NotRequired[bool]
    begins_sample: NotRequired[bool]


class ShownChange(TypedDict):
    name: str
    where: str
    kind: str
    url: str | None  # None: the row is not in the draft
    reminder: str
    lines: list[ShownDifference]
    warning: str
    one_sided: str


class ShownFinding(TypedDict):
    text: str
    url: str


def language_names(also: Iterable[str] = ()) -> dict[str, str]:
    names = dict(Language.objects.values_list("code", "name"))
    return {code: names.get(code, code) for code in in_language_order([*names, *also])}


def shown_changes(
    changes: Iterable[Change],
    authors: Authors | None = None,
    rewordings: Mapping[str, Rewording] | None = None,
) -> list[ShownChange]:
    """With `rewordings`, texts are shown as sentences; without, as they were typed."""
    urls, names = _edit_urls(), language_names()
    authors, rewordings = authors or {}, rewordings or {}
    by_path = {change.path: change for change in changes}
    for path, each in rewordings.items():  # some are reworded through a field alone
        row = Row(number=each.name, book=each.book)
        by_path.setdefault(path, Change("types", path.partition("/")[2], row, row))
    shown: list[ShownChange] = []
    for path, change in by_path.items():
        rewording = rewordings.get(path)
        shown.append(
            {
                "name": change.row.get("number", change.key),
                "where": _where(change),
                "kind": change.kind,
                "url": urls.get(path),
                "reminder": _reminder(change, rewording),
                "lines": _lines(change, rewording, authors.get(path, {}), names),
                "warning": title_warning(change),
                "one_sided": _one_sided_warning(rewording, names) if rewording else "",
            }
        )
    return shown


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
            titles.append(change | {"lines": apart, "warning": "", "one_sided": ""})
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


def _lines(
    change: Change,
    rewording: Rewording | None,
    authors: Mapping[str, str],
    names: Mapping[str, str],
) -> list[ShownDifference]:
    if rewording is None:
        return [_shown_difference(each, authors) for each in change.differences]
    first: list[ShownDifference] = []
    last: list[ShownDifference] = []
    by: dict[str, str] = {}
    for each in change.differences:
        name, _dot, rest = each.aspect.partition(".")
        if name in ("text", "label", "options") and rest:
            by[rest.rpartition(".")[2]] = authors.get(each.aspect, "")
        else:
            (last if rest else first).append(_shown_difference(each, authors))
    return [*first, *_sentence_lines(rewording, by, names), *last]


def _sentence_lines(
    rewording: Rewording, by: Mapping[str, str], names: Mapping[str, str]
) -> Iterator[ShownDifference]:
    """Every language, changed or not, the reader's first."""
    languages = [code for code in reading_order(rewording.languages) if code in rewording.languages]
    for index, sample in enumerate(rewording.samples):
        said = [code for code in languages if any(sample.get(code, ()))]
        caption = f"{aspect_label(rewording.aspects[index])}: " if rewording.aspects else ""
        for code in said:
            old, new = sample[code]
            runs = [("same", new)] if old == new else Difference("", old, new).words
            yield {
                "label": caption + names.get(code, code),
                "language": code,
                "old_words": [run for run in runs if run[0] != "added" and old != new],
                "words": [run for run in runs if run[0] != "removed"],
                "by": by.get(code, ""),
                "is_shipped_title": False,
                "is_unchanged": old == new,
                "begins_sample": index > 0 and code == said[0],
            }


def _one_sided_warning(rewording: Rewording, names: Mapping[str, str]) -> str:
    if not (codes := rewording.left_behind):
        return ""
    detail = _("Only some languages change. Do they still say the same? Unchanged: %(languages)s.")
    return detail % {"languages": ", ".join(names.get(code, code) for code in codes)}


def _shown_difference(difference: Difference, authors: Mapping[str, str]) -> ShownDifference:
    name, _dot, rest = difference.aspect.partition(".")
    is_worded = name in ("text", "label", "options", *FOR_FINDING) and bool(rest)
    if labels := _CODED.get(name):
        before, after = label(labels, difference.before), label(labels, difference.after)
        difference = replace(difference, before=before, after=after)
    elif name == "replies":
        before, after = map(_as_numbers, (difference.before, difference.after))
        difference = replace(difference, before=before, after=after)
    whole = [("removed", difference.before), ("added", difference.after)]
    return {
        "label": aspect_label(difference.aspect),
        "language": rest.rpartition(".")[2] if is_worded else "",
        "words": difference.words if is_worded else [run for run in whole if run[1]],
        "by": authors.get(difference.aspect, ""),
        "is_shipped_title": name in FOR_FINDING and authors.get(difference.aspect) == SHIPPED_BY,
    }


def _as_numbers(keys: str) -> str:
    listed = keys.split(", ")
    numbers = dict(MessageType.objects.filter(key__in=listed).values_list("key", "number"))
    return ", ".join(numbers.get(key, key) for key in listed)


def _where(change: Change) -> str:
    if change.section == "fields":
        return str(FieldDefinition._meta.verbose_name)
    return "" if book_of(change.row) == MESSAGES else label(BOOKS, book_of(change.row))


def _reminder(change: Change, rewording: Rewording | None) -> str:
    """Why a message is listed, or else which one it is: a number alone does not tell."""
    if rewording and rewording.through:
        return _("Reworded through the field %(names)s.") % {"names": ", ".join(rewording.through)}
    texts = change.row.get("text", {})
    if texts and not (rewording or any(it.aspect.startswith("text.") for it in change.differences)):
        language = next(code for code in reading_order(texts) if code in texts)
        with suppress(BadSyntax):
            return render_blank(texts[language], language, (), {})
    return ""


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
