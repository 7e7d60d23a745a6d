"""Effects of a train's check-in and ready report, which last for one run."""

from dataclasses import replace
from typing import TypeVar

from bcs.rules import _parties as parties
from bcs.rules.effects.items import begun_by, changed, superseded
from bcs.rules.events import AT_DESTINATION, Message
from bcs.rules.state import CheckIn, Item, State
from bcs.rules.subjects import SAME_RUN, predates, train_of
from bcs.rules.values import same_train

T = TypeVar("T", bound=Item)


def _noted(items: tuple[T, ...], new: T, message: Message) -> tuple[T, ...]:
    """One for each train, whichever desk took it. Those of past runs are dropped."""
    recent = tuple(each for each in items if message.at - each.since < SAME_RUN)
    known = parties.of_this_run(recent, new.train, message.at)
    return superseded(recent, known, new, message)


def check_in(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, CheckIn, answered=message.carried)
    return replace(state, check_ins=_noted(state.check_ins, new, message))


def answer_check_in(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, check_ins=changed(state.check_ins, subject, answered=True))


def report_ready(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Item)
    return replace(state, ready_trains=_noted(state.ready_trains, new, message))


def _without_train(items: tuple[T, ...], message: Message) -> tuple[T, ...]:
    train = train_of(message)
    return tuple(it for it in items if not same_train(it.train, train) or predates(message, it))


def end_run(state: State, message: Message) -> State:
    """The train has left the link, and the next of that number must check in for itself."""
    if not (state.check_ins or state.ready_trains):
        return state
    return replace(
        state,
        check_ins=_without_train(state.check_ins, message),
        ready_trains=_without_train(state.ready_trains, message),
    )


def follow_new_number(state: State, message: Message) -> State:
    """The driver is the same, but readiness was reported for the old number's path."""
    known, new = parties.check_in(state, message), message.values.get("other_train", "")
    if AT_DESTINATION in message.marks:
        return state
    state = end_run(state, message)
    if known is None or known in state.check_ins or not new:
        return state
    moved = replace(known, train=new, values={**known.values, "train": new})
    others = (each for each in state.check_ins if not same_train(each.train, new))
    return replace(state, check_ins=(*others, moved))
