"""What is open on a link. Its JSON is stored beside the journal, and desks draw from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from typing import Any, Literal, Self, get_args

from bcs.rules.values import WORK_VEHICLE

Section = Literal["free", "granted", "occupied", "shunting"]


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

    def to_json(self) -> dict[str, Any]:
        return {each.name: _plain(getattr(self, each.name)) for each in fields(self)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{name: _typed(name, value) for name, value in data.items()})


@dataclass(frozen=True, slots=True, kw_only=True)
class Run(Item):
    """A train on its way through request, permission and movement."""

    banker: bool = False  # pushed by an uncoupled banker, which returns
    trip: bool = False  # goes to a point on the line and comes back
    past_border: bool = False
    needs_arrival_report: bool = False  # a clear block proves nothing about this one

    @property
    def work_vehicle(self) -> bool:
        return self.values.get("vehicle") == WORK_VEHICLE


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


@dataclass(frozen=True, slots=True, kw_only=True)
class PreAdvice(Item):
    confirmed_by: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction(Item):
    origin: str = ""
    lift_restrictions: bool = False
    outdated: bool = False  # the section has changed since, so it can only be turned down


@dataclass(frozen=True, slots=True, kw_only=True)
class Doubt(Item):
    """Messages went past BCS, so the state may be incomplete."""

    waiting_for: tuple[str, ...] = ()  # the desks that have yet to confirm it


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    requests: tuple[Request, ...] = ()
    shunting_requests: tuple[Request, ...] = ()
    permissions: tuple[Permission, ...] = ()
    movements: tuple[Movement, ...] = ()
    shunting: tuple[Item, ...] = ()

    closures: tuple[Item, ...] = ()
    slow_orders: tuple[Item, ...] = ()
    gangs: tuple[Item, ...] = ()
    orders_requested: tuple[Item, ...] = ()
    service_breaks: tuple[Item, ...] = ()
    single_voltage: tuple[Item, ...] = ()
    power_off: tuple[Item, ...] = ()  # one for each switch
    block_failure: Item | None = None

    # Of these only the latest few are kept, as nothing obliges anyone to close them.
    pre_advices: tuple[PreAdvice, ...] = ()
    expected_departures: tuple[Item, ...] = ()
    last_arrivals: tuple[Item, ...] = ()  # until they are read back
    last_bulletins: tuple[Item, ...] = ()

    correction: Correction | None = None
    unconfirmed: Doubt | None = None

    @property
    def section(self) -> Section:
        if self.movements:
            return "occupied"
        if self.shunting:
            return "shunting"
        return "granted" if self.permissions else "free"

    @property
    def closed(self) -> bool:
        return bool(self.closures)

    def to_json(self) -> dict[str, Any]:
        return {each.name: _plain(getattr(self, each.name)) for each in fields(self)}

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


def _plain(value: object) -> Any:
    match value:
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
