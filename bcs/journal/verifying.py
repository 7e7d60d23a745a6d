"""Checking a journal against its hash chain, and what is stored beside it against the journal."""

from collections.abc import Callable, Iterator
from datetime import datetime

from django.db import DatabaseError, InterfaceError, OperationalError, transaction
from django.db.models import Exists, OuterRef

from bcs.journal._clock import has_stepped_back
from bcs.journal.chain import hash_of
from bcs.journal.models import ClockStep, Entry, Head, Kind, Unacknowledged
from bcs.journal.payloads import LinkChangedData
from bcs.journal.replaying import acknowledged_by, advance, awaits_acknowledgement
from bcs.network._description import LinkDescription, differences, read_description
from bcs.network.models import Link
from bcs.rules import State

_PAGE = 500
_DELIVERED = 4


class Damage(Exception):
    def __init__(self, link: Link, seq: int, what: str) -> None:
        super().__init__(f"{link.slug}: entry {seq} {what}.")
        self.seq = seq


def verify(link: Link, progress: Callable[[int], object] = lambda seq: None) -> int:
    """The number of entries, all sound. Raises Damage at the first that is not."""
    replay = _Replay(link)
    while replay.read_page() == _PAGE:
        progress(replay.seq)
    # Desks may have written meanwhile. They wait only while the last few entries are read.
    with transaction.atomic():
        head, _created = Head.objects.select_for_update().get_or_create(link=link)
        while replay.read_page():
            pass
        replay.compare_head(head)
        replay.compare_unacknowledged()
        replay.compare_description(head)
        replay.compare_clock_steps()
        transaction.set_rollback(True)  # a head made only to be locked is not kept
    return replay.seq


class _Replay:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.entries = Entry.objects.filter(link=link).order_by("seq")
        self.seq, self.hash, self.state = 0, "", State()
        # By seq: 0, or the end (1 or 2) that the message waits for, plus _DELIVERED. One byte
        # each keeps memory small even where nothing was ever acknowledged.
        self.waiting = bytearray(1)
        self.description: LinkDescription | None = None
        self.described_in: list[int] = []
        self.at: datetime | None = None
        self.clock_steps: set[tuple[int, datetime, datetime]] = set()

    def read_page(self) -> int:
        before = self.seq
        for entry in self._page():
            self._take(entry)
        return self.seq - before

    def compare_head(self, head: Head) -> None:
        if self.entries.filter(seq__lt=1).exists():
            raise Damage(self.link, 0, "stands before the start of the journal")
        if not isinstance(head.seq, int):
            raise Damage(self.link, self.seq, "does not lead to the stored state")
        if head.seq > self.seq:
            raise Damage(self.link, self.seq + 1, "is missing")
        if head.seq < self.seq:
            raise Damage(self.link, head.seq + 1, "lies past the recorded end of the journal")
        try:
            is_same = (self.hash, self.state) == (head.hash, head.read_state())
        except Exception:  # a garbled state can fail in any way
            is_same = False
        if not is_same:
            raise Damage(self.link, self.seq, "does not lead to the stored state")

    def compare_unacknowledged(self) -> None:
        rows = Unacknowledged.objects.filter(link=self.link)
        delivery = self.entries.filter(
            about=OuterRef("seq"), kind=Kind.DELIVERY, at=OuterRef("delivered_at")
        )
        listed = rows.annotate(is_delivered=Exists(delivery)).values_list(
            "seq", "entry__seq", "receiver", "is_delivered"
        )
        stored = bytearray(len(self.waiting))
        for seq, entry_seq, receiver, is_delivered in listed.iterator():
            if seq != entry_seq or seq > self.seq:
                raise Damage(self.link, entry_seq, "is wrongly listed as unacknowledged")
            stored[seq] = self._end(receiver) | (_DELIVERED if is_delivered else 0)
        for seq in rows.exclude(delivered_at=None).values_list("seq", flat=True).iterator():
            if not stored[seq] & _DELIVERED:
                raise Damage(self.link, seq, "is wrongly listed as delivered")
        if stored != self.waiting:
            seq = next(seq for seq, mark in enumerate(stored) if mark != self.waiting[seq])
            raise Damage(self.link, seq, "disagrees with the list of unacknowledged messages")

    def compare_description(self, head: Head) -> None:
        if self.description:
            seq, now = self.described_in[-1], read_description(self.link.pk)
            for path, recorded, found in differences(self.description, now):
                what = f"gives {'.'.join(path)} as {recorded!r}, but the database has {found!r}"
                raise Damage(self.link, seq, what)
        if head.described_in != self.described_in:
            raise Damage(self.link, self.seq, "does not lead to the stored list of changes")

    def compare_clock_steps(self) -> None:
        stored = ClockStep.objects.filter(link=self.link).values_list("seq", "before", "after")
        if wrong := self.clock_steps ^ set(stored):
            seq = min(seq for seq, _before, _after in wrong)
            raise Damage(self.link, seq, "disagrees with the list of the clock's steps")

    def _page(self) -> Iterator[Entry]:
        following = self.entries.filter(seq__gt=self.seq)
        try:
            page = list(following[:_PAGE])
        except Exception as error:
            _raise_if_outage(error)
            page = None
        if page is not None:
            yield from page
            return
        for index in range(_PAGE):  # one at a time, to find which of them cannot be read
            try:
                found = list(following[index : index + 1])
            except Exception as error:
                _raise_if_outage(error)
                raise Damage(self.link, self.seq + 1, "cannot be read") from error
            yield from found

    def _take(self, entry: Entry) -> None:
        seq = self.seq + 1
        if entry.seq != seq:
            raise Damage(self.link, seq, "is missing")
        try:
            is_intact = entry.hash == hash_of(entry, self.link.slug, self.hash)
        except Exception:  # a garbled column can fail in any way
            is_intact = False
        if not is_intact:
            raise Damage(self.link, seq, "has been changed")
        try:
            self.state = advance(self.state, entry)
            self._keep_waiting(entry)
            described = entry.description
            was = (
                entry.payload(LinkChangedData)["before"]
                if entry.kind == Kind.LINK_CHANGED
                else described
            )
        except Exception as error:
            raise Damage(self.link, seq, "cannot be replayed") from error
        if described:
            if self.description not in (None, was):
                raise Damage(self.link, seq, "shows a change to the link that was not recorded")
            self.description = described
            self.described_in.append(seq)
        if self.at and has_stepped_back(entry.at, self.at):
            self.clock_steps.add((seq, self.at, entry.at))
        self.seq, self.hash, self.at = seq, entry.hash, entry.at

    def _keep_waiting(self, entry: Entry) -> None:
        about = entry.about or 0
        if about < entry.seq and self.waiting[about] & ~_DELIVERED == self._end(entry.sender):
            if acknowledged_by(entry):
                self.waiting[about] = 0
            elif entry.kind == Kind.DELIVERY:
                self.waiting[about] |= _DELIVERED
        self.waiting.append(self._end(entry.receiver) if awaits_acknowledgement(entry) else 0)

    def _end(self, station: str) -> int:
        ends = self.link.ends
        return ends.index(station) + 1 if station in ends else 3


def _raise_if_outage(error: Exception) -> None:
    """A database that is away or busy says nothing about the entries."""
    is_garbled_text = isinstance(error, DatabaseError) and "decode" in str(error)
    if isinstance(error, OperationalError | InterfaceError) and not is_garbled_text:
        raise error
