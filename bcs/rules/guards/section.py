"""Guards on whether anything may enter the section now."""

from datetime import datetime

from bcs.rules.acts import UNWARNED, Act, Mover
from bcs.rules.events import Refusal
from bcs.rules.guards.case import Case, first_refusal, refuse
from bcs.rules.state import Item, Movement, Permission, Run, State
from bcs.rules.subjects import banker_order, begins_at, find, own_request, troubles_of
from bcs.rules.values import difference, instant, minutes, same_train, whole_minute


def _awaited(case: Case, movement: Movement) -> bool:
    """Whether a conditional offer names this movement, and its arrival will free the section."""
    return (
        case.message.act in {Act.REQUEST_CONDITIONAL, Act.GRANT_CONDITIONAL}
        and same_train(movement.train, case.message.values.get("after_train", ""))
        and not same_train(movement.train, case.train)
        and not (movement.banker or movement.irregular or troubles_of(case.state, movement.train))
    )


def _is_trip(case: Case) -> bool:
    if case.message.act == Act.DEPARTED:
        return isinstance(case.subject, Run) and case.subject.trip
    return case.message.act in {Act.REQUEST_TRIP, Act.GRANT_TRIP}


def _assisted(case: Case, movement: Movement) -> bool:
    """Whether this message sends help to that train. A trip needs a number of its own for it."""
    is_own_trip = _is_trip(case) and not same_train(movement.train, case.train)
    brings_help = case.message.mover is Mover.ASSISTANT or is_own_trip
    return brings_help and bool(troubles_of(case.state, movement.train))


def no_train_on_the_line(case: Case) -> Refusal | None:
    for movement in case.state.movements:
        if _awaited(case, movement) or _assisted(case, movement):
            continue
        if movement.assists:
            return refuse("assistant_out", train=movement.assists, station=movement.station)
        if movement.either_way:
            return refuse("train_on_line", train=movement.train)
        code = "section_occupied" if movement.arrival is None else "banker_on_line"
        return refuse(code, train=movement.train, station=movement.station)
    return None


def no_other_permission(case: Case) -> Refusal | None:
    for permission in case.state.permissions:
        if permission is case.subject:
            continue
        if permission.assists:
            return refuse("assistance_agreed", train=permission.assists, station=permission.station)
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
        return refuse("line_closed", station=closure.reported_by or closure.station, time=began)
    return None


def line_is_open_unless_trip(case: Case) -> Refusal | None:
    return None if _is_trip(case) else line_is_open(case)


def neighbour_on_duty(case: Case) -> Refusal | None:
    if case.message.receiver_on_duty or case.message.recorded:
        return None
    return refuse("neighbour_off_duty", station=case.message.receiver)


def breaks_begun(state: State, at: datetime) -> list[Item]:
    return [each for each in state.service_breaks if begins_at(each) <= at]


def no_service_break(case: Case) -> Refusal | None:
    for service_break in breaks_begun(case.state, case.message.at):
        return refuse("service_break", station=service_break.station)
    return None


def doubt_about(state: State, sender: str = "", message_id: str = "") -> Refusal | None:
    """Why the state may not be true. A form casts no doubt on the very message that it bears."""
    if doubt := state.unconfirmed:
        late = sender if sender in doubt.waiting_for else doubt.waiting_for[0]
        return refuse("state_unconfirmed", station=late)
    if (correction := state.correction) and correction.trains:
        return refuse("train_claimed", train=correction.trains[0], station=correction.station)
    for form in state.forms:
        if form.values["id"] != message_id:
            return refuse("form_not_recorded", station=form.station, number=form.values["number"])
    return None


def state_is_confirmed(case: Case) -> Refusal | None:
    message = case.message
    return None if message.recorded else doubt_about(case.state, message.sender, message.id)


def voltage_is_normal(case: Case) -> Refusal | None:
    for switched in case.state.single_voltage:
        return refuse("single_voltage", station=switched.station, train=case.train)
    return None


def written_orders_delivered(case: Case) -> Refusal | None:
    for order in case.state.orders_requested:
        if order.concerns(case.train) and order.reported_by:
            return refuse("order_not_given", train=case.train, station=order.reported_by)
        if order.concerns(case.train):
            return refuse("order_not_delivered", train=case.train, station=order.station)
    return None


def known_banker_is_named(case: Case) -> Refusal | None:
    named = isinstance(case.subject, Run) and (case.subject.banker or case.subject.trip)
    if not named and banker_order(case.state, case.message):
        return refuse("banker_not_named", train=case.train)
    return None


def _driver_was_told(case: Case, gang: Item) -> bool:
    """A written order about this gang stands in for the warning that it could not be given."""
    return any(
        order.variant == UNWARNED
        and order.deliverer == case.origin  # only there can the driver be given it
        and order.concerns(case.train)
        and not difference(order.values, gang.values, ("km",))
        and abs(case.message.at - order.delivered_at) <= minutes(case.line.advice_valid_minutes)
        for order in case.state.orders_delivered
    )


def gangs_are_warned(case: Case) -> Refusal | None:
    gangs = [each for each in case.state.gangs if not _driver_was_told(case, each)]
    if not gangs:
        return None
    advice = find(case.state.pre_advices, case.origin, case.train)
    # A number comes back every day, and people expect a train at the time named.
    valid = minutes(case.line.advice_valid_minutes)
    if advice is None or abs(case.message.at - begins_at(advice)) > valid:
        return refuse("pre_advice_needed", train=case.train, station=gangs[0].station)
    for gang in gangs:
        if gang.station not in advice.confirmed_by:
            return refuse("pre_advice_unconfirmed", train=case.train, station=gang.station)
    earliest = begins_at(advice) - minutes(case.line.request_lead_minutes)
    if whole_minute(case.message.at) < whole_minute(earliest):
        expected = begins_at(advice)
        return refuse("before_advised_time", train=case.train, time=expected, from_time=earliest)
    return None


FREE = (no_train_on_the_line, no_shunting, no_other_permission)
NOTHING_HOLDS_THE_TRAIN = (voltage_is_normal, written_orders_delivered, gangs_are_warned)


def free_when_the_break_begins(case: Case) -> Refusal | None:
    """A break that is announced ahead does not stop the last train."""
    if (instant(case.message.values, "time") or case.message.at) > case.message.at:
        return None
    return first_refusal(FREE, case)


def permitted_or_protected(case: Case) -> Refusal | None:
    """A departure needs a permission, unless working equipment shuts out opposing moves."""
    if isinstance(case.subject, Permission):
        return None
    protected = case.line.opposing_move_protection and not case.state.block_failure
    if not protected or own_request(case.state, case.message):  # who has asked awaits the answer
        return refuse("no_permission", train=case.train, station=case.message.receiver)
    return None
