"""A breadth-first walk through every state of the rules and a world together."""

from collections import deque
from collections.abc import Iterator
from typing import Generic, TypeVar

from tests.safety.promises import UnsafeError

Node = tuple[int, int]  # a state of the rules and a world, by their numbers
Step = TypeVar("Step")


class LockedError(Exception):
    """From some state, no messages lead back to a free and open section."""


class Walk(Generic[Step]):
    def __init__(self, start: Node) -> None:
        self.came_by: dict[Node, tuple[Node, Step] | None] = {start: None}
        self.sources: dict[Node, list[Node]] = {start: []}
        self.steps_taken = 0

    def steps(self, node: Node) -> Iterator[tuple[Step, Node]]:
        raise NotImplementedError

    def look(self, node: Node) -> None:
        """Raises UnsafeError if anything is wrong here."""
        raise NotImplementedError

    def is_at_rest(self, node: Node) -> bool:
        raise NotImplementedError

    def in_words(self, step: Step) -> str:
        raise NotImplementedError

    def is_a_way_out(self, step: Step) -> bool:
        """Whether the proof that nothing locks up may use this step."""
        return True

    def visit_all(self) -> None:
        queue = deque(self.came_by)
        while queue:
            node = queue.popleft()
            try:
                self.look(node)
            except UnsafeError as error:
                raise UnsafeError(self.story(str(error), node)) from None
            for step, following in self.steps(node):
                self.steps_taken += 1
                if following not in self.sources:
                    self.came_by[following] = (node, step)
                    self.sources[following] = []
                    queue.append(following)
                if self.is_a_way_out(step):
                    self.sources[following].append(node)

    def check_never_locked(self) -> None:
        resting = list(filter(self.is_at_rest, self.came_by))
        can_rest = set(resting)
        while resting:
            for source in self.sources[resting.pop()]:
                if source not in can_rest:
                    can_rest.add(source)
                    resting.append(source)
        for node in self.came_by:
            if node not in can_rest:
                raise LockedError(self.story("the line cannot be freed", node))

    def story(self, problem: str, node: Node, *last: Step) -> str:
        steps = list(last)
        while earlier := self.came_by[node]:
            node, step = earlier
            steps.insert(0, step)
        return "\n  ".join([f"{problem}, after:", *map(self.in_words, steps)])
