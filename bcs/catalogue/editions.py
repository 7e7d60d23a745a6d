"""Storing editions, and finding the one in force."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from functools import lru_cache

from django.db import transaction
from django.db.models import BooleanField, ExpressionWrapper, F, Max, Q
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue._shapes import Document
from bcs.catalogue.models import Edition, EditionUse
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.core.prepared import Prepared


class ApprovalJson(TypedDict):
    """A railway's approval, as its edition stores it."""

    railway: str
    by: str
    at: str  # ISO 8601


edition_published = Signal()  # sent after the commit, with `edition`
# Published to take effect at once, or scheduled and then used.
_HAS_BEGUN = Q(effective_at__lte=F("published_at")) | Q(use__isnull=False)
_SAME_READING = timedelta(seconds=1)
_editions = Edition.objects.annotate(
    has_begun=ExpressionWrapper(_HAS_BEGUN, BooleanField())
).values_list("number", "digest", "has_begun")
# One that has begun and yet lies ahead of the clock shows that the clock has stepped back.
_in_force = Prepared(
    lambda moment, clock: _editions.filter(
        Q(effective_at__lte=moment) | Q(_HAS_BEGUN, effective_at__gt=clock)
    )[:1]
)


def current_edition(now: datetime | None = None) -> Catalogue:
    """The edition in force, or the one that was or will be at another time."""
    clock = timezone.now()
    if now is None or abs(now - clock) < _SAME_READING:
        now = clock = now or clock
    number, digest, _has_begun = _edition_at(now, clock)
    return _parsed(number, digest)


def edition_to_use(now: datetime) -> Catalogue:
    """For wording an entry, in its transaction. No earlier edition is ever in force again."""
    number, digest, has_begun = _edition_at(now, now)
    if not has_begun:
        EditionUse.objects.bulk_create([EditionUse(edition_id=number)], ignore_conflicts=True)
    return _parsed(number, digest)


def _edition_at(moment: datetime, clock: datetime) -> tuple[int, str, bool]:
    # The first edition also covers the time before it, for what is recorded afterwards.
    found = _in_force.first(moment, clock) or _editions.last()
    if found is None:
        raise Rejected(503, "no_edition", _("No catalogue has been published. Run `bcs init`."))
    return found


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
