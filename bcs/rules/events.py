"""What the rules are told about, and what they answer. All of it is plain, frozen data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from bcs.rules.acts import ACTS, ASSISTANCE, Act, Direction, Mover

RULES_VERSION = 2  # stored with an entry, which replays under the rules that decided it

# Marks: what `decide` finds out from the settings or the journal, and stores for `apply`.
PAST_BORDER = "past_border"  # a trip that goes onto the neighbour's railway
SENDERS_SIDE = "senders_side"  # a closure for a danger that lies there, or a record of that danger
RECEIVERS_SIDE = "receivers_side"
PUTS_ON_LINE = "puts_on_line"  # it names a train that the state did not have on the line
WITH_BANKER = "with_banker"  # a report of a train that is out with an uncoupled banker
OVERTAKEN = "overtaken"  # a grant, recorded after something that made it unusable
USED = "used"  # a grant, recorded after its train's departure
AT_DESTINATION = "at_destination"  # a new number, which applies only once the train is through


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    """Something that one station puts into a link's journal."""

    seq: int  # the number that the entry has, or will have if it is accepted
    sender: str
    receiver: str
    at: datetime  # when it happened, which for a recorded message is before it was stored


@dataclass(frozen=True, slots=True, kw_only=True)
class Message(Event):
    act: Act
    variant: str = ""  # tells types with one act apart; a reply must have its request's variant
    values: Mapping[str, str] = field(default_factory=dict)  # canonical, see bcs.phrasing
    insisted: bool = False  # the operator gave a reason to store it against the state
    recorded: bool = False  # passed by phone, fax or e-mail, and entered afterwards
    receiver_on_duty: bool = True  # read by `decide` only
    conflict: str = ""  # the code that `decide` flagged it with; read by `apply` only
    marks: tuple[str, ...] = ()  # what `decide` noted from the settings; read by `apply` only
    version: int = RULES_VERSION
    id: str = ""  # that of its form, if one was made
    later: tuple[Event, ...] = ()  # stored from its minute on; read by `decide`, for a record
    about: int | None = None  # the entry that it answers; read only where values cannot tell
    elsewhere: str = ""  # what it names on a neighbouring link; read by `decide` only
    carried: bool = False  # first entered on another of its sender's links

    @property
    def direction(self) -> Direction | None:
        return ACTS[self.act].direction

    @property
    def mover(self) -> Mover | None:
        return Mover.ASSISTANT if self.variant == ASSISTANCE else ACTS[self.act].mover

    @property
    def sides(self) -> list[str]:
        marked = {SENDERS_SIDE: self.sender, RECEIVERS_SIDE: self.receiver}
        return [station for mark, station in marked.items() if mark in self.marks]

    @property
    def when_done(self) -> datetime:
        """The time that a report names, or else that of the report itself."""
        named = self.values.get("time")
        return datetime.fromisoformat(named) if named else self.at


@dataclass(frozen=True, slots=True, kw_only=True)
class Acknowledgement(Event):
    about: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Proposal(Event):
    """One desk proposes to correct a state that no message can put right."""

    train: str = ""  # the train that is really on the line; empty when the section is free
    origin: str = ""  # the station which that train left
    lift_restrictions: bool = False  # also end closures and whatever else holds trains back
    # With a passing place, instead of `train`: each `train`, `where` it is, and `towards` what.
    whereabouts: tuple[Mapping[str, str], ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class ProposalAnswer(Event):
    """The other desk confirms a proposal, or either desk turns it down."""

    about: int
    confirmed: bool
    version: int = RULES_VERSION


@dataclass(frozen=True, slots=True, kw_only=True)
class Outage(Event):
    """A desk worked without BCS: authorities wait until both desks have confirmed the state."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Confirmation(Event):
    """After an outage or a recorded message, a desk confirms that the state shown is true."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FormMade(Event):
    """A message that bears on the section was put on a form, and is not in the journal."""

    id: str
    number: str


@dataclass(frozen=True, slots=True, kw_only=True)
class FormSettled(Event):
    """That form was discarded, or its message is in the journal under another id."""

    about: int


@dataclass(frozen=True, slots=True, kw_only=True)
class OrderCancelled(Event):
    train: str
    order: str


@dataclass(frozen=True, slots=True)
class Refusal:
    code: str
    params: Mapping[str, str] = field(default_factory=dict)  # `station` holds a station's slug
    may_insist: bool = False
    instead: Act | None = None  # what the sender should send in its place


@dataclass(frozen=True, slots=True)
class Accepted:
    about: int | None = None  # the entry that this one answers or follows from
    conflict: Refusal | None = None  # why an insisted or recorded message would have been refused
    marks: tuple[str, ...] = ()  # to be stored with the entry, see `Message.marks`


@dataclass(frozen=True, slots=True)
class Signature:
    """What the rules need to know of a message type in order to offer it."""

    key: str
    act: Act
    variant: str
    fields: frozenset[str]


@dataclass(frozen=True, slots=True)
class Offer:
    """A message that would be accepted now, with a value for each field that the state knows."""

    key: str
    values: Mapping[str, str]
    about: int | None
    routine: bool = True  # the ordinary next step of a run, fit to be a desk's default action
    is_complete: bool = True  # false: the rules want a value that the type may leave empty


@dataclass(frozen=True, slots=True)
class Forbidden:
    """A reply that a desk would expect to be offered, and why it is not."""

    offer: Offer
    refusal: Refusal


@dataclass(frozen=True, slots=True)
class Waiting:
    """A message that its receiver has not acknowledged."""

    seq: int
    sender: str
    at: datetime
    delivered: bool


@dataclass(frozen=True, slots=True)
class Reminder:
    code: str
    stations: frozenset[str]  # the desks that are reminded
    since: datetime
    params: Mapping[str, str] = field(default_factory=dict)
    about: int | None = None
