"""Guards on what a message says, whatever the state. Insisting does not get past these."""

from dataclasses import replace
from datetime import timedelta

from bcs.rules.acts import END_FOR, Act
from bcs.rules.events import Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.values import instant, minutes, moment_named, whole_minute


def _ahead(case: Case) -> timedelta | None:
    named = instant(case.message.values, "time")
    return named - whole_minute(case.message.at) if named else None


def link_has_track(case: Case) -> Refusal | None:
    return None if case.line.has_track else refuse("no_track", station=case.message.receiver)


def link_has_a_place(case: Case) -> Refusal | None:
    """Such a link has a table of its own, so it never comes here."""
    return refuse("no_passing_place")


def conditional_acceptance_in_use(case: Case) -> Refusal | None:
    if case.line.conditional_acceptance:
        return None
    return refuse("no_conditional_acceptance", train=case.train)


def running_signal_in_use(case: Case) -> Refusal | None:
    return None if case.line.running_signal else refuse("no_running_signal", train=case.train)


def line_has_block(case: Case) -> Refusal | None:
    return None if case.line.block else refuse("no_block", train=case.train)


def not_in_the_future(case: Case) -> Refusal | None:
    named = moment_named(case.message.values, case.line.zone)
    if named is None or named - case.now <= minutes(case.line.future_report_minutes):
        return None
    if case.message.values.get("date", "") > case.now.astimezone(case.line.zone).date().isoformat():
        return refuse("date_in_future")
    return refuse("time_in_future", time=named)


def not_asked_too_early(case: Case) -> Refusal | None:
    ahead, limit = _ahead(case), case.line.request_lead_minutes
    if ahead is not None and ahead > minutes(limit):
        return refuse("request_too_early", train=case.train, minutes=limit)
    return None


def pre_advised_in_time(case: Case) -> Refusal | None:
    ahead, limit = _ahead(case), case.line.pre_advice_lead_minutes
    if ahead is not None and ahead < minutes(limit):
        return refuse("pre_advice_too_late", train=case.train, minutes=limit)
    return None


def signalled_in_time(case: Case) -> Refusal | None:
    ahead = _ahead(case)
    least, most = case.line.running_signal_lead_minutes, case.line.running_signal_valid_minutes
    if ahead is not None and not minutes(least) <= ahead <= minutes(most):
        return refuse("running_signal_mistimed", train=case.train, least=least, most=most)
    return None


def ends_after_it_begins(case: Case) -> Refusal | None:
    for first, last in (("from_time", "to_time"), ("time", "return_time")):
        start, end = instant(case.message.values, first), instant(case.message.values, last)
        if start and end and end < start:
            return refuse("times_out_of_order", start_time=start, end_time=end)
    return None


def position_on_the_line(case: Case) -> Refusal | None:
    km = case.message.values.get("km")
    if km and case.line.behind_station(case.origin, km):
        reach = case.line.reach[case.origin]
        return refuse(
            "position_off_line",
            km=km,
            station=case.origin,
            start=reach.station,
            border=reach.border,
        )
    return None


def stops_at_the_border(case: Case) -> Refusal | None:
    km = case.message.values.get("km")
    if km and case.line.past_border(case.origin, km):
        border = case.line.reach[case.origin].border
        return refuse("shunting_past_border", km=km, station=case.origin, border=border)
    return None


def time_has_not_passed(case: Case) -> Refusal | None:
    end = instant(case.message.values, "to_time")
    if end and end < whole_minute(case.message.at):
        return refuse("time_has_passed", time=end)
    return None


def names_another_line(case: Case) -> Refusal | None:
    line, values = case.line, case.message.values
    if not (line.has_track and line.lies_between(values.get("between", ""), values.get("and", ""))):
        return None
    if case.message.act == Act.CLOSED_ELSEWHERE:
        return replace(refuse("closes_this_line"), instead=Act.UNPLANNED_CLOSURE)
    own = (each for each in case.state.closures if each.station == case.message.sender)
    begun = next((Act(each.act) for each in own), Act.UNPLANNED_CLOSURE)
    return replace(refuse("reopens_this_line"), instead=END_FOR[begun])
