"""Where the trains really are, and how far each driver believes that he may go.

Nothing here reads the rules' state. A driver acts on leave as soon as it is said, and on a
withdrawal only once he has read it back correctly: the worst case, whatever he has heard.
"""

from collections.abc import Iterator
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple

from tests.safety.promises import UnsafeError

OUTER, CONTROLLER, PLACE = "outer", "controller", "place"
ENDS = (OUTER, CONTROLLER)


class At(IntEnum):
    SIDING = -1  # at the place
    START = 0
    APPROACH = 1  # as far as the check signal
    POINTS = 2  # entering the place, with its tail still in the section
    PLACE = 3
    BEYOND = 4
    END = 5


class Train(NamedTuple):
    number: str
    goal: str
    at: At = At.START
    limit: At = At.START
    from_siding: bool = False  # so the controller has named its track, not the spring points

    @property
    def origin(self) -> str:
        return OUTER if self.goal == CONTROLLER else CONTROLLER

    @property
    def section(self) -> str | None:
        if self.at in (At.APPROACH, At.POINTS):
            return self.origin
        return self.goal if self.at is At.BEYOND else None


class World(NamedTuple):
    trains: tuple[Train, ...]
    tracks: int
    keys: str = ""  # the train that has them out
    is_maintained: bool = False  # maintainers have them out
    closed: frozenset[str] = frozenset()
    at_work: frozenset[tuple[str, str]] = frozenset()  # vehicles, and the closure that each is for
    danger: bool = False
    crossing: tuple[str, ...] = ()  # the first train and the second
    untold: frozenset[str] = frozenset()  # crews that do not know of a change to it

    def train(self, number: str) -> Train:
        return next(each for each in self.trains if each.number == number)

    def with_train(self, new: Train) -> "World":
        trains = tuple(new if each.number == new.number else each for each in self.trains)
        return self._replace(trains=trains)


def happenings(world: World) -> Iterator[tuple[str, World]]:
    for train in world.trains:
        if train.at is At.SIDING and world.keys == train.number:
            moved = train._replace(at=At.PLACE, limit=At.PLACE)
        elif At.SIDING < train.at < train.limit:
            moved = train._replace(at=At(train.at + 1))
        else:
            continue
        yield f"{train.number} reaches {moved.at.name}", world.with_train(moved)


def check(world: World) -> None:
    _check_tracks(world)
    _check_promises(world)


def _check_tracks(world: World) -> None:
    at_place = [each for each in world.trains if each.at in (At.POINTS, At.PLACE)]
    for one, other in combinations(world.trains, 2):
        if one.section and one.section == other.section:
            raise UnsafeError(f"two trains are in the {one.section} section")
        if one.at is other.at is At.POINTS:
            raise UnsafeError("two trains enter the place at once")
    if len(at_place) > world.tracks:
        raise UnsafeError("the place has more trains than tracks")
    for one, other in combinations(at_place, 2):
        is_led_there = At.POINTS in (one.at, other.at) or not (one.from_siding or other.from_siding)
        if one.goal == other.goal and is_led_there:
            raise UnsafeError("the spring points lead two trains onto one track")


def _check_promises(world: World) -> None:
    for train in world.trains if world.keys or world.is_maintained else ():
        if At.START <= train.at < At.PLACE and train.limit > At.START:
            raise UnsafeError("a train may run towards released keys")
        if train.at is At.PLACE < train.limit:
            raise UnsafeError("a train may leave over released points")
    if world.crossing:
        first, second = map(world.train, world.crossing)
        if first.at < At.PLACE and second.at > At.APPROACH:
            raise UnsafeError("the second train of a crossing enters first")
        if first.at > At.PLACE and second.at < At.PLACE:
            raise UnsafeError("the first train of a crossing does not wait")


def let_go(world: World, train: Train, limit: At, section: str, *, to_work: bool = False) -> World:
    """Leave `to_work` names the closure, and serves until that ends."""
    is_meant = to_work or (train.number, section) in world.at_work
    if to_work:
        world = world._replace(at_work=world.at_work | {(train.number, section)})
    if world.danger or (section in world.closed and not is_meant):
        raise UnsafeError("a train is let into a closure or a danger")
    if train.number in world.untold:
        raise UnsafeError("a train is let go without its written order")
    return world.with_train(train._replace(limit=max(limit, train.limit)))
