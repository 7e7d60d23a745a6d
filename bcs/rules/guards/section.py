"""Guards on whether anything may enter the section now."""

from bcs.rules.acts import Act
from bcs.rules.events import Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.state import Movement, Permission, Run
from bcs.rules.subjects import find, own_request
from bcs.rules.values import instant, minutes, same_train


def _awaited(case: Case, movement: Movement) -> bool:
    """Whether a conditional offer names this movement, and its arrival will free the section."""
    return (
        case.message.act in {Act.REQUEST_CONDITIONAL, Act.GRANT_CONDITIONAL}
        and same_train(movement.train, case.message.values.get("after_train", ""))
        and not same_train(movement.train, case.train)
        and not (movement.banker or movement.irregular)
    )


def no_train_on_the_line(case: Case) -> Refusal | None:
    for movement in case.state.movements:
        if not _awaited(case, movement):
            code = "section_occupied" if movement.arrival is None else "banker_on_line"
            return refuse(code, train=movement.train, station=movement.station)
    return None


def no_other_permission(case: Case) -> Refusal | None:
    for permission in case.state.permissions:
        if permission is not case.subject:
            code = "revocation_unacknowledged" if permission.revocation else "section_reserved"
            return refuse(code, train=permission.train, station=permission.station)
    return None


def no_shunting(case: Case) -> Refusal | None:
    for shunting in case.state.shunting:
        return refuse("section_shunting", station=shunting.station)
    return None


def line_is_open(case: Case) -> Refusal | None:
    for closure in case.state.closures:
        began = instant(closure.values, "time") or closure.since
        return refuse("line_closed", station=closure.station, time=began)
    return None


def line_is_open_unless_trip(case: Case) -> Refusal | None:
    return None if isinstance(case.subject, Run) and case.subject.trip else line_is_open(case)


def neighbour_on_duty(case: Case) -> Refusal | None:
    if case.message.receiver_on_duty or case.message.recorded:
        return None
    return refuse("neighbour_off_duty", station=case.message.receiver)


def no_service_break(case: Case) -> Refusal | None:
    for service_break in case.state.service_breaks:
        return refuse("service_break", station=service_break.station)
    return None


def state_is_confirmed(case: Case) -> Refusal | None:
    doubt = case.state.unconfirmed
    if doubt is None or case.message.recorded:
        return None
    sender = case.message.sender
    late = sender if sender in doubt.waiting_for else case.message.receiver
    return refuse("state_unconfirmed", station=late)


def voltage_is_normal(case: Case) -> Refusal | None:
    for switched in case.state.single_voltage:
        return refuse("single_voltage", station=switched.station, train=case.train)
    return None


def written_orders_delivered(case: Case) -> Refusal | None:
    for order in case.state.orders_requested:
        if same_train(order.train, case.train):
            return refuse("order_not_delivered", train=case.train, station=order.station)
    return None


def gangs_are_warned(case: Case) -> Refusal | None:
    advice = find(case.state.pre_advices, case.origin, case.train)
    valid = minutes(case.line.advice_valid_minutes)
    if advice and abs(case.message.at - (instant(advice.values, "time") or advice.since)) > valid:
        advice = None  # a number comes back every day, and people expect a train at the time named
    for gang in case.state.gangs:
        if advice is None:
            return refuse("pre_advice_needed", train=case.train, station=gang.station)
        if gang.station not in advice.confirmed_by:
            return refuse("pre_advice_unconfirmed", train=case.train, station=gang.station)
    return None


FREE = (no_train_on_the_line, no_shunting, no_other_permission)
NOTHING_HOLDS_THE_TRAIN = (voltage_is_normal, written_orders_delivered, gangs_are_warned)


def permitted_or_protected(case: Case) -> Refusal | None:
    """A departure needs a permission, unless working equipment shuts out opposing moves."""
    if isinstance(case.subject, Permission):
        return None
    protected = case.line.opposing_move_protection and not case.state.block_failure
    if not protected or own_request(case.state, case.message):  # who has asked awaits the answer
        return refuse("no_permission", train=case.train, station=case.message.receiver)
    guards = (state_is_confirmed, neighbour_on_duty, no_service_break, *NOTHING_HOLDS_THE_TRAIN)
    return next(filter(None, (guard(case) for guard in guards)), None)
