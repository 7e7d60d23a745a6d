"""Finding the open item that a message speaks of. Deciding and applying share these."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from bcs.rules.acts import END_FOR, SLOW_ORDER_FIELDS, Act
from bcs.rules.events import Message
from bcs.rules.state import Item, Movement, Permission, PreAdvice, Request, State
from bcs.rules.values import difference, same, same_train, whole_minute

T = TypeVar("T", bound=Item)


def train_of(message: Message) -> str:
    return message.values.get("train", "")


def find(items: Iterable[T], station: str, train: str = "") -> T | None:
    """A station's item for a train; without a train, one that names none."""
    for item in items:
        if item.station == station and same_train(item.train, train):
            return item
    return None


def predates(message: Message, item: Item | None) -> bool:
    """Whether a record tells of a time before the item began. Numbers come back every day."""
    return message.recorded and item is not None and message.at < whole_minute(item.since)


def unless_newer(item: T | None, message: Message) -> T | None:
    return None if predates(message, item) else item


def _preferring(station: str, items: Iterable[T]) -> T | None:
    """That station's oldest, or else the other's, so that a refusal can say whose it is."""
    return min(items, key=lambda item: (item.station != station, item.since), default=None)


def _for_train(items: Iterable[T], message: Message) -> list[T]:
    return [item for item in items if same_train(item.train, train_of(message))]


def _alike(item: Item, message: Message, names: Iterable[str]) -> bool:
    """Whether each of these fields has the same value in both, or is in neither."""
    return all(
        same(name, item.values.get(name, ""), message.values.get(name, "")) for name in names
    )


def nothing(state: State, message: Message) -> None:
    return None


def own_request(state: State, message: Message) -> Request | None:
    return find(state.requests, message.sender, train_of(message))


def their_request(state: State, message: Message) -> Request | None:
    return find(state.requests, message.receiver, train_of(message))


def own_shunting_request(state: State, message: Message) -> Request | None:
    return find(state.shunting_requests, message.sender)


def their_shunting_request(state: State, message: Message) -> Request | None:
    return find(state.shunting_requests, message.receiver)


def own_permission(state: State, message: Message) -> Permission | None:
    return find(state.permissions, message.sender, train_of(message))


def given_permission(state: State, message: Message) -> Permission | None:
    candidates = _for_train(state.permissions, message)
    return min(candidates, key=lambda each: each.grantor != message.sender, default=None)


def incoming_movement(state: State, message: Message) -> Movement | None:
    return min(
        _for_train(state.movements, message),
        key=lambda each: (each.destination != message.sender, each.arrival is not None),
        default=None,
    )


def outgoing_movement(state: State, message: Message) -> Movement | None:
    return _preferring(message.sender, _for_train(state.movements, message))


def their_arrival(state: State, message: Message) -> Item | None:
    return find(state.last_arrivals, message.receiver, train_of(message))


def pre_advice(state: State, message: Message) -> PreAdvice | None:
    candidates = _for_train(state.pre_advices, message)
    return max(candidates, key=lambda each: each.seq, default=None)


def shunting(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.shunting)


def closure(state: State, message: Message) -> Item | None:
    named = (
        each
        for each in state.closures
        if END_FOR[Act(each.act)] == message.act
        and not difference(each.values, message.values, ("order", "track"))
    )
    return _preferring(message.sender, named)


def slow_order(state: State, message: Message) -> Item | None:
    names = (*SLOW_ORDER_FIELDS, "track")
    named = (each for each in state.slow_orders if _alike(each, message, names))
    return _preferring(message.sender, named)


def gang(state: State, message: Message) -> Item | None:
    named = (
        each for each in state.gangs if not difference(each.values, message.values, ("km", "party"))
    )
    return _preferring(message.sender, named)


def their_order_request(state: State, message: Message) -> Item | None:
    named = (
        each
        for each in state.orders_requested
        if each.variant == message.variant and not difference(each.values, message.values)
    )
    return find(named, message.receiver, train_of(message))


def own_order_request(state: State, message: Message) -> Item | None:
    return their_order_request(state, replace(message, receiver=message.sender))


def any_own_order_request(state: State, message: Message) -> Item | None:
    return find(state.orders_requested, message.sender, train_of(message))


def block_failure(state: State, message: Message) -> Item | None:
    return state.block_failure


def single_voltage(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.single_voltage)


def power_off(state: State, message: Message) -> Item | None:
    named = (each for each in state.power_off if _alike(each, message, ("switch",)))
    return next(named, None)


def service_break(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.service_breaks)
