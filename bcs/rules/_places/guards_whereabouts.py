"""Guards on whether a message fits where its train is, and on who may say it."""

from bcs.rules._places import layout
from bcs.rules._places.naming import end_named, names_place
from bcs.rules._places.subjects import course_of
from bcs.rules.acts import TO_SIGNAL, Act
from bcs.rules.events import Refusal
from bcs.rules.guards import _parties as parties
from bcs.rules.guards.case import Case, refuse
from bcs.rules.state import Authority, Movement
from bcs.rules.subjects import standing
from bcs.rules.values import surely_after, whole_minute


def refuse_at(code: str, case: Case, **params: object) -> Refusal:
    """With the train, and the place as the message names it."""
    place = case.message.values.get("station") or case.line.places[0].name
    return refuse(code, **{"train": case.train, "place": place, **params})


def _elsewhere(case: Case) -> Refusal:
    where = layout.whereabouts(case.line, case.state, case.train, case.message.at)
    return refuse_at("train_elsewhere", case, where=where)


def has_no_use_here(case: Case) -> Refusal | None:
    return refuse("not_with_a_place", place=case.line.places[0].name)


def name_is_known(case: Case) -> Refusal | None:
    message, line = case.message, case.line
    if "station" not in message.values or names_place(message) or end_named(message):
        return None
    first, second = map(line.name_of, line.stations)
    return refuse_at("unknown_place", case, places=f"{first}, {line.places[0].name}, {second}")


def names_the_place(case: Case) -> Refusal | None:
    if "station" not in case.message.values or names_place(case.message):
        return None
    return refuse_at("not_the_passing_place", case, passing_place=case.line.places[0].name)


def names_the_sender(case: Case) -> Refusal | None:
    message = case.message
    if "station" not in message.values or end_named(message) == message.sender:
        return None
    return refuse_at("not_your_station", case)


def sender_is_the_controller(case: Case) -> Refusal | None:
    if case.message.sender == case.line.controller:
        return None
    return refuse(
        "not_the_controller", station=case.line.controller, place=case.line.places[0].name
    )


def speaks_for_where_it_stands(case: Case) -> Refusal | None:
    """The outer desk speaks only of a train that stands in its own station."""
    message = case.message
    is_own = "station" not in message.values or end_named(message) == message.sender
    return None if is_own else sender_is_the_controller(case)


def sets_back_to_the_sender(case: Case) -> Refusal | None:
    return sender_is_the_controller(case) if names_place(case.message) else names_the_sender(case)


def only_the_place_has_a_signal(case: Case) -> Refusal | None:
    if case.message.values.get("limit") != TO_SIGNAL or course_of(case).is_inbound:
        return None
    return refuse("no_check_signal", train=case.train, station=course_of(case).section)


def stops_at_a_real_signal(case: Case) -> Refusal | None:
    """A driver who is told to stop at a signal may well be out, so this must free no section."""
    end = end_named(case.message)
    if end and case.message.values.get("limit") == TO_SIGNAL:
        return refuse("no_check_signal", train=case.train, station=end)
    return None


def has_checked_in(case: Case) -> Refusal | None:
    return parties.has_checked_in(case) and refuse_at("authority_without_check_in", case)


def is_on_no_other_link(case: Case) -> Refusal | None:
    where = case.message.elsewhere
    return refuse_at("train_elsewhere", case, where=where) if where else None


def names_no_other_links_section(case: Case) -> Refusal | None:
    """It would close this link, and leave open the section that is meant."""
    where = case.message.elsewhere
    return refuse("section_of_another_link", where=where) if where else None


def stands_where_it_would_start(case: Case) -> Refusal | None:
    line, state, message = case.line, case.state, case.message
    if layout.authorities_of(state, case.train):
        return _elsewhere(case)
    if layout.stay_of(state, case.train):
        return None
    where = layout.starts_from(line, state, case.train, message.at)
    if names_place(message):
        return None if where in ("", line.name_of(message.sender)) else _elsewhere(case)
    if where in ("", line.places[0].name) and message.sender == line.controller:
        return refuse_at("train_not_at_place", case, passing_place=line.places[0].name)
    return None


def place_is_next(case: Case) -> Refusal | None:
    line, message = case.line, case.message
    stay = layout.stay_of(case.state, case.train)
    if stay is None:
        following = [] if names_place(message) else [line.places[0].name]
    else:
        ends = [stay.towards] if stay.towards else line.stations
        following = [] if end_named(message) in ends else [line.name_of(end) for end in ends]
    return refuse_at("place_not_next", case, next=", ".join(following)) if following else None


def controller_sends_it_on(case: Case) -> Refusal | None:
    return None if names_place(case.message) else sender_is_the_controller(case)


def permission_names_the_next_place(case: Case) -> Refusal | None:
    line, message, course = case.line, case.message, course_of(case)
    is_next = names_place(message) if course.is_inbound else end_named(message) == line.outer
    if is_next or "station" not in message.values:
        return None
    following = line.places[0].name if course.is_inbound else line.name_of(line.outer)
    return refuse_at("place_not_next", case, next=following)


def is_next_into_the_outer_section(case: Case) -> Refusal | None:
    """Reserved for a train that stands behind another, the section would be of use to neither."""
    line, state = case.line, case.state
    if course_of(case).is_inbound:
        return is_not_on_the_link(case)
    stay, approach = layout.stay_of(state, case.train), layout.approach_of(state, case.train)
    held = approach or stay
    if held is None:
        return refuse_at("train_not_approaching", case, place=line.places[0].name)
    if held.towards == line.controller or layout.onward_of(state, case.train):
        return _elsewhere(case)
    for other in layout.of_others(state, state.stays, case.train) if approach else ():
        if other.towards != line.controller:
            return refuse("train_ahead", train=case.train, other=other.train, station=line.outer)
    return None


def is_not_on_the_link(case: Case) -> Refusal | None:
    return _elsewhere(case) if layout.is_on_the_link(case.state, case.train) else None


def is_approaching(case: Case) -> Refusal | None:
    return None if case.subject else refuse_at("train_not_approaching", case)


def direction_is_known(case: Case) -> Refusal | None:
    if any(not each.towards for each in layout.authorities_of(case.state, case.train)):
        return refuse("train_on_line", train=case.train)
    return None


def has_leave_to_enter(case: Case) -> Refusal | None:
    approach = layout.approach_of(case.state, case.train)
    if approach and approach.limit == TO_SIGNAL:
        return refuse_at("no_leave_to_enter", case)
    return None


def needs_leave_to_enter(case: Case) -> Refusal | None:
    """A train that has it asks again when it finds the check signal dark, or at stop."""
    held = case.subject
    if isinstance(held, Authority) and held.limit != TO_SIGNAL and not held.at_signal:
        return refuse_at("already_admitted", case)
    return None


def has_no_onward_authority(case: Case) -> Refusal | None:
    if onward := layout.onward_of(case.state, case.train):
        return refuse("already_authorised", train=case.train, station=onward.station)
    return None


def has_no_authority_instead(case: Case) -> Refusal | None:
    """The permission has been passed on to the driver, and only he can give it back."""
    for held in () if case.subject else layout.authorities_of(case.state, case.train):
        return refuse("already_authorised", train=case.train, station=held.station)
    return None


def has_such_an_authority(case: Case) -> Refusal | None:
    return None if case.subject else refuse("no_authority", train=case.train)


def is_not_being_withdrawn(case: Case) -> Refusal | None:
    if any(each.withdrawal for each in layout.authorities_of(case.state, case.train)):
        return refuse("withdrawal_pending", train=case.train)
    return None


def has_not_left(case: Case) -> Refusal | None:
    """A train that is out can still be stopped at the check signal."""
    held, message = case.subject, case.message
    stops_at_signal = names_place(message) and message.values.get("limit") == TO_SIGNAL
    if isinstance(held, Authority) and held.has_left and not stops_at_signal:
        return refuse("already_left", train=case.train, where=case.line.section_name(held.section))
    return None


def is_the_latest_word(case: Case) -> Refusal | None:
    """A withdrawal that is recorded afterwards says nothing of a leave that was given since."""
    held, message = case.subject, case.message
    if message.recorded and isinstance(held, Authority):
        for each in layout.authorities_of(case.state, case.train):
            is_meant = held.is_inbound or each is held
            if is_meant and not surely_after(message.at, each.moved_at):
                return refuse("recorded_out_of_order", time=each.moved_at)
    return None


def is_of_this_run(case: Case) -> Refusal | None:
    """A later leave that was recorded first may have been put down to the authority before it."""
    message = case.message
    ends_all = message.act in (Act.ARRIVED, Act.SET_BACK)
    for each in layout.authorities_of(case.state, case.train) if message.recorded else ():
        if (ends_all or each.is_inbound) and message.at < whole_minute(each.moved_at):
            return refuse("recorded_out_of_order", time=each.moved_at)
    return None


def is_complete(case: Case) -> Refusal | None:
    if layout.of_train(case.state, case.state.incomplete, case.train):
        return refuse("train_incomplete", train=case.train)
    return None


def has_left(case: Case) -> Refusal | None:
    """Or else this report would take an authority back without the driver's word."""
    if isinstance(case.subject, Authority) and not case.subject.has_left:
        return refuse("authority_still_held", train=case.train)
    return None


def is_in_at_the_place(case: Case) -> Refusal | None:
    if layout.is_in(case.state, case.train):
        return None
    return refuse_at("train_not_at_place", case, passing_place=case.line.places[0].name)


def is_in_or_starts_there(case: Case) -> Refusal | None:
    line, state = case.line, case.state
    if layout.stay_of(state, case.train):
        return None
    where = layout.whereabouts(line, state, case.train, case.message.at)
    return has_checked_in(case) if where in ("", line.places[0].name) else _elsewhere(case)


def is_at_a_standstill(case: Case) -> Refusal | None:
    held = layout.authorities_of(case.state, case.train)
    if held and not any(it.at_signal for it in held) and not standing(case.state, case.message):
        return refuse("train_is_moving", train=case.train)
    return None


def help_comes_from_its_end(case: Case) -> Refusal | None:
    """An assisting locomotive has no authority, so it never goes through the place."""
    if any(each.section == case.origin for each in layout.authorities_of(case.state, case.train)):
        return None
    return refuse("help_from_other_end", train=case.train, station=case.origin)


def assistant_comes_back(case: Case) -> Refusal | None:
    out = case.subject
    if isinstance(out, Movement) and out.station != case.message.sender:
        return refuse("not_yours_to_report", train=case.train, station=out.station)
    return None
