"""What the rules must never allow, judged by the world alone."""

from collections.abc import Iterator

from bcs.rules import Act, Message
from tests.safety.world import (
    AUTHORITIES,
    CLOSURES,
    DEPARTURES,
    REOPENINGS,
    REQUESTS,
    Authority,
    Run,
    Train,
    World,
    origin_of,
)

_SHUNTING = {Act.REQUEST_SHUNTING, Act.GRANT_SHUNTING}
LEADING_IN = REQUESTS | AUTHORITIES | DEPARTURES | REOPENINGS | _SHUNTING


class UnsafeError(Exception):
    """The rules accepted, offered or showed something that they must not."""


def check_reports(world: World, message: Message, verb: str = "accepted") -> None:
    """Nothing is asked for, allowed or sent into what a desk has reported."""
    if message.act in LEADING_IN and not message.insisted:
        for objection in _objections(world, message):
            raise UnsafeError(f"{message.act} was {verb} despite {objection}")


def check_room(world: World, train: Train | None, but_for: str = "") -> None:
    """Only one helper ever shares the section, and only with trains reported to need it."""
    others = (each for each in world.trains if each.is_in_the_way and each.number != but_for)
    if world.authorities or any(not _goes_to_help(train, each) for each in others):
        raise UnsafeError("two movements or authorities share the section")


def check_permitted(world: World, train: Train, authority: Authority | None) -> None:
    if authority is None:
        if train.can_help or not world.protected or world.has(Act.BLOCK_FAILED):
            raise UnsafeError(f"{train.number} was let go without a permission")
    elif authority.void or authority.revocation:
        raise UnsafeError(f"{train.number} was let go on a void or revoked permission")


def hazards(world: World, train: Train | None = None, awaited: str = "") -> Iterator[str]:
    """The reported hazards that hold the section, or hold it against this train."""
    if world.has(Act.EMERGENCY):
        yield "a danger"
    for each in world.trains:
        # One that is only late may be waited for: its arrival is checked when it is reported.
        is_awaited = each.number == awaited and not each.needs_help
        if each.said and not (is_awaited or _goes_to_help(train, each)):
            yield f"train {each.number}, reported {' and '.join(sorted(each.said))}"
    if not (train and (train.trip or (train.helps and world.train(train.helps).needs_help))):
        if world.obstacle:
            yield "an obstacle"
        if world.has(*CLOSURES):
            yield "a closure"


def _goes_to_help(train: Train | None, troubled: Train) -> bool:
    return train is not None and train.can_help and troubled.needs_help and troubled != train


def _objections(world: World, message: Message) -> Iterator[str]:
    if message.act in REOPENINGS:  # it says "line clear"
        if world.has(Act.EMERGENCY):
            yield "a danger"
        yield from (f"train {each.number} in trouble" for each in world.trains if each.needs_help)
        return
    if message.act in _SHUNTING:
        yield from hazards(world)
        return
    train = world.mover(message)
    if message.act in DEPARTURES and train.told_out and train.unreported_from:
        return  # it only says when a train left that both desks know to be out
    yield from hazards(world, train, message.values.get("after_train", ""))
    if world.has(Act.STOP_TRAIN) and train == world.trains[0]:
        yield "the order to stop it"
    if message.act not in REQUESTS:
        yield from _holds(world, train, origin_of(message))


def _holds(world: World, train: Train, origin: str) -> Iterator[str]:
    run = Run(origin, train.helps or train.number)
    for act, station, _ in world.in_force:
        is_protected = (station, run) in world.warned or (station, run.train) in world.cautioned
        holds = {
            Act.GANG_OUT: not is_protected,
            Act.ORDER_REQUESTED: train == world.trains[0],
            Act.SINGLE_VOLTAGE: True,
            Act.SERVICE_BREAK: True,
        }
        if holds.get(act):
            yield f"{act} at {station}"
