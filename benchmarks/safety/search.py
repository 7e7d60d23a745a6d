"""A breadth-first search of the rules and the world together."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cache

from bcs.rules import Accepted, Act, Event, Line, Message, State, apply, decide, settled
from benchmarks.safety.alphabet import NOW, Bound, alphabet
from benchmarks.safety.world import UnsafeError, World, happenings, told, would_send

_Node = tuple[int, int]  # a state of the rules and a world, by their numbers
_PARTS = [each.name for each in fields(State)]


class LockedError(Exception):
    """From some state, no messages lead back to a free and open section."""


@dataclass(frozen=True)
class Result:
    states: int
    steps: int
    acts: frozenset[Act]  # those that were accepted somewhere


class RuleStates:
    """The rules' states by number, each with the events it accepts, worked out once."""

    def __init__(self, line: Line, bound: Bound, events: list[Event]) -> None:
        self._line, self._bound, self._events = line, bound, events
        self.states: list[State] = []
        self._numbers: dict[tuple[str, ...], int] = {}
        self.accepted = cache(self._accepted)
        self.number(State())

    def number(self, state: State) -> int:
        key = tuple(sorted(_described(state)))
        if key not in self._numbers:
            self._numbers[key] = len(self.states)
            self.states.append(replace(state, last_arrivals=()))
        return self._numbers[key]

    def _accepted(self, number: int) -> list[tuple[int, int]]:
        return list(self._try_all(self.states[number]))

    def _try_all(self, state: State) -> Iterator[tuple[int, int]]:
        for index, event in enumerate(self._events):
            verdict = decide(self._line, state, event, NOW)
            if not isinstance(verdict, Accepted):
                continue
            if isinstance(event, Message) and event.insisted and not verdict.conflict:
                continue  # the same as without insisting
            after = apply(state, settled(event, verdict))
            if _open_matters(after) <= self._bound.open_matters:
                yield index, self.number(after)


def _described(state: State) -> Iterator[str]:
    """Leaves out arrivals awaiting their read-back, which bear on nothing but the read-back."""
    for name in _PARTS:
        part = getattr(state, name)
        if part and name != "last_arrivals":
            yield from (f"{name} {item}" for item in (part if isinstance(part, tuple) else [part]))


def _open_matters(state: State) -> int:
    asked = (state.requests, state.shunting_requests, state.pre_advices, state.orders_requested)
    restricted = (state.closures, state.gangs, state.single_voltage, state.service_breaks)
    return sum(map(len, asked + restricted)) + bool(state.block_failure)


class _Worlds:
    """The worlds by number, each with what may follow it, worked out once."""

    def __init__(self, events: list[Event]) -> None:
        self._events = events
        self.worlds: list[World] = []
        self._numbers: dict[World, int] = {}
        self.happenings = cache(self._happenings)
        self.after = cache(self._after)

    def number(self, world: World) -> int:
        if world not in self._numbers:
            if world.users > 1:
                raise UnsafeError("two movements or authorities share the section")
            self._numbers[world] = len(self.worlds)
            self.worlds.append(world)
        return self._numbers[world]

    def _happenings(self, number: int) -> list[tuple[str, int]]:
        return [(what, self.number(world)) for what, world in happenings(self.worlds[number])]

    def _after(self, number: int, event_index: int) -> int | None:
        world, event = self.worlds[number], self._events[event_index]
        return self.number(told(world, event)) if would_send(world, event) else None


class _Search:
    def __init__(self, line: Line, bound: Bound) -> None:
        self.events = alphabet(line, bound)
        self.rules, self.worlds = RuleStates(line, bound, self.events), _Worlds(self.events)
        start = (self.rules.number(State()), self.worlds.number(World(bound.trains)))
        self.came_by: dict[_Node, tuple[_Node, Event | str] | None] = {start: None}
        self.sources: dict[_Node, list[_Node]] = {start: []}
        self.sent: set[int] = set()

    def visit_all(self) -> None:
        queue = deque(self.came_by)
        while queue:
            node = queue.popleft()
            for step, following in self._steps(node):
                if following in self.sources:
                    self.sources[following].append(node)
                else:
                    self.came_by[following] = (node, step)
                    self.sources[following] = [node]
                    queue.append(following)

    def check_never_locked(self) -> None:
        idle = [replace(state, pre_advices=()) == State() for state in self.rules.states]
        resting = [
            (state, world)
            for state, world in self.came_by
            if idle[state] and self.worlds.worlds[world].at_rest
        ]
        can_rest = set(resting)
        while resting:
            for source in self.sources[resting.pop()]:
                if source not in can_rest:
                    can_rest.add(source)
                    resting.append(source)
        for node in self.came_by:
            if node not in can_rest:
                raise LockedError(self._story("the line cannot be freed", node))

    def _steps(self, node: _Node) -> Iterator[tuple[Event | str, _Node]]:
        state, world = node
        for happening, moved in self.worlds.happenings(world):
            yield happening, (state, moved)
        for index, following in self.rules.accepted(state):
            try:
                changed = self.worlds.after(world, index)
            except UnsafeError as error:
                raise UnsafeError(self._story(str(error), node, self.events[index])) from None
            if changed is not None:
                self.sent.add(index)
                yield self.events[index], (following, changed)

    def _story(self, problem: str, node: _Node, *last: Event | str) -> str:
        steps = list(last)
        while earlier := self.came_by[node]:
            node, step = earlier
            steps.insert(0, step)
        return "\n  ".join([f"{problem}, after:", *map(_in_words, steps)])


def _in_words(step: Event | str) -> str:
    if isinstance(step, Message):
        train = step.values.get("train", "")
        return f"{step.sender}: {step.act} {train}{' (insisted)' if step.insisted else ''}"
    return step if isinstance(step, str) else f"{step.sender}: acknowledges the revocation"


def explore(line: Line, bound: Bound) -> Result:
    """Raises UnsafeError or LockedError with the shortest story that leads there."""
    search = _Search(line, bound)
    search.visit_all()
    search.check_never_locked()
    steps = sum(map(len, search.sources.values()))
    sent = (search.events[index] for index in search.sent)
    acts = frozenset(event.act for event in sent if isinstance(event, Message))
    return Result(len(search.came_by), steps, acts)
