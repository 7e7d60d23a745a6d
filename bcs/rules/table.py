"""The rules, one row for each act.

Theory of operation
-------------------

A link's `State` lists what is open: requests, permissions, trains on the line, closures and so on.
Each of these *items* was begun by a journal entry, and stays until another entry ends it. Every
message type names an *act* (`acts.py`), and the row for that act in `RULES` says three things:

    subject   Which open item the message is about, if any.             subjects.py
    guards    What must be true for it to be accepted.                  guards/
    effect    The next state.                                           effects/

For a grant, the subject is the neighbour's request for that train. The guards want that request to
be open and the section free, and the effect replaces the request by a permission.

`engine.py` uses a row in two steps. `decide` runs the guards once, when the message is sent, and
the first that fails gives the refusal. `apply` runs the effect then, and again whenever the journal
is replayed. So an effect reads no settings, clock or history: what it needs of those, `decide`
stores with the entry as *marks* (`marks.py`). To change what an effect does to stored entries,
raise `RULES_VERSION` and keep the old row, as `version1.py` does.

A message can be stored although a guard fails: an emergency always is, a recorded message has
happened already, and an operator may insist on a report. The entry is then flagged as a *conflict*.
A conflict may restrict the line but never free it, which `releases` and `in_conflict` see to.

A message to a party without a desk, such as a driver, also opens a *call*, which stays open until
the party reads it back correctly or the operator gives up. What such a message restricts belongs in
`effect`, and what it frees in `when_read_back`.

Everything else is derived. The headline and the reminders are functions of the state, and an offer
is a message that has been tried against `decide`. `tests/safety/` searches every state that this
table can reach.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from bcs.rules import _parties as whom
from bcs.rules import subjects
from bcs.rules.acts import PLAN_NEWS, Act, acts_where
from bcs.rules.effects import _check_ins as crew
from bcs.rules.effects import _parties as party
from bcs.rules.effects import hazards as hazard
from bcs.rules.effects import orders as order
from bcs.rules.effects import restrictions as restrict
from bcs.rules.effects import runs as move
from bcs.rules.events import Message
from bcs.rules.guards import _parties as parties
from bcs.rules.guards import hazards, restrictions, runs, section, wording
from bcs.rules.guards.case import Guard
from bcs.rules.state import Item, State

Effect = Callable[[State, Message, Item | None], State]


@dataclass(frozen=True, slots=True)
class Rule:
    effect: Effect = restrict.none
    subject: Callable[[State, Message], Item | None] = subjects.nothing
    wording: tuple[Guard, ...] = ()  # on the message itself, checked first
    guards: tuple[Guard, ...] = ()  # on the state; the first that fails gives the reason
    releases: bool = False  # eases the state, so has no effect when it conflicts with it
    in_conflict: Effect | None = None  # what it does then, in place of `effect`
    always_stored: bool = False  # what would refuse it only flags it
    repeated: "Rule | None" = None  # applies instead, whenever its own subject is found
    # For a message to a party. Each is given that message, and its subject if that is still there.
    when_read_back: Effect | None = None
    when_given_up: Effect | None = None


_TRACK = (wording.link_has_track,)
_DONE = (wording.not_in_the_future,)
_STAFFED = (section.neighbour_on_duty, section.no_service_break)
_FREE_AND_OPEN = (hazards.no_danger, section.line_is_open, *section.FREE)
_FREE_IF_CLOSED = (hazards.no_danger, *section.FREE)  # for what may enter a closure
# Whatever would refuse a grant also holds a train that has one.
_NOT_HELD = (section.state_is_confirmed, *_STAFFED, *section.NOTHING_HOLDS_THE_TRAIN)

_CREW = (parties.has_checked_in, parties.is_reported_ready, parties.dictation_is_read_back)
_WITNESSED = (parties.witness_is_a_third_party, parties.witness_is_named)

_ASK = (
    runs.not_yet_requested,
    runs.room_for_a_request,
    *_STAFFED,
    section.gangs_are_warned,
    parties.is_reported_ready,
)
_ANSWER = (runs.request_is_open, runs.reply_matches_request)
_ARRIVAL = (
    runs.train_is_on_the_line,
    runs.not_yet_arrived,
    runs.sender_is_the_destination,
    hazards.train_is_complete,
)
_TAKE_BACK = (runs.not_yet_departed, runs.permission_is_senders_to_take_back)
_OWN_END = (restrictions.is_in_force, restrictions.ended_by_who_began_it)

_REQUEST = Rule(
    move.request,
    wording=(*_TRACK, wording.not_asked_too_early),
    guards=(*_FREE_AND_OPEN, *_ASK, section.known_banker_is_named),
)
_GRANT = Rule(
    move.grant,
    subjects.their_request,
    _TRACK,
    (*_ANSWER, *_FREE_AND_OPEN, *_NOT_HELD, section.known_banker_is_named, *_CREW),
)
_CLOSURE_ENDED = Rule(
    restrict.reopen,
    subjects.closure,
    (*_TRACK, *_DONE),
    (
        *_OWN_END,
        restrictions.closure_ends_after_it_began,
        hazards.no_danger,
        hazards.no_train_in_trouble,
        restrictions.no_work_vehicle_out,
        section.state_is_confirmed,
    ),
)
_CLOSING_A_CALL = Rule(party.close_call, whom.call, guards=(parties.call_is_open,), releases=True)
_FAULT_ENDED = Rule(party.mend_fault, whom.fault, _DONE, _OWN_END, releases=True)

RULES: Mapping[Act, Rule] = {
    # Notices
    Act.NOTICE: Rule(),
    Act.FREE_TEXT: Rule(),
    Act.DELAY: Rule(),
    **dict.fromkeys(PLAN_NEWS, Rule()),
    Act.BULLETIN: Rule(restrict.note_bulletin),
    Act.RENUMBERED: Rule(order.renumber),
    Act.CLOSED_ELSEWHERE: Rule(
        wording=(wording.names_another_line,), in_conflict=restrict.close_as_told
    ),
    Act.REOPENED_ELSEWHERE: Rule(wording=(wording.names_another_line,)),
    # Dangers
    Act.EMERGENCY: Rule(hazard.warn),
    Act.STOP_TRAIN: Rule(hazard.warn),
    Act.STATION_INCIDENT: Rule(hazard.warn),
    Act.DANGER_OVER: Rule(
        hazard.end_dangers,
        subjects.own_danger,
        _DONE,
        (hazards.danger_ends_after_it_began,),
        releases=True,
        always_stored=True,
    ),
    # Asking
    Act.REQUEST: _REQUEST,
    Act.REQUEST_BANKER: replace(_REQUEST, guards=(*_FREE_AND_OPEN, *_ASK)),
    Act.REQUEST_TRIP: Rule(
        move.request,
        wording=(*_REQUEST.wording, wording.ends_after_it_begins, wording.position_on_the_line),
        guards=(*_FREE_IF_CLOSED, *_ASK),
    ),
    Act.REQUEST_CONDITIONAL: Rule(
        move.request,
        wording=(*_REQUEST.wording, wording.conditional_acceptance_in_use),
        guards=(runs.awaited_train_is_running, runs.awaited_train_runs_that_way, *_REQUEST.guards),
    ),
    Act.REQUEST_SHUNTING: Rule(
        move.request_shunting,
        wording=(
            *_TRACK,
            wording.ends_after_it_begins,
            wording.time_has_not_passed,
            wording.position_on_the_line,
            wording.stops_at_the_border,
        ),
        guards=(*_FREE_AND_OPEN, runs.shunting_not_yet_requested, *_STAFFED),
    ),
    # Answering
    Act.GRANT: replace(_GRANT, guards=(*_GRANT.guards, *_WITNESSED)),
    Act.GRANT_BANKER: replace(
        _GRANT, guards=(*_ANSWER, *_FREE_AND_OPEN, *_NOT_HELD, *_CREW, *_WITNESSED)
    ),
    Act.GRANT_TRIP: Rule(
        move.grant,
        subjects.their_request,
        _TRACK,
        (*_ANSWER, *_FREE_IF_CLOSED, *_NOT_HELD, *_CREW, *_WITNESSED),
    ),
    Act.GRANT_CONDITIONAL: Rule(
        move.grant,
        subjects.their_request,
        (*_TRACK, wording.conditional_acceptance_in_use),
        (*_GRANT.guards, runs.awaited_train_runs_that_way, *_WITNESSED),
    ),
    Act.GRANT_SHUNTING: Rule(
        move.grant_shunting,
        subjects.their_shunting_request,
        (*_TRACK, wording.time_has_not_passed, wording.stops_at_the_border),
        (*_ANSWER, *_FREE_AND_OPEN, section.state_is_confirmed, *_STAFFED),
    ),
    Act.WAIT: Rule(move.wait, subjects.their_request, _TRACK, (runs.request_is_open,)),
    Act.WAIT_SHUNTING: Rule(
        move.wait, subjects.their_shunting_request, _TRACK, (runs.request_is_open,)
    ),
    # Taking back
    Act.WITHDRAW: Rule(
        move.withdraw, subjects.withdrawn_request, _TRACK, (runs.request_is_open,), releases=True
    ),
    Act.WITHDRAW_SHUNTING: Rule(
        move.withdraw, subjects.own_shunting_request, _TRACK, (runs.request_is_open,), releases=True
    ),
    Act.REVOKE: Rule(
        move.revoke,
        subjects.given_permission,
        _TRACK,
        (*_TAKE_BACK, runs.not_yet_revoked),
        releases=True,
        in_conflict=move.doubt_permission,
    ),
    Act.REVOKE_SHUNTING: Rule(
        move.revoke_shunting,
        subjects.their_shunting,
        _TRACK,
        (runs.shunting_is_senders_to_revoke,),
        releases=True,
    ),
    Act.NOT_DEPARTING: Rule(move.give_up_permission, subjects.own_permission, _TRACK),
    # The running signal, by which a station takes the section without asking
    Act.RUNNING_SIGNAL: Rule(
        move.grant,
        wording=(*_TRACK, wording.running_signal_in_use, wording.signalled_in_time),
        guards=(*_FREE_AND_OPEN, *_NOT_HELD, *_CREW),
    ),
    Act.RUNNING_SIGNAL_CANCELLED: Rule(
        move.drop_permission,
        subjects.given_permission,
        _TRACK,
        _TAKE_BACK,
        releases=True,
        in_conflict=move.doubt_permission,
    ),
    # Running
    Act.PRE_ADVICE: Rule(move.pre_advise, wording=(*_TRACK, wording.pre_advised_in_time)),
    Act.PRE_ADVICE_CONFIRMED: Rule(
        move.confirm_pre_advice,
        subjects.pre_advice,
        _TRACK,
        (runs.pre_advice_was_given, runs.confirmation_can_be_placed, runs.warning_is_not_used_up),
        releases=True,
    ),
    Act.EXPECTED_DEPARTURE: Rule(move.expect_departure, subjects.own_permission),
    Act.DEPARTURE_TIME_VOID: Rule(move.void_departure_time),
    Act.DEPARTED: Rule(
        move.depart,
        subjects.own_permission,
        (*_TRACK, *_DONE),
        (
            runs.not_yet_departed,
            section.permitted_or_protected,
            runs.permission_not_revoked,
            hazards.no_danger,
            runs.permission_not_void,
            runs.condition_is_met,
            runs.running_signal_still_valid,
            runs.not_before_its_permission,
            section.line_is_open_unless_trip,
            *section.FREE,
            *_NOT_HELD,
            section.known_banker_is_named,
            *_CREW,
        ),
        repeated=Rule(
            move.correct_departure,
            subjects.departure_to_correct,
            _DONE,
            (runs.not_before_its_permission, runs.is_about_the_same_run),
        ),
    ),
    Act.ARRIVED: Rule(move.arrive, subjects.incoming_movement, _TRACK, _ARRIVAL, releases=True),
    Act.BLOCK_CLEAR: Rule(
        move.arrive,
        subjects.incoming_movement,
        (*_TRACK, wording.line_has_block),
        (*_ARRIVAL, runs.block_proves_arrival),
        releases=True,
    ),
    Act.BANKER_RETURNED: Rule(
        move.return_banker,
        subjects.outgoing_movement,
        _TRACK,
        (runs.train_is_on_the_line, runs.sender_is_the_origin, runs.banker_follows_arrival),
        releases=True,
    ),
    Act.SET_BACK: Rule(
        move.set_back,
        subjects.outgoing_movement,
        _TRACK,
        (
            runs.train_is_on_the_line,
            runs.not_yet_arrived,
            runs.sender_is_the_origin,
            hazards.train_is_complete,
        ),
        releases=True,
    ),
    Act.NOT_ARRIVED: Rule(hazard.find_on_line, subjects.incoming_movement, _TRACK),
    Act.READ_BACK: Rule(
        move.read_back, subjects.their_arrival, _TRACK, (runs.arrival_was_reported,), releases=True
    ),
    Act.SHUNTING_ENDED: Rule(
        move.end_shunting, subjects.shunting, (*_TRACK, *_DONE), _OWN_END, releases=True
    ),
    # A train in trouble
    Act.TRAIN_STOPPED: Rule(hazard.stand, wording=_TRACK),
    Act.TRAIN_FAILED: Rule(hazard.fail, wording=_TRACK),
    Act.ASSISTANCE_NEEDED: Rule(hazard.fail, wording=_TRACK),
    Act.MOVING_AGAIN: Rule(
        hazard.move_on,
        subjects.standing,
        (*_TRACK, *_DONE),
        in_conflict=hazard.find_on_line,
    ),
    Act.SET_BACK_PROPOSED: Rule(hazard.find_on_line, wording=_TRACK),
    Act.TRAIN_INCOMPLETE: Rule(hazard.doubt_completeness, wording=_TRACK),
    Act.TRAIN_COMPLETE: Rule(
        hazard.confirm_completeness, subjects.incomplete, _TRACK, releases=True
    ),
    # One movement may go to its help, also into a closure
    Act.REQUEST_ASSISTANCE: Rule(
        move.request,
        subjects.trouble,
        _TRACK,
        (hazards.train_needs_help, *_FREE_IF_CLOSED, *_STAFFED),
    ),
    Act.GRANT_ASSISTANCE: Rule(
        move.grant,
        subjects.their_request,
        _TRACK,
        (
            hazards.assistance_was_offered,
            runs.reply_matches_request,
            hazards.train_needs_help,
            *_FREE_IF_CLOSED,
            *_NOT_HELD,
        ),
    ),
    Act.ASSISTANT_DEPARTED: Rule(
        move.depart,
        subjects.own_permission,
        (*_TRACK, *_DONE),
        (
            *_FREE_IF_CLOSED,
            hazards.assistance_is_agreed,
            runs.not_before_its_permission,
            hazards.train_needs_help,
            *_NOT_HELD,
        ),
    ),
    Act.ASSISTANT_ARRIVED: Rule(
        move.return_assistant,
        subjects.incoming_movement,
        (*_TRACK, *_DONE),
        (hazards.assistant_is_out,),
        releases=True,
    ),
    # Closures
    Act.PLANNED_CLOSURE: Rule(
        restrict.close,
        wording=(*_TRACK, *_DONE),
        guards=(restrictions.closure_not_yet_begun, *section.FREE),
    ),
    Act.PLANNED_CLOSURE_ENDED: _CLOSURE_ENDED,
    Act.UNPLANNED_CLOSURE: Rule(restrict.close, wording=_TRACK),
    Act.UNPLANNED_CLOSURE_ENDED: _CLOSURE_ENDED,
    # Other restrictions
    Act.BLOCK_FAILED: Rule(restrict.fail_block, wording=_TRACK),
    Act.BLOCK_RESTORED: Rule(
        restrict.restore_block,
        subjects.block_failure,
        (*_TRACK, *_DONE),
        (restrictions.is_in_force, restrictions.block_restored_by_its_reporter),
        releases=True,
    ),
    Act.SLOW_ORDER: Rule(restrict.slow_down),
    Act.SLOW_ORDER_LIFTED: Rule(
        restrict.lift_slow_order,
        subjects.slow_order,
        _DONE,
        (*_OWN_END, restrictions.record_is_not_of_a_coming_one),
        releases=True,
    ),
    Act.GANG_OUT: Rule(restrict.send_gang_out, wording=_TRACK),
    Act.GANG_BACK: Rule(restrict.bring_gang_back, subjects.gang, _TRACK, _OWN_END, releases=True),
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
    Act.CROSSING_FAILED: Rule(restrict.fail_crossing, wording=_TRACK),
    Act.CROSSING_RESTORED: Rule(
        restrict.restore_crossing,
        subjects.failed_crossing,
        (*_TRACK, *_DONE),
        _OWN_END,
        releases=True,
    ),
    Act.SINGLE_VOLTAGE: Rule(restrict.switch_voltage),
    Act.NORMAL_VOLTAGE: Rule(
        restrict.restore_voltage,
        subjects.single_voltage,
        _DONE,
        (restrictions.is_in_force, restrictions.voltage_restored_by_its_station),
        releases=True,
    ),
    Act.POWER_OFF: Rule(restrict.switch_power_off),
    Act.POWER_ON: Rule(
        restrict.switch_power_on,
        subjects.power_off,
        _DONE,
        (restrictions.is_in_force,),
        releases=True,
    ),
    Act.STATION_POWER_OFF: Rule(restrict.switch_power_off),
    Act.STATION_POWER_ON: Rule(
        restrict.switch_power_on, subjects.station_power_off, _DONE, releases=True
    ),
    Act.SERVICE_BREAK: Rule(
        restrict.begin_break,
        guards=(restrictions.break_not_yet_begun, section.free_when_the_break_begins),
    ),
    Act.SERVICE_RESUMED: Rule(
        restrict.resume_service, subjects.service_break, _DONE, _OWN_END, releases=True
    ),
    # Parties without a desk
    Act.TO_PARTY: Rule(),
    Act.FROM_PARTY: Rule(),
    Act.READ_BACK_RIGHT: replace(
        _CLOSING_A_CALL, guards=(parties.call_is_open, parties.mailed_documents_are_named)
    ),
    Act.READ_BACK_WRONG: replace(_CLOSING_A_CALL, effect=party.mishear),
    Act.CALL_GIVEN_UP: replace(
        _CLOSING_A_CALL, guards=(parties.call_is_open, parties.no_order_is_left_undelivered)
    ),
    Act.CHECK_IN: Rule(
        crew.check_in,
        wording=(parties.taken_by_the_controller,),
        guards=(parties.run_is_not_over,),
        releases=True,
    ),
    Act.CHECK_IN_ANSWERED: Rule(
        crew.answer_check_in, whom.check_in, guards=(parties.check_in_was_made,), releases=True
    ),
    Act.TRAIN_READY: Rule(crew.report_ready, guards=(parties.run_is_not_over,), releases=True),
    Act.STANDSTILL: Rule(party.stand_still),
    Act.ORDER_DICTATED: Rule(guards=(parties.train_is_at_a_standstill,)),
    Act.GANG_WARNED: Rule(
        subject=subjects.pre_advice,
        wording=_TRACK,
        guards=(
            parties.gang_is_the_senders,
            runs.pre_advice_was_given,
            parties.warning_names_the_advised_time,
        ),
        when_read_back=party.warn_gang,
    ),
    Act.WORK_PERMITTED: Rule(
        party.permit_work, wording=(wording.ends_after_it_begins, wording.time_has_not_passed)
    ),
    Act.WORK_ENDED: Rule(
        party.end_work,
        whom.work_permit,
        _DONE,
        (parties.work_was_permitted, restrictions.ended_by_who_began_it),
        releases=True,
    ),
    # Faults
    Act.SIGNAL_FAILED: Rule(party.note_fault),
    Act.SIGNAL_RESTORED: _FAULT_ENDED,
    Act.FAULT_FOUND: Rule(party.note_fault),
    Act.FAULT_MENDED: _FAULT_ENDED,
    # These have their rows in `_places/table.py`, the table of a link with a passing place
    **dict.fromkeys(
        acts_where(lambda spec: spec.needs_a_place),
        Rule(wording=(*_TRACK, wording.link_has_a_place)),
    ),
}
