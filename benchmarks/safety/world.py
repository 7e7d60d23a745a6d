"""Where the trains really are, and what each operator has been told.

This model never looks at the rules' state. Its operators ask, grant, revoke and end anything at any
time. They report only what they can see, but may do so late, twice, or when it is not their turn.
"""

from collections.abc import Iterator
from typing import NamedTuple

from bcs.rules import END_FOR, GRANT_FOR, Acknowledgement, Act, Event, Message

WEST, EAST = STATIONS = ("west", "east")
LINE = "line"

_BEGINNING = {end: beginning for beginning, end in END_FOR.items()}
_TRAIN_REQUESTS = set(GRANT_FOR) - {Act.REQUEST_SHUNTING}
_TRAIN_AUTHORITIES = {*(GRANT_FOR[act] for act in _TRAIN_REQUESTS), Act.RUNNING_SIGNAL}
_CLOSURES = {Act.PLANNED_CLOSURE, Act.UNPLANNED_CLOSURE}
_OFF_THE_LINE = {Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK}


class UnsafeError(Exception):
    """The rules accepted something that they must not."""


class Train(NamedTuple):
    number: str
    place: str  # a station, or LINE
    banker: bool = False
    trip: bool = False  # a work vehicle that goes out and comes back
    origin: str = ""  # while it is out
    banker_out: bool = False
    unseen: bool = False  # the block does not detect it
    unreported_from: str = ""  # it has left this station, and nobody has said so yet
    told_out: bool = False  # its departure was reported, and its arrival not yet


class Authority(NamedTuple):
    """A permission that its holder believes it has."""

    holder: str
    train: str
    waits_for: str = ""
    revocation: int = 0  # sent, but the holder has not read it


class World(NamedTuple):
    trains: tuple[Train, ...]
    authorities: frozenset[Authority] = frozenset()
    shunting: frozenset[str] = frozenset()
    in_force: frozenset[tuple[Act, str]] = frozenset()  # what each station has begun
    warned: frozenset[tuple[str, str]] = frozenset()  # a station's gang, and of which train

    def train(self, number: str) -> Train:
        return next(each for each in self.trains if each.number == number)

    def with_train(self, new: Train) -> "World":
        trains = tuple(new if each.number == new.number else each for each in self.trains)
        return self._replace(trains=trains)

    def has(self, *acts: Act) -> bool:
        return any(act in acts for act, _ in self.in_force)

    @property
    def users(self) -> int:
        """Movements in the section, and authorities to enter it now."""
        moving = sum(each.place == LINE or each.banker_out for each in self.trains)
        return moving + len(self.shunting) + sum(not each.waits_for for each in self.authorities)

    @property
    def at_rest(self) -> bool:
        return not (self.users or self.authorities or self.in_force)


def other(station: str) -> str:
    return EAST if station == WEST else WEST


def happenings(world: World) -> Iterator[tuple[str, World]]:
    """What can happen without a message. A holder may send its train before reading any news."""
    for authority in sorted(world.authorities):
        train = world.train(authority.train)
        if not authority.waits_for and _ready(train, authority.holder):
            gone = _leave(world, train._replace(unreported_from=authority.holder))
            yield f"{train.number} leaves {authority.holder}", gone
    for train in world.trains:
        if train.place == LINE:
            for station in (train.origin,) if train.trip else STATIONS:
                arrived = train._replace(place=station, origin="")
                yield f"{train.number} reaches {station}", world.with_train(_tidy(arrived))
        if train.banker_out:
            returned = _tidy(train._replace(banker_out=False))
            yield f"the banker of {train.number} returns", world.with_train(returned)


def would_send(world: World, event: Event) -> bool:
    if isinstance(event, Acknowledgement):
        # A holder whose train has already left reports that instead.
        return not any(each.unreported_from == event.sender for each in world.trains)
    assert isinstance(event, Message)
    act, sender = event.act, event.sender
    if act in END_FOR:
        return (act, sender) not in world.in_force
    if "train" not in event.values:
        return True
    train = world.train(event.values["train"])
    if act == Act.DEPARTED:
        return _would_report_departure(world, train, event)
    if act == Act.BLOCK_CLEAR:
        return all(each.unseen for each in world.trains if each.place == LINE or each.banker_out)
    seen = {
        Act.ARRIVED: train.place == sender,
        Act.SET_BACK: train.place == sender,
        Act.BANKER_RETURNED: not train.banker_out,
        Act.RUNNING_SIGNAL_CANCELLED: train.unreported_from != sender,
    }
    if act in _TRAIN_REQUESTS or act in {Act.RUNNING_SIGNAL, Act.PRE_ADVICE}:
        return _ready(train, sender)
    return seen.get(act, True)


def told(world: World, event: Event) -> World:
    """The world once both desks have this accepted event."""
    if isinstance(event, Acknowledgement):
        read = {
            a for a in world.authorities if (a.holder, a.revocation) == (event.sender, event.about)
        }
        return world._replace(authorities=world.authorities - read)
    assert isinstance(event, Message)
    if event.act in END_FOR or event.act in _BEGINNING:
        return _told_of_restriction(world, event)
    if event.act == Act.GRANT_SHUNTING:
        if world.has(*_CLOSURES):
            raise UnsafeError("shunting was allowed on a closed line")
        return world._replace(shunting=world.shunting | {event.receiver})
    if event.act == Act.SHUNTING_ENDED:
        return world._replace(shunting=world.shunting - {event.sender})
    if "train" in event.values:
        return _told_of_train(world, world.train(event.values["train"]), event)
    return world


def _would_report_departure(world: World, train: Train, report: Message) -> bool:
    if train.unreported_from == report.sender:
        return True
    # An operator may also report first, and send the train if BCS does not object.
    allowed = any(each[:2] == (report.sender, train.number) for each in world.authorities)
    ordinary = not (train.banker or train.trip)
    return not report.insisted and _ready(train, report.sender) and (allowed or ordinary)


def _told_of_train(world: World, train: Train, message: Message) -> World:
    act, sender = message.act, message.sender
    own = {each for each in world.authorities if each.train == train.number}
    if act in _TRAIN_AUTHORITIES:
        _check_may_run(world, train)
        awaited = message.values.get("after_train", "")
        waits_for = awaited if awaited and world.train(awaited).told_out else ""
        holder = sender if act == Act.RUNNING_SIGNAL else message.receiver
        authorities = world.authorities | {Authority(holder, train.number, waits_for)}
    elif act == Act.REVOKE:
        authorities = (world.authorities - own) | {a._replace(revocation=message.seq) for a in own}
    elif act == Act.RUNNING_SIGNAL_CANCELLED:
        authorities = world.authorities - {each for each in own if each.holder == sender}
    elif act == Act.DEPARTED:
        return _told_of_departure(world, train, sender)
    elif act in _OFF_THE_LINE:
        world = world.with_train(train._replace(told_out=False))
        met = {a for a in world.authorities if a.waits_for == train.number and act != Act.SET_BACK}
        authorities = (world.authorities - met) | {each._replace(waits_for="") for each in met}
    elif act == Act.PRE_ADVICE_CONFIRMED and (Act.GANG_OUT, sender) in world.in_force:
        return world._replace(warned=world.warned | {(sender, train.number)})
    else:
        return world
    return world._replace(authorities=authorities)


def _told_of_departure(world: World, train: Train, sender: str) -> World:
    if train.unreported_from:
        return world.with_train(train._replace(unreported_from="", told_out=True))
    if not any(each[:2] == (sender, train.number) for each in world.authorities):
        _check_may_run(world, train)
    elif world.has(*_CLOSURES) and not train.trip:
        raise UnsafeError(f"train {train.number} was let onto a closed line")
    return _leave(world, train._replace(told_out=True))


def _told_of_restriction(world: World, message: Message) -> World:
    act, sender = message.act, message.sender
    if act in END_FOR:
        if act == Act.BLOCK_FAILED:
            world = world._replace(
                trains=tuple(_tidy(t._replace(unseen=True)) for t in world.trains)
            )
        return world._replace(in_force=world.in_force | {(act, sender)})
    # A station can vouch only for the end of what it began. The block is both stations', and a
    # written order is delivered by the station that was asked.
    owners = {Act.BLOCK_RESTORED: STATIONS, Act.ORDER_DELIVERED: (message.receiver,)}
    ended = {(_BEGINNING[act], owner) for owner in owners.get(act, (sender,))}
    warned = {each for each in world.warned if act != Act.GANG_BACK or each[0] != sender}
    return world._replace(in_force=world.in_force - ended, warned=frozenset(warned))


def _check_may_run(world: World, train: Train) -> None:
    for act, station in world.in_force:
        holds = {
            Act.BLOCK_FAILED: False,
            Act.PLANNED_CLOSURE: not train.trip,
            Act.UNPLANNED_CLOSURE: not train.trip,
            Act.ORDER_REQUESTED: train.number == world.trains[0].number,
            Act.GANG_OUT: (station, train.number) not in world.warned,
        }
        if holds.get(act, True):
            raise UnsafeError(f"train {train.number} was authorised despite {act} at {station}")


def _ready(train: Train, station: str) -> bool:
    return train.place == station and not (
        train.told_out or train.unreported_from or train.banker_out
    )


def _leave(world: World, train: Train) -> World:
    used = {each for each in world.authorities if each[:2] == (train.place, train.number)}
    out = train._replace(
        place=LINE,
        origin=train.place,
        banker_out=train.banker,
        unseen=train.trip or world.has(Act.BLOCK_FAILED),
    )
    warned = frozenset(each for each in world.warned if each[1] != train.number)
    return world.with_train(out)._replace(authorities=world.authorities - used, warned=warned)


def _tidy(train: Train) -> Train:
    """Forget what no longer matters, so that equal situations compare equal."""
    return train if train.place == LINE or train.banker_out else train._replace(unseen=False)
