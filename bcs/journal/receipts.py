"""Delivery and acknowledgement of messages."""

from collections.abc import Collection
from datetime import datetime

from django.db.models import F
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.core.prepared import Among, Prepared
from bcs.journal.appending import Stored, writing
from bcs.journal.models import Entry, Kind, Unacknowledged
from bcs.journal.reading import message_at
from bcs.journal.replaying import acknowledged_by
from bcs.network.models import Link, Operator

_about = Prepared(lambda link, seq: Entry.objects.filter(link=link, about=seq))
_undelivered = Prepared(
    lambda link, receiver, seqs: Unacknowledged.objects.filter(
        Among(F("seq"), seqs), link=link, receiver=receiver, delivered_at=None
    ).values_list("seq", flat=True)
)


def acknowledge(link: Link, operator: Operator, seq: int, now: datetime | None = None) -> Stored:
    with writing(link, operator, now) as journal:
        message = message_at(link, seq)
        if message.receiver != journal.station or message.skips_the_neighbour:
            detail = _("Only the station that received a message acknowledges it.")
            raise Rejected(403, "not_receiver", detail)
        journal.require_duty()
        for earlier in _about(link.pk, seq):
            if acknowledged_by(earlier):
                return Stored(earlier, created=False)
        return Stored(journal.add(Kind.ACKNOWLEDGEMENT, {}, about=seq), created=True)


def note_delivery(
    link: Link, operator: Operator, seqs: Collection[int], now: datetime | None = None
) -> None:
    """These messages are on a screen. It counts once, and only on the desk holder's."""
    with writing(link, operator, now) as journal:
        if journal.holders.get(journal.station) != operator.pk:
            return
        for seq in sorted(_undelivered(link.pk, journal.station, set(seqs))):
            journal.add(Kind.DELIVERY, {}, about=seq)
