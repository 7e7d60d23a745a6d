"""Effects of the messages that restrict the line, and of those that end a restriction."""

from dataclasses import replace

from bcs.rules import subjects
from bcs.rules.acts import SLOW_ORDER_FIELDS, Act
from bcs.rules.effects import orders
from bcs.rules.effects.items import (
    begun_by,
    renewed,
    restated,
    superseded,
    swapped,
    voided,
    without,
)
from bcs.rules.events import Message
from bcs.rules.state import Item, State
from bcs.rules.values import difference

request_order, deliver_order, withdraw_orders = orders.request, orders.deliver, orders.withdraw


def none(state: State, message: Message, subject: Item | None) -> State:
    return state


def note_bulletin(state: State, message: Message, subject: Item | None) -> State:
    last = subjects.find(state.last_bulletins, message.sender)
    if last and last.since > message.at:
        return state
    new = begun_by(message, Item, train="", values={})
    return replace(state, last_bulletins=renewed(state.last_bulletins, new, message))


def close(state: State, message: Message, subject: Item | None) -> State:
    """Every closure counts. With dangers on both sides of the border, each station ends it."""
    closures = state.closures
    for known in closures:
        is_planned = known.act == message.act == Act.PLANNED_CLOSURE
        is_own = is_planned and known.station == message.sender
        if is_own and not difference(known.values, message.values, ("order",)):
            closures = swapped(closures, known, restated(known, message))
            break
    else:
        for owner in message.sides or [message.sender]:
            reporter = "" if owner == message.sender else message.sender
            closures += (begun_by(message, Item, station=owner, reported_by=reporter),)
    return replace(state, closures=closures, permissions=voided(state.permissions))


def close_as_told(state: State, message: Message, subject: Item | None) -> State:
    """News that this very line is closed went past BCS, and was believed."""
    return close(state, replace(message, act=Act.UNPLANNED_CLOSURE), None)


def reopen(state: State, message: Message, subject: Item | None) -> State:
    """Even an end that conflicts, and so ends nothing, leaves its slow order behind."""
    if all(name in message.values for name in SLOW_ORDER_FIELDS):
        values = {name: message.values[name] for name in SLOW_ORDER_FIELDS}
        state = slow_down(state, replace(message, act=Act.SLOW_ORDER, values=values), None)
    if message.conflict:
        return state
    return replace(state, closures=without(state.closures, subject))


def slow_down(state: State, message: Message, subject: Item | None) -> State:
    """It takes the place of the sender's like one only if both begin together, or have begun."""
    new = begun_by(message, Item)
    replaced = (
        each
        for each in subjects.like_slow_orders(state, message)
        if each.station == message.sender
        and len({max(subjects.begins_at(it), message.at) for it in (each, new)}) == 1
    )
    slow_orders = superseded(state.slow_orders, next(replaced, None), new, message)
    return replace(state, slow_orders=slow_orders)


def lift_slow_order(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, slow_orders=without(state.slow_orders, subject))


def send_gang_out(state: State, message: Message, subject: Item | None) -> State:
    """The new gang has been warned of no train, so its station's confirmations lapse."""
    known = subjects.gang(state, message)
    own = known if known and known.station == message.sender else None
    gangs = superseded(state.gangs, own, begun_by(message, Item), message)
    advices = tuple(
        replace(each, confirmed_by=tuple(by for by in each.confirmed_by if by != message.sender))
        for each in state.pre_advices
    )
    return replace(state, gangs=gangs, pre_advices=advices)


def bring_gang_back(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, gangs=without(state.gangs, subject))


def fail_crossing(state: State, message: Message, subject: Item | None) -> State:
    known = subjects.failed_crossing(state, message)
    own = known if known and known.station == message.sender else None
    failed = superseded(state.failed_crossings, own, begun_by(message, Item), message)
    return replace(state, failed_crossings=failed)


def restore_crossing(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, failed_crossings=without(state.failed_crossings, subject))


def fail_block(state: State, message: Message, subject: Item | None) -> State:
    """A train with a permission may be out already, with its departure still to be reported."""
    return replace(
        state,
        block_failure=restated(state.block_failure or begun_by(message, Item), message),
        permissions=tuple(replace(each, needs_arrival_report=True) for each in state.permissions),
        movements=tuple(replace(each, needs_arrival_report=True) for each in state.movements),
    )


def restore_block(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, block_failure=None)


def switch_voltage(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Item, train="")
    return replace(state, single_voltage=renewed(state.single_voltage, new, message))


def restore_voltage(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, single_voltage=without(state.single_voltage, subject))


def switch_power_off(state: State, message: Message, subject: Item | None) -> State:
    find = subjects.power_off if message.act == Act.POWER_OFF else subjects.station_power_off
    known, new = find(state, message), begun_by(message, Item)
    return replace(state, power_off=superseded(state.power_off, known, new, message))


def switch_power_on(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, power_off=without(state.power_off, subject))


def begin_break(state: State, message: Message, subject: Item | None) -> State:
    new, known = (
        begun_by(message, Item, train=""),
        subjects.find(state.service_breaks, message.sender),
    )
    if (
        known
        and message.version > 1
        and subjects.begins_at(known) <= message.at < subjects.begins_at(new)
    ):
        new = replace(new, values=known.values)  # a record of a later one does not end this one
    return replace(state, service_breaks=renewed(state.service_breaks, new, message))


def resume_service(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, service_breaks=without(state.service_breaks, subject))
