"""Guards on whether the way is clear: the section, the place, its keys and its crossings."""

from dataclasses import replace

from bcs.rules._parties import of_this_run
from bcs.rules._places import layout, subjects
from bcs.rules._places.guards_whereabouts import refuse_at, sender_is_the_controller
from bcs.rules._places.subjects import course_of
from bcs.rules.acts import INTO_CLOSURE, KEYS, TO_SIGNAL, TO_STATION, Act
from bcs.rules.events import Refusal
from bcs.rules.guards import runs, section
from bcs.rules.guards.case import Case, first_refusal, refuse
from bcs.rules.names import is_exactly
from bcs.rules.state import Authority, State
from bcs.rules.values import instant, same_train

STAFFED = (section.neighbour_on_duty, section.no_service_break)
_SENDING = (Act.REQUEST, Act.GRANT, Act.AUTHORITY)


def _place(case: Case) -> str:
    return case.line.places[0].name


def _within(case: Case, end: str) -> Case:
    """As the guards of a plain link need it. They overlook the subject's own permission."""
    is_passing = case.message.act == Act.LEAVE_TO_PASS
    subject = subjects.permission_used(case.state, case.message) if is_passing else case.subject
    return Case(
        case.line, layout.narrowed(case.line, case.state, end), case.message, case.now, subject
    )


def _held_by_a_train(case: Case, end: str, but: str = "") -> Refusal | None:
    for held in layout.of_others(case.state, case.state.authorities, but):
        if held.section == end:
            return refuse("section_held", train=held.train, where=case.line.section_name(end))
    return None


def section_is_free(case: Case) -> Refusal | None:
    end = course_of(case).section
    return _held_by_a_train(case, end, case.train) or first_refusal(
        section.FREE, _within(case, end)
    )


def no_third_train_in_the_section(case: Case) -> Refusal | None:
    return _held_by_a_train(case, case.origin, case.train)


def section_is_open(case: Case) -> Refusal | None:
    """Only a message that says so sends a vehicle into a closure. It still holds the section."""
    message, held = case.message, case.subject
    is_for_work = message.variant == INTO_CLOSURE and message.act in _SENDING
    if not (case.state.closures or is_for_work):
        return None
    end = course_of(case).section
    closures = layout.narrowed(case.line, case.state, end).closures
    if is_for_work:
        where = case.line.section_name(end)
        return None if closures else refuse("section_not_closed", train=case.train, where=where)
    if isinstance(held, Authority) and held.section == end:
        closures = layout.closures_against(case.line, case.state, held)
    return section.line_is_open(replace(case, state=replace(case.state, closures=closures)))


def closed_sections_are_free(case: Case) -> Refusal | None:
    for end in layout.sections_closed_by(case.line, case.message.values):
        if held := _held_by_a_train(case, end) or first_refusal(section.FREE, _within(case, end)):
            return held
    return None


def no_train_when_the_break_begins(case: Case) -> Refusal | None:
    if (instant(case.message.values, "time") or case.message.at) > case.message.at:
        return None
    for held in (*case.state.authorities, *case.state.stays):
        where = layout.whereabouts(case.line, case.state, held.train, case.message.at)
        return refuse("section_held", train=held.train, where=where)
    return None


def its_desks_are_staffed(case: Case) -> Refusal | None:
    """The inner section needs only the controller."""
    if course_of(case).section == case.line.outer:
        return first_refusal(STAFFED, case)
    for begun in section.breaks_begun(case.state, case.message.at):
        if begun.station == case.line.controller:
            return refuse("service_break", station=begun.station)
    return None


def reply_matches_request(case: Case) -> Refusal | None:
    """The controller may allow less than was asked for, and spell the place otherwise."""
    values = {k: v for k, v in case.message.values.items() if k not in ("limit", "station")}
    return runs.reply_matches_request(replace(case, message=replace(case.message, values=values)))


def has_the_desks_permission(case: Case) -> Refusal | None:
    if course_of(case).section != case.line.outer:
        return None
    held = subjects.permission_used(case.state, case.message)
    if held is None:
        return refuse("no_permission", train=case.train, station=case.message.receiver)
    if held.revocation:
        return refuse("permission_revoked", train=case.train, station=held.grantor)
    if held.void or held.act != Act.GRANT:
        return refuse("permission_void", train=case.train, station=held.grantor)
    if held.values.get("limit") == TO_SIGNAL and _lets_it_enter(case):
        return refuse_at("beyond_permission", case, station=held.grantor)
    return None


def keys_were_checked(case: Case) -> Refusal | None:
    message = case.message
    own = (each for each in case.state.keys_checked if each.station == message.sender)
    if not course_of(case).is_inbound or of_this_run(own, case.train, message.at):
        return None
    return refuse("keys_not_checked", train=case.train)


def keys_are_locked(case: Case) -> Refusal | None:
    """Points may be moved by hand meanwhile. Only the desks may agree on a train that leaves."""
    if case.message.act == Act.GRANT and not course_of(case).is_inbound:
        return None
    for release in case.state.key_releases:
        return refuse("keys_released", place=_place(case), train=release.train)
    for permit in layout.keys_out_for_work(case.state):
        return refuse("keys_out_for_work", place=_place(case), name=permit.values.get("name", "…"))
    return None


def maintainers_may_have_the_keys(case: Case) -> Refusal | None:
    message, place = case.message, _place(case)
    if message.variant != KEYS:
        return None
    if not is_exactly(message.values["place"], (place,)):
        return refuse("keys_of_another_place", place=message.values["place"], passing_place=place)
    guards = (sender_is_the_controller, section.state_is_confirmed, no_train_may_reach_the_points)
    return first_refusal(guards, case)


def keys_are_released(case: Case) -> Refusal | None:
    return None if case.subject else refuse_at("keys_not_released", case)


def _is_clear_of_the_place(state: State, held: Authority) -> bool:
    """A train in trouble counts as having left, although it may have failed at the platform."""
    return held.has_left and not (held.is_inbound or layout.stay_of(state, held.train))


def no_train_may_reach_the_points(case: Case) -> Refusal | None:
    state = case.state
    for run in (
        *(it for it in state.authorities if not _is_clear_of_the_place(state, it)),
        *(each for each in state.permissions if each.station == case.line.outer or each.assists),
        *state.movements,
    ):
        train = run.train or run.values["train"]
        return refuse("train_near_the_points", train=train, place=_place(case))
    return None


def _lets_it_enter(case: Case) -> bool:
    """An authority goes into the station unless it says otherwise, a permission if it says so."""
    if not course_of(case).is_inbound:
        return False
    if case.message.act == Act.GRANT:
        asked = case.subject.values if case.subject else {}
        return {**asked, **case.message.values}.get("limit") == TO_STATION
    return case.message.act == Act.ADMIT or case.message.values.get("limit") != TO_SIGNAL


def nobody_else_is_entering(case: Case) -> Refusal | None:
    if not _lets_it_enter(case):
        return None
    for other in layout.of_others(case.state, layout.entering(case.line, case.state), case.train):
        return refuse(
            "other_train_entering", train=case.train, other=other.train, place=_place(case)
        )
    return None


def train_ahead_is_in(case: Case) -> Refusal | None:
    """Until then it may have to come back, and needs its track for that."""
    if not _lets_it_enter(case):
        return None
    state, end = case.state, course_of(case).towards
    for other in layout.of_others(state, (*state.stays, *state.authorities), case.train):
        if layout.heading_of(state, other.train) == end:
            return refuse("train_ahead", train=case.train, other=other.train, station=end)
    return None


def place_is_empty(case: Case) -> Refusal | None:
    """The second train of a crossing always stops at the check signal, and none passes."""
    if case.message.act != Act.LEAVE_TO_PASS and not _lets_it_enter(case):
        return None
    for other in layout.of_others(case.state, case.state.stays, case.train):
        return refuse("second_must_stop", train=case.train, other=other.train, place=_place(case))
    return None


def a_track_is_free(case: Case) -> Refusal | None:
    others = layout.of_others(case.state, case.state.stays, case.train)
    if len(others) < case.line.places[0].tracks:
        return None
    return refuse("place_full", place=_place(case), trains=", ".join(it.train for it in others))


def follows_no_train_onto_its_track(case: Case) -> Refusal | None:
    """The spring points choose the track by direction, and only a crossing tells that of these."""
    state = case.state
    opposing = [each.train for each in layout.crossings_of(state, case.train)]
    for other in layout.of_others(state, state.stays, case.train):
        is_opposing = any(same_train(other.train, each) for each in opposing)
        if not (layout.heading_of(state, other.train) or is_opposing):
            return refuse_at("track_in_doubt", case, other=other.train)
    return None


def it_is_its_turn(case: Case) -> Refusal | None:
    state = case.state
    for crossing in layout.crossings_of(state, case.train) if _lets_it_enter(case) else ():
        is_first = layout.of_train(state, [crossing], case.train)
        if not (is_first or layout.is_in(state, crossing.train)):
            return refuse(
                "not_its_turn", train=case.train, other=crossing.train, place=_place(case)
            )
    return None


def all_can_still_finish(case: Case) -> Refusal | None:
    line, state, course = case.line, case.state, course_of(case)
    if not course.is_inbound:
        return None
    coming = {course.section: course.towards}
    coming |= {each.section: each.towards for each in state.authorities if each.is_inbound}
    if layout.inbound_permissions(line, state):
        coming[line.outer] = line.controller
    standing = tuple(it.towards for it in state.stays if not layout.onward_of(state, it.train))
    if layout.can_all_finish(line.places[0].tracks, standing, coming):
        return None
    return refuse("would_lock_up", train=case.train, place=_place(case))


def its_crossings_are_done(case: Case) -> Refusal | None:
    for crossing in layout.crossings_of(case.state, case.train):
        is_first = layout.of_train(case.state, [crossing], case.train)
        other = crossing.second if is_first else crossing.train
        # The desks may agree ahead on the second train, once the first is out of its way.
        is_agreed_ahead = case.message.act == Act.GRANT and not is_first
        if not (
            course_of(case).is_inbound or (is_agreed_ahead and layout.is_in(case.state, other))
        ):
            return refuse("crossing_not_done", train=case.train, other=other, place=_place(case))
    return None


def crossing_orders_are_delivered(case: Case) -> Refusal | None:
    for owed in layout.of_train(case.state, case.state.crossing_orders, case.train):
        other = owed.values.get("other_train", "")
        return refuse("crossing_order_owed", train=case.train, other=other, place=_place(case))
    return None


def crossing_order_is_owed(case: Case) -> Refusal | None:
    return None if case.subject else refuse_at("no_crossing_order", case)


def passing_is_allowed(case: Case) -> Refusal | None:
    end = course_of(case).towards
    if end in case.line.places[0].no_passing_towards:
        return refuse_at("passing_forbidden", case, station=end)
    return None


def _pair(case: Case) -> tuple[str, str]:
    return subjects.pair_of(case.state, case.message)


def are_two_trains(case: Case) -> Refusal | None:
    one, other = _pair(case)
    return refuse("not_opposing", train=one, other=other) if same_train(one, other) else None


def are_two_opposing_trains(case: Case) -> Refusal | None:
    one, other = _pair(case)
    headings = {layout.heading_of(case.state, train) for train in (one, other)}
    if len(headings) == 1 and headings != {""}:
        return refuse("not_opposing", train=one, other=other)
    return are_two_trains(case)


def place_has_room_to_cross(case: Case) -> Refusal | None:
    return None if case.line.places[0].tracks > 1 else refuse_at("no_room_to_cross", case)


def crossing_is_new(case: Case) -> Refusal | None:
    if case.subject and same_train(case.subject.train, _pair(case)[0]):
        return refuse_at("crossing_known", case, other=_pair(case)[1])
    return None


def order_of_entry_is_still_open(case: Case) -> Refusal | None:
    state, (first, second) = case.state, _pair(case)
    in_or_entering = (*layout.entering(case.line, state), *state.stays)
    if layout.of_train(state, in_or_entering, second) or layout.onward_of(state, second):
        return refuse_at("crossing_too_late", case, train=second)
    return refuse_at("crossing_too_late", case) if layout.onward_of(state, first) else None
