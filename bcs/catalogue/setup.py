from collections.abc import Callable, Iterator

from bcs.catalogue._revisions import Revision, revise
from bcs.catalogue._shapes import Document
from bcs.catalogue.additions import add_shipped
from bcs.catalogue.documents import canonical, types_of
from bcs.catalogue.drafting import editing, write_rows
from bcs.catalogue.editions import latest_edition, store_edition
from bcs.catalogue.finer_acts import FINER_ACTS, act_of
from bcs.catalogue.models import Draft, Edition, FieldDefinition, MessageType
from bcs.catalogue.publishing import SHIPPED_BY
from bcs.catalogue.shipped import shipped_document, superseded_words
from bcs.catalogue.upgrade_tasks import row_names, shortfalls


def install(report: Callable[[str], object]) -> None:
    """Publish the shipped catalogue once. After an upgrade, add what is new to the draft."""
    shipped = canonical(shipped_document())
    if not Edition.objects.exists():
        store_edition(shipped)
    if not Draft.objects.exists():
        write_rows(latest_edition().read())
        Draft.objects.create(pk=1)
    for row in MessageType.objects.filter(key__in=FINER_ACTS):  # so that the editor sees them
        MessageType.objects.filter(pk=row.pk).update(act=act_of(row.attributes()))
    added = Draft.objects.get().offered
    if (news := _not_yet_added(shipped, added))["types"]:
        add_shipped(news)
        report(
            f"New message types in the draft: {len(news['types'])}. "
            "Review and publish them under Administration."
        )
    # Remembered, so that a type which an editor deleted is not added again.
    Draft.objects.update(offered=sorted({*added, *types_of(shipped)}))
    for line in [*_described(_revise_draft(shipped)), *shortfalls()]:
        report(line)


def _revise_draft(shipped: Document) -> Revision:
    with editing(SHIPPED_BY) as draft:
        considered = set(Draft.objects.get().offered_words)
        revision = revise(draft, shipped, superseded_words(), considered)
        if revision.corrected or revision.titled:
            write_rows(revision.document)
        Draft.objects.update(offered_words=sorted(considered | revision.considered))
    return revision


def _described(revision: Revision) -> Iterator[str]:
    then = "Review and publish them under Administration."
    if revision.titled:
        count = len(revision.titled)
        yield f"Message types with new titles and search words in the draft: {count}. {then}"
    if revision.untitled:
        yield (
            "These messages were edited, so the shipped titles might not fit and were not added: "
            f"{row_names(revision.document, revision.untitled)}."
        )
    if revision.corrected:
        count = len(revision.corrected)
        yield f"Message types and fields with corrected words in the draft: {count}. {then}"
    if revision.uncorrected:
        yield (
            "This release corrects the words of these, but an editor's version stands. Check it "
            f"for the same fault: {row_names(revision.document, revision.uncorrected)}."
        )


def _not_yet_added(shipped: Document, added: list[str]) -> Document:
    known = {*added, *MessageType.objects.values_list("key", flat=True)}
    types = [row for row in shipped["types"] if row["key"] not in known]
    needed = {name for row in types for name in row.get("fields", ())}
    needed -= set(FieldDefinition.objects.values_list("name", flat=True))
    return {"fields": [row for row in shipped["fields"] if row["name"] in needed], "types": types}
