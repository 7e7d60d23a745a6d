"""Closures, and whatever else is in force from its beginning to its end."""

from collections.abc import Mapping

from bcs.rules import subjects
from bcs.rules._rows.rule import DONE, OWN_END, TRACK, Rule
from bcs.rules.acts import Act
from bcs.rules.effects import orders as order
from bcs.rules.effects import restrictions as restrict
from bcs.rules.guards import hazards, restrictions, runs, section

_CLOSURE_ENDED = Rule(
    restrict.reopen,
    subjects.closure,
    (*TRACK, *DONE),
    (
        *OWN_END,
        restrictions.closure_ends_after_it_began,
        hazards.no_danger,
        hazards.no_train_in_trouble,
        restrictions.no_work_vehicle_out,
        section.state_is_confirmed,
    ),
)


ROWS: Mapping[Act, Rule] = {
    # Closures
    Act.PLANNED_CLOSURE: Rule(
        restrict.close,
        wording=(*TRACK, *DONE),
        guards=(restrictions.closure_not_yet_begun, *section.FREE),
    ),
    Act.PLANNED_CLOSURE_ENDED: _CLOSURE_ENDED,
    Act.UNPLANNED_CLOSURE: Rule(restrict.close, wording=TRACK),
    Act.UNPLANNED_CLOSURE_ENDED: _CLOSURE_ENDED,
    # Other restrictions
    Act.BLOCK_FAILED: Rule(restrict.fail_block, wording=TRACK),
    Act.BLOCK_RESTORED: Rule(
        restrict.restore_block,
        subjects.block_failure,
        (*TRACK, *DONE),
        (restrictions.is_in_force, restrictions.block_restored_by_its_reporter),
        releases=True,
    ),
    Act.SLOW_ORDER: Rule(restrict.slow_down),
    Act.SLOW_ORDER_LIFTED: Rule(
        restrict.lift_slow_order,
        subjects.slow_order,
        DONE,
        (*OWN_END, restrictions.record_is_not_of_a_coming_one),
        releases=True,
    ),
    Act.GANG_OUT: Rule(restrict.send_gang_out, wording=TRACK),
    Act.GANG_BACK: Rule(restrict.bring_gang_back, subjects.gang, TRACK, OWN_END, releases=True),
    Act.ORDER_REQUESTED: Rule(order.request),
    Act.ORDER_DELIVERED: Rule(
        order.deliver,
        subjects.reason_for_order,
        guards=(restrictions.order_was_requested, runs.warning_is_not_used_up),
        releases=True,
    ),
    Act.ORDER_NOT_DELIVERED: Rule(order.not_delivered),
    Act.ORDER_WITHDRAWN: Rule(
        order.withdraw,
        subjects.any_own_order_request,
        guards=(restrictions.order_was_requested,),
        releases=True,
    ),
    Act.CROSSING_FAILED: Rule(restrict.fail_crossing, wording=TRACK),
    Act.CROSSING_RESTORED: Rule(
        restrict.restore_crossing,
        subjects.failed_crossing,
        (*TRACK, *DONE),
        OWN_END,
        releases=True,
    ),
    Act.SINGLE_VOLTAGE: Rule(restrict.switch_voltage),
    Act.NORMAL_VOLTAGE: Rule(
        restrict.restore_voltage,
        subjects.single_voltage,
        DONE,
        (restrictions.is_in_force, restrictions.voltage_restored_by_its_station),
        releases=True,
    ),
    Act.POWER_OFF: Rule(restrict.switch_power_off),
    Act.POWER_ON: Rule(
        restrict.switch_power_on,
        subjects.power_off,
        DONE,
        (restrictions.is_in_force,),
        releases=True,
    ),
    Act.STATION_POWER_OFF: Rule(restrict.switch_power_off),
    Act.STATION_POWER_ON: Rule(
        restrict.switch_power_on, subjects.station_power_off, DONE, releases=True
    ),
    Act.SERVICE_BREAK: Rule(
        restrict.begin_break,
        guards=(restrictions.break_not_yet_begun, section.free_when_the_break_begins),
    ),
    Act.SERVICE_RESUMED: Rule(
        restrict.resume_service, subjects.service_break, DONE, OWN_END, releases=True
    ),
}
