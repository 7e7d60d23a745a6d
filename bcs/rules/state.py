"""What is open on a link. Its JSON is stored beside the journal, and desks draw from it."""

from collections.abc import Iterator, Mapping
from dataclasses import Field, dataclass, field, fields
from datetime import UTC, datetime
from enum import StrEnum, auto
from functools import cache
from typing import Any, Literal, Self, cast, get_args

from bcs.rules.values import WORK_VEHICLE, same_train

Section = Literal["free", "granted", "occupied", "shunting"]


class Bearing(StrEnum):
    """What a part of the state means to an operator. Every page sorts the parts by this."""

    OPEN = auto()  # a dialogue or a run that awaits its next step
    IN_FORCE = auto()
    SETTLED = auto()  # kept for reminders; nothing about it is left to obey
    MEMORY = auto()  # kept in case a later message takes it back, and shown nowhere


class Where(StrEnum):
    """Where a correction says that a train is, on a link with a passing place."""

    APPROACHING = auto()  # in the section before the place
    AT_SIGNAL = auto()  # with no leave to enter
    AT_PLACE = auto()  # with no authority to go on
    BEYOND = auto()  # in the section after the place
    GONE = auto()  # in a station at either end, or in a siding, with no authority


# Version 1 of the rules did not have such a field. The JSON leaves it out while it is empty.
_ADDED = {"added": True}


def _part(bearing: Bearing, *, added: bool = False) -> Mapping[str, object]:
    return {"bearing": bearing, "added": added}


_OPEN, _IN_FORCE, _SETTLED = map(_part, (Bearing.OPEN, Bearing.IN_FORCE, Bearing.SETTLED))
_ADDED_IN_FORCE = _part(Bearing.IN_FORCE, added=True)
_ADDED_OPEN = _part(Bearing.OPEN, added=True)
_ADDED_SETTLED = _part(Bearing.SETTLED, added=True)
_ADDED_MEMORY = _part(Bearing.MEMORY, added=True)


def is_added(declared: Field[Any]) -> bool:
    return bool(declared.metadata.get("added"))


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """Something that a journal entry began and none has ended yet."""

    seq: int
    station: str  # whose it is; for a run, the station that the train leaves
    since: datetime
    act: str = ""
    variant: str = ""
    train: str = ""
    values: Mapping[str, str] = field(default_factory=dict)
    # When it was last said to be so. Only a record that is surely later ends it.
    affirmed_at: datetime | None = field(default=None, metadata=_ADDED)
    reported_by: str = field(default="", metadata=_ADDED)  # where that is not `station`
    former_trains: tuple[str, ...] = field(default=(), metadata=_ADDED)  # before a renumbering

    def concerns(self, train: str) -> bool:
        """Whether it names this train, by its present or a former number."""
        named = (self.train or self.values.get("train", ""), *self.former_trains)
        return bool(train) and any(same_train(each, train) for each in named)

    def to_json(self) -> dict[str, Any]:
        return _json_of(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{name: _typed(name, value) for name, value in data.items()})


@dataclass(frozen=True, slots=True, kw_only=True)
class Run(Item):
    """A train on its way through request, permission and movement.

    An assisting locomotive has no `train`. Its values name the train that it helps.
    """

    banker: bool = False  # pushed by an uncoupled banker, which returns
    trip: bool = False  # goes to a point on the line and comes back
    past_border: bool = False
    needs_arrival_report: bool = False  # a clear block proves nothing about this one

    @property
    def work_vehicle(self) -> bool:
        return self.values.get("vehicle") == WORK_VEHICLE

    @property
    def assists(self) -> str:
        return "" if self.train else self.values.get("train", "")


@dataclass(frozen=True, slots=True, kw_only=True)
class Request(Run):
    told_to_wait: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Permission(Run):
    grantor: str  # the holder itself, for a running signal
    waits_for: str = ""  # the train that must arrive first
    void: bool = False  # overtaken by events: it cannot be used and must be revoked
    revocation: int | None = None  # the entry that the holder has yet to acknowledge
    revoked_at: datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Movement(Run):
    destination: str  # reports the arrival; for a trip, the station it left
    departed_at: datetime
    irregular: bool = False
    arrival: int | None = None  # the train is in, and only its banker is still out
    granted_at: datetime | None = field(default=None, metadata=_ADDED)
    found: bool = field(default=False, metadata=_ADDED)  # on the line, with no departure reported
    either_way: bool = field(default=False, metadata=_ADDED)  # so either station reports it in


@dataclass(frozen=True, slots=True, kw_only=True)
class Shunting(Item):
    revocation: int | None = field(default=None, metadata=_ADDED)  # as a permission's
    revoked_at: datetime | None = field(default=None, metadata=_ADDED)


@dataclass(frozen=True, slots=True, kw_only=True)
class DeliveredOrder(Item):
    """The request for a written order, after its driver has been given it."""

    deliverer: str
    order: str
    delivered_at: datetime


@dataclass(frozen=True, slots=True, kw_only=True)
class PreAdvice(Item):
    confirmed_by: tuple[str, ...] = ()
    warned: tuple[int, ...] = field(default=(), metadata=_ADDED)  # gangs that have read it back


@dataclass(frozen=True, slots=True, kw_only=True)
class Call(Item):
    """A message to a party without a desk, until that party has read it back correctly."""

    marks: tuple[str, ...] = ()
    conflict: str = ""
    misheard: bool = False  # it has been read back wrongly


@dataclass(frozen=True, slots=True, kw_only=True)
class CheckIn(Item):
    answered: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Authority(Item):
    """A train's hold on one section of a link with a passing place."""

    section: str  # the station at its end
    towards: str  # the end of the link that the train is bound for; empty if nobody knows
    limit: str  # "signal" or "station"
    moved_at: datetime  # when it was last let go, or heard of
    unread: int | None = None  # the leave that its driver has yet to read back
    withdrawal: int | None = None  # likewise
    has_left: bool = False  # it is known to be out, which otherwise it only may be
    at_signal: bool = False

    @property
    def is_inbound(self) -> bool:
        """Whether it runs towards the place, or may do so."""
        return self.towards != self.section


@dataclass(frozen=True, slots=True, kw_only=True)
class Stay(Item):
    """A train on a main track of a passing place, until it is known to have left."""

    towards: str  # empty for one that starts there


@dataclass(frozen=True, slots=True, kw_only=True)
class Crossing(Item):
    """Its `train` enters first. It is over when the second is in as well."""

    @property
    def second(self) -> str:
        return self.values.get("other_train", "")


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction(Item):
    origin: str = ""
    lift_restrictions: bool = False
    outdated: bool = False  # the section has changed since, so it can only be turned down
    whereabouts: tuple[Mapping[str, str], ...] = field(default=(), metadata=_ADDED)

    @property
    def trains(self) -> list[str]:
        """Those that it says are on the link."""
        named = (each["train"] for each in self.whereabouts if each["where"] != Where.GONE)
        return [self.train] if self.train else list(named)


@dataclass(frozen=True, slots=True, kw_only=True)
class Doubt(Item):
    """Messages went past BCS, so the state may be incomplete."""

    waiting_for: tuple[str, ...] = ()  # the desks that have yet to confirm it


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    requests: tuple[Request, ...] = field(default=(), metadata=_OPEN)
    shunting_requests: tuple[Request, ...] = field(default=(), metadata=_OPEN)
    permissions: tuple[Permission, ...] = field(default=(), metadata=_OPEN)
    movements: tuple[Movement, ...] = field(default=(), metadata=_OPEN)
    shunting: tuple[Shunting, ...] = field(default=(), metadata=_OPEN)

    dangers: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)
    standing: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)  # trains on the line
    incomplete: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)
    closures: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)
    slow_orders: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)
    gangs: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)
    orders_requested: tuple[Item, ...] = field(default=(), metadata=_OPEN)
    failed_crossings: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)
    service_breaks: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)
    single_voltage: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)
    power_off: tuple[Item, ...] = field(default=(), metadata=_IN_FORCE)  # by switch or station
    block_failure: Item | None = field(default=None, metadata=_IN_FORCE)

    calls: tuple[Call, ...] = field(default=(), metadata=_ADDED_OPEN)
    work_permits: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)
    faults: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)  # failed signals too
    check_ins: tuple[CheckIn, ...] = field(default=(), metadata=_ADDED_SETTLED)
    ready_trains: tuple[Item, ...] = field(default=(), metadata=_ADDED_SETTLED)

    # A link with a passing place has these instead of movements.
    authorities: tuple[Authority, ...] = field(default=(), metadata=_ADDED_OPEN)
    stays: tuple[Stay, ...] = field(default=(), metadata=_ADDED_OPEN)
    key_releases: tuple[Item, ...] = field(default=(), metadata=_ADDED_OPEN)
    crossings: tuple[Crossing, ...] = field(default=(), metadata=_ADDED_OPEN)
    crossing_orders: tuple[Item, ...] = field(default=(), metadata=_ADDED_OPEN)  # still owed
    keys_checked: tuple[Item, ...] = field(default=(), metadata=_ADDED_SETTLED)

    # Of these only the latest are kept, as nothing obliges anyone to close them.
    pre_advices: tuple[PreAdvice, ...] = field(default=(), metadata=_SETTLED)
    expected_departures: tuple[Item, ...] = field(default=(), metadata=_SETTLED)
    last_arrivals: tuple[Item, ...] = field(default=(), metadata=_SETTLED)  # until read back
    last_bulletins: tuple[Item, ...] = field(default=(), metadata=_SETTLED)
    last_cleared: Movement | None = field(default=None, metadata=_ADDED_MEMORY)
    orders_delivered: tuple[DeliveredOrder, ...] = field(default=(), metadata=_ADDED_MEMORY)
    renumberings: tuple[Item, ...] = field(default=(), metadata=_ADDED_MEMORY)

    correction: Correction | None = field(default=None, metadata=_OPEN)
    unconfirmed: Doubt | None = field(default=None, metadata=_IN_FORCE)
    forms: tuple[Item, ...] = field(default=(), metadata=_ADDED_IN_FORCE)  # not in the journal

    @property
    def section(self) -> Section:
        if self.movements or self.authorities or self.stays:
            return "occupied"
        if self.shunting or self.key_releases:
            return "shunting"
        return "granted" if self.permissions else "free"

    @property
    def closed(self) -> bool:
        return bool(self.closures)

    def items(self) -> Iterator[tuple[Bearing, Item]]:
        for declared in fields(self):
            part = getattr(self, declared.name) or ()
            for item in part if isinstance(part, tuple) else (part,):
                yield declared.metadata["bearing"], item

    def to_json(self) -> dict[str, Any]:
        return _json_of(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        parts: dict[str, Any] = {}
        for name, item_type in _ITEM_TYPES.items():
            stored = data.get(name)
            if isinstance(stored, list):
                parts[name] = tuple(item_type.from_json(item) for item in stored)
            elif stored is not None:
                parts[name] = item_type.from_json(stored)
        return cls(**parts)


_ITEM_TYPES: Mapping[str, type[Item]] = {
    each.name: get_args(each.type)[0] for each in fields(State)
}


def _json_of(whole: Item | State) -> dict[str, Any]:
    return {
        name: _plain(value)
        for name, is_optional in _keys_of(cast(type, type(whole)))
        if (value := getattr(whole, name)) or not is_optional
    }


@cache
def _keys_of(kind: type) -> tuple[tuple[str, bool], ...]:
    return tuple((each.name, is_added(each)) for each in fields(kind))


def _plain(value: object) -> Any:
    match value:
        case str() | int() | None:
            return value
        case Item():
            return value.to_json()
        case datetime():
            return value.astimezone(UTC).isoformat()
        case tuple():
            return [_plain(each) for each in value]
        case Mapping():
            return dict(value)
    return value


def _typed(name: str, value: Any) -> Any:
    if value is not None and (name == "since" or name.endswith("_at")):
        return datetime.fromisoformat(value)
    return tuple(value) if isinstance(value, list) else value
