"""The closed set of things a message can mean. Rules know acts, never numbers or wordings."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto


class Kind(StrEnum):
    """How strictly the state of the line is held against a message."""

    AUTHORITY = auto()  # refused whenever the state forbids it, with no override
    PROTECTIVE = auto()  # never refused because of the state
    REPORT = auto()  # refused when it contradicts the state, unless the operator insists
    DIALOGUE = auto()  # asks or arranges, and moves nothing by itself
    NOTICE = auto()


class Act(StrEnum):
    NOTICE = auto()
    FREE_TEXT = auto()
    EMERGENCY = auto()
    BULLETIN = auto()
    DELAY = auto()

    REQUEST = auto()
    REQUEST_BANKER = auto()
    REQUEST_TRIP = auto()
    REQUEST_CONDITIONAL = auto()
    REQUEST_SHUNTING = auto()
    GRANT = auto()
    GRANT_BANKER = auto()
    GRANT_TRIP = auto()
    GRANT_CONDITIONAL = auto()
    GRANT_SHUNTING = auto()
    WAIT = auto()
    WAIT_SHUNTING = auto()
    WITHDRAW = auto()
    WITHDRAW_SHUNTING = auto()
    REVOKE = auto()
    RUNNING_SIGNAL = auto()
    RUNNING_SIGNAL_CANCELLED = auto()

    PRE_ADVICE = auto()
    PRE_ADVICE_CONFIRMED = auto()
    EXPECTED_DEPARTURE = auto()
    DEPARTED = auto()
    ARRIVED = auto()
    BLOCK_CLEAR = auto()
    BANKER_RETURNED = auto()
    SET_BACK = auto()
    NOT_ARRIVED = auto()
    READ_BACK = auto()
    SHUNTING_ENDED = auto()

    BLOCK_FAILED = auto()
    BLOCK_RESTORED = auto()
    PLANNED_CLOSURE = auto()
    PLANNED_CLOSURE_ENDED = auto()
    UNPLANNED_CLOSURE = auto()
    UNPLANNED_CLOSURE_ENDED = auto()
    SLOW_ORDER = auto()
    SLOW_ORDER_LIFTED = auto()
    GANG_OUT = auto()
    GANG_BACK = auto()
    ORDER_REQUESTED = auto()
    ORDER_DELIVERED = auto()
    ORDER_WITHDRAWN = auto()
    SINGLE_VOLTAGE = auto()
    NORMAL_VOLTAGE = auto()
    POWER_OFF = auto()
    POWER_ON = auto()
    SERVICE_BREAK = auto()
    SERVICE_RESUMED = auto()


@dataclass(frozen=True, slots=True)
class ActSpec:
    kind: Kind
    needs: tuple[str, ...] = ()  # fields that every message type with this act must have
    reads: tuple[str, ...] = ()  # fields that the rules take into account when present


_TRAIN = ("train",)
_VEHICLE = ("vehicle",)
_SHUNT = ("km", "from_time", "to_time")
_SLOW = ("km_from", "km_to", "speed")

ACTS: Mapping[Act, ActSpec] = {
    Act.NOTICE: ActSpec(Kind.NOTICE),
    Act.FREE_TEXT: ActSpec(Kind.NOTICE, ("text",)),
    Act.EMERGENCY: ActSpec(Kind.PROTECTIVE),
    Act.BULLETIN: ActSpec(Kind.NOTICE),
    Act.DELAY: ActSpec(Kind.NOTICE, ("train", "minutes")),
    Act.REQUEST: ActSpec(Kind.DIALOGUE, _TRAIN, ("vehicle", "time")),
    Act.REQUEST_BANKER: ActSpec(Kind.DIALOGUE, _TRAIN),
    Act.REQUEST_TRIP: ActSpec(Kind.DIALOGUE, ("train", "km"), ("vehicle", "time", "return_time")),
    Act.REQUEST_CONDITIONAL: ActSpec(Kind.DIALOGUE, ("train", "after_train")),
    Act.REQUEST_SHUNTING: ActSpec(Kind.DIALOGUE, _SHUNT),
    Act.GRANT: ActSpec(Kind.AUTHORITY, _TRAIN, _VEHICLE),
    Act.GRANT_BANKER: ActSpec(Kind.AUTHORITY, _TRAIN),
    Act.GRANT_TRIP: ActSpec(Kind.AUTHORITY, ("train", "km"), _VEHICLE),
    Act.GRANT_CONDITIONAL: ActSpec(Kind.AUTHORITY, ("train", "after_train")),
    Act.GRANT_SHUNTING: ActSpec(Kind.AUTHORITY, _SHUNT),
    Act.WAIT: ActSpec(Kind.PROTECTIVE, _TRAIN, _VEHICLE),
    Act.WAIT_SHUNTING: ActSpec(Kind.PROTECTIVE),
    Act.WITHDRAW: ActSpec(Kind.DIALOGUE, _TRAIN, _VEHICLE),
    Act.WITHDRAW_SHUNTING: ActSpec(Kind.DIALOGUE),
    Act.REVOKE: ActSpec(Kind.DIALOGUE, _TRAIN, _VEHICLE),
    Act.RUNNING_SIGNAL: ActSpec(Kind.AUTHORITY, ("train", "time")),
    Act.RUNNING_SIGNAL_CANCELLED: ActSpec(Kind.DIALOGUE, _TRAIN),
    Act.PRE_ADVICE: ActSpec(Kind.DIALOGUE, ("train", "time"), _VEHICLE),
    Act.PRE_ADVICE_CONFIRMED: ActSpec(Kind.DIALOGUE, _TRAIN, _VEHICLE),
    Act.EXPECTED_DEPARTURE: ActSpec(Kind.NOTICE, ("train", "time")),
    Act.DEPARTED: ActSpec(Kind.REPORT, _TRAIN, ("vehicle", "time")),
    Act.ARRIVED: ActSpec(Kind.REPORT, _TRAIN, _VEHICLE),
    Act.BLOCK_CLEAR: ActSpec(Kind.REPORT, _TRAIN),
    Act.BANKER_RETURNED: ActSpec(Kind.REPORT, _TRAIN),
    Act.SET_BACK: ActSpec(Kind.REPORT, _TRAIN, _VEHICLE),
    Act.NOT_ARRIVED: ActSpec(Kind.PROTECTIVE, _TRAIN, _VEHICLE),
    Act.READ_BACK: ActSpec(Kind.DIALOGUE, _TRAIN),
    Act.SHUNTING_ENDED: ActSpec(Kind.REPORT, (), ("time",)),
    Act.BLOCK_FAILED: ActSpec(Kind.PROTECTIVE, (), ("time",)),
    Act.BLOCK_RESTORED: ActSpec(Kind.DIALOGUE, (), ("time",)),
    Act.PLANNED_CLOSURE: ActSpec(Kind.DIALOGUE, ("order",), ("time",)),
    Act.PLANNED_CLOSURE_ENDED: ActSpec(Kind.AUTHORITY, ("order",), ("time", *_SLOW)),
    Act.UNPLANNED_CLOSURE: ActSpec(Kind.PROTECTIVE, (), ("time", "track")),
    Act.UNPLANNED_CLOSURE_ENDED: ActSpec(Kind.AUTHORITY, (), ("time", "track", *_SLOW)),
    Act.SLOW_ORDER: ActSpec(Kind.PROTECTIVE, _SLOW, ("track", "date", "time")),
    Act.SLOW_ORDER_LIFTED: ActSpec(Kind.DIALOGUE, _SLOW, ("track", "date", "time")),
    Act.GANG_OUT: ActSpec(Kind.PROTECTIVE, ("km",), ("party",)),
    Act.GANG_BACK: ActSpec(Kind.DIALOGUE, ("km",), ("party",)),
    Act.ORDER_REQUESTED: ActSpec(Kind.PROTECTIVE, _TRAIN),
    Act.ORDER_DELIVERED: ActSpec(Kind.DIALOGUE, ("train", "order")),
    Act.ORDER_WITHDRAWN: ActSpec(Kind.DIALOGUE, _TRAIN),
    Act.SINGLE_VOLTAGE: ActSpec(Kind.PROTECTIVE, ("voltage",), ("time",)),
    Act.NORMAL_VOLTAGE: ActSpec(Kind.DIALOGUE, (), ("time",)),
    Act.POWER_OFF: ActSpec(Kind.PROTECTIVE, (), ("time", "switch")),
    Act.POWER_ON: ActSpec(Kind.DIALOGUE, (), ("time", "switch")),
    Act.SERVICE_BREAK: ActSpec(Kind.DIALOGUE, (), ("time",)),
    Act.SERVICE_RESUMED: ActSpec(Kind.DIALOGUE, (), ("time",)),
}

GRANT_FOR: Mapping[Act, Act] = {
    Act.REQUEST: Act.GRANT,
    Act.REQUEST_BANKER: Act.GRANT_BANKER,
    Act.REQUEST_TRIP: Act.GRANT_TRIP,
    Act.REQUEST_CONDITIONAL: Act.GRANT_CONDITIONAL,
    Act.REQUEST_SHUNTING: Act.GRANT_SHUNTING,
}

END_FOR: Mapping[Act, Act] = {
    Act.PLANNED_CLOSURE: Act.PLANNED_CLOSURE_ENDED,
    Act.UNPLANNED_CLOSURE: Act.UNPLANNED_CLOSURE_ENDED,
    Act.SLOW_ORDER: Act.SLOW_ORDER_LIFTED,
    Act.GANG_OUT: Act.GANG_BACK,
    Act.ORDER_REQUESTED: Act.ORDER_DELIVERED,
    Act.BLOCK_FAILED: Act.BLOCK_RESTORED,
    Act.SINGLE_VOLTAGE: Act.NORMAL_VOLTAGE,
    Act.POWER_OFF: Act.POWER_ON,
    Act.SERVICE_BREAK: Act.SERVICE_RESUMED,
}

SLOW_ORDER_FIELDS = _SLOW

# A conditional offer names the station where the awaited train arrives. This variant is for a
# train running ahead, away from the offering station; any other is for an opposing train.
FOLLOWING = "following"
