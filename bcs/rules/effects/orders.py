"""Effects of the messages about written orders, and of a train's new number."""

from dataclasses import fields, replace
from typing import TypeVar

from bcs.rules import subjects
from bcs.rules.acts import ANY_ORDER, COUPLED_BANKER, UNCOUPLED_BANKER, Act
from bcs.rules.effects._check_ins import follow_new_number
from bcs.rules.effects.items import (
    LATEST,
    affirmed,
    begun_by,
    renewed,
    stamp,
    superseded,
    voided_for,
    without,
)
from bcs.rules.events import AT_DESTINATION, Event, Message, OrderCancelled
from bcs.rules.state import DeliveredOrder, Item, State
from bcs.rules.subjects import SAME_RUN, predates, train_of, unless_newer
from bcs.rules.values import same, surely_after

T = TypeVar("T", bound=Item)


def request(state: State, message: Message, subject: Item | None) -> State:
    known, new = subjects.own_order_request(state, message), begun_by(message, Item)
    if known and known.former_trains:
        new = replace(new, train=known.train, former_trains=known.former_trains)
    if message.variant == COUPLED_BANKER:  # it has no uncoupled one, after all
        kept = (
            each
            for each in state.orders_delivered
            if each.variant != UNCOUPLED_BANKER or not _is_over(each, message)
        )
        state = replace(state, orders_delivered=tuple(kept))
    return replace(state, orders_requested=superseded(state.orders_requested, known, new, message))


def deliver(state: State, message: Message, subject: Item | None) -> State:
    requested = state.orders_requested
    if subject is None or subject.act == Act.GANG_OUT:  # the sender's own, which nobody asks for
        requested = without(
            requested, unless_newer(subjects.own_order_request(state, message), message)
        )
        subject = begun_by(message, Item)
    delivered = DeliveredOrder(
        **{each.name: getattr(subject, each.name) for each in fields(Item)},
        deliverer=message.sender,
        order=message.values.get("order", ""),
        delivered_at=stamp(message.at),
    )
    recent = (each for each in state.orders_delivered if message.at - each.delivered_at < SAME_RUN)
    return replace(
        state, orders_requested=without(requested, subject), orders_delivered=(*recent, delivered)
    )


def withdraw(state: State, message: Message, subject: Item | None) -> State:
    """The wording names only the train, so it takes back all that its sender asked for it.

    With nothing open, it can only mean what was delivered, such as the order about a banker.
    """

    def kept(items: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(
            it for it in items if it.station != message.sender or not _is_over(it, message)
        )

    if isinstance(subject, DeliveredOrder) and not message.recorded:
        return replace(state, orders_delivered=kept(state.orders_delivered))
    return replace(state, orders_requested=kept(state.orders_requested))


def forget_delivered(state: State, departure: Message) -> State:
    kept = (each for each in state.orders_delivered if not _is_over(each, departure))
    return replace(state, orders_delivered=tuple(kept))


def not_delivered(state: State, message: Message, subject: Item | None) -> State:
    """It names no order, so each that the sender gave this train is open again."""
    train = train_of(message)

    def is_meant(request: Item) -> bool:
        return request.station == message.receiver and request.concerns(train)

    given = [
        each
        for each in state.orders_delivered
        if each.deliverer == message.sender and each.concerns(train)
    ]
    state = _reopened(state, given, message)
    requested = tuple(
        affirmed(each, message.at) if is_meant(each) else each for each in state.orders_requested
    )
    if not given and not any(map(is_meant, requested)):  # asked for by telephone, perhaps
        asked = replace(message, act=Act.ORDER_REQUESTED, variant=ANY_ORDER)
        owed = begun_by(asked, Item, station=message.receiver, reported_by=message.sender)
        requested += (affirmed(owed, message.at),)
    return replace(state, orders_requested=requested)


def cancel(state: State, event: OrderCancelled) -> State:
    given = [
        each
        for each in state.orders_delivered
        if each.deliverer == event.sender
        and each.concerns(event.train)
        and same("order", each.order, event.order)
    ]
    return _reopened(state, given, event)


def _reopened(state: State, given: list[DeliveredOrder], event: Event) -> State:
    requests = (
        affirmed(Item(**{each.name: getattr(order, each.name) for each in fields(Item)}), event.at)
        for order in given
        if order.act == Act.ORDER_REQUESTED
    )
    return replace(
        state,
        orders_requested=(*state.orders_requested, *requests),
        orders_delivered=tuple(each for each in state.orders_delivered if each not in given),
    )


def _is_over(order: Item, message: Message) -> bool:
    """Whether the order is for this message's train, and not for a later one of that number."""
    if isinstance(order, DeliveredOrder) and surely_after(order.delivered_at, message.at):
        return False
    return order.concerns(subjects.mover_of(message)) and not predates(message, order)


def renumber(state: State, message: Message, subject: Item | None) -> State:
    renumberings = renewed(state.renumberings, begun_by(message, Item), message, LATEST)
    if AT_DESTINATION not in message.marks:
        state = replace(state, permissions=voided_for(state.permissions, train_of(message)))
    return follow_new_number(replace(state, renumberings=renumberings), message)


def follow_renumberings(state: State) -> State:
    """A hold applies under both numbers, whether it began before the change or after it."""
    if not state.renumberings:
        return state

    def followed(item: T) -> T:
        for change in sorted(state.renumberings, key=lambda each: each.since):
            new = change.values.get("other_train", "")
            is_recent = item.since - change.since < SAME_RUN
            if not (new and is_recent) or item.concerns(change.train) == item.concerns(new):
                continue
            if item.concerns(new):
                item = replace(item, former_trains=(*item.former_trains, change.train))
            else:
                former, values = (*item.former_trains, item.train), {**item.values, "train": new}
                item = replace(item, train=new, values=values, former_trains=former)
        return item

    dangers = tuple(followed(it) if it.act == Act.STOP_TRAIN else it for it in state.dangers)
    permissions = state.permissions
    for stopped in (each for each in dangers if each.act == Act.STOP_TRAIN):
        for number in (stopped.train, *stopped.former_trains):
            permissions = voided_for(permissions, number)
    return replace(
        state,
        permissions=permissions,
        orders_requested=tuple(map(followed, state.orders_requested)),
        orders_delivered=tuple(map(followed, state.orders_delivered)),
        dangers=dangers,
        calls=tuple(followed(it) if it.act == Act.ORDER_DICTATED else it for it in state.calls),
    )
