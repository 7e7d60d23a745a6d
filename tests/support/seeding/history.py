"""A long journal: one day worked through the real append service, repeated up to yesterday."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import count, islice
from uuid import uuid4

from django.db import connection, transaction
from django.utils import timezone

from bcs.journal import messages, receipts
from bcs.journal.chain import hash_of
from bcs.journal.models import Entry, Head
from bcs.journal.payloads import DESCRIPTION
from bcs.journal.reading import every_entry
from bcs.journal.replaying import advance
from bcs.network.models import Link, Operator
from bcs.rules import State
from tests.support.rig import FIRST_TRAIN, RUN

TRAINS_A_DAY = 30
_FIRST_DEPARTURE = time(5)
_HEADWAY = timedelta(minutes=35)
_STEP = timedelta(minutes=2)
_BATCH = 5000
_COPIED = ("kind", "sender", "receiver", "username", "operator", "number", "train", "data")


@transaction.atomic
def fill(link: Link, entries: int) -> None:
    """At least this many entries; the last train completes its run."""
    yesterday = timezone.localdate(timezone=link.tzinfo) - timedelta(days=1)
    day = _model_day(link, datetime.combine(yesterday, _FIRST_DEPARTURE, link.tzinfo))
    total = entries + -entries % (len(day) // TRAINS_A_DAY)
    copies = islice(_repeated(link, day, days_back=(total - 1) // len(day)), total)
    if connection.vendor == "sqlite":  # half a gigabyte, so that the indexes stay in memory
        connection.cursor().execute("PRAGMA cache_size = -500000")
    previous, state = "", State()
    while batch := list(islice(copies, _BATCH)):
        for entry in batch:
            entry.hash = previous = hash_of(entry, link.slug, previous)
            state = advance(state, entry)
        Entry.objects.bulk_create(batch)
    head = {"seq": total, "hash": previous, "state": state.to_json()}
    Head.objects.update_or_create(link=link, defaults=head)
    if connection.vendor == "postgresql":  # as autovacuum would have done over the years
        connection.cursor().execute("ANALYZE")


@transaction.atomic
def _model_day(link: Link, start: datetime) -> list[Entry]:
    desks = [Operator.objects.get(username=station) for station in link.ends]
    for index in range(TRAINS_A_DAY):
        for step, (number, end) in enumerate(RUN):
            now = start + index * _HEADWAY + step * _STEP
            sender, receiver = desks[(index + end) % 2], desks[(index + end + 1) % 2]
            draft = messages.Draft(number, {"train": str(FIRST_TRAIN + index)})
            seq = messages.send(link, sender, draft, now).entry.seq
            receipts.note_delivery(link, receiver, [seq], now + timedelta(seconds=1))
            if step:  # the grant acknowledges the request
                receipts.acknowledge(link, receiver, seq, now + timedelta(seconds=10))
    day = list(every_entry(link))
    day[0].data = {key: value for key, value in day[0].data.items() if key != DESCRIPTION}
    transaction.set_rollback(True)
    return day


def _repeated(link: Link, day: list[Entry], days_back: int) -> Iterator[Entry]:
    models = [
        (entry, entry.at.astimezone(link.tzinfo), {name: getattr(entry, name) for name in _COPIED})
        for entry in day
    ]
    for index in count():
        offset, shift = index * len(day), timedelta(days=index - days_back)
        for entry, at, columns in models:
            yield Entry(
                link_id=link.pk,
                seq=entry.seq + offset,
                uuid=uuid4(),
                at=at + shift,
                happened_at=at + shift,
                about=entry.about and entry.about + offset,
                **columns,
            )
