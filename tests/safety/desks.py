"""What the desks show in a state of the rules, and whether it is true."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from bcs.rules import (
    Act,
    Event,
    Headline,
    Line,
    Message,
    Refusal,
    Signature,
    State,
    apply,
    decide,
    headline,
    offers,
    settled,
)
from tests.safety.alphabet import NOW, SOON, message
from tests.safety.promises import LEADING_IN, UnsafeError, check_reports, hazards
from tests.safety.world import STATIONS, World, other

_FRESH = {"train": "99"}  # no hold of the search names it


class _Offered(NamedTuple):
    sender: str
    act: Act
    variant: str
    values: tuple[tuple[str, str], ...]


class View(NamedTuple):
    """As much of both desks as invites a movement."""

    invitation: Headline | None
    offered: tuple[_Offered, ...]


class Desks:
    def __init__(self, line: Line, events: list[Event]) -> None:
        self._line = line
        # A message type for each wording of the search that leads into the section.
        types = dict.fromkeys(
            (each.act, each.variant, frozenset(each.values))
            for each in events
            if isinstance(each, Message) and each.act in LEADING_IN
        )
        self._signatures = [Signature(str(key), *each) for key, each in enumerate(types)]

    def view(self, state: State) -> View:
        """Raises UnsafeError if the headline promises what the rules then refuse."""
        word = headline(self._line, state, NOW)
        if word is Headline.FREE:
            with_room = replace(self._line, open_requests=len(state.requests) + 1)
            for station in STATIONS:
                _check_accepted(word, with_room, state, _a_plain_train(state, station))
        elif word is Headline.GRANTED:
            _check_accepted(word, self._line, state, _departures(state))
        else:
            word = None
        return View(word, tuple(self._offered(state)))

    def _offered(self, state: State) -> Iterator[_Offered]:
        for station in STATIONS:
            for offer in offers(self._line, state, station, self._signatures, NOW):
                kind = self._signatures[int(offer.key)]
                yield _Offered(station, kind.act, kind.variant, tuple(offer.values.items()))


def check_view(view: View, world: World) -> None:
    if view.invitation:
        for hazard in hazards(world):
            raise UnsafeError(f"the headline is {view.invitation} despite {hazard}")
    for sender, act, variant, values in view.offered:
        check_reports(world, message(sender, act, dict(values), variant), "offered")


def _a_plain_train(state: State, station: str) -> Iterator[Message]:
    if state.gangs:
        yield message(station, Act.PRE_ADVICE, {**_FRESH, "time": SOON})
        yield from (message(it.station, Act.PRE_ADVICE_CONFIRMED, _FRESH) for it in state.gangs)
    yield message(station, Act.REQUEST, _FRESH)
    yield message(other(station), Act.GRANT, _FRESH)


def _departures(state: State) -> Iterator[Message]:
    if not state.permissions:
        raise UnsafeError("the headline is granted, but nothing is")
    for each in state.permissions:
        act = Act.ASSISTANT_DEPARTED if each.assists else Act.DEPARTED
        yield message(each.station, act, {"train": each.train or each.assists})


def _check_accepted(word: Headline, line: Line, state: State, steps: Iterator[Message]) -> None:
    for step in steps:
        verdict = decide(line, state, step, NOW)
        if isinstance(verdict, Refusal):
            raise UnsafeError(f"the headline is {word}, but {step.act} is refused: {verdict.code}")
        state = apply(state, settled(step, verdict))
