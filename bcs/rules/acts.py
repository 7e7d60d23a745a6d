"""The closed set of things a message can mean. Rules know acts, never numbers or wordings.

`ACTS` says once what each act is. The register, the desk and the fallback derive their lists from
it, and `table.py` says what each act requires and does.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from bcs.rules._vocabulary import Act as Act
from bcs.rules._vocabulary import ActSpec as ActSpec
from bcs.rules._vocabulary import Direction as Direction
from bcs.rules._vocabulary import Kind as Kind
from bcs.rules._vocabulary import Mover as Mover
from bcs.rules._vocabulary import Role as Role

_TRAIN = ("train",)
_VEHICLE = ("vehicle",)
_TIME = ("time",)
_SHUNT = ("km", "from_time", "to_time")
_SLOW = ("km_from", "km_to", "speed")

_NEWS = ActSpec(Kind.NOTICE, quiet=True)
_ARRANGEMENT = ActSpec(Kind.DIALOGUE, _TRAIN, _VEHICLE, quiet=True)
_REQUEST = ActSpec(Kind.DIALOGUE, _TRAIN, role=Role.ASKS, mover=Mover.TRAIN)
_GRANT = ActSpec(Kind.AUTHORITY, _TRAIN, role=Role.ALLOWS, mover=Mover.TRAIN)
_STEP = ActSpec(Kind.DIALOGUE, _TRAIN, role=Role.FOLLOWS, mover=Mover.TRAIN)
_TAKING_BACK = replace(_STEP, role=Role.TAKES_BACK)
_DEPARTURE = replace(_STEP, kind=Kind.REPORT, role=Role.ENTERS, names_its_time=True, stops_all=True)
_CLEARING = replace(_STEP, kind=Kind.REPORT, role=Role.CLEARS, ends=(Act.DEPARTED, Act.NOT_ARRIVED))
_TROUBLE = replace(_STEP, kind=Kind.PROTECTIVE, role=Role.FINDS, stops_all=True, family=Act.NOTICE)
_RESTRICTION = ActSpec(Kind.PROTECTIVE, role=Role.BEGINS)
_DANGER = replace(_RESTRICTION, lasting=True)
_CLOSURE = replace(_RESTRICTION, names_its_time=True, lasting=True, stops_all=True)
_TO_PARTY = ActSpec(Kind.DIALOGUE, direction=Direction.TO)
_FROM_PARTY = ActSpec(Kind.NOTICE, direction=Direction.FROM)
_READING_BACK = replace(_FROM_PARTY, kind=Kind.DIALOGUE)
_AT_PLACE = ("train", "station")
_TO_DRIVER = replace(_TO_PARTY, needs=_AT_PLACE, needs_a_place=True)
_FROM_DRIVER = replace(_TO_DRIVER, direction=Direction.FROM)
_LEAVE = replace(_TO_DRIVER, kind=Kind.AUTHORITY, role=Role.ALLOWS)
_WORD_OF_IT = replace(_FROM_DRIVER, kind=Kind.REPORT, role=Role.FOLLOWS)
_TIMED_WORD = replace(_WORD_OF_IT, reads=_TIME, names_its_time=True, ends=(Act.AUTHORITY,))
_TWO_TRAINS = ActSpec(Kind.DIALOGUE, (*_AT_PLACE, "other_train"), needs_a_place=True)


def _end(*ends: Act, **details: Any) -> ActSpec:
    return replace(ActSpec(Kind.DIALOGUE, reads=_TIME, role=Role.ENDS, ends=ends), **details)


def _reopening(closure: Act, **details: Any) -> ActSpec:
    return _end(closure, kind=Kind.AUTHORITY, names_its_time=True, lasting=True, **details)


def _shunting(step: ActSpec, **details: Any) -> ActSpec:
    return replace(replace(step, needs=(), mover=Mover.SHUNTING), **details)


def _assisting(step: ActSpec, **details: Any) -> ActSpec:
    return replace(step, mover=Mover.ASSISTANT, family=Act.NOTICE, **details)


def _plan_news(*needs: str, reads: tuple[str, ...] = ()) -> ActSpec:
    return replace(_NEWS, needs=needs, reads=reads, family=Act.NOTICE)


_STRETCH = ("from_station", "to_station")
_CHANGES = (
    *("extra_train", "extra_from", "extra_to", "restored_train", "restored_from", "restored_to"),
    *("light_engine", "cancelled_train", "cancelled_from", "cancelled_to"),
)
# To the rules these are plain notices. The day's plan reads them.
PLAN_NEWS: Mapping[Act, ActSpec] = {
    Act.TRAFFIC_CHANGED: _plan_news(reads=_CHANGES),
    Act.TRAIN_ANNOUNCED: _plan_news("train", reads=("date", "day", "time", *_STRETCH)),
    Act.TRAIN_CANCELLED: _plan_news("train", reads=("date", "day", "between", "and", *_STRETCH)),
    Act.TRAIN_TIMED: _plan_news("train", "time"),
    Act.RELIEF_TRAIN: _plan_news("train", "other_train"),
    Act.LOAD_TAKEN_OVER: _plan_news("train", "other_train"),
    Act.ON_TIME: _plan_news("train"),
    Act.DELAY_OVER: _plan_news("train"),
    Act.EARLY: _plan_news("train", "minutes"),
    Act.TRAIN_DATA: _plan_news("train", reads=("length", "late_minutes", "early_minutes")),
    Act.CLOSURE_ANNOUNCED: _plan_news("between", "and", "date", "from_time", "to_time"),
    Act.CLOSURE_CALLED_OFF: _plan_news("between", "and", "date", "from_time"),
    Act.CLOSURE_EXPECTED_END: _plan_news("time"),
}

ACTS: Mapping[Act, ActSpec] = {
    # News
    Act.NOTICE: _NEWS,
    Act.FREE_TEXT: replace(_NEWS, needs=("text",)),
    Act.BULLETIN: _NEWS,
    Act.DELAY: replace(_NEWS, needs=("train", "minutes")),
    Act.RENUMBERED: ActSpec(
        Kind.NOTICE, ("train", "other_train"), ("station",), stops_its_train=True, family=Act.NOTICE
    ),
    # Lasting, because a record of it that names this very line closes it.
    Act.CLOSED_ELSEWHERE: replace(_NEWS, reads=("between", "and"), lasting=True, family=Act.NOTICE),
    Act.REOPENED_ELSEWHERE: replace(_NEWS, reads=("between", "and"), family=Act.NOTICE),
    **PLAN_NEWS,
    # Dangers
    Act.EMERGENCY: replace(_DANGER, reads=("km", "incident", "train"), stops_all=True),
    Act.STOP_TRAIN: replace(_DANGER, needs=_TRAIN, stops_its_train=True, family=Act.EMERGENCY),
    Act.STATION_INCIDENT: replace(_DANGER, family=Act.EMERGENCY),
    Act.DANGER_OVER: _end(
        Act.EMERGENCY,
        Act.STOP_TRAIN,
        Act.STATION_INCIDENT,
        names_its_time=True,
        lasting=True,
        family=Act.NOTICE,
    ),
    # Asking, answering and taking back
    Act.REQUEST: replace(_REQUEST, reads=("vehicle", "time")),
    Act.REQUEST_BANKER: _REQUEST,
    Act.REQUEST_TRIP: replace(
        _REQUEST, needs=("train", "km"), reads=("vehicle", "time", "return_time")
    ),
    Act.REQUEST_CONDITIONAL: replace(_REQUEST, needs=("train", "after_train")),
    Act.REQUEST_SHUNTING: _shunting(_REQUEST, needs=_SHUNT),
    Act.GRANT: replace(_GRANT, reads=_VEHICLE),
    Act.GRANT_BANKER: _GRANT,
    Act.GRANT_TRIP: replace(_GRANT, needs=("train", "km"), reads=_VEHICLE),
    Act.GRANT_CONDITIONAL: replace(_GRANT, needs=("train", "after_train")),
    Act.GRANT_SHUNTING: _shunting(_GRANT, needs=_SHUNT),
    Act.WAIT: replace(_STEP, kind=Kind.PROTECTIVE, reads=_VEHICLE),
    Act.WAIT_SHUNTING: _shunting(_STEP, kind=Kind.PROTECTIVE),
    Act.WITHDRAW: replace(_TAKING_BACK, reads=_VEHICLE),
    Act.WITHDRAW_SHUNTING: _shunting(_TAKING_BACK),
    Act.REVOKE: replace(_TAKING_BACK, reads=_VEHICLE, stops_its_train=True),
    Act.REVOKE_SHUNTING: _shunting(_TAKING_BACK),
    Act.NOT_DEPARTING: replace(
        _STEP, kind=Kind.PROTECTIVE, stops_its_train=True, family=Act.NOTICE
    ),
    Act.RUNNING_SIGNAL: replace(_GRANT, needs=("train", "time")),
    Act.RUNNING_SIGNAL_CANCELLED: replace(_TAKING_BACK, stops_its_train=True),
    # Running
    Act.PRE_ADVICE: replace(_ARRANGEMENT, needs=("train", "time")),
    Act.PRE_ADVICE_CONFIRMED: _ARRANGEMENT,
    Act.EXPECTED_DEPARTURE: replace(_STEP, kind=Kind.NOTICE, needs=("train", "time"), quiet=True),
    Act.DEPARTURE_TIME_VOID: ActSpec(Kind.NOTICE, _TRAIN, family=Act.NOTICE),
    Act.DEPARTED: replace(_DEPARTURE, reads=("vehicle", "time")),
    Act.ARRIVED: replace(_CLEARING, reads=_VEHICLE, names_its_time=True),
    Act.BLOCK_CLEAR: _CLEARING,
    Act.BANKER_RETURNED: _CLEARING,
    Act.SET_BACK: replace(_CLEARING, reads=_VEHICLE, stops_all=True),
    Act.NOT_ARRIVED: replace(_TROUBLE, reads=_VEHICLE, family=None),
    Act.READ_BACK: _STEP,
    Act.SHUNTING_ENDED: _shunting(
        _CLEARING, reads=_TIME, ends=(Act.GRANT_SHUNTING,), names_its_time=True
    ),
    # A train in trouble
    Act.TRAIN_STOPPED: _TROUBLE,
    Act.TRAIN_FAILED: replace(_TROUBLE, family=Act.EMERGENCY),
    Act.MOVING_AGAIN: replace(
        _TROUBLE,
        kind=Kind.REPORT,
        ends=(Act.TRAIN_STOPPED, Act.TRAIN_FAILED, Act.ASSISTANCE_NEEDED),
        reads=_TIME,
        names_its_time=True,
    ),
    Act.SET_BACK_PROPOSED: _TROUBLE,
    Act.TRAIN_INCOMPLETE: replace(_TROUBLE, family=Act.EMERGENCY),
    Act.TRAIN_COMPLETE: replace(_STEP, ends=(Act.TRAIN_INCOMPLETE,), family=Act.NOTICE),
    Act.ASSISTANCE_NEEDED: _TROUBLE,
    Act.REQUEST_ASSISTANCE: _assisting(_REQUEST, reads=("km", "time")),
    Act.GRANT_ASSISTANCE: _assisting(_GRANT, reads=("km",)),
    Act.ASSISTANT_DEPARTED: _assisting(_DEPARTURE, reads=_TIME),
    Act.ASSISTANT_ARRIVED: _assisting(
        _CLEARING, reads=_TIME, ends=(Act.ASSISTANT_DEPARTED,), names_its_time=True
    ),
    # Closures and slow orders
    Act.PLANNED_CLOSURE: replace(_CLOSURE, kind=Kind.DIALOGUE, needs=("order",), reads=_TIME),
    Act.PLANNED_CLOSURE_ENDED: _reopening(
        Act.PLANNED_CLOSURE, needs=("order",), reads=("time", *_SLOW)
    ),
    Act.UNPLANNED_CLOSURE: replace(_CLOSURE, reads=("time", "track")),
    Act.UNPLANNED_CLOSURE_ENDED: _reopening(Act.UNPLANNED_CLOSURE, reads=("time", "track", *_SLOW)),
    Act.SLOW_ORDER: replace(
        _RESTRICTION,
        needs=_SLOW,
        reads=("track", "date", "time"),
        names_its_time=True,
        lasting=True,
    ),
    Act.SLOW_ORDER_LIFTED: _end(
        Act.SLOW_ORDER,
        needs=_SLOW,
        reads=("track", "date", "time"),
        names_its_time=True,
        lasting=True,
    ),
    # Other restrictions
    Act.BLOCK_FAILED: replace(_RESTRICTION, reads=_TIME),
    Act.BLOCK_RESTORED: _end(Act.BLOCK_FAILED),
    Act.GANG_OUT: replace(_RESTRICTION, needs=("km",), reads=("party",)),
    Act.GANG_BACK: _end(Act.GANG_OUT, needs=("km",), reads=("party",)),
    Act.ORDER_REQUESTED: replace(_RESTRICTION, needs=_TRAIN, quiet=True),
    Act.ORDER_DELIVERED: _end(Act.ORDER_REQUESTED, needs=("train", "order"), reads=(), quiet=True),
    Act.ORDER_NOT_DELIVERED: replace(
        _RESTRICTION, needs=_TRAIN, ends=(Act.ORDER_DELIVERED,), family=Act.NOTICE
    ),
    Act.ORDER_WITHDRAWN: replace(_ARRANGEMENT, reads=(), ends=(Act.ORDER_REQUESTED,)),
    Act.CROSSING_FAILED: replace(_RESTRICTION, needs=("km",)),
    Act.CROSSING_RESTORED: _end(Act.CROSSING_FAILED, needs=("km",)),
    Act.SINGLE_VOLTAGE: replace(_RESTRICTION, needs=("voltage",), reads=_TIME),
    Act.NORMAL_VOLTAGE: _end(Act.SINGLE_VOLTAGE),
    Act.POWER_OFF: replace(_RESTRICTION, reads=("time", "switch")),
    Act.POWER_ON: _end(Act.POWER_OFF, reads=("time", "switch")),
    Act.STATION_POWER_OFF: replace(_RESTRICTION, reads=("time", "voltage"), family=Act.NOTICE),
    Act.STATION_POWER_ON: _end(Act.STATION_POWER_OFF, reads=("time", "voltage"), family=Act.NOTICE),
    Act.SERVICE_BREAK: replace(_RESTRICTION, kind=Kind.DIALOGUE, reads=_TIME),
    Act.SERVICE_RESUMED: _end(Act.SERVICE_BREAK),
    # Parties without a desk. Any of these may also have the fields role, name, place and means.
    Act.TO_PARTY: replace(_TO_PARTY, kind=Kind.NOTICE),
    Act.FROM_PARTY: _FROM_PARTY,
    Act.READ_BACK_RIGHT: _READING_BACK,
    Act.READ_BACK_WRONG: _READING_BACK,
    Act.CALL_GIVEN_UP: replace(_TO_PARTY, is_answer=True),
    Act.CHECK_IN: replace(_FROM_PARTY, needs=_TRAIN, carried=True),
    Act.CHECK_IN_ANSWERED: replace(_TO_PARTY, needs=_TRAIN, is_answer=True),
    Act.TRAIN_READY: replace(_FROM_PARTY, needs=_TRAIN, carried=True),
    Act.STANDSTILL: replace(_FROM_PARTY, kind=Kind.PROTECTIVE, needs=_TRAIN),
    Act.ORDER_DICTATED: replace(_TO_PARTY, needs=_TRAIN, reads=("order",)),
    Act.GANG_WARNED: replace(_TO_PARTY, needs=("train", "km"), reads=_TIME),
    Act.WORK_PERMITTED: replace(
        _TO_PARTY, needs=("place", "from_time", "to_time"), reads=("name",), role=Role.BEGINS
    ),
    Act.WORK_ENDED: _end(
        Act.WORK_PERMITTED, needs=("place",), reads=("name", "time"), direction=Direction.FROM
    ),
    # Faults
    Act.SIGNAL_FAILED: replace(_RESTRICTION, needs=("signal",), reads=("place",)),
    Act.SIGNAL_RESTORED: _end(Act.SIGNAL_FAILED, needs=("signal",), reads=("place", "time")),
    Act.FAULT_FOUND: replace(_RESTRICTION, reads=("equipment", "points", "place")),
    Act.FAULT_MENDED: _end(Act.FAULT_FOUND, reads=("equipment", "points", "place", "time")),
    # Passing places. `station` is the place or the end that is meant, wherever the party is.
    Act.KEYS_CHECKED: replace(_FROM_DRIVER, needs=_TRAIN),
    Act.AUTHORITY: replace(_LEAVE, reads=("limit",)),
    Act.AUTHORITY_WITHDRAWN: replace(_TO_DRIVER, reads=("limit",), role=Role.TAKES_BACK),
    Act.STOPPED_AT_SIGNAL: _WORD_OF_IT,
    Act.ADMIT: _LEAVE,
    Act.LEAVE_TO_PASS: _LEAVE,
    Act.ARRIVED_AT_PLACE: _TIMED_WORD,
    Act.LEFT_PLACE: _TIMED_WORD,
    Act.CROSSING: _TWO_TRAINS,  # `train` enters first
    Act.CROSSING_DROPPED: replace(_TWO_TRAINS, ends=(Act.CROSSING,)),
    Act.CROSSING_ORDER: replace(_TO_DRIVER, reads=("other_train",)),
    Act.KEY_RELEASE: replace(_LEAVE, reads=_TIME, role=Role.BEGINS),
    Act.KEY_RELEASE_ENDED: replace(
        _FROM_DRIVER, reads=_TIME, names_its_time=True, role=Role.ENDS, ends=(Act.KEY_RELEASE,)
    ),
    Act.STABLED: _WORD_OF_IT,
}


def acts_where(condition: Callable[[ActSpec], object]) -> frozenset[Act]:
    return frozenset(act for act, spec in ACTS.items() if condition(spec))


def family_of(act: Act) -> Act:
    return ACTS[act].family or act


def is_emergency(act: Act) -> bool:
    return family_of(act) is Act.EMERGENCY


GRANT_FOR: Mapping[Act, Act] = {
    Act.REQUEST: Act.GRANT,
    Act.REQUEST_BANKER: Act.GRANT_BANKER,
    Act.REQUEST_TRIP: Act.GRANT_TRIP,
    Act.REQUEST_CONDITIONAL: Act.GRANT_CONDITIONAL,
    Act.REQUEST_SHUNTING: Act.GRANT_SHUNTING,
    Act.REQUEST_ASSISTANCE: Act.GRANT_ASSISTANCE,
}

END_FOR: Mapping[Act, Act] = {
    begun: act for act, spec in ACTS.items() if spec.role is Role.ENDS for begun in spec.ends
}

# The holder's acknowledgement of these frees the section, so no reply stands for it.
REVOCATIONS = frozenset({Act.REVOKE, Act.REVOKE_SHUNTING})

SLOW_ORDER_FIELDS = _SLOW

READING_BACK = (Act.READ_BACK_RIGHT, Act.READ_BACK_WRONG, Act.CALL_GIVEN_UP)

# The variants that the rules read.
# A conditional offer names the station where the awaited train arrives. This variant is for a
# train running ahead, away from the offering station; any other is for an opposing train.
FOLLOWING = "following"
ASSISTANCE = "assistance"  # a withdrawal or revocation that means the assisting locomotive
UNWARNED = "unwarned"  # a written order that stands in for the warning of a gang
UNCOUPLED_BANKER = "exit-uncoupled"  # a written order which says that the train has one
COUPLED_BANKER = "exit-coupled"
MAILED = "mailed"  # a call that goes by e-mail, and the read-back which names its documents
WITHDRAWN = "withdrawn"  # the only way of giving up that ends a dictation, and so its hold
ANY_ORDER = "general"  # a written order whose text the rules do not know
KEYS = "keys"  # a work permit that also releases the keys of a passing place
INTO_CLOSURE = "into-closure"  # the request, grant and authority of a work vehicle
UNPLANNED, REORDERED = "unplanned", "reordered"  # a crossing that is not as the timetable has it
# The written orders that each calls for: that of the first train, and that of the second.
CROSSING_ORDERS: Mapping[str, tuple[str, str]] = {
    UNPLANNED: ("crossing-first", "crossing-second"),
    REORDERED: ("now-first", "now-second"),
    Act.CROSSING_DROPPED: ("no-crossing", "no-crossing"),
}

TO_SIGNAL, TO_STATION = "signal", "station"  # the options of `limit`: how far a train may go
