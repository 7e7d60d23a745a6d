"""A link's present state as one reader sees it: the API's answer, and the socket's state frame."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.utils import timezone

from bcs import rules
from bcs.journal.describing import summarised
from bcs.journal.explaining import explain
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.journal.offering import offers_for
from bcs.journal.reading import entries_at, head_of, newest_waiting_at_both_ends
from bcs.journal.surroundings import Surroundings, surroundings_of
from bcs.network.describing import describe_link
from bcs.network.models import Link, Operator


def overview(link: Link, reader: Operator, now: datetime | None = None) -> dict[str, Any]:
    now = now or timezone.now()
    head = head_of(link)
    return overview_in(surroundings_of(link, reader, head.seq, now), head, now)


def overview_in(around: Surroundings, head: Head, now: datetime) -> dict[str, Any]:
    link, station, catalogue = around.link, around.station, around.catalogue
    state = rules.State.from_json(head.state)
    waiting = [row for row in newest_waiting_at_both_ends(link) if row.seq <= head.seq]
    waiting.sort(key=lambda row: row.seq)

    offers = []
    if station and around.holds_desk:
        mine = [row.entry for row in waiting if row.receiver == station]
        staffed = around.duty[link.neighbour_of(station).slug] is not None
        offers = offers_for(link, state, station, catalogue, mine, now, neighbour_on_duty=staffed)
    line = state.to_json()
    behind_line = _entries_named_in(link, line, at_hand=[row.entry for row in waiting])
    return describe_link(link) | {
        "seq": head.seq,
        "section": state.section if link.line.has_track else None,
        "closed": state.closed,
        "line": line,
        "open": [summarised(each.to_json(link), link) for each in behind_line],
        "now": now.astimezone(link.tzinfo).isoformat(),
        "edition": catalogue.edition,
        "station": station,
        "holds_desk": around.holds_desk,
        "duty": around.duty,
        "waiting": [_describe_waiting(link, row) for row in waiting],
        "waiting_elsewhere": around.waiting_elsewhere,
        "offers": offers,
        "reminders": _reminders(link, state, station, waiting, now),
    }


def _describe_waiting(link: Link, row: Unacknowledged) -> dict[str, Any]:
    described = row.entry.to_json(link)
    described["delivered_at"] = row.delivered_at.isoformat() if row.delivered_at else None
    if conflict := row.entry.data.get("conflict"):
        described["conflict_detail"] = explain(link, rules.Refusal(**conflict))
    return described


def _entries_named_in(link: Link, line: dict[str, Any], at_hand: Iterable[Entry]) -> list[Entry]:
    """The entries behind what is open or in force, however long ago they were made."""
    items = (
        item for value in line.values() for item in (value if isinstance(value, list) else [value])
    )
    seqs = {item["seq"] for item in items if isinstance(item, dict) and "seq" in item}
    found = [entry for entry in at_hand if entry.seq in seqs]
    found += entries_at(link, seqs - {entry.seq for entry in found})
    return sorted(found, key=lambda entry: entry.seq)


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
