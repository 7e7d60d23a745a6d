"""Reading the state: where each train is, what holds a section, and whether all can finish."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from bcs.rules._parties import of_this_run
from bcs.rules.acts import INTO_CLOSURE, KEYS, TO_STATION, Act
from bcs.rules.line import Line
from bcs.rules.names import is_exactly
from bcs.rules.state import Authority, Crossing, Item, Permission, State, Stay
from bcs.rules.values import same_train

T = TypeVar("T", bound=Item)


def number_of(state: State, train: str) -> str:
    """The number that the link has for a train, which may have been renumbered on its way."""
    known = [each for each in (*state.authorities, *state.stays) if each.concerns(train)]
    if not known or any(same_train(each.train, train) for each in known):
        return train
    return known[0].train


def of_train(state: State, items: Iterable[T], train: str) -> list[T]:
    number = number_of(state, train)
    return [each for each in items if same_train(each.train, number)]


def of_others(state: State, items: Iterable[T], train: str) -> list[T]:
    number = number_of(state, train)
    return [each for each in items if not same_train(each.train, number)]


def authorities_of(state: State, train: str) -> list[Authority]:
    return of_train(state, state.authorities, train)


def approach_of(state: State, train: str) -> Authority | None:
    """Its way to the place. One whose direction is known comes first."""
    inbound = (each for each in authorities_of(state, train) if each.is_inbound)
    return min(inbound, key=lambda each: not each.towards, default=None)


def onward_of(state: State, train: str) -> Authority | None:
    return next((each for each in authorities_of(state, train) if not each.is_inbound), None)


def stay_of(state: State, train: str) -> Stay | None:
    return next(iter(of_train(state, state.stays, train)), None)


def is_in(state: State, train: str) -> bool:
    """Whether it is reported in at the place, with nothing of it left in the section behind."""
    return stay_of(state, train) is not None and approach_of(state, train) is None


def is_on_the_link(state: State, train: str) -> bool:
    return any(each.concerns(train) for each in (*state.authorities, *state.stays))


def heading_of(state: State, train: str) -> str:
    held: list[Authority | Stay] = [*state.authorities, *state.stays]
    return next((each.towards for each in of_train(state, held, train) if each.towards), "")


def crossings_of(state: State, train: str) -> list[Crossing]:
    number = number_of(state, train)
    return [
        each
        for each in state.crossings
        if same_train(each.train, number) or same_train(each.second, number)
    ]


def keys_out_for_work(state: State) -> list[Item]:
    return [each for each in state.work_permits if each.variant == KEYS]


def inbound_permissions(line: Line, state: State) -> list[Permission]:
    return [each for each in state.permissions if each.station == line.outer and each.train]


def entering(line: Line, state: State) -> list[Item]:
    """Whatever lets a train into the place: an authority, or the permission for one."""
    return [
        *(each for each in state.authorities if each.is_inbound and each.limit == TO_STATION),
        *(it for it in inbound_permissions(line, state) if it.values.get("limit") == TO_STATION),
    ]


def starts_from(line: Line, state: State, train: str, at: datetime) -> str:
    """The name of the end or place where a train that is not yet on the link was last heard of."""
    if any(each.concerns(train) for each in inbound_permissions(line, state)):
        return line.name_of(line.outer)
    asked = (each for each in state.requests if each.station == line.outer)
    clues = [
        (clue.seq, line.name_of(clue.station))
        for items in (asked, state.keys_checked)
        if (clue := of_this_run(items, train, at))
    ]
    if check_in := of_this_run(state.check_ins, train, at):
        known = [*map(line.names_of, line.stations), (line.places[0].name,)]
        said = check_in.values.get("place", "")
        clues += [(check_in.seq, names[0]) for names in known if is_exactly(said, names)]
    return max(clues, default=(0, ""))[1]


def whereabouts(line: Line, state: State, train: str, at: datetime) -> str:
    """The name of a section, the place or an end. Empty if nothing is known of the train."""
    held = authorities_of(state, train)
    if is_in(state, train) and not any(each.has_left for each in held):
        return line.places[0].name
    if held:
        return ", ".join(line.section_name(each.section) for each in held)
    return starts_from(line, state, train, at)


def sections_closed_by(line: Line, values: Mapping[str, str]) -> list[str]:
    """A closure is of the whole link, unless it names the two ends of one section."""
    typed = (values.get("between", ""), values.get("and", ""))
    if any(is_exactly(name, (line.places[0].name,)) for name in typed):
        for end in line.stations:
            if any(is_exactly(name, line.names_of(end)) for name in typed):
                return [end]
    return list(line.stations)


def closures_against(line: Line, state: State, held: Authority) -> tuple[Item, ...]:
    """A work vehicle was sent into the closures of that time, but not into a later one."""
    return tuple(
        each
        for each in state.closures
        if held.section in sections_closed_by(line, each.values)
        if held.variant != INTO_CLOSURE or each.seq > held.seq
    )


def _reserves(line: Line, permission: Permission, section: str) -> bool:
    if permission.assists:
        return section == permission.station
    # Any kind but the plain one has come in as a record, and may have been meant for either.
    return section == line.outer or permission.act != Act.GRANT


def narrowed(line: Line, state: State, section: str) -> State:
    """The state as the rules of a plain link would have it, were this section all of the link."""
    if not (state.permissions or state.movements or state.shunting or state.closures):
        return state
    return replace(
        state,
        permissions=tuple(it for it in state.permissions if _reserves(line, it, section)),
        movements=tuple(it for it in state.movements if it.station == section),
        shunting=tuple(it for it in state.shunting if it.station == section),
        closures=tuple(
            it for it in state.closures if section in sections_closed_by(line, it.values)
        ),
    )


def can_all_finish(tracks: int, standing: tuple[str, ...], coming: Mapping[str, str]) -> bool:
    """Whether every train can leave the link without any setting back.

    `standing` has the end that each train at the place is bound for, or "" if it may be either.
    `coming` has the same for the train that approaches in each section.
    """
    standing = tuple(end for end in standing if end in coming or (coming and not end))
    return not coming or any(
        can_all_finish(tracks, (*standing, end), {it: coming[it] for it in coming if it != section})
        for section, end in coming.items()
        if len(standing) < tracks and end not in standing
    )
