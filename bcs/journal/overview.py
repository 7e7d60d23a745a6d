"""A link's present state as one reader sees it: the API's answer, and the socket's state frame."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any

from django.utils import timezone

from bcs import rules
from bcs.journal.desk_context import DeskContext, read_desk_context
from bcs.journal.explaining import explain
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.journal.offers import replies_for
from bcs.journal.reading import entries_at, head_of, newest_waiting_at_both_ends
from bcs.journal.summaries import summarised
from bcs.network.as_json import describe_link
from bcs.network.models import Link, Operator
from bcs.rules.reminding import plausible_from
from bcs.rules.values import moment_named


def overview(link: Link, reader: Operator, now: datetime | None = None) -> dict[str, Any]:
    now = now or timezone.now()
    head = head_of(link)
    return overview_in(read_desk_context(link, reader, head.seq, now), head, now)


def overview_in(around: DeskContext, head: Head, now: datetime) -> dict[str, Any]:
    link, station, catalogue = around.link, around.station, around.catalogue
    state = rules.State.from_json(head.state)
    waiting = [row for row in newest_waiting_at_both_ends(link) if row.seq <= head.seq]
    waiting.sort(key=lambda row: row.seq)

    offers: list[dict[str, Any]] = []
    forbidden: list[dict[str, Any]] = []
    if station and around.holds_desk:
        mine = [row.entry for row in waiting if row.receiver == station]
        staffed = around.duty[link.neighbour_of(station).slug] is not None
        offers, forbidden = replies_for(link, state, station, catalogue, mine, now, staffed)
    return describe_link(link) | {
        "seq": head.seq,
        "section": state.section if link.line.has_track else None,
        "closed": state.closed,
        "headline": rules.headline(link.line, state, now, around.unstaffed),
        "holds": _holds(link, state, now, around.unstaffed),
        "line": state.to_json(),
        "open": _open_entries(link, state, now, at_hand=[row.entry for row in waiting]),
        "in_section": _in_section(link, state),
        "now": now.astimezone(link.tzinfo).isoformat(),
        "edition": catalogue.edition,
        "station": station,
        "holds_desk": around.holds_desk,
        "duty": around.duty,
        "waiting": [_describe_waiting(link, row) for row in waiting],
        "waiting_elsewhere": around.waiting_elsewhere,
        "emergencies_elsewhere": around.emergencies_elsewhere,
        "seqs_elsewhere": around.seqs_elsewhere,
        "offers": offers,
        "forbidden": forbidden,
        "reminders": _reminders(around, state, waiting, now),
    }


def _describe_waiting(link: Link, row: Unacknowledged) -> dict[str, Any]:
    described = row.entry.to_json(link)
    described["delivered_at"] = row.delivered_at.isoformat() if row.delivered_at else None
    if conflict := row.entry.data.get("conflict"):
        described["conflict_detail"] = explain(link, rules.Refusal(**conflict))
    return described


def _holds(
    link: Link, state: rules.State, now: datetime, unstaffed: Collection[str]
) -> list[dict[str, Any]]:
    """For each permission that cannot be used now, why not."""
    return [
        {"about": permission.seq, "code": refusal.code, "detail": explain(link, refusal)}
        for permission in state.permissions
        if (refusal := rules.hold_on(link.line, state, permission, now, unstaffed))
    ]


def _in_section(link: Link, state: rules.State) -> list[dict[str, Any]]:
    """So that a desk can question a report that comes far too soon."""
    return [
        {
            "seq": run.seq,
            "train": run.values.get("train", ""),
            "since": getattr(run, "departed_at", run.since).isoformat(),
            "plausible_from": plausible_from(link.line, run).isoformat(),
        }
        for run in (*state.movements, *state.shunting)
    ]


def _open_entries(
    link: Link, state: rules.State, now: datetime, at_hand: Iterable[Entry]
) -> list[dict[str, Any]]:
    """The entries behind what is open or in force, however long ago they were made."""
    bearings: dict[int, rules.Bearing] = {}
    # One entry may begin several things, such as a movement and the report that it is standing.
    for bearing, item in sorted(state.items(), key=lambda pair: list(rules.Bearing).index(pair[0])):
        if bearing is not rules.Bearing.MEMORY:
            bearings.setdefault(item.seq, bearing)
    found = [entry for entry in at_hand if entry.seq in bearings]
    found += entries_at(link, bearings.keys() - {entry.seq for entry in found})
    hazards = {each.seq for each in (*state.dangers, *state.standing, *state.incomplete)}
    coming = _coming(link, state, now)
    return [
        summarised(entry.to_json(link), link)
        | {
            "bearing": bearings[entry.seq],
            "hazard": entry.seq in hazards,
            "begins_at": coming.get(entry.seq),
        }
        for entry in sorted(found, key=lambda entry: entry.seq)
    ]


def _coming(link: Link, state: rules.State, now: datetime) -> dict[int, str]:
    """When each slow order and service break begins that has not begun yet, by seq."""
    return {
        each.seq: start.astimezone(link.tzinfo).isoformat()
        for each in (*state.slow_orders, *state.service_breaks)
        if (start := moment_named(each.values, link.tzinfo)) and start > now
    }


def _reminders(
    around: DeskContext, state: rules.State, rows: Iterable[Unacknowledged], now: datetime
) -> list[dict[str, Any]]:
    link, station = around.link, around.station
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
        for reminder in rules.reminders(link.line, state, waiting, now, around.unstaffed)
        if station is None or station in reminder.stations
    ]
