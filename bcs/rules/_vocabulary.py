"""The names of the acts, and the terms in which `acts.py` describes each."""

from dataclasses import dataclass
from enum import StrEnum, auto


class Kind(StrEnum):
    """How strictly the state of the line is held against a message."""

    AUTHORITY = auto()  # refused whenever the state forbids it, with no override
    PROTECTIVE = auto()  # never refused because of the state
    REPORT = auto()  # refused when it contradicts the state, unless the operator insists
    DIALOGUE = auto()  # asks or arranges, and moves nothing by itself
    NOTICE = auto()


class Role(StrEnum):
    """What a message does for the run or the restriction that it speaks of."""

    ASKS = auto()
    ALLOWS = auto()
    TAKES_BACK = auto()  # a request or a permission
    ENTERS = auto()  # the section
    CLEARS = auto()  # says that something has left the section
    FINDS = auto()  # says that a train is on the line, whatever was reported before
    FOLLOWS = auto()  # any other step of a run
    BEGINS = auto()  # a restriction
    ENDS = auto()
    INFORMS = auto()


class Mover(StrEnum):
    """Whose run a message is a step of."""

    TRAIN = auto()
    SHUNTING = auto()
    ASSISTANT = auto()  # has no number: its messages name the train that it helps


class Direction(StrEnum):
    """Of a message between a desk and a party without one, such as a driver."""

    TO = auto()
    FROM = auto()


class Act(StrEnum):
    NOTICE = auto()
    FREE_TEXT = auto()
    BULLETIN = auto()
    DELAY = auto()
    RENUMBERED = auto()
    CLOSED_ELSEWHERE = auto()
    REOPENED_ELSEWHERE = auto()

    TRAFFIC_CHANGED = auto()
    TRAIN_ANNOUNCED = auto()
    TRAIN_CANCELLED = auto()
    TRAIN_TIMED = auto()
    RELIEF_TRAIN = auto()
    LOAD_TAKEN_OVER = auto()
    ON_TIME = auto()
    DELAY_OVER = auto()
    EARLY = auto()
    TRAIN_DATA = auto()
    CLOSURE_ANNOUNCED = auto()
    CLOSURE_CALLED_OFF = auto()
    CLOSURE_EXPECTED_END = auto()

    EMERGENCY = auto()
    STOP_TRAIN = auto()
    STATION_INCIDENT = auto()
    DANGER_OVER = auto()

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
    REVOKE_SHUNTING = auto()
    NOT_DEPARTING = auto()
    RUNNING_SIGNAL = auto()
    RUNNING_SIGNAL_CANCELLED = auto()

    PRE_ADVICE = auto()
    PRE_ADVICE_CONFIRMED = auto()
    EXPECTED_DEPARTURE = auto()
    DEPARTURE_TIME_VOID = auto()
    DEPARTED = auto()
    ARRIVED = auto()
    BLOCK_CLEAR = auto()
    BANKER_RETURNED = auto()
    SET_BACK = auto()
    NOT_ARRIVED = auto()
    READ_BACK = auto()
    SHUNTING_ENDED = auto()

    TRAIN_STOPPED = auto()
    TRAIN_FAILED = auto()
    MOVING_AGAIN = auto()
    SET_BACK_PROPOSED = auto()
    TRAIN_INCOMPLETE = auto()
    TRAIN_COMPLETE = auto()
    ASSISTANCE_NEEDED = auto()
    REQUEST_ASSISTANCE = auto()
    GRANT_ASSISTANCE = auto()
    ASSISTANT_DEPARTED = auto()
    ASSISTANT_ARRIVED = auto()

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
    ORDER_NOT_DELIVERED = auto()
    ORDER_WITHDRAWN = auto()
    CROSSING_FAILED = auto()
    CROSSING_RESTORED = auto()
    SINGLE_VOLTAGE = auto()
    NORMAL_VOLTAGE = auto()
    POWER_OFF = auto()
    POWER_ON = auto()
    STATION_POWER_OFF = auto()
    STATION_POWER_ON = auto()
    SERVICE_BREAK = auto()
    SERVICE_RESUMED = auto()

    TO_PARTY = auto()
    FROM_PARTY = auto()
    READ_BACK_RIGHT = auto()
    READ_BACK_WRONG = auto()
    CALL_GIVEN_UP = auto()
    CHECK_IN = auto()
    CHECK_IN_ANSWERED = auto()
    TRAIN_READY = auto()
    STANDSTILL = auto()
    ORDER_DICTATED = auto()
    GANG_WARNED = auto()
    WORK_PERMITTED = auto()
    WORK_ENDED = auto()
    SIGNAL_FAILED = auto()
    SIGNAL_RESTORED = auto()
    FAULT_FOUND = auto()
    FAULT_MENDED = auto()

    KEYS_CHECKED = auto()
    AUTHORITY = auto()
    AUTHORITY_WITHDRAWN = auto()
    STOPPED_AT_SIGNAL = auto()
    ADMIT = auto()
    LEAVE_TO_PASS = auto()
    ARRIVED_AT_PLACE = auto()
    LEFT_PLACE = auto()
    CROSSING = auto()
    CROSSING_DROPPED = auto()
    CROSSING_ORDER = auto()
    KEY_RELEASE = auto()
    KEY_RELEASE_ENDED = auto()
    STABLED = auto()


@dataclass(frozen=True, slots=True)
class ActSpec:
    kind: Kind
    needs: tuple[str, ...] = ()  # fields that every message type with this act must have
    reads: tuple[str, ...] = ()  # fields that the rules take into account when present
    role: Role = Role.INFORMS
    mover: Mover | None = None
    ends: tuple[Act, ...] = ()  # the acts whose effect it takes back
    names_its_time: bool = False  # `time` is when it was done; in a request it is only a plan
    lasting: bool = False  # the register must find it months later, to show what was in force
    quiet: bool = False  # the train register gives it no row of its own
    stops_all: bool = False  # every unused permission is void after it
    stops_its_train: bool = False  # that of the train which it names is
    family: Act | None = None  # the broader act that the API gives as `act`; this one is `effect`
    direction: Direction | None = None  # None: it goes to the neighbour's desk
    is_answer: bool = False  # goes to a party, but instructs nobody, so it is not read back
    carried: bool = False  # said once to a station, it is entered on each link that needs it
    needs_a_place: bool = False  # a passing place

    @property
    def awaits_read_back(self) -> bool:
        return self.direction is Direction.TO and not self.is_answer
