"""Each desk's next steps on a link with a passing place, for `offering.py` to try."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from bcs.rules._parties import of_this_run
from bcs.rules._places import layout
from bcs.rules._places.reminding import is_endangered, overdue_from
from bcs.rules.acts import INTO_CLOSURE, TO_SIGNAL, TO_STATION, Act
from bcs.rules.engine import decide
from bcs.rules.events import Message, Refusal
from bcs.rules.line import Line
from bcs.rules.state import Authority, CheckIn, Item, Request, State
from bcs.rules.subjects import troubles_of

# A check-in reaches each of the controller's links, also one that its train will not use.
_LEAVES_WITHIN = timedelta(hours=2)
# With any other refusal, it would not get as far as the check signal either.
_ONLY_TO_THE_SIGNAL = {
    *("other_train_entering", "train_ahead", "not_its_turn", "second_must_stop"),
    "beyond_permission",
}


class Step(NamedTuple):
    act: Act
    item: Item  # with the values to offer
    variant: str | None = None
    is_unusual: bool = False


def _saying(item: Item, station: str, limit: str = TO_STATION) -> Item:
    kept = {name: item.values[name] for name in ("vehicle", "name") if name in item.values}
    return replace(item, values={**kept, "train": item.train, "station": station, "limit": limit})


def _as_far_as_it_may(
    line: Line, state: State, desk: str, now: datetime, act: Act, item: Item
) -> Item:
    message = Message(seq=0, sender=desk, receiver=line.neighbour(desk), at=now, act=act)
    variant = item.variant if item.variant == INTO_CLOSURE else ""
    verdict = decide(line, state, replace(message, variant=variant, values=item.values), now)
    if isinstance(verdict, Refusal) and verdict.code in _ONLY_TO_THE_SIGNAL:
        return replace(item, values={**item.values, "limit": TO_SIGNAL})
    return item


def as_granted(line: Line, state: State, request: Request, now: datetime) -> Item:
    """The request with the place and the limit that its grant would name."""
    if request.act != Act.REQUEST:
        return request
    is_inbound = request.station == line.outer
    name = line.places[0].name if is_inbound else line.name_of(line.outer)
    asked = request.values.get("limit", TO_STATION) if is_inbound else TO_STATION
    item = replace(request, values={**request.values, "station": name, "limit": asked})
    return _as_far_as_it_may(line, state, line.neighbour(request.station), now, Act.GRANT, item)


def steps(line: Line, state: State, desk: str, now: datetime) -> Iterator[Step]:
    yield from _before_it_starts(line, state, desk, now)
    for held in state.authorities:
        yield from _at_either_end_of(line, state, desk, now, held)
        if desk == line.controller and held is layout.approach_of(state, held.train):
            yield from _on_its_approach(line, state, held)
    if desk == line.controller:
        yield from _at_the_place(line, state)
    for owed in state.crossing_orders:
        where = layout.starts_from(line, state, owed.train, now)
        is_out = layout.is_on_the_link(state, owed.train)
        is_here = desk == line.controller if is_out else where in ("", line.name_of(desk))
        is_said = any(
            each.act == Act.CROSSING_ORDER and each.concerns(owed.train) for each in state.calls
        )
        if is_here and not is_said:
            yield Step(Act.CROSSING_ORDER, owed, owed.variant)
            yield Step(Act.ORDER_DELIVERED, owed, owed.variant)
        if desk == line.controller and owed.act == Act.CROSSING_DROPPED:
            yield Step(Act.ORDER_WITHDRAWN, owed)


def _before_it_starts(line: Line, state: State, desk: str, now: datetime) -> Iterator[Step]:
    place = line.places[0].name
    # The last of a train's items is the one that its next step answers.
    heard_of = (*state.check_ins, *state.keys_checked, *state.requests, *state.permissions)
    for item in {each.train: each for each in heard_of if each.train}.values():
        if layout.is_on_the_link(state, item.train) or not of_this_run([item], item.train, now):
            continue
        if isinstance(item, CheckIn) and now - item.since > _LEAVES_WITHIN:
            continue
        where = layout.starts_from(line, state, item.train, now)
        if where == place and desk == line.controller:
            yield Step(Act.KEY_RELEASE, _saying(item, place), is_unusual=True)
        if where not in ("", line.name_of(desk)) or (desk == line.outer and not where):
            continue
        keys = of_this_run(state.keys_checked, item.train, now)
        if desk == line.outer and item not in (*state.requests, *state.permissions):
            yield Step(Act.REQUEST, _saying(item, place))
        elif keys is None or keys.station != desk:
            yield Step(Act.KEYS_CHECKED, _saying(item, place), is_unusual=not where)
        elif item not in state.requests:
            asked = _as_far_as_it_may(line, state, desk, now, Act.AUTHORITY, _saying(item, place))
            yield Step(Act.AUTHORITY, asked, _as_agreed(state, item.train))


def _is_in_trouble(state: State, held: Authority) -> bool:
    return not held.towards or bool(troubles_of(state, held.train))


def _is_odd(line: Line, state: State, held: Authority) -> bool:
    """Whether nobody should report this train's progress by habit."""
    is_unsettled = bool(held.unread or held.withdrawal)
    return is_unsettled or _is_in_trouble(state, held) or is_endangered(line, state, held)


def _at_either_end_of(
    line: Line, state: State, desk: str, now: datetime, held: Authority
) -> Iterator[Step]:
    place, end = line.places[0].name, line.name_of(held.section)
    due = overdue_from(line, state, held)
    is_overdue = due is not None and now >= due
    is_passing = not held.is_inbound and layout.approach_of(state, held.train) is not None
    if desk == held.section and held.towards != line.neighbour(desk) and not is_passing:
        yield Step(Act.ARRIVED, _saying(held, end), is_unusual=_is_odd(line, state, held))
        if is_overdue:
            yield Step(Act.NOT_ARRIVED, _saying(held, end))
    if desk == (held.section if held.is_inbound else line.controller) and held.towards:
        start = _saying(held, end if held.is_inbound else place)
        if not (held.has_left or held.withdrawal):
            yield Step(Act.AUTHORITY_WITHDRAWN, start)
        may_return = is_overdue or held.variant == INTO_CLOSURE or _is_in_trouble(state, held)
        if held.has_left and may_return:
            yield Step(Act.SET_BACK, start)
    if desk == line.controller and not held.is_inbound and (is_passing or not held.has_left):
        is_unusual = not is_passing or _is_odd(line, state, held)
        yield Step(Act.LEFT_PLACE, _saying(held, place), is_unusual=is_unusual)


def _on_its_approach(line: Line, state: State, held: Authority) -> Iterator[Step]:
    place, is_odd = line.places[0], _is_odd(line, state, held)
    there = _saying(held, place.name)
    if held.limit == TO_SIGNAL or held.at_signal:
        yield Step(Act.ADMIT, there, is_unusual=not held.at_signal)
    if held.limit == TO_SIGNAL and not held.at_signal:
        yield Step(Act.STOPPED_AT_SIGNAL, there, is_unusual=is_odd)
    if held.limit != TO_SIGNAL:
        passes = layout.onward_of(state, held.train) is not None
        yield Step(Act.ARRIVED_AT_PLACE, there, is_unusual=is_odd or passes or held.at_signal)
        if held.towards and not held.withdrawal:
            yield Step(Act.AUTHORITY_WITHDRAWN, _saying(held, place.name, TO_SIGNAL))
        if held.towards not in ("", *place.no_passing_towards) and not passes:
            yield Step(Act.LEAVE_TO_PASS, there)
    if held.towards == line.outer:
        yield from _asking(line, state, held, is_unusual=True)


def _is_granted(state: State, train: str) -> bool:
    return bool(layout.of_train(state, state.permissions, train))


def _as_agreed(state: State, train: str) -> str:
    """The way into a closure is offered only to a vehicle that the desks have agreed on."""
    agreed = (each.variant for each in layout.of_train(state, state.permissions, train))
    return INTO_CLOSURE if INTO_CLOSURE in agreed else ""


def _asking(line: Line, state: State, item: Item, *, is_unusual: bool) -> Iterator[Step]:
    if not _is_granted(state, item.train):
        yield Step(Act.REQUEST, _saying(item, line.name_of(line.outer)), is_unusual=is_unusual)


def _at_the_place(line: Line, state: State) -> Iterator[Step]:
    place = line.places[0].name
    for stay in state.stays:
        if layout.authorities_of(state, stay.train):
            continue
        for end in [stay.towards] if stay.towards else line.stations:
            if end == line.outer:
                yield from _asking(line, state, stay, is_unusual=not stay.towards)
            if end != line.outer or _is_granted(state, stay.train):
                onward = _saying(stay, line.name_of(end))
                variant = _as_agreed(state, stay.train) if end == line.outer else ""
                yield Step(Act.AUTHORITY, onward, variant, is_unusual=not stay.towards)
        if layout.of_train(state, state.key_releases, stay.train):
            yield Step(Act.STABLED, _saying(stay, place))
        else:
            yield Step(Act.KEY_RELEASE, _saying(stay, place))
    for release in state.key_releases:
        yield Step(Act.KEY_RELEASE_ENDED, _saying(release, place))
    for crossing in state.crossings:
        yield Step(Act.CROSSING_DROPPED, crossing)
