"""A run from its request to its arrival, and the help that is sent to a train in trouble."""

from collections.abc import Mapping
from dataclasses import replace

from bcs.rules import subjects
from bcs.rules._rows.rule import DONE, OWN_END, STAFFED, TRACK, Rule
from bcs.rules.acts import Act
from bcs.rules.effects import hazards as hazard
from bcs.rules.effects import runs as move
from bcs.rules.guards import _parties as parties
from bcs.rules.guards import hazards, runs, section, wording

_FREE_AND_OPEN = (hazards.no_danger, section.line_is_open, *section.FREE)
_FREE_IF_CLOSED = (hazards.no_danger, *section.FREE)  # for what may enter a closure
# Whatever would refuse a grant also holds a train that has one.
_NOT_HELD = (section.state_is_confirmed, *STAFFED, *section.NOTHING_HOLDS_THE_TRAIN)

_CREW = (parties.has_checked_in, parties.is_reported_ready, parties.dictation_is_read_back)
_WITNESSED = (parties.witness_is_a_third_party, parties.witness_is_named)

_ASK = (
    runs.not_yet_requested,
    runs.room_for_a_request,
    *STAFFED,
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

_REQUEST = Rule(
    move.request,
    wording=(*TRACK, wording.not_asked_too_early),
    guards=(*_FREE_AND_OPEN, *_ASK, section.known_banker_is_named),
)
_GRANT = Rule(
    move.grant,
    subjects.their_request,
    TRACK,
    (*_ANSWER, *_FREE_AND_OPEN, *_NOT_HELD, section.known_banker_is_named, *_CREW),
)


ROWS: Mapping[Act, Rule] = {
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
            *TRACK,
            wording.ends_after_it_begins,
            wording.time_has_not_passed,
            wording.position_on_the_line,
            wording.stops_at_the_border,
        ),
        guards=(*_FREE_AND_OPEN, runs.shunting_not_yet_requested, *STAFFED),
    ),
    # Answering
    Act.GRANT: replace(_GRANT, guards=(*_GRANT.guards, *_WITNESSED)),
    Act.GRANT_BANKER: replace(
        _GRANT, guards=(*_ANSWER, *_FREE_AND_OPEN, *_NOT_HELD, *_CREW, *_WITNESSED)
    ),
    Act.GRANT_TRIP: Rule(
        move.grant,
        subjects.their_request,
        TRACK,
        (*_ANSWER, *_FREE_IF_CLOSED, *_NOT_HELD, *_CREW, *_WITNESSED),
    ),
    Act.GRANT_CONDITIONAL: Rule(
        move.grant,
        subjects.their_request,
        (*TRACK, wording.conditional_acceptance_in_use),
        (*_GRANT.guards, runs.awaited_train_runs_that_way, *_WITNESSED),
    ),
    Act.GRANT_SHUNTING: Rule(
        move.grant_shunting,
        subjects.their_shunting_request,
        (*TRACK, wording.time_has_not_passed, wording.stops_at_the_border),
        (*_ANSWER, *_FREE_AND_OPEN, section.state_is_confirmed, *STAFFED),
    ),
    Act.WAIT: Rule(move.wait, subjects.their_request, TRACK, (runs.request_is_open,)),
    Act.WAIT_SHUNTING: Rule(
        move.wait, subjects.their_shunting_request, TRACK, (runs.request_is_open,)
    ),
    # Taking back
    Act.WITHDRAW: Rule(
        move.withdraw, subjects.withdrawn_request, TRACK, (runs.request_is_open,), releases=True
    ),
    Act.WITHDRAW_SHUNTING: Rule(
        move.withdraw, subjects.own_shunting_request, TRACK, (runs.request_is_open,), releases=True
    ),
    Act.REVOKE: Rule(
        move.revoke,
        subjects.given_permission,
        TRACK,
        (*_TAKE_BACK, runs.not_yet_revoked),
        releases=True,
        in_conflict=move.doubt_permission,
    ),
    Act.REVOKE_SHUNTING: Rule(
        move.revoke_shunting,
        subjects.their_shunting,
        TRACK,
        (runs.shunting_is_senders_to_revoke,),
        releases=True,
    ),
    Act.NOT_DEPARTING: Rule(move.give_up_permission, subjects.own_permission, TRACK),
    # The running signal, by which a station takes the section without asking
    Act.RUNNING_SIGNAL: Rule(
        move.grant,
        wording=(*TRACK, wording.running_signal_in_use, wording.signalled_in_time),
        guards=(*_FREE_AND_OPEN, *_NOT_HELD, *_CREW),
    ),
    Act.RUNNING_SIGNAL_CANCELLED: Rule(
        move.drop_permission,
        subjects.given_permission,
        TRACK,
        _TAKE_BACK,
        releases=True,
        in_conflict=move.doubt_permission,
    ),
    # Running
    Act.PRE_ADVICE: Rule(move.pre_advise, wording=(*TRACK, wording.pre_advised_in_time)),
    Act.PRE_ADVICE_CONFIRMED: Rule(
        move.confirm_pre_advice,
        subjects.pre_advice,
        TRACK,
        (runs.pre_advice_was_given, runs.confirmation_can_be_placed, runs.warning_is_not_used_up),
        releases=True,
    ),
    Act.EXPECTED_DEPARTURE: Rule(move.expect_departure, subjects.own_permission),
    Act.DEPARTURE_TIME_VOID: Rule(move.void_departure_time),
    Act.DEPARTED: Rule(
        move.depart,
        subjects.own_permission,
        (*TRACK, *DONE),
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
            DONE,
            (runs.not_before_its_permission, runs.is_about_the_same_run),
        ),
    ),
    Act.ARRIVED: Rule(move.arrive, subjects.incoming_movement, TRACK, _ARRIVAL, releases=True),
    Act.BLOCK_CLEAR: Rule(
        move.arrive,
        subjects.incoming_movement,
        (*TRACK, wording.line_has_block),
        (*_ARRIVAL, runs.block_proves_arrival),
        releases=True,
    ),
    Act.BANKER_RETURNED: Rule(
        move.return_banker,
        subjects.outgoing_movement,
        TRACK,
        (runs.train_is_on_the_line, runs.sender_is_the_origin, runs.banker_follows_arrival),
        releases=True,
    ),
    Act.SET_BACK: Rule(
        move.set_back,
        subjects.outgoing_movement,
        TRACK,
        (
            runs.train_is_on_the_line,
            runs.not_yet_arrived,
            runs.sender_is_the_origin,
            hazards.train_is_complete,
        ),
        releases=True,
    ),
    Act.NOT_ARRIVED: Rule(hazard.find_on_line, subjects.incoming_movement, TRACK),
    Act.READ_BACK: Rule(
        move.read_back, subjects.their_arrival, TRACK, (runs.arrival_was_reported,), releases=True
    ),
    Act.SHUNTING_ENDED: Rule(
        move.end_shunting, subjects.shunting, (*TRACK, *DONE), OWN_END, releases=True
    ),
    # A train in trouble
    Act.TRAIN_STOPPED: Rule(hazard.stand, wording=TRACK),
    Act.TRAIN_FAILED: Rule(hazard.fail, wording=TRACK),
    Act.ASSISTANCE_NEEDED: Rule(hazard.fail, wording=TRACK),
    Act.MOVING_AGAIN: Rule(
        hazard.move_on,
        subjects.standing,
        (*TRACK, *DONE),
        in_conflict=hazard.find_on_line,
    ),
    Act.SET_BACK_PROPOSED: Rule(hazard.find_on_line, wording=TRACK),
    Act.TRAIN_INCOMPLETE: Rule(hazard.doubt_completeness, wording=TRACK),
    Act.TRAIN_COMPLETE: Rule(
        hazard.confirm_completeness, subjects.incomplete, TRACK, releases=True
    ),
    # One movement may go to its help, also into a closure
    Act.REQUEST_ASSISTANCE: Rule(
        move.request,
        subjects.trouble,
        TRACK,
        (hazards.train_needs_help, *_FREE_IF_CLOSED, *STAFFED),
    ),
    Act.GRANT_ASSISTANCE: Rule(
        move.grant,
        subjects.their_request,
        TRACK,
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
        (*TRACK, *DONE),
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
        (*TRACK, *DONE),
        (hazards.assistant_is_out,),
        releases=True,
    ),
}
