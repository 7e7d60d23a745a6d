"""What the desks may try, and what it does to the world if the rules accept it.

Operators report only what is true, though as late as they like. They try any leave at any time.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from bcs.rules import Act
from bcs.rules.acts import CROSSING_ORDERS, INTO_CLOSURE
from tests.safety.alphabet import NOW
from tests.safety.places.world import CONTROLLER, ENDS, OUTER, PLACE, At, Train, World, let_go
from tests.safety.promises import UnsafeError

_LIMITS = ((At.APPROACH, "signal"), (At.PLACE, "station"))


@dataclass(frozen=True)
class Bound:
    trains: tuple[Train, ...]
    tracks: int = 2
    unreliable: tuple[str, ...] = ()  # trains with withdrawals, and wrong or missing read-backs
    withdrawals: int = 1  # the most that wait for a read-back at once
    talkative: bool = False  # the reports that nothing depends on, and limits on permissions
    passing: bool = True
    keys: bool = False
    crossings: tuple[str, ...] = ()  # two trains that may be given one, in either order
    hazards: bool = False  # a danger, and a closure of either section
    working: tuple[str, ...] = ()  # vehicles that may be sent into a closure
    troubled: tuple[str, ...] = ()  # trains that may be reported as failed, and set back
    stabled: tuple[str, ...] = ()  # trains that may end in a siding
    corrections: bool = False
    maintainers: bool = False  # who may ask for the keys at any time


class Said(NamedTuple):
    """A message. An answer to a call names the message that it is `about`."""

    desk: str
    act: Act
    values: tuple[tuple[str, str], ...] = ()
    variant: str = ""
    about: "Said | None" = None


class Deed(NamedTuple):
    """Messages that follow each other at once. `told` gives None where nobody would say them."""

    messages: tuple[Said, ...]
    told: Callable[[World], World | None]
    is_a_way_out: bool = True
    claims: tuple[tuple[str, str, str], ...] = ()  # a correction: each train, where, and its goal


def said(desk: str, act: Act, variant: str = "", **values: str) -> Said:
    return Said(desk, act, tuple(sorted(values.items())), variant)


def _answer(call: Said, act: Act = Act.READ_BACK_RIGHT) -> Said:
    return Said(call.desk, act, about=call)


def _unchanged(world: World) -> World:
    return world


def _when(number: str, *places: At) -> Callable[[World], World | None]:
    return lambda world: world if world.train(number).at in places else None


def _open_call(call: Said, heard: Callable[[World], World | None]) -> Iterator[Deed]:
    yield Deed((_answer(call),), heard)
    yield Deed((_answer(call, Act.READ_BACK_WRONG),), _unchanged)
    yield Deed((_answer(call, Act.CALL_GIVEN_UP),), _unchanged)


def _lets(
    number: str, limit: At, section: str, *starts: At, variant: str = ""
) -> Callable[[World], World]:
    def told(world: World) -> World:
        if world.train(number).at not in starts:
            raise UnsafeError("a train is given leave from where it does not stand")
        return let_go(world, world.train(number), limit, section, to_work=bool(variant))

    return told


def _leaves(train: Train, bound: Bound) -> Iterator[tuple[Said, Callable[[World], World]]]:
    number, origin, goal = train.number, train.origin, train.goal
    lets = partial(_lets, number)

    def leave(desk: str, act: Act, station: str = PLACE, variant: str = "", **more: str) -> Said:
        return said(desk, act, variant, train=number, station=station, **more)

    for variant in ("", INTO_CLOSURE) if number in bound.working else ("",):
        onward = leave(CONTROLLER, Act.AUTHORITY, goal, variant)
        yield onward, lets(At.END, goal, At.PLACE, variant=variant)
        for limit, word in () if train.from_siding else _LIMITS:
            first = leave(origin, Act.AUTHORITY, PLACE, variant, limit=word)
            yield first, lets(limit, origin, At.START, variant=variant)
    if train.from_siding:
        return
    yield leave(CONTROLLER, Act.ADMIT), lets(At.PLACE, origin, *At)
    if bound.passing:
        on_its_way = [each for each in At if At.START <= each <= At.PLACE]
        yield leave(CONTROLLER, Act.LEAVE_TO_PASS), lets(At.END, goal, *on_its_way)
    if bound.talkative:  # slips, which can never be right
        yield leave(goal, Act.AUTHORITY), lets(At.PLACE, goal)
        yield leave(CONTROLLER, Act.AUTHORITY, origin), lets(At.END, origin)


def _withdrawals(train: Train) -> Iterator[Deed]:
    def stays(limit: At) -> Callable[[World], World | None]:
        def told(world: World) -> World | None:
            now = world.train(train.number)
            if now.at > limit:
                return None  # he has gone too far to read that back
            return world.with_train(now._replace(limit=min(limit, now.limit)))

        return told

    for desk, limit, values in (
        (train.origin, At.START, {"station": train.origin}),
        (CONTROLLER, At.APPROACH, {"station": PLACE, "limit": "signal"}),
        (CONTROLLER, At.PLACE, {"station": PLACE}),
    ):
        call = said(desk, Act.AUTHORITY_WITHDRAWN, train=train.number, **values)
        yield Deed((call,), _unchanged, is_a_way_out=False)
        yield from _open_call(call, stays(limit))


def _permissions(train: Train, bound: Bound) -> Iterator[Deed]:
    number, is_inbound = train.number, train.origin == OUTER
    asker, grantor = ENDS if is_inbound else ENDS[::-1]
    if is_inbound and train.from_siding:
        return
    wanted = _when(number, *([At.START] if is_inbound else list(At)[:-2]))
    request = said(asker, Act.REQUEST, train=number)
    yield Deed((request, said(grantor, Act.GRANT, train=number)), wanted)
    if number in bound.working:
        dialogue = ((asker, Act.REQUEST), (grantor, Act.GRANT))
        yield Deed(tuple(said(*each, INTO_CLOSURE, train=number) for each in dialogue), wanted)
    for limit in ("signal", "station") if is_inbound and bound.talkative else ():
        yield Deed((request, said(grantor, Act.GRANT, train=number, limit=limit)), wanted)
    if bound.hazards or bound.troubled or bound.unreliable or bound.talkative or bound.crossings:
        yield Deed((said(grantor, Act.REVOKE, train=number),), _unchanged)


def _run(train: Train, bound: Bound) -> Iterator[Deed]:
    number = train.number
    yield from _permissions(train, bound)
    for leave, told in _leaves(train, bound):
        if number in bound.unreliable:
            yield Deed((leave,), told)
            yield from _open_call(leave, _unchanged)
        else:
            yield Deed((leave, _answer(leave)), told)
    if number in bound.unreliable:
        yield from _withdrawals(train)

    def report(act: Act, *places: At, desk: str = CONTROLLER, station: str = PLACE) -> Deed:
        return Deed((said(desk, act, train=number, station=station),), _when(number, *places))

    yield report(Act.ARRIVED_AT_PLACE, At.PLACE)
    yield report(Act.ARRIVED, At.END, desk=train.goal, station=train.goal)
    if bound.talkative or number in bound.unreliable:
        yield report(Act.STOPPED_AT_SIGNAL, At.APPROACH)
    if bound.talkative or bound.keys:
        yield report(Act.LEFT_PLACE, At.BEYOND, At.END)
    if bound.talkative:
        yield report(Act.DEPARTED, *list(At)[2:], desk=train.origin, station=train.origin)


def _keys(number: str) -> Iterator[Deed]:
    def release(world: World) -> World | None:
        is_there = world.train(number).at in (At.SIDING, At.PLACE)
        return world._replace(keys=number) if is_there else None

    def lock(world: World) -> World | None:
        is_done = world.keys == number and world.train(number).at in (At.PLACE, At.END)
        return world._replace(keys="") if is_done else None

    call = said(CONTROLLER, Act.KEY_RELEASE, train=number, station=PLACE)
    yield Deed((call, _answer(call)), release)
    yield Deed((said(CONTROLLER, Act.KEY_RELEASE_ENDED, train=number, station=PLACE),), lock)


def _maintainers() -> Iterator[Deed]:
    """They take the keys on hearing the permit, whether or not they have read it back."""
    who = {"name": "maintainer", "place": PLACE}
    hours = {"from_time": NOW.isoformat(), "to_time": (NOW + timedelta(hours=1)).isoformat()}
    call = said(CONTROLLER, Act.WORK_PERMITTED, "keys", **who, **hours)

    def take(world: World) -> World | None:
        return None if world.is_maintained else world._replace(is_maintained=True)

    def lock(world: World) -> World:
        return world._replace(is_maintained=False)

    yield Deed((call,), take)
    yield Deed((_answer(call),), _unchanged)
    yield Deed((_answer(call, Act.READ_BACK_WRONG),), _unchanged)
    yield Deed((said(CONTROLLER, Act.WORK_ENDED, "keys", **who),), lock)


def _crossings(first: str, second: str) -> Iterator[Deed]:
    pair = {"train": first, "other_train": second, "station": PLACE}

    def change(crossing: tuple[str, ...]) -> Callable[[World], World | None]:
        def told(world: World) -> World | None:
            is_over = any(world.train(each).at is At.END for each in (first, second))
            if crossing and is_over:
                return None
            return world._replace(crossing=crossing, untold=frozenset((first, second)))

        return told

    def deliver(world: World) -> World:
        return world._replace(untold=world.untold - {first})

    yield Deed((said(CONTROLLER, Act.CROSSING, "unplanned", **pair),), change((first, second)))
    if first < second:
        yield Deed((said(CONTROLLER, Act.CROSSING_DROPPED, **pair),), change(()))
    for variant in {*CROSSING_ORDERS["unplanned"], *CROSSING_ORDERS[Act.CROSSING_DROPPED]}:
        call = said(CONTROLLER, Act.CROSSING_ORDER, variant, **pair)
        yield Deed((call, _answer(call)), deliver)


def _hazards() -> Iterator[Deed]:
    def begin(**hazard: object) -> Callable[[World], World | None]:
        return lambda it: None if it.danger or it.closed else it._replace(**hazard)  # type: ignore[arg-type]

    def end(world: World) -> World:
        return world._replace(danger=False, closed=frozenset(), at_work=frozenset())

    yield Deed((said(OUTER, Act.EMERGENCY),), begin(danger=True))
    yield Deed((said(OUTER, Act.DANGER_OVER),), lambda world: end(world) if world.danger else None)
    for section in ENDS:
        where = {"between": section, "and": PLACE}
        closed = frozenset({section})
        yield Deed((said(CONTROLLER, Act.UNPLANNED_CLOSURE, **where),), begin(closed=closed))
        yield Deed((said(CONTROLLER, Act.UNPLANNED_CLOSURE_ENDED, **where),), end)


def _stabling(number: str) -> Deed:
    def stable(world: World) -> World | None:
        train = world.train(number)
        is_shunting = world.keys == number and train.at is At.PLACE
        return world.with_train(train._replace(at=At.END, limit=At.END)) if is_shunting else None

    return Deed((said(CONTROLLER, Act.STABLED, train=number, station=PLACE),), stable, False)


def _crossing_a_starter(starter: Train, other: Train) -> Deed:
    def told(world: World) -> World | None:
        places = world.train(starter.number).at, world.train(other.number).at
        return world if places == (At.PLACE, At.APPROACH) else None

    pair = {"train": starter.number, "other_train": other.number, "station": PLACE}
    return Deed((said(CONTROLLER, Act.CROSSING, **pair),), told)


def _trouble(train: Train) -> Iterator[Deed]:
    number, anywhere = train.number, (At.APPROACH, At.POINTS, At.PLACE, At.BEYOND)

    def returns(start: At, to: At) -> Callable[[World], World | None]:
        def told(world: World) -> World | None:
            is_out = world.train(number).at is start and not world.keys
            return world.with_train(train._replace(at=to, limit=to)) if is_out else None

        return told

    failed = said(CONTROLLER, Act.TRAIN_FAILED, train=number)
    yield Deed((failed,), _when(number, *anywhere), False)
    yield Deed((failed._replace(act=Act.MOVING_AGAIN),), _when(number, *anywhere), False)
    back = said(train.origin, Act.SET_BACK, train=number)
    yield Deed((back, back._replace(act=Act.KEYS_CHECKED)), returns(At.APPROACH, At.START), False)
    back = said(CONTROLLER, Act.SET_BACK, train=number, station=PLACE)
    yield Deed((back,), returns(At.BEYOND, At.PLACE), False)


def _true_claims(train: Train) -> tuple[str, ...]:
    if train.at is At.END or train.limit <= At.START:
        return ("gone",)
    if train.at >= At.PLACE:
        return ("beyond",) if train.limit is At.END else ("at_place",)
    return ("approaching", "at_signal") if train.at is train.limit else ("approaching",)


def _correction(trains: tuple[Train, ...], words: tuple[str, ...]) -> Deed:
    claims = tuple((it.number, word, it.goal) for it, word in zip(trains, words, strict=True))

    def told(world: World) -> World | None:
        is_true = all(word in _true_claims(world.train(number)) for number, word, _ in claims)
        return world if is_true else None

    return Deed((), told, False, claims)


def deeds(bound: Bound) -> list[Deed]:
    found = [deed for train in bound.trains for deed in _run(train, bound)]
    for train in bound.trains if bound.keys else ():
        found += _keys(train.number)
    for starter, other in permutations(bound.trains, 2):
        if starter.goal != other.goal and (starter.from_siding or starter.number in bound.troubled):
            found.append(_crossing_a_starter(starter, other))
    for train in (each for each in bound.trains if each.number in bound.troubled):
        found += _trouble(train)
    found += map(_stabling, bound.stabled)
    found += _maintainers() if bound.maintainers else ()
    if bound.corrections:
        words = ("gone", "approaching", "at_signal", "at_place", "beyond")
        found += (_correction(bound.trains, it) for it in product(words, repeat=len(bound.trains)))
    for first, second in permutations(bound.crossings, 2):
        found += _crossings(first, second)
    return [*found, *(_hazards() if bound.hazards else ())]
