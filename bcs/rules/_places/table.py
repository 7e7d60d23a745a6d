"""The rules of a link with a passing place: the rows that differ from those of `rules/table.py`.

Theory of operation
-------------------

An unstaffed place divides the link into two sections, each known by the desk at its end. One of the
desks is the *controller* of the place, and the other is the *outer* desk.

    outer desk ====== outer section ====|>  place  <|==== inner section ====== controller
                                   check signal  check signal

The desks agree on the outer section with the requests and permissions of a plain link. But what
moves a train is an `Authority` to its driver, one for each section. It holds the section from the
moment that it is said, since no one sees the train leave. Only the train's arrival ends it, or a
withdrawal that the driver has read back. Between its two authorities a train has a `Stay`.

    AUTHORITY          to the check signal, or into the place; the outer section's uses a permission
    ADMIT              from the check signal into the place
    ARRIVED_AT_PLACE   the authority becomes a stay, and the section behind is free
    AUTHORITY          on to the far end, or before the arrival as a LEAVE_TO_PASS
    ARRIVED            the train has left the link

Four conditions keep trains apart, and each is a group of guards below:

    _CLEAR      A section is given to one train at a time, and only while it is open.
    _ENTRY      One train at a time may enter the place, and none while the one ahead is still out.
    the keys    While they are released nothing may run to or from the place, and the reverse.
    no lock-up  A train is let towards the place only if all trains could then still finish.

A message that conflicts with the state restricts it as far as the message can mean. A train whose
section or direction nobody knows holds both sections, until it is reported in somewhere.

`apply` reads no settings, so `naming.py` marks each message with this table and with what its names
meant. `tests/safety/places/` searches every state that these rows can reach.
"""

from collections.abc import Mapping
from dataclasses import replace

from bcs.rules._places import effects as move
from bcs.rules._places import effects_around as around
from bcs.rules._places import guards_way as way
from bcs.rules._places import guards_whereabouts as where
from bcs.rules._places import subjects
from bcs.rules.acts import Act
from bcs.rules.guards import _parties as parties
from bcs.rules.guards import hazards, restrictions, runs, section, wording
from bcs.rules.guards.case import Guard
from bcs.rules.table import RULES as PLAIN
from bcs.rules.table import Rule

_AT_THE_PLACE = (where.names_the_place, where.sender_is_the_controller)
_DONE = (wording.not_in_the_future,)

_CLEAR = (hazards.no_danger, way.section_is_open, way.section_is_free)
_ENTRY = (way.nobody_else_is_entering, way.train_ahead_is_in, way.it_is_its_turn)
_ENTRY_FROM_AN_END = (*_ENTRY, way.place_is_empty, way.all_can_still_finish)
_NOT_HELD = (
    section.state_is_confirmed,
    way.keys_are_locked,
    way.its_desks_are_staffed,
    *section.NOTHING_HOLDS_THE_TRAIN,
    parties.dictation_is_read_back,
    way.its_crossings_are_done,
)
_ALL_IN = (where.is_complete, where.is_of_this_run)
_HELP = (where.help_comes_from_its_end, way.no_third_train_in_the_section, way.keys_are_locked)
_USELESS = (
    *(Act.REQUEST_BANKER, Act.GRANT_BANKER, Act.BANKER_RETURNED, Act.REQUEST_TRIP, Act.GRANT_TRIP),
    *(Act.REQUEST_CONDITIONAL, Act.GRANT_CONDITIONAL, Act.RUNNING_SIGNAL, Act.BLOCK_CLEAR),
)


def _also(act: Act, *guards: Guard) -> Rule:
    return replace(PLAIN[act], guards=(*PLAIN[act].guards, *guards))


def _useless(plain: Rule) -> Rule:
    effect = move.grant if plain.effect is PLAIN[Act.GRANT].effect else plain.effect
    return replace(plain, effect=effect, wording=(where.has_no_use_here,), guards=())


RULES: Mapping[Act, Rule] = {
    **PLAIN,
    # A record of one of these still reserves the link, but never lets a train run.
    **{act: _useless(PLAIN[act]) for act in _USELESS},
    # Between the desks
    Act.REQUEST: replace(
        PLAIN[Act.REQUEST],
        wording=(wording.not_asked_too_early, where.permission_names_the_next_place),
        guards=(
            where.is_next_into_the_outer_section,
            *_CLEAR,
            runs.not_yet_requested,
            runs.room_for_a_request,
            way.its_desks_are_staffed,
            section.gangs_are_warned,
            parties.is_reported_ready,
        ),
    ),
    Act.GRANT: Rule(
        move.grant,
        PLAIN[Act.GRANT].subject,
        (where.permission_names_the_next_place, where.only_the_place_has_a_signal),
        (
            runs.request_is_open,
            way.reply_matches_request,
            parties.has_checked_in,
            where.is_next_into_the_outer_section,
            *_CLEAR,
            *_NOT_HELD,
            *_ENTRY_FROM_AN_END,
            parties.witness_is_a_third_party,
            parties.witness_is_named,
        ),
    ),
    Act.REVOKE: replace(
        PLAIN[Act.REVOKE], guards=(where.has_no_authority_instead, *PLAIN[Act.REVOKE].guards)
    ),
    # To the driver
    Act.KEYS_CHECKED: Rule(around.check_keys, guards=(where.is_not_on_the_link,), releases=True),
    Act.AUTHORITY: Rule(
        move.authorise,
        subjects.permission_used,
        (where.name_is_known, where.only_the_place_has_a_signal),
        (
            where.is_on_no_other_link,
            where.has_checked_in,
            where.stands_where_it_would_start,
            where.place_is_next,
            where.controller_sends_it_on,
            *_CLEAR,
            *_NOT_HELD,
            way.has_the_desks_permission,
            way.crossing_orders_are_delivered,
            *_ENTRY_FROM_AN_END,
            way.keys_were_checked,
            parties.is_reported_ready,
        ),
        when_read_back=move.note_read_back,
    ),
    Act.ADMIT: Rule(
        move.admit,
        subjects.approach,
        _AT_THE_PLACE,
        (
            where.is_approaching,
            where.direction_is_known,
            where.is_not_being_withdrawn,
            where.needs_leave_to_enter,
            *_CLEAR,
            section.state_is_confirmed,
            way.keys_are_locked,
            parties.dictation_is_read_back,
            way.crossing_orders_are_delivered,
            *_ENTRY,
            way.a_track_is_free,
            way.follows_no_train_onto_its_track,
        ),
        when_read_back=move.note_read_back,
    ),
    Act.LEAVE_TO_PASS: Rule(
        move.authorise,
        subjects.approach,
        _AT_THE_PLACE,
        (
            where.is_approaching,
            where.direction_is_known,
            way.passing_is_allowed,
            where.is_not_being_withdrawn,
            where.has_no_onward_authority,
            where.has_leave_to_enter,
            *_CLEAR,
            *_NOT_HELD,
            way.has_the_desks_permission,
            way.crossing_orders_are_delivered,
            way.place_is_empty,
        ),
        when_read_back=move.note_read_back,
    ),
    Act.AUTHORITY_WITHDRAWN: Rule(
        move.begin_withdrawal,
        subjects.withdrawn,
        (where.name_is_known, where.stops_at_a_real_signal, where.speaks_for_where_it_stands),
        (where.has_such_an_authority, where.has_not_left, where.is_the_latest_word),
        releases=True,
        when_read_back=move.withdraw,
        when_given_up=move.keep_authority,
    ),
    Act.ORDER_DICTATED: replace(PLAIN[Act.ORDER_DICTATED], guards=(where.is_at_a_standstill,)),
    # Reports of its run
    Act.DEPARTED: Rule(
        move.depart,
        subjects.leaving,
        (where.names_the_sender, *_DONE),
        (where.has_such_an_authority, where.is_not_being_withdrawn, *_CLEAR),
    ),
    Act.STOPPED_AT_SIGNAL: Rule(
        move.stop_at_signal, subjects.approach, _AT_THE_PLACE, (where.is_approaching,)
    ),
    Act.ARRIVED_AT_PLACE: Rule(
        move.arrive_at_place,
        subjects.approach,
        (*_AT_THE_PLACE, *_DONE),
        (where.is_approaching, where.has_leave_to_enter, *_ALL_IN),
        releases=True,
        in_conflict=move.doubt_arrival,
    ),
    Act.LEFT_PLACE: Rule(
        move.leave_place,
        subjects.onward,
        (*_AT_THE_PLACE, *_DONE),
        (where.has_such_an_authority, *_ALL_IN),
        releases=True,
        in_conflict=move.find_in_both,
    ),
    Act.ARRIVED: Rule(
        move.arrive,
        subjects.arriving,
        (where.names_the_sender,),
        (where.has_such_an_authority, *_ALL_IN),
        releases=True,
    ),
    Act.SET_BACK: Rule(
        move.set_back,
        subjects.setting_back,
        (where.sets_back_to_the_sender,),
        (where.has_such_an_authority, where.has_left, *_ALL_IN),
        releases=True,
        in_conflict=move.doubt_setting_back,
    ),
    # Crossings
    Act.CROSSING: Rule(
        around.cross,
        subjects.crossing,
        (*_AT_THE_PLACE, way.place_has_room_to_cross),
        (way.are_two_opposing_trains, way.crossing_is_new, way.order_of_entry_is_still_open),
    ),
    Act.CROSSING_DROPPED: Rule(
        around.drop_crossing,
        subjects.crossing,
        _AT_THE_PLACE,
        (way.are_two_trains,),
        releases=True,
    ),
    Act.CROSSING_ORDER: Rule(
        subject=subjects.crossing_order,
        wording=(where.names_the_place,),
        guards=(way.crossing_order_is_owed,),
        when_read_back=around.settle_crossing_order,
    ),
    Act.ORDER_DELIVERED: replace(
        PLAIN[Act.ORDER_DELIVERED],
        repeated=Rule(
            around.settle_crossing_order,
            subjects.crossing_order,
            (where.names_the_place,),
            releases=True,
        ),
    ),
    Act.ORDER_WITHDRAWN: replace(
        PLAIN[Act.ORDER_WITHDRAWN],
        repeated=Rule(
            around.settle_crossing_order,
            subjects.order_for_a_dropped_crossing,
            (where.sender_is_the_controller,),
            releases=True,
        ),
    ),
    # Shunting, at the place and at the ends
    Act.KEY_RELEASE: Rule(
        around.release_keys,
        wording=_AT_THE_PLACE,
        guards=(
            where.is_on_no_other_link,
            where.is_in_or_starts_there,
            hazards.no_danger,
            section.state_is_confirmed,
            way.keys_are_locked,
            way.no_train_may_reach_the_points,
            way.a_track_is_free,
        ),
    ),
    Act.KEY_RELEASE_ENDED: Rule(
        around.lock_keys,
        subjects.key_release,
        (*_AT_THE_PLACE, *_DONE),
        (way.keys_are_released,),
        releases=True,
    ),
    Act.WORK_PERMITTED: _also(Act.WORK_PERMITTED, way.maintainers_may_have_the_keys),
    Act.STABLED: Rule(
        move.leave_the_link,
        subjects.stay,
        _AT_THE_PLACE,
        (where.is_in_at_the_place, where.has_no_onward_authority),
        releases=True,
    ),
    Act.REQUEST_SHUNTING: replace(
        PLAIN[Act.REQUEST_SHUNTING],
        guards=(*_CLEAR, runs.shunting_not_yet_requested, *way.STAFFED),
    ),
    Act.GRANT_SHUNTING: replace(
        PLAIN[Act.GRANT_SHUNTING],
        guards=(
            runs.request_is_open,
            runs.reply_matches_request,
            *_CLEAR,
            section.state_is_confirmed,
            *way.STAFFED,
        ),
    ),
    # Dangers, and a train in trouble
    Act.EMERGENCY: Rule(around.warn),
    Act.TRAIN_STOPPED: Rule(around.stand),
    Act.TRAIN_FAILED: Rule(around.stand),
    Act.ASSISTANCE_NEEDED: Rule(around.stand),
    Act.STANDSTILL: Rule(around.stand_still),
    Act.MOVING_AGAIN: replace(
        PLAIN[Act.MOVING_AGAIN], effect=around.move_on, in_conflict=move.find_on_line
    ),
    Act.SET_BACK_PROPOSED: Rule(move.find_on_line),
    Act.NOT_ARRIVED: Rule(around.miss),
    Act.TRAIN_INCOMPLETE: Rule(around.doubt_completeness),
    Act.REQUEST_ASSISTANCE: _also(Act.REQUEST_ASSISTANCE, *_HELP),
    Act.GRANT_ASSISTANCE: _also(Act.GRANT_ASSISTANCE, *_HELP),
    Act.ASSISTANT_DEPARTED: _also(Act.ASSISTANT_DEPARTED, *_HELP),
    Act.ASSISTANT_ARRIVED: _also(Act.ASSISTANT_ARRIVED, where.assistant_comes_back),
    Act.RENUMBERED: Rule(around.renumber),
    # Closures and breaks
    Act.PLANNED_CLOSURE: replace(
        PLAIN[Act.PLANNED_CLOSURE],
        effect=around.close,
        guards=(
            where.names_no_other_links_section,
            restrictions.closure_not_yet_begun,
            way.closed_sections_are_free,
        ),
    ),
    Act.UNPLANNED_CLOSURE: Rule(around.close, wording=(where.names_no_other_links_section,)),
    Act.PLANNED_CLOSURE_ENDED: replace(PLAIN[Act.PLANNED_CLOSURE_ENDED], subject=subjects.closure),
    Act.UNPLANNED_CLOSURE_ENDED: replace(
        PLAIN[Act.UNPLANNED_CLOSURE_ENDED], subject=subjects.closure
    ),
    Act.SERVICE_BREAK: _also(Act.SERVICE_BREAK, way.no_train_when_the_break_begins),
}
