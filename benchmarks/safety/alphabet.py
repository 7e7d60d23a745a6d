"""Every event that the search tries, from both stations, in every state."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import count, permutations

from bcs.rules import END_FOR, GRANT_FOR, Acknowledgement, Act, Event, Line, Message
from bcs.rules.acts import FOLLOWING
from benchmarks.safety.world import EAST, STATIONS, WEST, Train, other

NOW = datetime(2026, 3, 11, 12, tzinfo=UTC)
_SOON = (NOW + timedelta(minutes=5)).isoformat()
_SHUNT = {"km": "1.000", "from_time": NOW.isoformat(), "to_time": _SOON}

PLAIN = Train("1", WEST)
OPPOSING = Train("2", EAST)
BANKED = Train("3", EAST, banker=True)
WORK_TRIP = Train("4", WEST, trip=True)

_Wording = tuple[Act, dict[str, str], str]


@dataclass(frozen=True)
class Bound:
    """How much may go on at once. Within that, runs repeat without limit, in both directions."""

    trains: tuple[Train, ...]
    restrictions: tuple[Act, ...]
    shunting: bool = True
    open_matters: int = 2  # requests, pre-advices and restrictions, beside what is in the section


def alphabet(line: Line, bound: Bound) -> list[Event]:
    """An event always has the same number and time, which makes the states finite."""
    events: list[Event] = []
    numbers = count(1)
    for sender in STATIONS:
        for act, values, variant in _wordings(line, bound):
            for insisted in (False, True) if act == Act.DEPARTED else (False,):
                seq = next(numbers)
                events.append(
                    Message(
                        seq=seq,
                        sender=sender,
                        receiver=other(sender),
                        at=NOW,
                        act=act,
                        variant=variant,
                        values=values,
                        insisted=insisted,
                    )
                )
                if act == Act.REVOKE:
                    events += [
                        Acknowledgement(seq=0, sender=desk, receiver=other(desk), at=NOW, about=seq)
                        for desk in STATIONS
                    ]
    return events


def _wordings(line: Line, bound: Bound) -> Iterator[_Wording]:
    for train in bound.trains:
        yield from _about_a_train(line, bound, train)
    for train, awaited in permutations(bound.trains, 2):
        if line.conditional_acceptance and not (train.banker or train.trip):
            values = {"train": train.number, "after_train": awaited.number}
            for variant in ("", FOLLOWING):
                yield Act.REQUEST_CONDITIONAL, values, variant
                yield Act.GRANT_CONDITIONAL, values, variant
    if bound.shunting:
        yield from ((act, _SHUNT, "") for act in (Act.REQUEST_SHUNTING, Act.GRANT_SHUNTING))
        yield from ((act, {}, "") for act in (Act.WITHDRAW_SHUNTING, Act.SHUNTING_ENDED))
    details = {
        Act.PLANNED_CLOSURE: {"order": "7"},
        Act.GANG_OUT: {"km": "1.000"},
        Act.ORDER_REQUESTED: {"train": bound.trains[0].number},
    }
    for act in bound.restrictions:
        yield from ((each, details.get(act, {}), "") for each in (act, END_FOR[act]))


def _about_a_train(line: Line, bound: Bound, train: Train) -> Iterator[_Wording]:
    values = {"train": train.number, **({"vehicle": "work"} if train.trip else {})}
    request = (
        Act.REQUEST_TRIP if train.trip else Act.REQUEST_BANKER if train.banker else Act.REQUEST
    )
    wrong_grant = Act.GRANT_TRIP if request == Act.REQUEST else Act.GRANT
    acts = [request, GRANT_FOR[request], wrong_grant, Act.WAIT, Act.WITHDRAW, Act.REVOKE]
    acts += [Act.DEPARTED, Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK]
    if train.banker:
        acts.append(Act.BANKER_RETURNED)
    yield from ((act, values, "") for act in acts)
    if line.running_signal and request == Act.REQUEST:
        yield Act.RUNNING_SIGNAL, {**values, "time": _SOON}, ""
        yield Act.RUNNING_SIGNAL_CANCELLED, values, ""
    if Act.GANG_OUT in bound.restrictions:
        yield Act.PRE_ADVICE, {**values, "time": _SOON}, ""
        yield Act.PRE_ADVICE_CONFIRMED, values, ""
