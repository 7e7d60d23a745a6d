"""Storing editions, and finding the one in force."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import lru_cache

from django.db import transaction
from django.db.models import Max
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue._shapes import Document
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.core.prepared import Prepared


class ApprovalJson(TypedDict):
    """A railway's approval, as its edition stores it."""

    railway: str
    by: str
    at: str  # ISO 8601


edition_published = Signal()  # sent after the commit, with `edition`
_in_force = Prepared(
    lambda now: Edition.objects.filter(effective_at__lte=now).values_list("number", "digest")[:1]
)


def current_edition(now: datetime | None = None) -> Catalogue:
    found = _in_force.first(now or timezone.now())
    # The first edition also covers the time before it, for what is recorded afterwards.
    found = found or Edition.objects.values_list("number", "digest").last()
    if found is None:
        raise Rejected(503, "no_edition", _("No catalogue has been published. Run `bcs init`."))
    return _parsed(*found)


def edition_numbered(number: int) -> Catalogue | None:
    found = Edition.objects.filter(number=number).values_list("number", "digest").first()
    return _parsed(*found) if found else None


def latest_edition() -> Edition:
    """The edition that the draft is based on. It may not be in force yet."""
    return Edition.objects.latest("number")


@lru_cache(maxsize=4)
def _parsed(number: int, digest: str) -> Catalogue:
    document = Edition.objects.values_list("document", flat=True).get(number=number, digest=digest)
    return Catalogue.from_document(json.loads(document), number)


@transaction.atomic
def store_edition(
    document: Document,
    *,
    by: str = "",
    note: str = "",
    effective_at: datetime | None = None,
    authors: Mapping[str, Mapping[str, str]] | None = None,
    approvals: Sequence[ApprovalJson] = (),
) -> Edition:
    text = json.dumps(document, ensure_ascii=False)
    now = timezone.now()
    edition = Edition.objects.create(
        number=(Edition.objects.aggregate(last=Max("number"))["last"] or 0) + 1,
        document=text,
        digest=hashlib.sha256(text.encode()).hexdigest(),
        effective_at=effective_at or now,
        published_at=now,
        published_by=by,
        note=note,
        authors=authors or {},
        approvals=list(approvals),
    )

    def announce() -> None:
        edition_published.send_robust(Edition, edition=edition)

    transaction.on_commit(announce)
    return edition
