"""The outside checker: the stored rows, read by plain SQL, against what the desks saw."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from uuid import UUID

import psycopg

REQUEST, GRANT, REVOKE, DEPARTED, ARRIVED = "2101", "2201", "2302", "2401", "2501"
CLOSED, REOPENED, DELAYED = "5201", "5202", "1201"
ANSWER_SECONDS = 6  # within which a write that fails must be answered
_ROWS = """
    SELECT link.slug, seq, uuid, hash, kind, sender, number, train, about
    FROM journal_entry JOIN network_link link ON link.id = link_id ORDER BY link_id, seq
"""


class Mark(NamedTuple):
    """What tells one entry from any other."""

    seq: int
    id: str
    hash: str


class Stored(NamedTuple):
    mark: Mark
    kind: str
    sender: str
    number: str
    train: str
    about: int | None


@dataclass
class Testimony:
    """What one desk was told, over HTTP and over its sockets."""

    link: str
    station: str
    confirmed: list[Mark] = field(default_factory=list)
    received: list[Mark] = field(default_factory=list)
    last_look: int = 0  # where the journal ended when the desk last asked
    denied: list[str] = field(default_factory=list)  # ids that were answered as not stored
    failures: list[float] = field(default_factory=list)  # the seconds that each 503 took


Journals = Mapping[str, Sequence[Stored]]


def read_journals(database: str | Path) -> Journals:
    """From a PostgreSQL URL or a SQLite file."""
    connect: Any = psycopg.connect if isinstance(database, str) else sqlite3.connect
    journals = defaultdict(list)
    with closing(connect(database)) as connection:
        for link, seq, key, digest, *rest in connection.execute(_ROWS):
            journals[link].append(Stored(Mark(seq, str(UUID(str(key))), digest), *rest))
    return journals


def problems(
    journals: Journals, testimonies: Sequence[Testimony], answer_seconds: float = ANSWER_SECONDS
) -> list[str]:
    found = []
    for link in sorted({*journals, *(each.link for each in testimonies)}):
        journal = journals.get(link, ())
        desks = [each for each in testimonies if each.link == link]
        checks = [_gaps(journal), _messages(journal, desks), _invariant(journal)]
        checks += [_reception(journal, desk) for desk in desks]
        checks += [_lateness(desk, answer_seconds) for desk in desks]
        found += [f"{link}: {problem}" for check in checks for problem in check]
    return found


def _gaps(journal: Sequence[Stored]) -> Iterator[str]:
    for expected, row in enumerate(journal, start=1):
        if row.mark.seq != expected:
            yield f"entry {expected} is missing"
            return


def _messages(journal: Sequence[Stored], desks: Sequence[Testimony]) -> Iterator[str]:
    """Each desk repeats a send until it knows the outcome, so the two sets must be the same."""
    stored = [row.mark for row in journal if row.kind == "message"]
    confirmed = {mark for desk in desks for mark in desk.confirmed}
    for mark in sorted(confirmed.difference(stored)):
        yield f"message {mark.seq} was confirmed, but is not stored"
    denied = {key for desk in desks for key in desk.denied}
    for mark in stored:
        if mark.id in denied:
            yield f"message {mark.seq} was answered as not stored, but is stored"
        elif mark not in confirmed:
            yield f"message {mark.seq} is stored, but was not confirmed"
    for key, times in Counter(mark.id for mark in stored).items():
        if times > 1:
            yield f"message {key} is stored {times} times"


def _reception(journal: Sequence[Stored], desk: Testimony) -> Iterator[str]:
    for row, mark in zip(journal, desk.received, strict=False):
        if mark != row.mark:
            yield f"{desk.station} received {mark} in place of entry {row.mark.seq}"
            return
    # Nothing answers a delivery, so one that a fault has delayed may follow the desk's last look.
    unseen = journal[len(desk.received) :]
    is_excused = all(row.kind == "delivery" and row.mark.seq > desk.last_look for row in unseen)
    if len(desk.received) > len(journal) or not is_excused:
        yield f"{desk.station} received {len(desk.received)} entries of {len(journal)}"


def _lateness(desk: Testimony, limit: float) -> Iterator[str]:
    if late := [seconds for seconds in desk.failures if seconds > limit]:
        yield f"{desk.station} had {len(late)} late 503s, one after {max(late):.1f} s"


@dataclass
class _Holder:
    train: str
    station: str
    departed: bool = False
    revocation: int | None = None


def _invariant(journal: Sequence[Stored]) -> Iterator[str]:
    """One authority or movement at a time, and no authority given or used during a closure."""
    holder: _Holder | None = None
    closures: Counter[str] = Counter()
    asked_by: dict[str, str] = {}
    for row in journal:
        is_holders = holder is not None and holder.train == row.train
        if row.number == REQUEST:
            asked_by[row.train] = row.sender
        elif row.number == GRANT:
            if holder or closures.total() or asked_by.get(row.train, row.sender) == row.sender:
                yield f"entry {row.mark.seq} grants what it must not"
            holder = _Holder(row.train, asked_by.pop(row.train, ""))
        elif row.number == DEPARTED:
            may_leave = holder == _Holder(row.train, row.sender) and not closures.total()
            if not may_leave:
                yield f"entry {row.mark.seq} departs with no authority"
            holder = _Holder(row.train, row.sender, departed=True)
        elif row.number in (CLOSED, REOPENED):
            yield from _count_closure(row, closures)
        elif holder and is_holders and row.number == REVOKE and not holder.departed:
            holder.revocation = row.mark.seq
        elif holder and _frees(row, holder):
            holder = None


def _count_closure(row: Stored, closures: Counter[str]) -> Iterator[str]:
    if row.number == CLOSED:
        closures[row.sender] += 1
    elif closures[row.sender]:
        closures[row.sender] -= 1
    else:
        yield f"entry {row.mark.seq} ends a closure that its sender has not begun"


def _frees(row: Stored, holder: _Holder) -> bool:
    if row.kind == "acknowledgement":
        return (row.about, row.sender) == (holder.revocation, holder.station)
    is_arrival = row.number == ARRIVED and row.train == holder.train
    return is_arrival and holder.departed and row.sender != holder.station
