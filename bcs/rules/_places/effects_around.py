"""Effects of keys, crossings, trouble, closures and new numbers."""

from dataclasses import replace
from typing import TypeVar

from bcs.rules._places import layout
from bcs.rules._places.effects import find_in_both, find_on_line, put_at_place
from bcs.rules._places.naming import names_place
from bcs.rules._places.subjects import is_of_same_sections, is_same_pair, key_release, pair_of
from bcs.rules.acts import ACTS, CROSSING_ORDERS, REORDERED, UNPLANNED, Act
from bcs.rules.effects import hazards, orders, restrictions
from bcs.rules.effects.items import affirmed, begun_by, superseded, swapped, without
from bcs.rules.events import AT_DESTINATION, Message
from bcs.rules.state import Crossing, Item, State
from bcs.rules.subjects import SAME_RUN, predates, strands_a_train, train_of
from bcs.rules.values import same_train

T = TypeVar("T", bound=Item)


def check_keys(state: State, message: Message, subject: Item | None) -> State:
    recent = tuple(each for each in state.keys_checked if message.at - each.since < SAME_RUN)
    known = next((each for each in recent if each.concerns(train_of(message))), None)
    return replace(state, keys_checked=superseded(recent, known, begun_by(message, Item), message))


def release_keys(state: State, message: Message, subject: Item | None) -> State:
    """A train that is not on the link comes out of a siding, so it takes a main track."""
    if stay := layout.stay_of(state, train_of(message)):
        state = replace(state, stays=swapped(state.stays, stay, affirmed(stay, message.at)))
    elif not layout.is_on_the_link(state, train_of(message)):
        state = put_at_place(state, message, None)
    new = begun_by(message, Item, train=layout.number_of(state, train_of(message)))
    known = key_release(state, message)
    return replace(state, key_releases=superseded(state.key_releases, known, new, message))


def lock_keys(state: State, message: Message, subject: Item | None) -> State:
    calls = (
        each
        for each in state.calls
        if not (subject and each.act in ACTS[message.act].ends and subject.concerns(each.train))
    )
    return replace(state, key_releases=without(state.key_releases, subject), calls=tuple(calls))


def _owed(state: State, message: Message, kind: str) -> tuple[Item, ...]:
    pair = pair_of(state, message)
    return tuple(
        begun_by(
            message,
            Item,
            train=train,
            variant=variant,
            values={**message.values, "train": train, "other_train": other},
        )
        for train, other, variant in zip(pair, pair[::-1], CROSSING_ORDERS[kind], strict=True)
    )


def _without_pair(state: State, message: Message) -> State:
    """An order that is being dictated for the old plan must not be said once more."""
    pair = pair_of(state, message)
    void = [each for each in state.crossing_orders if is_same_pair(each, pair)]
    return replace(
        state,
        crossings=tuple(each for each in state.crossings if not is_same_pair(each, pair)),
        crossing_orders=tuple(each for each in state.crossing_orders if each not in void),
        calls=tuple(
            call
            for call in state.calls
            if call.act != Act.CROSSING_ORDER
            or not any(it.variant == call.variant and it.concerns(call.train) for it in void)
        ),
    )


def cross(state: State, message: Message, subject: Item | None) -> State:
    """Only a crossing that both crews know from their timetables needs no written orders."""
    first, second = pair = pair_of(state, message)
    kind = message.variant if message.variant in (UNPLANNED, REORDERED) else ""
    if not kind and subject and not same_train(subject.train, first):
        kind = REORDERED
    if not kind and any(is_same_pair(each, pair) for each in state.crossing_orders):
        kind = UNPLANNED
    if not message.conflict:
        state = _without_pair(state, message)
    elif isinstance(subject, Crossing) and same_train(subject.train, first):
        again = affirmed(subject, message.at)
        return replace(state, crossings=swapped(state.crossings, subject, again))
    values = {**message.values, "train": first, "other_train": second}
    new = begun_by(message, Crossing, train=first, variant=kind, values=values)
    return replace(
        state,
        crossings=(*state.crossings, new),
        crossing_orders=(*state.crossing_orders, *(_owed(state, message, kind) if kind else ())),
    )


def drop_crossing(state: State, message: Message, subject: Item | None) -> State:
    state = _without_pair(state, message)
    owed = _owed(state, message, Act.CROSSING_DROPPED)
    return replace(state, crossing_orders=(*state.crossing_orders, *owed))


def settle_crossing_order(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, crossing_orders=without(state.crossing_orders, subject))


def _reported(state: State, message: Message) -> Item:
    """Under every number that the train has had here."""
    held = layout.authorities_of(state, train_of(message))[0]
    report = begun_by(message, Item, train=held.train, former_trains=held.former_trains)
    return affirmed(report, message.at)


def stand(state: State, message: Message, subject: Item | None) -> State:
    state = find_on_line(state, message, None)
    return replace(state, standing=(*state.standing, _reported(state, message)))


def stand_still(state: State, message: Message, subject: Item | None) -> State:
    """It may not even have left, so its authority can still be withdrawn."""
    held = layout.authorities_of(state, train_of(message))
    if all(each.at_signal or predates(message, each) for each in held):
        return state
    return replace(state, standing=(*state.standing, _reported(state, message)))


def move_on(state: State, message: Message, subject: Item | None) -> State:
    state = find_on_line(state, message, None)
    return replace(state, standing=hazards.taken_back(state.standing, message))


def miss(state: State, message: Message, subject: Item | None) -> State:
    """Said of the place, it takes back the arrival there, which had freed the section behind."""
    is_taken_back = names_place(message) and not layout.approach_of(state, train_of(message))
    return (find_in_both if is_taken_back else find_on_line)(state, message, None)


def doubt_completeness(state: State, message: Message, subject: Item | None) -> State:
    """The missing part may be in any section that the train has been in."""
    is_in_its_first = layout.approach_of(state, train_of(message))
    state = (find_on_line if is_in_its_first else find_in_both)(state, message, None)
    return replace(state, incomplete=(*state.incomplete, _reported(state, message)))


def warn(state: State, message: Message, subject: Item | None) -> State:
    is_involved = message.act == Act.EMERGENCY and "incident" in message.values
    is_known = layout.is_on_the_link(state, train_of(message))
    is_stranded = strands_a_train(state, message) or (is_involved and is_known)
    state = hazards.note_danger(state, message)
    return stand(state, message, None) if is_stranded else state


def close(state: State, message: Message, subject: Item | None) -> State:
    """A record that closes the other section under the same order is no repetition."""
    alike = tuple(each for each in state.closures if is_of_same_sections(each, message))
    others = tuple(each for each in state.closures if each not in alike)
    state = restrictions.close(replace(state, closures=alike), message, subject)
    return replace(state, closures=tuple(sorted((*others, *state.closures), key=lambda it: it.seq)))


def renumber(state: State, message: Message, subject: Item | None) -> State:
    """The train keeps all that it holds. A number that another train has here is not taken."""
    old, new = layout.number_of(state, train_of(message)), message.values.get("other_train", "")
    is_taken = layout.of_others(state, (*state.authorities, *state.stays), old)
    state = orders.renumber(state, message, subject)
    if not new or AT_DESTINATION in message.marks or any(it.concerns(new) for it in is_taken):
        return state

    def renamed(item: T) -> T:
        names = [it for it in ("train", "other_train") if same_train(item.values.get(it, ""), old)]
        if predates(message, item):
            return item
        if same_train(item.train, old):
            item = replace(item, train=new, former_trains=(*item.former_trains, item.train))
        return replace(item, values={**item.values, **dict.fromkeys(names, new)})

    return replace(
        state,
        authorities=tuple(map(renamed, state.authorities)),
        stays=tuple(map(renamed, state.stays)),
        key_releases=tuple(map(renamed, state.key_releases)),
        crossings=tuple(map(renamed, state.crossings)),
        crossing_orders=tuple(map(renamed, state.crossing_orders)),
        standing=tuple(map(renamed, state.standing)),
        incomplete=tuple(map(renamed, state.incomplete)),
    )
