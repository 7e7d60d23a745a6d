"""One look at the database per heartbeat, for all the sockets of a process."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Self

from django.db import transaction
from django.db.models import Count, Exists, OuterRef
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.desk.admission import Admission, Ticket, still_valid
from bcs.journal.as_json import LinkStateJson
from bcs.journal.desk_context import is_connected
from bcs.journal.models import Head, Unacknowledged
from bcs.journal.overview import Overview
from bcs.network.models import Duty, Link
from bcs.timetable.models import Version

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Outlook:
    """The parts of a state frame that change without an entry on its own link."""

    edition: int
    connected: frozenset[str]
    waiting_elsewhere: frozenset[str]

    @classmethod
    def shown_in(cls, state: LinkStateJson) -> Self:
        duties = {
            end: duty for end, duty in state["duty"].items() if duty and not duty["simulated"]
        }
        connected = (end for end, duty in duties.items() if duty["connected"])
        return cls(state["edition"], frozenset(connected), frozenset(state["waiting_elsewhere"]))


@dataclass(frozen=True)
class Survey:
    valid: set[Ticket]
    edition: int
    seqs: Mapping[str, int]  # the last entry, by link
    waiting: Mapping[str, set[str]]  # by station: the links on which a message waits for it
    connected: frozenset[str]
    timetables: Mapping[int, int] = field(default_factory=dict)  # how many versions, by link

    def outlook(self, link: Link, station: str | None) -> Outlook:
        elsewhere = frozenset(self.waiting.get(station or "", ())) - {link.slug}
        return Outlook(self.edition, self.connected.intersection(link.ends), elsewhere)


def survey(admissions: Collection[Admission]) -> Survey:
    now = timezone.now()
    valid = still_valid({each.ticket for each in admissions})
    _note_presence({each.operator.pk for each in admissions if each.ticket in valid}, now)

    seqs: dict[str, int] = {}
    waiting: defaultdict[str, set[str]] = defaultdict(set)
    ends = ("link__station_a", "link__station_b")
    heads = Head.objects.values_list("link__slug", "seq", *ends, *map(_waits_for, ends))
    for link, seq, station_a, station_b, waits_for_a, waits_for_b in heads:
        seqs[link] = seq
        if waits_for_a:
            waiting[station_a].add(link)
        if waits_for_b:
            waiting[station_b].add(link)
    duties = Duty.objects.filter(operator__is_active=True).values_list("station", "seen_at")
    connected = frozenset(station for station, seen_at in duties if is_connected(seen_at, now))
    timetables = dict(Version.objects.values_list("link").annotate(Count("pk")))
    return Survey(valid, current_edition(now).edition, seqs, waiting, connected, timetables)


def outdated_at(overview: Overview, has_offers: bool, lateness: timedelta) -> datetime:
    """When the clock alone outdates a state frame: a reminder falls due, or a minute is up.

    The minute may be noticed `lateness` late, but a reminder may not.
    """
    now, state = overview.now, overview.state
    limit = now + _MINUTE
    runs = state.permissions or state.movements
    if has_offers or runs or state.gangs or state.service_breaks or state.slow_orders:
        limit = limit.replace(second=0, microsecond=0)  # offers carry the time, and depend on it
    limit += lateness
    coming = (reminder.since for reminder in overview.reminders(limit))
    return min((since for since in coming if since > now), default=limit)


def _waits_for(end: str) -> Exists:
    return Exists(Unacknowledged.objects.filter(link=OuterRef("link"), receiver=OuterRef(end)))


@transaction.atomic
def _note_presence(operators: Collection[int], now: datetime) -> None:
    # Workers mark the same rows in no fixed order, so waiting for a lock could deadlock them.
    free = Duty.objects.filter(operator__in=operators).select_for_update(skip_locked=True)
    Duty.objects.filter(pk__in=free.values("pk")).update(seen_at=now)
