"""Guards on dangers, on a train in trouble and on the help that is sent to it."""

from bcs.rules.acts import ACTS, Act
from bcs.rules.events import Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.state import Item, Permission
from bcs.rules.subjects import incomplete, troubles_of
from bcs.rules.values import minutes, whole_minute


def holds_the_section(danger: Item) -> bool:
    return ACTS[Act(danger.act)].stops_all


def no_danger(case: Case) -> Refusal | None:
    for danger in case.state.dangers:
        if holds_the_section(danger):
            return refuse("danger", station=danger.station, time=danger.since)
        if ACTS[Act(danger.act)].stops_its_train and danger.concerns(case.train):
            return refuse("train_stopped", train=case.train, station=danger.station)
    return None


def train_is_complete(case: Case) -> Refusal | None:
    if incomplete(case.state, case.message):
        return refuse("train_incomplete", train=case.train)
    return None


def no_train_in_trouble(case: Case) -> Refusal | None:
    for report in (*case.state.standing, *case.state.incomplete):
        return refuse("train_in_trouble", train=report.train)
    return None


def train_needs_help(case: Case) -> Refusal | None:
    if troubles_of(case.state, case.train):
        return None
    return refuse("no_train_to_assist", train=case.train)


def assistance_was_offered(case: Case) -> Refusal | None:
    if case.subject:
        return None
    return refuse("no_assistance_offered", train=case.train, station=case.message.receiver)


def assistance_is_agreed(case: Case) -> Refusal | None:
    agreed = case.subject
    if isinstance(agreed, Permission) and not (agreed.void or agreed.revocation):
        return None
    return refuse("assistance_not_agreed", train=case.train, station=case.message.receiver)


def assistant_is_out(case: Case) -> Refusal | None:
    return None if case.subject else refuse("no_assistant_out", train=case.train)


def danger_ends_after_it_began(case: Case) -> Refusal | None:
    leeway = minutes(case.line.future_report_minutes)
    if case.subject and case.message.when_done < whole_minute(case.subject.since) - leeway:
        return refuse("over_before_it_began", time=case.subject.since)
    return None
