"""Effects of the messages that restrict the line, and of those that end a restriction."""

from dataclasses import replace

from bcs.rules import subjects
from bcs.rules.acts import SLOW_ORDER_FIELDS, Act
from bcs.rules.effects.items import begun_by, renewed, restated, superseded, voided, without
from bcs.rules.events import Message
from bcs.rules.state import Item, State
from bcs.rules.values import difference, same_train

ALIKE_CLOSURES = 4  # each report may have its own cause, but beyond this it is repetition


def none(state: State, message: Message, subject: Item | None) -> State:
    return state


def note_bulletin(state: State, message: Message, subject: Item | None) -> State:
    last = subjects.find(state.last_bulletins, message.sender)
    if last and last.since > message.at:
        return state
    new = begun_by(message, Item, train="", values={})
    return replace(state, last_bulletins=renewed(state.last_bulletins, new, message))


def close(state: State, message: Message, subject: Item | None) -> State:
    alike = [
        each
        for each in state.closures
        if (each.station, each.act) == (message.sender, message.act)
        and not difference(each.values, message.values, ("order", "track"))
    ]
    closures = state.closures
    if len(alike) < (1 if message.act == Act.PLANNED_CLOSURE else ALIKE_CLOSURES):
        closures = (*closures, begun_by(message, Item))
    else:
        closures = tuple(restated(it, message) if it is alike[-1] else it for it in closures)
    return replace(state, closures=closures, permissions=voided(state.permissions))


def reopen(state: State, message: Message, subject: Item | None) -> State:
    """Even an end that conflicts, and so ends nothing, leaves its slow order behind."""
    if all(name in message.values for name in SLOW_ORDER_FIELDS):
        values = {name: message.values[name] for name in SLOW_ORDER_FIELDS}
        state = slow_down(state, replace(message, act=Act.SLOW_ORDER, values=values), None)
    if message.conflict:
        return state
    return replace(state, closures=without(state.closures, subject))


def slow_down(state: State, message: Message, subject: Item | None) -> State:
    known, new = subjects.slow_order(state, message), begun_by(message, Item)
    return replace(state, slow_orders=superseded(state.slow_orders, known, new, message))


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


def request_order(state: State, message: Message, subject: Item | None) -> State:
    known, new = subjects.own_order_request(state, message), begun_by(message, Item)
    return replace(state, orders_requested=superseded(state.orders_requested, known, new, message))


def deliver_order(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, orders_requested=without(state.orders_requested, subject))


def withdraw_orders(state: State, message: Message, subject: Item | None) -> State:
    """The wording names only the train, so it takes back all that its sender asked for it."""
    kept = tuple(
        each
        for each in state.orders_requested
        if each.station != message.sender
        or not same_train(each.train, subjects.train_of(message))
        or subjects.predates(message, each)
    )
    return replace(state, orders_requested=kept)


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
    known, new = subjects.power_off(state, message), begun_by(message, Item)
    return replace(state, power_off=superseded(state.power_off, known, new, message))


def switch_power_on(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, power_off=without(state.power_off, subject))


def begin_break(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Item, train="")
    return replace(state, service_breaks=renewed(state.service_breaks, new, message))


def resume_service(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, service_breaks=without(state.service_breaks, subject))
