"""A link's present state as one reader sees it: the API's answer, and the socket's state frame."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from bcs import rules
from bcs.catalogue.editions import current_edition
from bcs.journal.describing import summarised
from bcs.journal.explaining import explain
from bcs.journal.models import Entry, Unacknowledged
from bcs.journal.offering import offers_for
from bcs.journal.reading import NEWEST_WAITING, head_of, newest_waiting
from bcs.network.describing import describe_link
from bcs.network.models import SIMULATOR_PREFIX, Duty, Link, Operator
from bcs.network.prepared import Prepared

_duties = Prepared(
    lambda a, b: Duty.objects.filter(
        Q(station=a) | Q(station=b), operator__is_active=True
    ).select_related("operator")
)
_waiting_elsewhere = Prepared(
    lambda station, link: (
        Unacknowledged.objects.filter(receiver=station)
        .exclude(link=link)
        .order_by("-entry")
        .values_list("link__slug", "entry__data__act")[: 5 * NEWEST_WAITING]
    )
)


def overview(link: Link, reader: Operator, now: datetime | None = None) -> dict[str, Any]:
    now = now or timezone.now()
    head = head_of(link)
    state = rules.State.from_json(head.state)
    catalogue = current_edition(now)
    station = reader.desk
    duties = {duty.station_id: duty for duty in _duties(*link.ends)}
    holds_desk = station in duties and duties[station].operator_id == reader.pk
    waiting = [row for end in link.ends for row in newest_waiting(link, end) if row.seq <= head.seq]
    waiting.sort(key=lambda row: row.seq)

    offers = []
    if station and holds_desk:
        mine = [row.entry for row in waiting if row.receiver == station]
        staffed = link.neighbour_of(station).slug in duties
        offers = offers_for(link, state, station, catalogue, mine, now, neighbour_on_duty=staffed)
    line = state.to_json()
    return describe_link(link) | {
        "seq": head.seq,
        "section": state.section if link.line.has_track else None,
        "closed": state.closed,
        "line": line,
        "open": [summarised(each.to_json(link), link) for each in _entries_named_in(link, line)],
        "now": now.astimezone(link.tzinfo).isoformat(),
        "edition": catalogue.edition,
        "station": station,
        "holds_desk": holds_desk,
        "duty": {end: describe_duty(duties.get(end), now) for end in link.ends},
        "waiting": [_describe_waiting(link, row) for row in waiting],
        "waiting_elsewhere": _links_waiting(station, but=link) if station else {},
        "offers": offers,
        "reminders": _reminders(link, state, station, waiting, now),
    }


def describe_duty(duty: Duty | None, now: datetime) -> dict[str, Any] | None:
    if duty is None:
        return None
    simulated = duty.operator.is_demo and duty.operator.username.startswith(SIMULATOR_PREFIX)
    return {
        "operator": duty.operator.full_name,
        "since": duty.since.isoformat(),
        "connected": simulated or is_connected(duty.seen_at, now),
        "simulated": simulated,
    }


def is_connected(seen_at: datetime | None, now: datetime) -> bool:
    grace = timedelta(seconds=3 * settings.BCS_HEARTBEAT_SECONDS)
    return seen_at is not None and now - seen_at < grace


def _describe_waiting(link: Link, row: Unacknowledged) -> dict[str, Any]:
    described = row.entry.to_json(link)
    described["delivered_at"] = row.delivered_at.isoformat() if row.delivered_at else None
    if conflict := row.entry.data.get("conflict"):
        described["conflict_detail"] = explain(link, rules.Refusal(**conflict))
    return described


def _entries_named_in(link: Link, line: dict[str, Any]) -> Iterable[Entry]:
    """The entries behind what is open or in force, however long ago they were made."""
    items = (
        item for value in line.values() for item in (value if isinstance(value, list) else [value])
    )
    seqs = {item["seq"] for item in items if isinstance(item, dict) and "seq" in item}
    return Entry.objects.filter(link=link, seq__in=seqs).order_by("seq") if seqs else []


def _links_waiting(station: str, but: Link) -> dict[str, str]:
    """The station's other links on which something waits, and how urgent it is."""
    urgency: dict[str, str] = {}
    for slug, act in _waiting_elsewhere(station, but.pk):
        if urgency.get(slug) != "emergency":
            urgency[slug] = "emergency" if act == rules.Act.EMERGENCY else "message"
    return urgency


def _reminders(
    link: Link,
    state: rules.State,
    station: str | None,
    rows: Iterable[Unacknowledged],
    now: datetime,
) -> list[dict[str, Any]]:
    waiting = [
        rules.Waiting(row.seq, row.entry.sender, row.entry.at, row.delivered_at is not None)
        for row in rows
    ]
    return [
        {
            "code": reminder.code,
            "detail": explain(link, reminder),
            "since": reminder.since.isoformat(),
            "about": reminder.about,
        }
        for reminder in rules.reminders(link.line, state, waiting, now)
        if station is None or station in reminder.stations
    ]
