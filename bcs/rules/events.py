"""What the rules are told about, and what they answer. All of it is plain, frozen data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from bcs.rules.acts import Act

PAST_BORDER = "past_border"  # the mark of a trip that goes onto the neighbour's railway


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
    """One desk proposes to correct a state that no message can mend."""

    train: str = ""  # the train that is really on the line; empty when the section is free
    origin: str = ""  # the station which that train left
    lift_restrictions: bool = False  # also end closures and whatever else holds trains back


@dataclass(frozen=True, slots=True, kw_only=True)
class ProposalAnswer(Event):
    """The other desk confirms a proposal, or either desk turns it down."""

    about: int
    confirmed: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Outage(Event):
    """A desk worked without BCS: authorities wait until both desks have confirmed the state."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Confirmation(Event):
    """After an outage or a recorded message, a desk confirms that the state shown is true."""


@dataclass(frozen=True, slots=True)
class Refusal:
    code: str
    params: Mapping[str, str] = field(default_factory=dict)  # `station` holds a station's slug
    may_insist: bool = False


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
