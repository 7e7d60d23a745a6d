"""The rules' side of the search: their states by number, and where each event leads."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import fields, replace
from functools import cache
from operator import attrgetter

from bcs.rules import Accepted, Event, Line, Message, State, apply, decide, settled
from bcs.rules.acts import UNWARNED
from bcs.rules.state import DeliveredOrder, Item, Movement
from tests.safety.alphabet import NOW, Bound

_PARTS = attrgetter(*(each.name for each in fields(State)))

# The fields below are left out when states are compared, as no event of the search reads them.
# The clock stands still, so these are empty or now. Only a record, or a time in the past, cares.
_STAMPS = ("affirmed_at", "granted_at")
_UNREAD: dict[type, tuple[str, ...]] = {
    Movement: ("seq", "act"),  # which entry put it on the line is only shown
    DeliveredOrder: ("seq", "act", "station", "deliverer"),  # read when an order is taken back
}


class RuleStates:
    """Each step is worked out once, however many worlds it is taken in."""

    def __init__(self, line: Line, bound: Bound, events: list[Event]) -> None:
        self._line, self._bound, self._events = line, bound, events
        self._has_trouble = any(each.troubles for each in bound.trains)
        self.states: list[State] = []
        self._numbers: dict[Hashable, int] = {}
        self.after = cache(self._after)
        self.without_last_cleared = cache(self._without_last_cleared)
        self.number(State())

    def number(self, state: State) -> int:
        state = _without_unread_parts(state)
        number = self._numbers.setdefault(_key(state), len(self.states))
        if number == len(self.states):
            self.states.append(state)
        return number

    def _after(self, number: int, event_index: int) -> int | None:
        """None if the event is refused, or leads out of the bound."""
        state, event = self.states[number], self._events[event_index]
        verdict = decide(self._line, state, event, NOW)
        if not isinstance(verdict, Accepted):
            return None
        if isinstance(event, Message) and event.insisted and not verdict.conflict:
            return None  # the same as without insisting
        after = apply(state, settled(event, verdict))
        return self.number(after) if self._is_within_bound(after) else None

    def _without_last_cleared(self, number: int) -> int:
        state = self.states[number]
        return self.number(replace(state, last_cleared=None)) if state.last_cleared else number

    def _is_within_bound(self, state: State) -> bool:
        """Offers of help are not counted, or the bound itself could leave a train stranded."""
        asked = [it for it in state.requests if not (self._has_trouble and (it.assists or it.trip))]
        announced = (asked, state.shunting_requests, state.pre_advices, state.orders_requested)
        restricted = (state.closures, state.gangs, state.single_voltage, state.service_breaks)
        matters = sum(map(len, announced + restricted)) + bool(state.block_failure)
        reports = len(state.dangers) + len(state.standing) + len(state.incomplete)
        return matters <= self._bound.open_matters and reports <= self._bound.reports


def _without_unread_parts(state: State) -> State:
    """Arrivals are kept only for the read-back, and most delivered orders only to be taken back.

    The order that stands in for a warning counts, but no more for being delivered twice.
    """
    if not (state.last_arrivals or state.orders_delivered):
        return state
    orders = {_item_key(each): each for each in state.orders_delivered if each.variant == UNWARNED}
    return replace(state, last_arrivals=(), orders_delivered=tuple(orders.values()))


def _key(state: State) -> Hashable:
    items = Counter(
        (place, _item_key(item))
        for place, part in enumerate(_PARTS(state))
        if part
        for item in (part if isinstance(part, tuple) else (part,))
    )
    return frozenset(items.items())


def _item_key(item: Item) -> Hashable:
    kind: type = type(item)
    return _compared(kind)(item), frozenset(item.values.items())


@cache
def _compared(kind: type) -> Callable[[Item], Hashable]:
    ignored = {"values", *_STAMPS, *_UNREAD.get(kind, ())}
    return attrgetter(*(each.name for each in fields(kind) if each.name not in ignored))
