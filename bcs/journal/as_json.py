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
