"""Effects of dangers, and of the reports of a train in trouble."""

from dataclasses import replace
from typing import TypeVar

from bcs.rules.acts import ACTS, Act
from bcs.rules.effects.items import affirmed, begun_by, stamp, swapped, voided, voided_for, without
from bcs.rules.effects.orders import forget_delivered
from bcs.rules.events import WITH_BANKER, Message
from bcs.rules.state import Item, Movement, Permission, State
from bcs.rules.subjects import (
    SAME_RUN,
    find,
    incoming_movement,
    predates,
    strands_a_train,
    train_of,
    unless_newer,
)
from bcs.rules.values import same_train, surely_after

T = TypeVar("T", bound=Item)


def _reported(message: Message) -> Item:
    """One end takes back all such reports at once, so it must be surely later than each."""
    return affirmed(begun_by(message, Item), message.at)


def warn(state: State, message: Message, subject: Item | None) -> State:
    state = note_danger(state, message)
    return fail(state, message, None) if strands_a_train(state, message) else state


def note_danger(state: State, message: Message) -> State:
    permissions, spec = state.permissions, ACTS[message.act]
    if spec.stops_all:
        permissions = voided(permissions)
    elif spec.stops_its_train:
        permissions = voided_for(permissions, train_of(message))
    return replace(
        state,
        dangers=(*state.dangers, _reported(message)),
        permissions=permissions,
        closures=(*state.closures, *_shares_in_later_closures(state, message)),
    )


def _shares_in_later_closures(state: State, danger: Message) -> list[Item]:
    """A closure that was stored first may have been for this danger, so its side ends it too."""
    later = {
        each.seq: each
        for each in state.closures
        if each.act == Act.UNPLANNED_CLOSURE and not surely_after(danger.at, each.since)
    }
    owned = {(each.seq, each.station) for each in state.closures}
    return [
        replace(closure, station=side, reported_by=closure.reported_by or closure.station)
        for closure in later.values()
        for side in danger.sides
        if (closure.seq, side) not in owned
    ]


def end_dangers(state: State, message: Message, subject: Item | None) -> State:
    others = tuple(each for each in state.dangers if each.station != message.sender)
    return replace(state, dangers=others)


def find_on_line(state: State, message: Message, subject: Item | None) -> State:
    """Whatever the state had, this train is on the line."""
    state = replace(state, last_arrivals=taken_back(state.last_arrivals, message))
    known = incoming_movement(state, message)
    if known is None:
        return _put_on_line(state, message)
    out = affirmed(known, message.at)
    if WITH_BANKER in message.marks:
        out = replace(out, banker=True)
    if known.arrival is not None:  # only its banker was thought to be out
        out = replace(out, arrival=None, irregular=True, found=True, needs_arrival_report=True)
    return replace(state, movements=swapped(state.movements, known, out))


def _put_on_line(state: State, message: Message) -> State:
    """It runs as its permission or its last run said. With neither, its direction is a guess."""
    train = train_of(message)
    cleared = state.last_cleared
    recent = (cleared,) if cleared and message.at - cleared.since < SAME_RUN else ()
    earlier = (*state.permissions, *recent)
    run = next(
        (it for it in earlier if same_train(it.train, train) and not predates(message, it)), None
    )
    origin, destination = message.receiver, message.sender
    if run:
        far_end = message.receiver if run.station == message.sender else message.sender
        origin, destination = run.station, run.station if run.trip else far_end
    movement = begun_by(
        message,
        Movement,
        station=origin,
        destination=destination,
        values=run.values if run else {"train": train},
        banker=isinstance(run, Permission) and run.banker,
        trip=bool(run and run.trip),
        past_border=bool(run and run.past_border),
        departed_at=run.departed_at if isinstance(run, Movement) else stamp(message.at),
        irregular=True,
        needs_arrival_report=True,
        found=True,
        either_way=getattr(run, "either_way", run is None and message.act != Act.NOT_ARRIVED),
    )
    if isinstance(run, Permission):  # as at a departure: the gangs were warned of this run only
        advice = unless_newer(find(state.pre_advices, origin, train), message)
        state = forget_delivered(state, message)
        state = replace(state, pre_advices=without(state.pre_advices, advice))
    others = tuple(replace(each, needs_arrival_report=True) for each in state.movements)
    return replace(
        state,
        movements=(*others, affirmed(movement, message.at)),
        permissions=voided(without(state.permissions, run)),
    )


def stand(state: State, message: Message, subject: Item | None) -> State:
    state = find_on_line(state, message, None)
    return replace(state, standing=(*state.standing, _reported(message)))


def fail(state: State, message: Message, subject: Item | None) -> State:
    """It may be fetched in parts, or from behind, so a clear block proves nothing."""
    return _needing_its_arrival_report(stand(state, message, None), message)


def move_on(state: State, message: Message, subject: Item | None) -> State:
    state = find_on_line(state, message, None)
    return replace(state, standing=taken_back(state.standing, message))


def doubt_completeness(state: State, message: Message, subject: Item | None) -> State:
    state = _needing_its_arrival_report(find_on_line(state, message, None), message)
    return replace(state, incomplete=(*state.incomplete, _reported(message)))


def confirm_completeness(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, incomplete=taken_back(state.incomplete, message))


def taken_back(reports: tuple[T, ...], message: Message) -> tuple[T, ...]:
    """Without those about this message's train, unless they are newer."""
    train = train_of(message)
    return tuple(each for each in reports if not each.concerns(train) or predates(message, each))


def _needing_its_arrival_report(state: State, message: Message) -> State:
    movements = tuple(
        replace(each, needs_arrival_report=True) if each.concerns(train_of(message)) else each
        for each in state.movements
    )
    return replace(state, movements=movements)
