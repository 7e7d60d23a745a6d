"""A link's present state as one reader sees it: the API's answer, and the socket's state frame."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Self

from django.utils import timezone

from bcs import rules
from bcs.journal._passing import describe_passing
from bcs.journal._phones import phones_of
from bcs.journal.as_json import (
    ForbiddenJson,
    HoldJson,
    InSectionJson,
    LinkStateJson,
    OfferJson,
    OpenEntryJson,
    ReminderJson,
    WaitingMessageJson,
)
from bcs.journal.desk_context import DeskContext, read_desk_context
from bcs.journal.explaining import explain, with_conflict_explained
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.journal.offers import replies_for
from bcs.journal.reading import entries_at, head_of, newest_waiting_at_both_ends
from bcs.journal.summaries import summarised
from bcs.network.as_json import describe_link
from bcs.network.models import Link, Operator
from bcs.rules.reminding import plausible_from
from bcs.rules.values import moment_named


@dataclass(frozen=True, slots=True)
class Overview:
    """A link after entry `seq`. Code reads this; `to_json` is for whoever is sent it."""

    context: DeskContext
    seq: int
    state: rules.State
    waiting: Sequence[Unacknowledged]  # with their entries, in order
    now: datetime

    @classmethod
    def read(cls, link: Link, reader: Operator, now: datetime | None = None) -> Self:
        now, head = now or timezone.now(), head_of(link)
        return cls.at(head, read_desk_context(link, reader, head.seq, now), now)

    @classmethod
    def at(cls, head: Head, context: DeskContext, now: datetime) -> Self:
        waiting = [row for row in newest_waiting_at_both_ends(context.link) if row.seq <= head.seq]
        waiting.sort(key=lambda row: row.seq)
        return cls(context, head.seq, head.read_state(), waiting, now)

    def reminders(self, at: datetime) -> list[rules.Reminder]:
        """For both desks."""
        waiting = [
            rules.Waiting(row.seq, row.entry.sender, row.entry.at, row.delivered_at is not None)
            for row in self.waiting
        ]
        context = self.context
        return list(rules.reminders(context.line, self.state, waiting, at, context.unstaffed))

    def to_json(self) -> LinkStateJson:
        context, state, now = self.context, self.state, self.now
        link, station = context.link, context.station
        offers, forbidden = self._replies()
        described: LinkStateJson = {
            **describe_link(link),  # type: ignore[typeddict-item]  # it has no `plan`
            "seq": self.seq,
            "section": state.section if link.line.has_track else None,
            "closed": state.closed,
            "headline": rules.headline(context.line, state, now, context.unstaffed),
            "holds": _holds(context, state, now),
            "line": state.to_json(),
            "open": self._open(),
            "in_section": _in_section(link, state),
            "now": now.astimezone(link.tzinfo).isoformat(),
            "edition": context.catalogue.edition,
            "station": station,
            "holds_desk": context.holds_desk,
            "duty": dict(context.duty),
            "waiting": [_describe_waiting(link, row) for row in self.waiting],
            "waiting_elsewhere": dict(context.waiting_elsewhere),
            "emergencies_elsewhere": list(context.emergencies_elsewhere),
            "seqs_elsewhere": dict(context.seqs_elsewhere),
            "offers": offers,
            "forbidden": forbidden,
            "reminders": [
                describe_reminder(link, each)
                for each in self.reminders(now)
                if station is None or station in each.stations
            ],
        }
        if link.line.places:
            described["passing"] = describe_passing(context.line, state, now, context.unstaffed)
        return described

    def _open(self) -> list[OpenEntryJson]:
        link, at_hand = self.context.link, [row.entry for row in self.waiting]
        entries = _open_entries(link, self.state, self.now, at_hand)
        with_parties = [each["seq"] for each in entries if "direction" in each]
        phones = phones_of(link, self.context.station, with_parties)
        for entry in entries:
            if entry["seq"] in phones:
                entry["phone"] = phones[entry["seq"]]
        return entries

    def _replies(self) -> tuple[list[OfferJson], list[ForbiddenJson]]:
        context, link, station = self.context, self.context.link, self.context.station
        if not (station and context.holds_desk):
            return [], []
        mine = [row.entry for row in self.waiting if row.receiver == station]
        staffed = context.duty[link.neighbour_of(station).slug] is not None
        return replies_for(
            link, self.state, station, context.catalogue, mine, self.now, staffed, context.line
        )


def overview(link: Link, reader: Operator, now: datetime | None = None) -> LinkStateJson:
    return Overview.read(link, reader, now).to_json()


def _describe_waiting(link: Link, row: Unacknowledged) -> WaitingMessageJson:
    delivered_at = row.delivered_at.isoformat() if row.delivered_at else None
    return {**with_conflict_explained(row.entry, link), "delivered_at": delivered_at}


def describe_reminder(link: Link, reminder: rules.Reminder) -> ReminderJson:
    return {
        "code": reminder.code,
        "detail": explain(link, reminder),
        "since": reminder.since.isoformat(),
        "about": reminder.about,
    }


def _holds(context: DeskContext, state: rules.State, now: datetime) -> list[HoldJson]:
    link, line, unstaffed = context.link, context.line, context.unstaffed
    return [
        {"about": permission.seq, "code": refusal.code, "detail": explain(link, refusal)}
        for permission in state.permissions
        if (refusal := rules.hold_on(line, state, permission, now, unstaffed))
    ]


def _in_section(link: Link, state: rules.State) -> list[InSectionJson]:
    """So that a desk can question a report that comes far too soon."""
    return [
        {
            "seq": run.seq,
            "train": run.values.get("train", ""),
            "since": getattr(run, "departed_at", run.since).isoformat(),
            "plausible_from": plausible_from(link.line, run).isoformat(),
        }
        for run in (*state.movements, *state.shunting, *state.authorities)
    ]


def _open_entries(
    link: Link, state: rules.State, now: datetime, at_hand: Iterable[Entry]
) -> list[OpenEntryJson]:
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
        {
            **summarised(entry.to_json(link), link),  # type: ignore[typeddict-item]  # has no phone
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
