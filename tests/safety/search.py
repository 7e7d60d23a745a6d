"""The search of a plain link: the rules and the world together."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from bcs.rules import Act, Bearing, Event, Line, Message, State
from tests.safety.alphabet import Bound, alphabet
from tests.safety.desks import Desks, check_view
from tests.safety.operators import would_send
from tests.safety.promises import UnsafeError
from tests.safety.states import RuleStates
from tests.safety.telling import told
from tests.safety.walking import LockedError, Node, Walk
from tests.safety.world import World, happenings

__all__ = ["LockedError", "Result", "explore"]


@dataclass(frozen=True)
class Result:
    states: int
    steps: int
    acts: frozenset[Act]  # those that were accepted somewhere


class _Worlds:
    """The worlds by number, each with what may follow it, worked out once."""

    def __init__(self, events: list[Event]) -> None:
        self._events = events
        self.worlds: list[World] = []
        self._numbers: dict[World, int] = {}
        self.happenings = cache(self._happenings)
        self.sendable = cache(self._sendable)
        self.after = cache(self._after)
        self.has_false_report = cache(self._has_false_report)

    def number(self, world: World) -> int:
        if world not in self._numbers:
            self._numbers[world] = len(self.worlds)
            self.worlds.append(world)
        return self._numbers[world]

    def _happenings(self, number: int) -> list[tuple[str, int]]:
        return [(what, self.number(world)) for what, world in happenings(self.worlds[number])]

    def _sendable(self, number: int) -> list[int]:
        world = self.worlds[number]
        return [index for index, event in enumerate(self._events) if would_send(world, event)]

    def _has_false_report(self, number: int) -> bool:
        return any(each.overlooked for each in self.worlds[number].trains)

    def _after(self, number: int, event_index: int) -> int:
        return self.number(told(self.worlds[number], self._events[event_index]))


class _Search(Walk[Event | str]):
    def __init__(self, line: Line, bound: Bound) -> None:
        self.events = alphabet(line, bound)
        self.rules, self.worlds = RuleStates(line, bound, self.events), _Worlds(self.events)
        world = World(bound.trains, protected=line.opposing_move_protection)
        start = (self.rules.number(State()), self.worlds.number(world))
        super().__init__(start)
        self.sent: set[int] = set()
        desks = Desks(line, self.events)
        self._view = cache(lambda number: desks.view(self.rules.states[number]))
        self._check_view = cache(lambda view, number: check_view(view, self.worlds.worlds[number]))

    def look(self, node: Node) -> None:
        state, world = node
        self._check_view(self._view(state), world)

    def is_at_rest(self, node: Node) -> bool:
        state, world = node
        return self.worlds.worlds[world].at_rest and _is_idle(self.rules.states[state])

    def in_words(self, step: Event | str) -> str:
        return _in_words(step)

    def steps(self, node: Node) -> Iterator[tuple[Event | str, Node]]:
        state, world = node
        for happening, moved in self.worlds.happenings(world):
            yield happening, self._node(state, moved)
        for index in self.worlds.sendable(world):
            following = self.rules.after(state, index)
            if following is None:
                continue
            try:
                changed = self.worlds.after(world, index)
            except UnsafeError as error:
                raise UnsafeError(self.story(str(error), node, self.events[index])) from None
            self.sent.add(index)
            yield self.events[index], self._node(following, changed)

    def _node(self, state: int, world: int) -> Node:
        """The last cleared run is read only to take back a false report, which sets it anew."""
        if self.worlds.has_false_report(world):
            return state, world
        return self.rules.without_last_cleared(state), world


def _is_idle(state: State) -> bool:
    return all(bearing in (Bearing.SETTLED, Bearing.MEMORY) for bearing, _ in state.items())


def _in_words(step: Event | str) -> str:
    if isinstance(step, Message):
        words = (step.act, step.variant, step.values.get("train"), step.insisted and "(insisted)")
        return f"{step.sender}: {' '.join(word for word in words if word)}"
    return step if isinstance(step, str) else f"{step.sender}: acknowledges the revocation"


def explore(line: Line, bound: Bound) -> Result:
    """Raises UnsafeError or LockedError with the shortest story that leads there."""
    search = _Search(line, bound)
    search.visit_all()
    search.check_never_locked()
    sent = (search.events[index] for index in search.sent)
    acts = frozenset(event.act for event in sent if isinstance(event, Message))
    return Result(len(search.came_by), search.steps_taken, acts)
