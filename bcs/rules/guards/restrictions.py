"""Guards on beginning and ending whatever restricts the line."""

from collections.abc import Mapping

from bcs.rules.acts import Act
from bcs.rules.events import Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.subjects import begins_at, find, predates
from bcs.rules.values import instant, moment_named, same, whole_minute

_NOTHING_TO_END: Mapping[Act, str] = {
    Act.SHUNTING_ENDED: "no_shunting",
    Act.PLANNED_CLOSURE_ENDED: "no_such_closure",
    Act.UNPLANNED_CLOSURE_ENDED: "no_such_closure",
    Act.SLOW_ORDER_LIFTED: "no_such_slow_order",
    Act.GANG_BACK: "no_such_gang",
    Act.BLOCK_RESTORED: "block_not_failed",
    Act.NORMAL_VOLTAGE: "voltage_not_switched",
    Act.POWER_ON: "power_not_off",
    Act.CROSSING_RESTORED: "no_failed_crossing",
    Act.SERVICE_RESUMED: "no_service_break",
    Act.SIGNAL_RESTORED: "no_such_fault",
    Act.FAULT_MENDED: "no_such_fault",
}


def is_in_force(case: Case) -> Refusal | None:
    return None if case.subject else refuse(_NOTHING_TO_END[case.message.act])


def ended_by_who_began_it(case: Case) -> Refusal | None:
    if case.subject and case.subject.station != case.message.sender:
        return refuse("not_yours_to_end", station=case.subject.station)
    return None


def block_restored_by_its_reporter(case: Case) -> Refusal | None:
    return ended_by_who_began_it(case) if case.line.block_restored_by_reporter else None


def voltage_restored_by_its_station(case: Case) -> Refusal | None:
    """Without a track no train depends on it, and a power dispatcher may report either change."""
    return ended_by_who_began_it(case) if case.line.has_track else None


def no_work_vehicle_out(case: Case) -> Refusal | None:
    for movement in case.state.movements:
        if movement.assists:
            return refuse("assistant_out", train=movement.assists, station=movement.station)
        if movement.trip or movement.work_vehicle:
            return refuse("work_vehicle_out", train=movement.train, station=movement.destination)
    return None


def closure_ends_after_it_began(case: Case) -> Refusal | None:
    closure, ended = case.subject, instant(case.message.values, "time")
    if closure is None or ended is None:
        return None
    began = min(begins_at(closure), whole_minute(closure.since))  # it holds trains back at once
    return refuse("times_out_of_order", start_time=began, end_time=ended) if ended < began else None


def record_is_not_of_a_coming_one(case: Case) -> Refusal | None:
    """The slow order that it lifted may still be unrecorded."""
    order, message = case.subject, case.message
    start = moment_named(order.values, case.line.zone) if order else None
    if message.recorded and order and start and start > message.at:
        return refuse("recorded_out_of_order", time=start)
    return None


def closure_not_yet_begun(case: Case) -> Refusal | None:
    order = case.message.values.get("order", "")
    for closure in case.state.closures:
        if closure.act == Act.PLANNED_CLOSURE and same("order", closure.values["order"], order):
            return refuse("closure_already_begun", order=order, station=closure.station)
    return None


def break_not_yet_begun(case: Case) -> Refusal | None:
    """One that is only announced may be announced for another time."""
    known = find(case.state.service_breaks, case.message.sender)
    if known and (begins_at(known) <= case.message.at or "time" not in case.message.values):
        return refuse("service_break", station=case.message.sender)
    return None


def order_was_requested(case: Case) -> Refusal | None:
    if case.subject:
        return None
    message = case.message
    asker = message.sender if message.act == Act.ORDER_WITHDRAWN else message.receiver
    return refuse("no_order_requested", train=case.train, station=asker)


def not_older_than_its_subject(case: Case) -> Refusal | None:
    """Yesterday's arrival, recorded today, must not free the section of today's train."""
    if case.subject and predates(case.message, case.subject):
        return refuse("recorded_out_of_order", time=case.subject.affirmed_at or case.subject.since)
    return None
