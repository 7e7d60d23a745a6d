"""The draft: read as one document, and changed only inside `editing`."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext as _

from bcs.catalogue._meaning import Published
from bcs.catalogue._shapes import Document
from bcs.catalogue.comparing import Change, compare
from bcs.catalogue.documents import (
    FOR_FINDING,
    IDENTIFIED_BY,
    digest_of,
    document_of,
    fields_of,
    publishable,
    rows_of,
    types_of,
)
from bcs.catalogue.editions import latest_edition
from bcs.catalogue.models import Approval, Draft, DraftRow, Edition, FieldDefinition, MessageType
from bcs.core.errors import Rejected

_MODELS: tuple[type[DraftRow], ...] = (FieldDefinition, MessageType)


def draft_document() -> Document:
    return {
        "fields": [each.to_row() for each in FieldDefinition.objects.order_by("pk")],
        "types": [each.to_row() for each in MessageType.objects.order_by("pk")],
    }


def unpublished_changes() -> list[Change]:
    return compare(latest_edition().read(), publishable(draft_document()))


def lock_draft() -> Draft:
    """Make other editors wait until this transaction ends."""
    return Draft.objects.select_for_update().get()


def require_unchanged(seen: str) -> None:
    """Refuse to act on a draft other than the one whose digest the editor was shown."""
    if seen != digest_of(draft_document()):
        detail = _("Someone has changed the draft since you looked. Read it again.")
        raise Rejected(409, "draft_changed", detail)


@contextmanager
def editing(by: str) -> Iterator[Document]:
    """Lock and yield the draft. Afterwards store who changed what, and delete the approvals."""
    with transaction.atomic():
        draft = lock_draft()
        before = draft_document()
        yield before
        changes = compare(before, draft_document())
        for change in changes:
            names = {difference.aspect: by for difference in change.differences}
            draft.authors[change.path] = draft.authors.get(change.path, {}) | names
        if changes:
            draft.save(update_fields=["authors"])
            Approval.objects.all().delete()


def write_rows(document: Document) -> None:
    """Make the draft's rows those of a canonical document."""
    for model in _MODELS:
        manager = model._default_manager
        stored = {getattr(each, IDENTIFIED_BY[model.section]): each for each in manager.all()}
        new = []
        for key, row in rows_of(document, model.section).items():
            instance = stored.pop(key, None) or model()
            if instance.pk is None:
                instance.take(row)
                new.append(instance)
            elif digest_of(instance.to_row()) != digest_of(row):
                instance.take(row)
                instance.save()
        manager.filter(pk__in=[each.pk for each in stored.values()]).delete()
        manager.bulk_create(new)


def replace_draft(document: Document, *, by: str, seen: str | None = None) -> None:
    with editing(by):
        if seen is not None:
            require_unchanged(seen)
        write_rows(document)


def restored(edition: Edition) -> Document:
    """An old edition's document. Types added since are kept as retired, to answer what is open."""
    latest, old = latest_edition().read(), edition.read()
    retired = {key: row | {"retired": True} for key, row in types_of(latest).items()}
    fields = fields_of(latest) | fields_of(old)
    types = retired | types_of(old)
    # Options that the rules read and replies are part of a meaning, so those added since stay.
    published = Published(latest)
    for name in published.read_fields:
        options = fields[name].get("options", {})
        later = published.fields[name].get("options", {}).items()
        fields[name]["options"] = options | {key: each for key, each in later if key not in options}
    for key, row in published.types.items():
        replies = types[key].get("replies", [])
        added = [each for each in row.get("replies", ()) if each in types and each not in replies]
        types[key]["replies"] = replies + [each for each in added if not types[each].get("retired")]
    # An edition from before there were titles is no reason to lose them.
    if not any(name in row for row in old["types"] for name in FOR_FINDING):
        for key, row in types_of(latest).items():
            for name in FOR_FINDING:
                types[key][name] = row.get(name, {})
    return document_of(fields, types)
