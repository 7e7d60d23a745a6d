"""Every event that the search tries, from both stations, in every state."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import count, permutations

from bcs.rules import Acknowledgement, Act, Event, Line, Message
from bcs.rules.acts import ASSISTANCE, FOLLOWING, UNWARNED
from tests.safety.world import (
    ASSISTANT,
    DEPARTURES,
    EAST,
    END_OF,
    KM,
    OBSTRUCTED,
    STATIONS,
    WEST,
    Train,
    Trouble,
    other,
)

NOW = datetime(2026, 3, 11, 12, tzinfo=UTC)
SOON = (NOW + timedelta(minutes=5)).isoformat()

PLAIN = Train("1", WEST)
OPPOSING = Train("2", EAST)
BANKED = Train("3", EAST, banker=True)
WORK_TRIP = Train("4", WEST, trip=True)

_REPORTS = {
    Trouble.STOPS: (Act.TRAIN_STOPPED, Act.MOVING_AGAIN),
    Trouble.FAILS: (Act.TRAIN_FAILED,),
    Trouble.DIVIDES: (Act.TRAIN_INCOMPLETE, Act.TRAIN_COMPLETE),
    Trouble.OVERLOOKED: (Act.NOT_ARRIVED,),
}

_Wording = tuple[Act, dict[str, str], str]


@dataclass(frozen=True)
class Bound:
    """How much may go on at once. Within that, runs repeat without limit, in both directions."""

    trains: tuple[Train, ...]
    restrictions: tuple[Act, ...] = ()
    shunting: bool = False
    unwarned: bool = False  # a written order may stand in for the warning of a gang
    open_matters: int = 1  # requests, pre-advices and restrictions, beside what is in the section
    reports: int = 1  # of dangers, and of standing and incomplete trains


def that(train: Train, *troubles: Trouble) -> Train:
    return train._replace(troubles=troubles)


def assistant(train: Train, depot: str = EAST) -> Train:
    """One depot is both ahead of the train and behind it, as the train runs both ways."""
    return Train(ASSISTANT, depot, helps=train.number, depot=depot)


def message(sender: str, act: Act, values: dict[str, str], variant: str = "") -> Message:
    return Message(
        seq=0,
        sender=sender,
        receiver=other(sender),
        at=NOW,
        act=act,
        variant=variant,
        values=values,
    )


def alphabet(line: Line, bound: Bound) -> list[Event]:
    """An event always has the same number and time, which makes the states finite."""
    events: list[Event] = []
    numbers = count(1)
    for sender in STATIONS:
        for act, values, variant in _wordings(line, bound, sender):
            for insisted in (False, True) if act in DEPARTURES else (False,):
                seq = next(numbers)
                said = message(sender, act, values, variant)
                events.append(replace(said, seq=seq, insisted=insisted))
                if act in (Act.REVOKE, Act.REVOKE_SHUNTING):
                    events += [
                        Acknowledgement(seq=0, sender=desk, receiver=other(desk), at=NOW, about=seq)
                        for desk in STATIONS
                    ]
    return events


def _wordings(line: Line, bound: Bound, sender: str) -> Iterator[_Wording]:
    numbered = [each for each in bound.trains if not each.helps]
    for train in bound.trains:
        yield from _about_help(train) if train.helps else _about_a_train(line, bound, train)
    for train, awaited in permutations(numbered, 2):
        if line.conditional_acceptance and not (train.banker or train.trip):
            values = {"train": train.number, "after_train": awaited.number}
            for variant in ("", FOLLOWING):
                yield Act.REQUEST_CONDITIONAL, values, variant
                yield Act.GRANT_CONDITIONAL, values, variant
    if bound.shunting:
        times = {"from_time": NOW.isoformat(), "to_time": SOON}
        yield Act.REQUEST_SHUNTING, {"km": KM[sender], **times}, ""
        yield Act.GRANT_SHUNTING, {"km": KM[other(sender)], **times}, ""
        for act in (Act.WITHDRAW_SHUNTING, Act.REVOKE_SHUNTING, Act.SHUNTING_ENDED):
            yield act, {}, ""
    yield from _about_restrictions(bound, sender)


def _about_restrictions(bound: Bound, sender: str) -> Iterator[_Wording]:
    first = {"train": bound.trains[0].number}
    details = {
        Act.EMERGENCY: {"km": KM[OBSTRUCTED]},
        Act.STOP_TRAIN: first,
        Act.PLANNED_CLOSURE: {"order": "7"},
        Act.PLANNED_CLOSURE_ENDED: {"order": "7"},
        Act.GANG_OUT: {"km": KM[sender]},
        Act.GANG_BACK: {"km": KM[sender]},
        Act.ORDER_REQUESTED: first,
        Act.ORDER_DELIVERED: first,
    }
    for act in dict.fromkeys((*bound.restrictions, *(END_OF[it] for it in bound.restrictions))):
        yield act, details.get(act, {}), ""
    if bound.unwarned:
        yield Act.ORDER_REQUESTED, {**first, "km": KM[sender]}, UNWARNED
        yield from ((Act.ORDER_DELIVERED, {**first, "km": km}, UNWARNED) for km in KM.values())


def _about_a_train(line: Line, bound: Bound, train: Train) -> Iterator[_Wording]:
    values = {"train": train.number, **({"vehicle": "work"} if train.trip else {})}
    if train.trip:
        acts = [Act.REQUEST_TRIP, Act.GRANT_TRIP, Act.GRANT]
    elif train.banker:
        acts = [Act.REQUEST_BANKER, Act.GRANT_BANKER, Act.GRANT, Act.BANKER_RETURNED]
    else:
        acts = [Act.REQUEST, Act.GRANT, Act.GRANT_TRIP]  # each with one wrong grant
    acts += [Act.WAIT, Act.WITHDRAW, Act.REVOKE]
    acts += [Act.DEPARTED, Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK]
    acts += [act for trouble in train.troubles for act in _REPORTS[trouble]]
    yield from ((act, values, "") for act in acts)
    if line.running_signal and Act.REQUEST in acts:
        yield Act.RUNNING_SIGNAL, {**values, "time": SOON}, ""
        yield Act.RUNNING_SIGNAL_CANCELLED, values, ""
    if Act.GANG_OUT in bound.restrictions:
        yield Act.PRE_ADVICE, {**values, "time": SOON}, ""
        yield Act.PRE_ADVICE_CONFIRMED, values, ""


def _about_help(helper: Train) -> Iterator[_Wording]:
    values = {"train": helper.helps}
    for act in (Act.REQUEST_ASSISTANCE, Act.GRANT_ASSISTANCE):
        yield act, values, ""
    for act in (Act.ASSISTANT_DEPARTED, Act.ASSISTANT_ARRIVED):
        yield act, values, ""
    for act in (Act.WITHDRAW, Act.REVOKE):
        yield act, values, ASSISTANCE
