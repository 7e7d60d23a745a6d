"""Reading entries by their sequence number or their id."""

from collections.abc import Iterator
from typing import cast
from uuid import UUID

from django.db.models import F, Q

from bcs.core.errors import not_found
from bcs.core.prepared import Among, Prepared
from bcs.journal.lookups import HasPurpose
from bcs.journal.models import Entry, Head, Kind, Unacknowledged
from bcs.journal.payloads import MessageData
from bcs.network.models import Link
from bcs.rules import Act

PAGE = 1000
NEWEST_WAITING = 20

_head = Prepared(lambda link: Head.objects.filter(link=link))
_with_id = Prepared(lambda uuid: Entry.objects.filter(uuid=uuid))
_message = Prepared(lambda link, seq: Entry.objects.filter(link=link, seq=seq, kind=Kind.MESSAGE))
_between = Prepared(
    lambda link, first, last: Entry.objects.filter(link=link, seq__range=(first, last)).order_by(
        "seq"
    )
)
_at = Prepared(lambda link, seqs: Entry.objects.filter(Among(F("seq"), seqs), link=link))
_waiting = Prepared(
    lambda link, receiver: (
        Unacknowledged.objects.filter(link=link, receiver=receiver)
        .select_related("entry")
        .order_by("-seq")[:NEWEST_WAITING]
    )
)
_waiting_at_either_end = Prepared(
    lambda link, a, b: (
        Unacknowledged.objects.filter(Q(receiver=a) | Q(receiver=b), link=link)
        .select_related("entry")
        .order_by("-seq")[:NEWEST_WAITING]
    )
)
_emergencies = Prepared(
    lambda receiver: (
        Entry.objects.filter(HasPurpose(Act.EMERGENCY), unacknowledged__receiver=receiver)
        .select_related("link", "unacknowledged")
        .order_by("-pk")[:NEWEST_WAITING]
    )
)
_waiting_data = Prepared(
    lambda link, receiver, seq: Unacknowledged.objects.filter(
        link=link, receiver=receiver, seq=seq
    ).values_list("entry__data", flat=True)
)


def head_of(link: Link) -> Head:
    return _head.first(link.pk) or Head(link=link)


def entry_with_id(uuid: UUID) -> Entry | None:
    return _with_id.first(uuid)


def entries_after(link: Link, after: int, limit: int = PAGE) -> list[Entry]:
    return list(Entry.objects.filter(link=link, seq__gt=after).order_by("seq")[:limit])


def entries_between(link: Link, first: int, last: int) -> list[Entry]:
    return _between(link.pk, first, last)


def entries_at(link: Link, seqs: set[int]) -> list[Entry]:
    return _at(link.pk, seqs) if seqs else []


def every_entry(link: Link, after: int = 0) -> Iterator[Entry]:
    """Page by page, so that memory stays flat and no long read holds up a writer."""
    while page := entries_after(link, after):
        yield from page
        after = page[-1].seq


def message_at(link: Link, seq: int) -> Entry:
    entry = _message.first(link.pk, seq)
    if entry is None:
        raise not_found()
    return entry


def newest_waiting(link: Link, receiver: str) -> list[Unacknowledged]:
    """With their entries, the newest first, so that a backlog never hides what has just come."""
    return _waiting(link.pk, receiver)


def newest_waiting_at_both_ends(link: Link) -> list[Unacknowledged]:
    rows = _waiting_at_either_end(link.pk, *link.ends)
    if len(rows) < NEWEST_WAITING:
        return rows
    rows = [row for end in link.ends for row in newest_waiting(link, end)]
    buried = (each for end in link.ends for each in waiting_emergencies(end))
    rows += [each.unacknowledged for each in buried if each.link_id == link.pk]
    return list({row.seq: row for row in rows}.values())


def waiting_emergencies(receiver: str) -> list[Entry]:
    """On any of the station's links, however much has come since."""
    return _emergencies(receiver)


def waiting_act(link: Link, receiver: str, seq: int) -> str | None:
    """The act of this message, if it still waits for this receiver."""
    data = cast("MessageData | None", _waiting_data.first(link.pk, receiver, seq))
    return data["act"] if data else None
