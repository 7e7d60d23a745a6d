"""Where the trains really are, what lies on the line, and what each operator has been told.

This model looks neither at the rules' state nor at their table of acts. `operators.py` says what
may be sent in it, `telling.py` what a message changes, and `promises.py` what must never be.
"""

from collections.abc import Iterator, Mapping
from enum import StrEnum, auto
from typing import NamedTuple

from bcs.rules import Act, Message
from bcs.rules.acts import ASSISTANCE

WEST, EAST = STATIONS = ("west", "east")
LINE = "line"
ANYWHERE = "anywhere"  # either station can provide an assisting locomotive
ASSISTANT = "the assistant"

KM = {WEST: "1.000", EAST: "8.000"}  # a position on each station's side of the border
OBSTRUCTED = WEST  # the side on which an obstacle lies

END_OF: Mapping[Act, Act] = {
    Act.EMERGENCY: Act.DANGER_OVER,
    Act.STOP_TRAIN: Act.DANGER_OVER,
    Act.PLANNED_CLOSURE: Act.PLANNED_CLOSURE_ENDED,
    Act.UNPLANNED_CLOSURE: Act.UNPLANNED_CLOSURE_ENDED,
    Act.BLOCK_FAILED: Act.BLOCK_RESTORED,
    Act.GANG_OUT: Act.GANG_BACK,
    Act.ORDER_REQUESTED: Act.ORDER_DELIVERED,
    Act.SINGLE_VOLTAGE: Act.NORMAL_VOLTAGE,
    Act.SERVICE_BREAK: Act.SERVICE_RESUMED,
}
CLOSURES = (Act.PLANNED_CLOSURE, Act.UNPLANNED_CLOSURE)
REOPENINGS = {Act.PLANNED_CLOSURE_ENDED, Act.UNPLANNED_CLOSURE_ENDED}
REQUESTS = {
    Act.REQUEST,
    Act.REQUEST_BANKER,
    Act.REQUEST_TRIP,
    Act.REQUEST_CONDITIONAL,
    Act.REQUEST_ASSISTANCE,
}
AUTHORITIES = {
    Act.GRANT,
    Act.GRANT_BANKER,
    Act.GRANT_TRIP,
    Act.GRANT_CONDITIONAL,
    Act.GRANT_ASSISTANCE,
    Act.RUNNING_SIGNAL,
}
DEPARTURES = {Act.DEPARTED, Act.ASSISTANT_DEPARTED}
_OF_THE_ASSISTANT = {
    Act.REQUEST_ASSISTANCE,
    Act.GRANT_ASSISTANCE,
    Act.ASSISTANT_DEPARTED,
    Act.ASSISTANT_ARRIVED,
}


class Trouble(StrEnum):
    """What can befall a train."""

    STOPS = auto()  # and goes on by itself
    FAILS = auto()  # and stays until it is fetched
    DIVIDES = auto()  # a part that the block does not detect stays until it is fetched
    OVERLOOKED = auto()  # it is reported in by mistake


class Said(StrEnum):
    """What a desk has reported of a train, and nobody has taken back."""

    ON_THE_LINE = auto()
    STANDING = auto()
    INCOMPLETE = auto()


class Train(NamedTuple):
    number: str
    place: str  # of its front: a station, LINE or ANYWHERE
    banker: bool = False
    trip: bool = False  # a work vehicle that goes out and comes back
    helps: str = ""  # for the assisting locomotive, the train that its messages name
    depot: str = ""  # where that one is ready again after each run
    troubles: tuple[Trouble, ...] = ()

    origin: str = ""  # while it is out
    banker_out: bool = False
    unseen: bool = False  # the block does not detect it
    failed: bool = False
    divided: bool = False

    unreported_from: str = ""  # it has left this station, and nobody has said so yet
    told_out: bool = False  # it was reported on the line, and its arrival not yet
    overlooked: bool = False  # both desks believe that it is in, so no rule can protect it
    said: frozenset[Said] = frozenset()

    @property
    def is_out(self) -> bool:
        return self.place == LINE or self.divided or self.banker_out

    @property
    def is_in_the_way(self) -> bool:
        return self.banker_out or (self.is_out and not self.overlooked)

    @property
    def needs_help(self) -> bool:
        return Said.STANDING in self.said or Said.INCOMPLETE in self.said

    @property
    def can_help(self) -> bool:
        return self.trip or bool(self.helps)

    def is_ready_at(self, station: str) -> bool:
        is_busy = self.is_out or self.told_out or self.unreported_from
        return self.place in (station, ANYWHERE) and not is_busy


class Authority(NamedTuple):
    """A permission that its holder believes it has."""

    holder: str
    train: str  # none, for shunting
    waits_for: str = ""
    revocation: int = 0  # sent, but the holder has not read it
    void: bool = False  # a hazard was reported after it was given


class Run(NamedTuple):
    origin: str
    train: str


class Matter(NamedTuple):
    """Something that is in force until this station ends it."""

    act: Act
    station: str
    variant: str = ""


class World(NamedTuple):
    trains: tuple[Train, ...]  # a written order and an order to stop name the first
    protected: bool = False  # while the block works, it shuts out opposing moves
    authorities: frozenset[Authority] = frozenset()
    in_force: tuple[Matter, ...] = ()  # sorted, and with repeats
    obstacle: bool = False
    advised: frozenset[Run] = frozenset()
    warned: frozenset[tuple[str, Run]] = frozenset()  # a station's gang, and of which run
    cautioned: frozenset[tuple[str, str]] = frozenset()  # of a station's gang, which driver

    def train(self, number: str) -> Train:
        return next(each for each in self.trains if each.number == number)

    def mover(self, message: Message) -> Train:
        is_assistant = message.act in _OF_THE_ASSISTANT or message.variant == ASSISTANCE
        return self.train(ASSISTANT if is_assistant else message.values["train"])

    def authority(self, holder: str, train: str) -> Authority | None:
        return next((each for each in self.authorities if each[:2] == (holder, train)), None)

    def with_train(self, new: Train) -> "World":
        if not new.is_out:  # forget what no longer matters, so that like situations compare equal
            new = new._replace(unseen=False, overlooked=False)
        trains = tuple(new if each.number == new.number else each for each in self.trains)
        return self._replace(trains=trains)

    def has(self, *acts: Act) -> bool:
        return any(each.act in acts for each in self.in_force)

    def owner(self, act: Act, sender: str) -> str:
        """Only the station on whose side an obstacle lies can tell when the line is clear."""
        return OBSTRUCTED if act == Act.UNPLANNED_CLOSURE and self.has(Act.EMERGENCY) else sender

    @property
    def at_rest(self) -> bool:
        is_used = self.authorities or any(each.is_out or each.said for each in self.trains)
        return not (is_used or self.in_force or self.obstacle)


def origin_of(message: Message) -> str:
    """The station that the movement leaves, which is the receiver of a grant."""
    is_grant = message.act in AUTHORITIES - {Act.RUNNING_SIGNAL}
    return message.receiver if is_grant else message.sender


def other(station: str) -> str:
    return EAST if station == WEST else WEST


def happenings(world: World) -> Iterator[tuple[str, World]]:
    """What can happen without a message. A holder may send its train before reading any news.

    An obstacle or a stop comes with its first report: until then it changes nothing at a desk.
    """
    for holder, number, waits_for, *_ in sorted(world.authorities):
        if number and not waits_for and world.train(number).is_ready_at(holder):
            gone = world.train(number)._replace(unreported_from=holder)
            yield f"{number} leaves {holder}", leave(world, gone, holder)
    for train in world.trains:
        helpers = [each for each in world.trains if each.can_help and each != train]
        # A search that leaves out the helpers takes it that help comes.
        is_helped = not helpers or any(each.place == LINE for each in helpers)
        for what, changed in _on_the_line(train, is_helped):
            yield what, world.with_train(changed)
    if world.obstacle:
        yield "the obstacle is removed", world._replace(obstacle=False)


def _on_the_line(train: Train, is_helped: bool) -> Iterator[tuple[str, Train]]:
    number = train.number
    if train.place == LINE and (is_helped or not train.failed):
        for station in (train.origin,) if train.trip else STATIONS:
            arrived = train._replace(place=station, origin="", failed=False)
            yield f"{number} reaches {station}", arrived
    if train.place == LINE and Trouble.DIVIDES in train.troubles and not train.divided:
        yield f"{number} divides", train._replace(divided=True)
    if train.divided and (is_helped or train.place == LINE):
        yield f"the rear of {number} is picked up", train._replace(divided=False)
    if train.banker_out:
        yield f"the banker of {number} returns", train._replace(banker_out=False)


def leave(world: World, train: Train, station: str) -> World:
    out = train._replace(
        place=LINE,
        origin=station,
        banker_out=train.banker,
        unseen=train.trip or world.has(Act.BLOCK_FAILED),
    )
    unused = world.authorities - {world.authority(station, train.number)}
    return world.with_train(out)._replace(authorities=unused)
