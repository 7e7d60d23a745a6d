"""Entries, offers and a link's state, as the API and the socket give them.

docs/openapi.json and the browser's types are made from these: run `make schemas` after a change.
"""

from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from bcs.catalogue.phonograms import Meaning
from bcs.core._json import ByLanguage, DescribedAs, Id, Instant, Sent, Values
from bcs.journal._state_schema import json_type
from bcs.journal.payloads import MessageData
from bcs.network.as_json import LinkJson
from bcs.rules import Bearing, Headline, Role, State
from bcs.rules.state import Section


class _Columns(Sent):
    seq: int
    id: Id
    to: str
    operator: str
    at: Instant
    happened_at: Instant
    about: int | None
    hash: str


class EntryJson(_Columns):
    """What every entry has. Each kind adds its own keys; skip the kinds that you do not know."""

    kind: str
    type: NotRequired[str]
    summary: NotRequired[str]  # in the reader's language, unless it is a message
    link_then: NotRequired[LinkJson]  # in a list of entries, if the link has changed since


class MessageJson(_Columns, MessageData):
    """A message. `conflict_detail` is given while it waits, and when it is recorded."""

    kind: Literal["message"]
    type: str
    conflict_detail: NotRequired[str]


class WaitingMessageJson(MessageJson):
    """A message that its receiver has not acknowledged."""

    delivered_at: Instant | None


class MessageElsewhereJson(MessageJson):
    """A message on another of the station's links."""

    link: str


class OpenEntryJson(EntryJson):
    """The entry behind something that is open or in force."""

    bearing: Bearing
    hazard: bool  # a danger, or a train that is standing or incomplete
    begins_at: Instant | None  # while that is still to come
    phone: NotRequired[str]  # not part of the entry; only for the station that took it


class OfferJson(Meaning):
    """A message that the desk may send next. `text` is null while values are missing."""

    type: str
    key: str
    role: Role | None
    fields: Values
    about: int | None
    routine: bool
    text: ByLanguage | None


class ForbiddenJson(OfferJson):
    """A reply that the desk would expect to be offered, and why it is not."""

    code: str
    reason: str


class HoldJson(TypedDict):
    """Why the permission `about` cannot be used now."""

    about: int
    code: str
    detail: str


class InSectionJson(TypedDict):
    """A train or shunting move that is out, and the earliest that it can plausibly be in."""

    seq: int
    train: str
    since: Instant
    plausible_from: Instant


class SectionJson(TypedDict):
    """The track between the station `end` and the passing place."""

    end: str
    name: str
    headline: Headline


class CrossingJson(TypedDict):
    about: int
    first: str
    second: str
    orders_owed: list[str]  # the trains that have yet to get theirs


class PlaceJson(TypedDict):
    name: str
    tracks: int
    headline: Headline
    keys_released_for: list[str]  # trains, and maintainers by name
    crossings: list[CrossingJson]


class TrainJson(TypedDict):
    """A train on a link with a passing place, and how far it may go."""

    train: str
    about: int
    towards: str | None  # the end that it is bound for, if that is known
    # `authorised`: it may have left. `unknown`: it may be anywhere in its sections.
    position: Literal["authorised", "running", "at_signal", "at_place", "unknown"]
    sections: list[str]  # those that it holds, each by its `end`, in the order of its run
    at_place: bool  # it counts as standing on one of the place's tracks
    limit: Literal["signal", "place", "end"] | None
    read_back: bool
    being_withdrawn: bool
    detail: str  # all of this, in the reader's language


class PassingJson(TypedDict):
    """The sections and the place, from the first station to the second."""

    controller: str
    ends: dict[str, str]  # their names, by station
    sections: list[SectionJson]
    places: list[PlaceJson]
    trains: list[TrainJson]
    notes: list[str]  # released keys and the order of entry, in the reader's language


class DutyJson(TypedDict):
    operator: str
    since: Instant
    connected: bool
    simulated: bool


class ReminderJson(TypedDict):
    code: str
    detail: str
    since: Instant
    about: int | None
    offer: NotRequired[OfferJson]  # the message that settles it, filled in; also among `offers`


class PlanHoldJson(TypedDict):
    """What will hold a planned train. `about` is the entry behind it, if that is known."""

    code: str
    detail: str
    about: int | None


# "overdue": its time has passed. "missed": long ago, and nothing was reported.
# "stabled": it was put in a siding at the passing place, and has not arrived.
PlanStatus = Literal[
    "planned", "requested", "granted", "running", "stabled", "overdue", "missed", "cancelled"
]


class PlannedTrainJson(Sent):
    """A train of the day's plan. `from` is empty if an extra train's direction is not known."""

    train: str
    departs: Instant | None  # as planned; an extra train may have no time
    arrives: Instant | None
    expected: Instant | None  # its departure, with `delay`
    kind: Literal["passenger", "freight", "other", ""]
    status: PlanStatus
    delay: int | None  # minutes, as a message gave them; negative if early
    overdue_minutes: int | None  # since `departs`, with no departure reported. Not a known delay
    is_extra: bool
    is_due: bool  # the one whose `request` is the reader's next step
    notes: list[str]  # in the reader's language: light engine, former number, remarks and so on
    hold: PlanHoldJson | None
    request: OfferJson | None  # or the pre-advice that must come first; only for the desk's holder


class AffectedTrainJson(Sent):
    train: str
    departs: Instant | None  # as expected


class PlanRestrictionJson(TypedDict):
    """Something that is coming or in force, and the planned trains that it affects."""

    seq: int
    kind: Literal["closure", "slow_order", "danger"]
    station: str
    begins: Instant
    ends: Instant | None  # as announced or expected
    detail: str  # in the reader's language
    trains: list[AffectedTrainJson]  # with no known end, those of the next three hours
    call_off: NotRequired[OfferJson]  # for the desk that has announced a closure


class TrainDataJson(TypedDict):
    """What was reported of a train that is still to come, or on the line."""

    seq: int
    train: str
    fields: Values
    detail: str  # in the reader's language
    too_long: str | None  # the warning, if it is longer than the link's limit


class PlanJson(TypedDict):
    """The day's plan, as advice. If it is `unavailable`, that says so and the rest is empty."""

    unavailable: NotRequired[str]
    trains: list[PlannedTrainJson]  # the next in both directions, in order
    missed: list[PlannedTrainJson]
    # Today's trains that are not cancelled, each with the station that it leaves, or "" if that may
    # be either. Null without a timetable.
    numbers: dict[str, str] | None
    coming: list[PlanRestrictionJson]  # announced closures, and slow orders that begin later
    stopping: list[PlanRestrictionJson]  # dangers and closures in force
    train_data: list[TrainDataJson]


class LinkStateJson(LinkJson):
    """A link's present state, as one reader sees it."""

    seq: int
    section: Section | None
    closed: bool
    headline: Headline | None
    holds: list[HoldJson]
    line: Annotated[object, DescribedAs(json_type(State))]  # Python reads `Overview.state`
    open: list[OpenEntryJson]
    in_section: list[InSectionJson]
    passing: NotRequired[PassingJson]  # only on a link with a passing place
    now: Instant
    edition: int
    station: str | None  # the reader's
    holds_desk: bool
    duty: dict[str, DutyJson | None]  # by station
    waiting: list[WaitingMessageJson]
    waiting_elsewhere: dict[str, Literal["message", "emergency"]]  # by link
    emergencies_elsewhere: list[MessageElsewhereJson]
    seqs_elsewhere: dict[str, int]
    offers: list[OfferJson]
    forbidden: list[ForbiddenJson]
    reminders: list[ReminderJson]
    plan: NotRequired[PlanJson]  # absent when there is nothing to say
