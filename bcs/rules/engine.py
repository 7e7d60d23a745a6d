"""Deciding on an event, and applying one that was accepted."""

from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from bcs.rules import agreement, version1
from bcs.rules._places import naming
from bcs.rules._places import table as places
from bcs.rules.acts import ACTS, Act, Kind
from bcs.rules.effects import _parties as parties
from bcs.rules.effects import orders
from bcs.rules.events import (
    Accepted,
    Acknowledgement,
    Confirmation,
    Event,
    FormMade,
    FormSettled,
    Message,
    OrderCancelled,
    Outage,
    Proposal,
    ProposalAnswer,
    Refusal,
)
from bcs.rules.guards.case import Case
from bcs.rules.guards.case import first_refusal as _first_refusal
from bcs.rules.guards.restrictions import not_older_than_its_subject
from bcs.rules.line import Line
from bcs.rules.marks import marks_of
from bcs.rules.state import Call, Movement, Permission, Shunting, State
from bcs.rules.subjects import unless_newer
from bcs.rules.table import RULES, Effect, Rule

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
    after = _apply(state, event)
    if isinstance(event, Message | ProposalAnswer) and event.version == 1 and after is not state:
        after = version1.as_it_was_kept(after)
    if isinstance(event, Proposal | ProposalAnswer):
        return after
    return agreement.outdate_correction(state, after, event)


def _apply(state: State, event: Event) -> State:
    match event:
        case Message():
            return _apply_message(state, event)
        case Acknowledgement():
            return _acknowledge(state, event)
        case Proposal():
            return agreement.propose(state, event)
        case ProposalAnswer():
            return agreement.answer_proposal(state, event)
        case Outage():
            return agreement.cast_doubt(state, event)
        case Confirmation():
            return agreement.confirm(state, event)
        case FormMade() | FormSettled():
            return agreement.follow_forms(state, event)
        case OrderCancelled():
            return orders.cancel(state, event)
    return state


def _row_of(message: Message) -> Rule:
    if naming.WITH_PLACE in message.marks:
        return places.RULES[message.act]
    return (version1.RULES_1 if message.version == 1 else RULES)[message.act]


def _rule_for(state: State, message: Message) -> Rule:
    rule = _row_of(message)
    return rule.repeated if rule.repeated and rule.repeated.subject(state, message) else rule


def _decide_message(
    line: Line, state: State, message: Message, now: datetime
) -> Accepted | Refusal:
    if line.places:
        message = replace(message, marks=naming.first_marks(line, message))
    rule = _rule_for(state, message)
    case = Case(line, state, message, now, rule.subject(state, message))
    refusal = _first_refusal(rule.wording, case)
    if refusal is None:
        refusal = _first_refusal((*rule.guards, not_older_than_its_subject), case)
        if refusal and ACTS[message.act].kind is Kind.REPORT:
            refusal = replace(refusal, may_insist=True)
    is_stored_anyway = message.recorded or rule.always_stored
    if refusal and not (is_stored_anyway or (message.insisted and refusal.may_insist)):
        return refusal
    marks = naming.all_marks(case) if line.places else marks_of(case)
    return Accepted(about=_about(case), conflict=refusal, marks=marks)


def _about(case: Case) -> int | None:
    subject = unless_newer(case.subject, case.message)
    if case.message.act == Act.BANKER_RETURNED and isinstance(subject, Movement):
        return subject.arrival or subject.seq
    return subject.seq if subject else None


def _apply_message(state: State, message: Message) -> State:
    """Of a message that conflicts with the state, only what restricts the line takes effect."""
    rule = _rule_for(state, message)
    if message.conflict == "no_track":
        return state
    effect: Effect | None = rule.effect
    if message.conflict and (rule.releases or rule.in_conflict):
        effect = rule.in_conflict
    if effect:
        subject = unless_newer(rule.subject(state, message), message)
        state = effect(state, message, subject)
        if isinstance(subject, Call):
            state = _complete(state, subject, message)
    if ACTS[message.act].awaits_read_back:
        state = parties.open_call(state, message)
    state = agreement.follow_forms(orders.follow_renumberings(state), message)
    return agreement.cast_doubt(state, message) if message.recorded else state


def _complete(state: State, call: Call, answer: Message) -> State:
    """What a message to a party frees, it frees only now. One that conflicted frees nothing."""
    said = parties.as_it_was_said(call, answer.receiver)
    rule = _row_of(said)
    effects = {Act.READ_BACK_RIGHT: rule.when_read_back, Act.CALL_GIVEN_UP: rule.when_given_up}
    if call.conflict or not (effect := effects.get(answer.act)):
        return state
    subject = rule.subject(state, said)
    return effect(state, said, subject if subject and parties.was_there(subject, said) else None)


def _acknowledge(state: State, acknowledgement: Acknowledgement) -> State:
    """By acknowledging a revocation, the holder says that nothing of its own is out on it."""

    def is_kept(held: Permission | Shunting) -> bool:
        return (held.revocation, held.station) != (acknowledgement.about, acknowledgement.sender)

    return replace(
        state,
        permissions=tuple(filter(is_kept, state.permissions)),
        shunting=tuple(filter(is_kept, state.shunting)),
    )
