"""What an accepted event changes in the world, by the plain meaning of its words."""

from collections.abc import Callable, Iterable

from bcs.rules import Acknowledgement, Act, Event, Message
from bcs.rules.acts import UNWARNED
from tests.safety.promises import check_permitted, check_reports, check_room
from tests.safety.world import (
    ASSISTANT,
    AUTHORITIES,
    CLOSURES,
    DEPARTURES,
    END_OF,
    KM,
    LINE,
    STATIONS,
    Authority,
    Matter,
    Run,
    Said,
    Train,
    Trouble,
    World,
    leave,
    origin_of,
)

_IN = {Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK, Act.ASSISTANT_ARRIVED}
_STILL_OUT = {
    Act.NOT_ARRIVED: Said.ON_THE_LINE,
    Act.MOVING_AGAIN: Said.ON_THE_LINE,
    Act.TRAIN_STOPPED: Said.STANDING,
    Act.TRAIN_FAILED: Said.STANDING,
    Act.TRAIN_INCOMPLETE: Said.INCOMPLETE,
}


def told(world: World, event: Event) -> World:
    """The world once both desks have this event. Raises UnsafeError if it must not be accepted."""
    if isinstance(event, Acknowledgement):
        read = (event.sender, event.about)
        return _without(world, lambda each: (each.holder, each.revocation) == read)
    assert isinstance(event, Message)
    check_reports(world, event)
    if event.act in END_OF:
        return _begun(world, event)
    if event.act in END_OF.values():
        return _ended(world, event)
    if "train" in event.values:
        return _of_a_train(world, world.mover(event), event)
    return _of_shunting(world, event)


def _without(world: World, is_meant: Callable[[Authority], bool]) -> World:
    return world._replace(authorities=frozenset(a for a in world.authorities if not is_meant(a)))


def _voided(world: World, trains: Iterable[Train]) -> World:
    numbers = {each.number for each in trains}
    authorities = (
        each._replace(void=True) if each.train in numbers else each for each in world.authorities
    )
    return world._replace(authorities=frozenset(authorities))


def _revoked(world: World, train: str, revocation: Message) -> World:
    authorities = (
        each._replace(revocation=revocation.seq) if each.train == train else each
        for each in world.authorities
    )
    return world._replace(authorities=frozenset(authorities))


def _of_shunting(world: World, message: Message) -> World:
    if message.act == Act.GRANT_SHUNTING:
        check_room(world, None)
        return world._replace(authorities=world.authorities | {Authority(message.receiver, "")})
    if message.act == Act.REVOKE_SHUNTING and world.authority(message.receiver, ""):
        return _revoked(world, "", message)
    if message.act == Act.SHUNTING_ENDED:
        return _without(world, lambda each: each[:2] == (message.sender, ""))
    return world


def _of_a_train(world: World, train: Train, message: Message) -> World:
    act, sender = message.act, message.sender
    if act in AUTHORITIES:
        return _authorised(world, train, message)
    if act in DEPARTURES:
        return _departed(world, train, message)
    if act in _IN:
        return _reported_in(world, train, act)
    if act in _STILL_OUT:
        return _reported_out(world, train, act)
    if act == Act.TRAIN_COMPLETE:
        return world.with_train(train._replace(said=train.said - {Said.INCOMPLETE}))
    if act == Act.REVOKE:  # that of a train with no permission can only mean its assistant
        has_one = any(each.train == train.number for each in world.authorities)
        is_helped = any(each.helps == train.number for each in world.trains)
        return _revoked(world, ASSISTANT if is_helped and not has_one else train.number, message)
    if act == Act.RUNNING_SIGNAL_CANCELLED:
        return _without(world, lambda each: each[:2] == (sender, train.number))
    if act == Act.PRE_ADVICE:
        return world._replace(advised=world.advised | {Run(sender, train.number)})
    if act == Act.PRE_ADVICE_CONFIRMED and Matter(Act.GANG_OUT, sender) in world.in_force:
        warned = {(sender, run) for run in world.advised if run.train == train.number}
        return world._replace(warned=world.warned | warned)
    return world


def _authorised(world: World, train: Train, message: Message) -> World:
    awaited = message.values.get("after_train", "")
    waits_for = awaited if awaited and world.train(awaited).told_out else ""
    check_room(world, train, but_for=waits_for)
    given = Authority(origin_of(message), train.number, waits_for)
    return world._replace(authorities=world.authorities | {given})


def _departed(world: World, train: Train, report: Message) -> World:
    """An insisted report, or one of a train already known to be out, lets nothing in."""
    own = world.authority(report.sender, train.number)
    if not (report.insisted or train.told_out):
        check_room(_without(world, lambda each: each == own), train, but_for=train.number)
    if not train.told_out:
        world = _warnings_used(world, train, report.sender)
    if train.unreported_from:
        return world.with_train(train._replace(unreported_from="", told_out=True))
    check_permitted(world, train, own)
    return leave(world, train._replace(told_out=True), report.sender)


def _warnings_used(world: World, train: Train, origin: str) -> World:
    """A gang is warned of one run, and a written order is for one run."""
    run = Run(origin, train.helps or train.number)
    return world._replace(
        advised=world.advised - {run},
        warned=frozenset(each for each in world.warned if each[1] != run),
        cautioned=frozenset(each for each in world.cautioned if each[1] != run.train),
    )


def _reported_out(world: World, train: Train, act: Act) -> World:
    if train.overlooked:  # what was allowed meanwhile was allowed in error, unless it brings help
        world = _voided(world, (each for each in world.trains if not each.can_help))
    if train.unreported_from and not train.told_out:
        world = _warnings_used(world, train, train.unreported_from)
    said = train.said - {Said.STANDING} if act == Act.MOVING_AGAIN else train.said
    has_failed = act == Act.TRAIN_FAILED
    found = train._replace(
        said=said | {Said.ON_THE_LINE, _STILL_OUT[act]},
        failed=train.failed or has_failed,
        # A failed train may be fetched in parts, and a block that was wrong once may be again.
        unseen=train.unseen or has_failed or train.overlooked,
        told_out=True,
        overlooked=False,
    )
    return world.with_train(found)


def _reported_in(world: World, train: Train, act: Act) -> World:
    """A false report is excused only while no desk has said otherwise."""
    if train.place == LINE:
        is_believed = Trouble.OVERLOOKED in train.troubles and not train.said
    else:
        is_believed = Said.INCOMPLETE not in train.said
    train = train._replace(told_out=False, unreported_from="")
    if is_believed:
        train = train._replace(said=frozenset(), overlooked=train.place == LINE or train.divided)
    if train.helps and train.place != LINE:
        train = train._replace(place=train.depot)
    world = world.with_train(train)
    for waiting in sorted(world.authorities):
        # A holder who has read of the arrival has also read what made its permission void.
        if waiting.waits_for == train.number and act != Act.SET_BACK and not waiting.void:
            world = world._replace(authorities=world.authorities - {waiting})
            check_room(world, world.train(waiting.train))
            world = world._replace(authorities=world.authorities | {waiting._replace(waits_for="")})
    return world


def _begun(world: World, message: Message) -> World:
    act = message.act
    matter = Matter(act, world.owner(act, message.sender), message.variant)
    if act == Act.BLOCK_FAILED:
        for train in world.trains:
            world = world.with_train(train._replace(unseen=True))
    if act in (Act.EMERGENCY, Act.STOP_TRAIN, *CLOSURES):
        world = _voided(world, world.trains[:1] if act == Act.STOP_TRAIN else world.trains)
    return world._replace(
        in_force=tuple(sorted((*world.in_force, matter))),
        obstacle=world.obstacle or act == Act.EMERGENCY,
    )


def _ended(world: World, message: Message) -> World:
    """A station can vouch only for the end of what is its own."""
    act, sender = message.act, message.sender
    # The block is both stations', and a written order is delivered by the station that was asked.
    shared = {Act.BLOCK_RESTORED: STATIONS, Act.ORDER_DELIVERED: (message.receiver,)}
    owners = shared.get(act, (sender,))
    if message.variant == UNWARNED:
        owners = tuple(each for each in STATIONS if KM[each] == message.values["km"])
        cautioned = {(each, message.values["train"]) for each in owners}
        world = world._replace(cautioned=world.cautioned | cautioned)
    if act == Act.GANG_BACK:
        world = world._replace(warned=frozenset(it for it in world.warned if it[0] != sender))
    meant = [
        each
        for each in world.in_force
        if (END_OF[each.act], each.variant) == (act, message.variant) and each.station in owners
    ]
    left = list(world.in_force)
    for each in meant[:1] if act == Act.UNPLANNED_CLOSURE_ENDED else meant:
        left.remove(each)
    return world._replace(in_force=tuple(left))
