"""Finding the open item that a message speaks of. Deciding and applying share these."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar

from bcs.rules.acts import END_FOR, SLOW_ORDER_FIELDS, UNCOUPLED_BANKER, UNWARNED, Act, Mover
from bcs.rules.events import Message
from bcs.rules.state import Item, Movement, Permission, PreAdvice, Request, State
from bcs.rules.values import (
    difference,
    instant,
    moment_named,
    same,
    same_train,
    surely_after,
    whole_minute,
)

T = TypeVar("T", bound=Item)

SAME_RUN = timedelta(hours=12)  # after this, a number may be that of the next day's train


def train_of(message: Message) -> str:
    return message.values.get("train", "")


def mover_of(message: Message) -> str:
    """The `train` of the run that a message is a step of."""
    return "" if message.mover is Mover.ASSISTANT else train_of(message)


def find(items: Iterable[T], station: str, train: str = "") -> T | None:
    """A station's item for a train; without a train, one that names none."""
    for item in items:
        if item.station == station and same_train(item.train, train):
            return item
    return None


def predates(message: Message, item: Item | None) -> bool:
    """Whether a record tells of a time before the item began. Numbers come back every day."""
    if not message.recorded or item is None:
        return False
    if item.affirmed_at and not surely_after(message.at, item.affirmed_at):
        return True
    return message.at < whole_minute(item.since)


def unless_newer(item: T | None, message: Message) -> T | None:
    return None if predates(message, item) else item


def _preferring(station: str, items: Iterable[T]) -> T | None:
    """That station's oldest, or else the other's, so that a refusal can say whose it is."""
    return min(items, key=lambda item: (item.station != station, item.since), default=None)


def _for_train(items: Iterable[T], message: Message) -> list[T]:
    named = (item for item in items if item.concerns(train_of(message)))
    return [item for item in named if same_train(item.train, mover_of(message))]


def _for_train_or_its_assistant(items: tuple[T, ...], message: Message) -> list[T]:
    """A catalogue with no sentences for an assisting locomotive answers with the train's."""
    named = [item for item in items if item.concerns(train_of(message))]
    return _for_train(named, message) or [item for item in named if not item.train]


def _of(station: str, items: Iterable[T]) -> T | None:
    return next((item for item in items if item.station == station), None)


def _newest(items: Iterable[T]) -> T | None:
    return max(items, key=lambda item: (item.since, item.seq), default=None)


def begins_at(item: Item) -> datetime:
    return moment_named(item.values) or item.since


def alike(item: Item, message: Message, names: Iterable[str]) -> bool:
    """Whether each of these fields has the same value in both, or is in neither."""
    return all(
        same(name, item.values.get(name, ""), message.values.get(name, "")) for name in names
    )


def nothing(state: State, message: Message) -> None:
    return None


def own_request(state: State, message: Message) -> Request | None:
    return _of(message.sender, _for_train(state.requests, message))


def withdrawn_request(state: State, message: Message) -> Request | None:
    own = tuple(each for each in state.requests if each.station == message.sender)
    return _of(message.sender, _for_train_or_its_assistant(own, message))


def their_request(state: State, message: Message) -> Request | None:
    return _of(message.receiver, _for_train(state.requests, message))


def own_shunting_request(state: State, message: Message) -> Request | None:
    return find(state.shunting_requests, message.sender)


def their_shunting_request(state: State, message: Message) -> Request | None:
    return find(state.shunting_requests, message.receiver)


def own_permission(state: State, message: Message) -> Permission | None:
    return _of(message.sender, _for_train(state.permissions, message))


def given_permission(state: State, message: Message) -> Permission | None:
    candidates = _for_train_or_its_assistant(state.permissions, message)
    return min(candidates, key=lambda each: each.grantor != message.sender, default=None)


def incoming_movement(state: State, message: Message) -> Movement | None:
    return min(
        _for_train(state.movements, message),
        key=lambda each: (each.destination != message.sender, each.arrival is not None),
        default=None,
    )


def outgoing_movement(state: State, message: Message) -> Movement | None:
    return _preferring(message.sender, _for_train(state.movements, message))


def departure_to_correct(state: State, message: Message) -> Movement | None:
    """The movement whose departure is reported with another time, or only now."""
    out = outgoing_movement(state, message)
    if out is None or out.arrival is not None or own_permission(state, message):
        return None
    if out.station != message.sender and not out.either_way:
        return None
    named = instant(message.values, "time")
    return out if out.found or named not in (None, whole_minute(out.departed_at)) else None


def troubles_of(state: State, train: str) -> list[Item]:
    """The reports that this train is standing on the line, or may be incomplete."""
    return [each for each in (*state.standing, *state.incomplete) if each.concerns(train)]


def strands_a_train(state: State, message: Message) -> bool:
    """A train in an incident stands there. One that the state does not know may be in already."""
    train = train_of(message)
    is_known = any(same_train(it.train, train) for it in (*state.movements, *state.permissions))
    is_involved = message.act == Act.EMERGENCY and "incident" in message.values
    return bool(train) and is_involved and (is_known or message.recorded)


def trouble(state: State, message: Message) -> Item | None:
    return _newest(troubles_of(state, train_of(message)))


def standing(state: State, message: Message) -> Item | None:
    return _newest(_for_train(state.standing, message))


def incomplete(state: State, message: Message) -> Item | None:
    return _newest(_for_train(state.incomplete, message))


def own_danger(state: State, message: Message) -> Item | None:
    return _newest(each for each in state.dangers if each.station == message.sender)


def their_arrival(state: State, message: Message) -> Item | None:
    return find(state.last_arrivals, message.receiver, train_of(message))


def pre_advice(state: State, message: Message) -> PreAdvice | None:
    candidates = _for_train(state.pre_advices, message)
    by_time = message.version > 1  # which differs from the order of entry only among records
    return _newest(candidates) if by_time else max(candidates, key=lambda it: it.seq, default=None)


def shunting(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.shunting)


def their_shunting(state: State, message: Message) -> Item | None:
    return _preferring(message.receiver, state.shunting)


def closure(state: State, message: Message) -> Item | None:
    named = (
        each
        for each in state.closures
        if END_FOR[Act(each.act)] == message.act
        and not difference(each.values, message.values, ("order", "track"))
    )
    return _preferring(message.sender, named)


def like_slow_orders(state: State, message: Message) -> list[Item]:
    names = (*SLOW_ORDER_FIELDS, "track")
    return [each for each in state.slow_orders if alike(each, message, names)]


def slow_order(state: State, message: Message) -> Item | None:
    """The sender's, and today's before one that is coming."""
    return min(
        like_slow_orders(state, message),
        key=lambda each: (each.station != message.sender, begins_at(each)),
        default=None,
    )


def gang(state: State, message: Message) -> Item | None:
    named = (
        each for each in state.gangs if not difference(each.values, message.values, ("km", "party"))
    )
    return _preferring(message.sender, named)


def their_order_request(state: State, message: Message) -> Item | None:
    named = (
        each
        for each in state.orders_requested
        if each.variant == message.variant
        and each.concerns(train_of(message))
        and not difference(each.values, message.values, each.values.keys() - {"train"})
    )
    return _of(message.receiver, named)


def reason_for_order(state: State, message: Message) -> Item | None:
    """The neighbour's request, or the sender's own gang that it could not warn."""
    if request := their_order_request(state, message):
        return request
    own = gang(state, message) if message.variant == UNWARNED and "km" in message.values else None
    return own if own and own.station == message.sender else None


def own_order_request(state: State, message: Message) -> Item | None:
    return their_order_request(state, replace(message, receiver=message.sender))


def any_own_order_request(state: State, message: Message) -> Item | None:
    orders = (*state.orders_requested, *state.orders_delivered)
    return _of(message.sender, (each for each in orders if each.concerns(train_of(message))))


def banker_order(state: State, message: Message) -> Item | None:
    """The written order from which this train is known to have an uncoupled banker."""
    recent = (each for each in state.orders_delivered if message.at - each.delivered_at < SAME_RUN)
    return _newest(
        each
        for each in (*state.orders_requested, *recent)
        if each.variant == UNCOUPLED_BANKER and each.concerns(mover_of(message))
    )


def failed_crossing(state: State, message: Message) -> Item | None:
    named = (each for each in state.failed_crossings if alike(each, message, ("km",)))
    return _preferring(message.sender, named)


def block_failure(state: State, message: Message) -> Item | None:
    return state.block_failure


def single_voltage(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.single_voltage)


def power_off(state: State, message: Message) -> Item | None:
    of_the_line = (each for each in state.power_off if each.act != Act.STATION_POWER_OFF)
    return next((each for each in of_the_line if alike(each, message, ("switch",))), None)


def station_power_off(state: State, message: Message) -> Item | None:
    of_stations = (each for each in state.power_off if each.act == Act.STATION_POWER_OFF)
    return _of(message.sender, (each for each in of_stations if alike(each, message, ("voltage",))))


def service_break(state: State, message: Message) -> Item | None:
    return _preferring(message.sender, state.service_breaks)
