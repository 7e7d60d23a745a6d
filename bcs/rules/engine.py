"""Deciding on an event, and applying one that was accepted."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from bcs.rules import agreement
from bcs.rules.acts import ACTS, Act, Kind
from bcs.rules.events import (
    PAST_BORDER,
    Accepted,
    Acknowledgement,
    Confirmation,
    Event,
    Message,
    Outage,
    Proposal,
    ProposalAnswer,
    Refusal,
)
from bcs.rules.guards.case import Case, Guard
from bcs.rules.guards.restrictions import not_older_than_its_subject
from bcs.rules.line import Line
from bcs.rules.state import Movement, State
from bcs.rules.subjects import unless_newer
from bcs.rules.table import RULES

E = TypeVar("E", bound=Event)


def decide(line: Line, state: State, event: Event, now: datetime) -> Accepted | Refusal:
    match event:
        case Message():
            return _decide_message(line, state, event, now)
        case Proposal():
            return agreement.decide_proposal(line, state, event)
        case ProposalAnswer():
            return agreement.decide_answer(state, event)
        case Confirmation():
            return agreement.decide_confirmation(state, event)
        case Acknowledgement():
            return Accepted(about=event.about)
    return Accepted()


def settled(event: E, accepted: Accepted) -> E:
    """The event as it is stored and applied: with what `decide` found out about it."""
    if not isinstance(event, Message):
        return event
    conflict = accepted.conflict.code if accepted.conflict else ""
    return replace(event, conflict=conflict, marks=accepted.marks)


def apply(state: State, event: Event) -> State:
    """Reads no settings, so that a replay gives the same state after they have changed."""
    match event:
        case Message():
            return agreement.outdate_correction(state, _apply_message(state, event))
        case Acknowledgement():
            return agreement.outdate_correction(state, _acknowledge(state, event))
        case Proposal():
            return agreement.propose(state, event)
        case ProposalAnswer():
            return agreement.answer_proposal(state, event)
        case Outage():
            return agreement.cast_doubt(state, event)
        case Confirmation():
            return agreement.confirm(state, event)
    return state


def _decide_message(
    line: Line, state: State, message: Message, now: datetime
) -> Accepted | Refusal:
    rule = RULES[message.act]
    case = Case(line, state, message, now, rule.subject(state, message))
    refusal = _first_refusal(rule.wording, case)
    if refusal is None:
        refusal = _first_refusal((*rule.guards, not_older_than_its_subject), case)
        if refusal and ACTS[message.act].kind is Kind.REPORT:
            refusal = replace(refusal, may_insist=True)
    if refusal and not (message.recorded or (message.insisted and refusal.may_insist)):
        return refusal
    return Accepted(about=_about(case), conflict=refusal, marks=_marks(case))


def _first_refusal(guards: Iterable[Guard], case: Case) -> Refusal | None:
    for guard in guards:
        if refusal := guard(case):
            return refusal
    return None


def _about(case: Case) -> int | None:
    subject = unless_newer(case.subject, case.message)
    if case.message.act == Act.BANKER_RETURNED and isinstance(subject, Movement):
        return subject.arrival or subject.seq
    return subject.seq if subject else None


def _marks(case: Case) -> tuple[str, ...]:
    km = case.message.values.get("km")
    trip = case.message.act in {Act.REQUEST_TRIP, Act.GRANT_TRIP}
    return (PAST_BORDER,) if trip and km and case.line.past_border(case.origin, km) else ()


def _apply_message(state: State, message: Message) -> State:
    """Of a message that conflicts with the state, only what restricts the line takes effect."""
    rule = RULES[message.act]
    if message.conflict == "no_track":
        return state
    if not (message.conflict and rule.releases):
        state = rule.effect(state, message, unless_newer(rule.subject(state, message), message))
    return agreement.cast_doubt(state, message) if message.recorded else state


def _acknowledge(state: State, acknowledgement: Acknowledgement) -> State:
    """By acknowledging a revocation, the holder says that the train has not left."""
    kept = tuple(
        each
        for each in state.permissions
        if (each.revocation, each.station) != (acknowledgement.about, acknowledgement.sender)
    )
    return replace(state, permissions=kept)
