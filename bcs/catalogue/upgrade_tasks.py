"""What an editor has yet to do after an upgrade. `bcs init`, `bcs check` and the admin say it."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document
from bcs.catalogue.checking import link_objections
from bcs.catalogue.comparing import Authors
from bcs.catalogue.documents import book_of, fields_of, is_for_finding, number_order
from bcs.catalogue.drafting import draft_document, unpublished_changes
from bcs.catalogue.editions import current_edition
from bcs.catalogue.finer_acts import FINER_ACTS
from bcs.catalogue.models import Draft, MessageType
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.publishing import SHIPPED_BY
from bcs.catalogue.vocabulary import ACT_NAMES, ATTRIBUTES, BOOKS, label
from bcs.network.models import Link


def shortfalls() -> Iterator[str]:
    draft = Draft.objects.first()
    if draft is None:  # `bcs init` has not run
        return
    in_force = current_edition().by_key
    new = MessageType.objects.filter(key__in=set(draft.offered) - in_force.keys(), retired=False)
    if numbers := sorted(new.values_list("number", flat=True)):
        yield _(
            "These new messages are in the draft, and desks cannot use them until an editor "
            "publishes it: %(numbers)s."
        ) % {"numbers": ", ".join(numbers)}
    yield from _unpublished_words(draft.authors)
    for key, act in FINER_ACTS.items():
        if (edited := in_force.get(key)) and not edited.retired and edited.act != act:
            yield _(
                "Message %(number)s was edited so that the rules cannot take it for “%(act)s”. "
                "Give it that meaning and publish it, or retire it."
            ) % {"number": edited.number, "act": label(ACT_NAMES, act)}
    for link in Link.objects.with_stations():
        yield from link_objections(link)


def _unpublished_words(authors: Authors) -> Iterator[str]:
    """The corrections and titles that BCS put into the draft, and that are still only there."""
    if not any(SHIPPED_BY in each.values() for each in authors.values()):
        return
    corrected, titled = set(), set()
    for change in unpublished_changes():
        for each in change.differences if change.kind == "changed" else ():
            if authors.get(change.path, {}).get(each.aspect) != SHIPPED_BY:
                continue
            if is_for_finding(each.aspect):
                titled.add(change.path)
            elif each.before and each.aspect.startswith(("text.", "label.", "options.")):
                corrected.add(change.path)
    if corrected:
        yield _(
            "Corrected words for these are in the draft, and desks use the old ones until an "
            "editor publishes it: %(numbers)s."
        ) % {"numbers": row_names(draft_document(), corrected)}
    if titled:
        yield _(
            "Messages whose titles and search words are in the draft, and reach desks only when "
            "an editor publishes it: %(count)s."
        ) % {"count": len(titled)}


def row_names(document: Document, paths: Collection[str]) -> str:
    """Numbers book by book, since they repeat between books; then the names of fields."""
    numbers = defaultdict(list)
    for row in document["types"]:
        if f"types/{row['key']}" in paths:
            numbers[book_of(row)].append(row["number"])
    lists = [
        ", ".join(sorted(each, key=number_order))
        + ("" if book == MESSAGES else f" ({label(BOOKS, book)})")
        for book, each in numbers.items()
    ]
    if names := [name for name in fields_of(document) if f"fields/{name}" in paths]:
        lists.append(f"{', '.join(names)} ({ATTRIBUTES['fields']})")
    return "; ".join(lists)
