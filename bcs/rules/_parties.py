"""Finding what a message to or from a party without a desk speaks of."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from bcs.rules.acts import END_FOR, KEYS, MAILED, WITHDRAWN, Act
from bcs.rules.events import Message
from bcs.rules.state import Call, CheckIn, Item, State
from bcs.rules.subjects import SAME_RUN, alike, train_of
from bcs.rules.values import difference, same, same_train

T = TypeVar("T", bound=Item)

FAULTY = ("equipment", "signal", "points", "place")  # the fields that say what has failed


def calls_meant(state: State, answer: Message) -> list[Call]:
    """The sender's open calls that fit whatever the answer says of its party."""
    train = train_of(answer)
    return [
        each
        for each in state.calls
        if each.station == answer.sender
        and answer.about in (None, each.seq)
        and (not train or each.concerns(train))
        and (answer.variant != MAILED or each.variant == MAILED)
        and (answer.variant != WITHDRAWN or each.act == Act.ORDER_DICTATED)
        and not difference(each.values, answer.values, ("role", "name"))
    ]


def call(state: State, answer: Message) -> Call | None:
    """Never a guess: a read-back of the wrong call would deliver what nobody has heard."""
    meant = calls_meant(state, answer)
    return meant[0] if len(meant) == 1 else None


def dictations(state: State) -> list[Call]:
    return [each for each in state.calls if each.act == Act.ORDER_DICTATED]


def of_this_run(items: Iterable[T], train: str, at: datetime) -> T | None:
    """Numbers come back every day."""
    fitting = (it for it in items if same_train(it.train, train) and at - it.since < SAME_RUN)
    return next(fitting, None)


def check_in(state: State, message: Message) -> CheckIn | None:
    return of_this_run(state.check_ins, train_of(message), message.at)


def own_gangs(state: State, warning: Message) -> list[Item]:
    own = (each for each in state.gangs if each.station == warning.sender)
    return [each for each in own if not difference(each.values, warning.values, ("km", "party"))]


def permits_meant(state: State, message: Message) -> list[Item]:
    place = message.values.get("place", "")
    there = (it for it in state.work_permits if same("place", it.values.get("place", ""), place))
    named = [it for it in there if not difference(it.values, message.values, ("name", "area"))]
    named = [it for it in named if (it.variant == KEYS) == (message.variant == KEYS)]
    own = [each for each in named if each.station == message.sender]
    chosen = [each for each in own if each.seq == message.about]
    return chosen or own or named


def work_permit(state: State, end: Message) -> Item | None:
    meant = permits_meant(state, end)
    return meant[0] if len(meant) == 1 else None


def fault(state: State, message: Message) -> Item | None:
    """The sender's, or else the neighbour's, so that a refusal can say whose it is."""
    named = (
        each
        for each in state.faults
        if END_FOR[Act(each.act)] == message.act
        and alike(each, message, FAULTY)
        and not difference(each.values, message.values, ("finding",))
    )
    return min(
        named,
        key=lambda each: (each.station != message.sender, each.seq != message.about),
        default=None,
    )
