"""Each process keeps the present plan of a link, and follows the journal with it.

A state frame is made after every entry for every socket, so it must not read the day's history.
What is kept never changes, and counts only while the journal has its entry with the same hash.
So threads need no lock, and a restored database is noticed.
"""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils import timezone

from bcs.journal.models import Head
from bcs.journal.reading import PAGE, entries_between, head_of
from bcs.network.models import Link
from bcs.rules import Line
from bcs.timetable._paths import Timetable
from bcs.timetable._plan import MARGIN, Plan
from bcs.timetable._plan.facts import facts_in, read_facts

_READ_AGAIN_AFTER = timedelta(hours=6)
REACH = MARGIN - _READ_AGAIN_AFTER  # how far ahead a present plan is sure to have the paths
_AROUND_NOW = timedelta(hours=12)
_KEPT = 3  # for a thread that has read the head just before another


@dataclass(frozen=True, slots=True)
class _Followed:
    plan: Plan
    seq: int
    hash: str
    last_fact: tuple[datetime, int] | None
    line: Line
    timetable: Timetable
    read_at: datetime


_followed: dict[int, tuple[_Followed, ...]] = {}  # by link, the newest first


def present_plan(link: Link, head: Head, timetable: Timetable, now: datetime) -> Plan:
    kept = _followed.get(link.pk, ())
    usable = (
        each
        for each in kept
        if each.seq <= head.seq
        and abs(now - each.read_at) < _READ_AGAIN_AFTER
        and (each.line, each.timetable) == (link.line, timetable)
    )
    last = next(usable, None)
    if last and (last.seq, last.hash) == (head.seq, head.hash):
        return last.plan
    found = (last and _continued(last, link, head)) or _read(link, head, timetable, now)
    _followed[link.pk] = (found, *kept[: _KEPT - 1])
    return found.plan


def plan_for(link: Link, start: datetime, end: datetime, timetable: Timetable) -> Plan:
    """Every open desk draws the hours around now, and the present plan has those already."""
    now = timezone.now()
    if now - _AROUND_NOW <= start and end <= now + _AROUND_NOW:
        return present_plan(link, head_of(link), timetable, now)
    return Plan.read(link, start, end, timetable)


def _continued(last: _Followed, link: Link, head: Head) -> _Followed | None:
    if head.seq - last.seq > PAGE:
        return None
    entries = entries_between(link, last.seq, head.seq)
    if last.seq and not (entries and entries.pop(0).hash == last.hash):
        return None
    facts, last_fact = list(facts_in(entries)), last.last_fact
    for fact in facts:
        if last_fact and fact.order < last_fact:  # recorded afterwards
            return None
        last_fact = fact.order
    plan = last.plan.after(facts) if facts else last.plan
    return replace(last, plan=plan, seq=head.seq, hash=head.hash, last_fact=last_fact)


def _read(link: Link, head: Head, timetable: Timetable, now: datetime) -> _Followed:
    facts = [each for each in read_facts(link, now - MARGIN) if each.seq <= head.seq]
    plan = Plan(link.line, timetable.between(now - MARGIN, now + MARGIN), facts)
    last_fact = max((each.order for each in facts), default=None)
    return _Followed(plan, head.seq, head.hash, last_fact, link.line, timetable, now)
