"""The one word for a link's state: the worst thing that is true of it."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from enum import StrEnum, auto

from bcs.rules._places import layout
from bcs.rules.acts import TO_SIGNAL, TO_STATION, Act
from bcs.rules.engine import decide
from bcs.rules.events import Message, Refusal
from bcs.rules.guards.case import refuse
from bcs.rules.guards.hazards import holds_the_section
from bcs.rules.guards.section import breaks_begun, doubt_about
from bcs.rules.line import Line
from bcs.rules.state import Permission, State


class Headline(StrEnum):
    """The worst first."""

    DANGER = auto()
    CLOSED = auto()
    UNCONFIRMED = auto()
    OCCUPIED = auto()
    SHUNTING = auto()
    REVOKED = auto()
    HELD = auto()
    GRANTED = auto()
    NO_TRAINS = auto()
    FREE = auto()


def headline(
    line: Line, state: State, now: datetime, unstaffed: Collection[str] = ()
) -> Headline | None:
    """None for a link without a track. `unstaffed` are the stations whose desk nobody holds."""
    if not line.has_track:
        return None
    if line.places:
        parts = [section_headline(line, state, end, now, unstaffed) for end in line.stations]
        return min(*parts, place_headline(state), key=list(Headline).index)
    return _worst(line, state, state, now, unstaffed)


def section_headline(
    line: Line, state: State, end: str, now: datetime, unstaffed: Collection[str] = ()
) -> Headline:
    """Of the section between that end and the passing place."""
    own = layout.narrowed(line, state, end)
    if end == line.controller:  # it needs nobody at the outer desk
        breaks = tuple(each for each in own.service_breaks if each.station == end)
        own, unstaffed = replace(own, service_breaks=breaks), {end} & {*unstaffed}
    words = [_worst(line, state, own, now, unstaffed)]
    if any(each.section == end for each in state.authorities):
        words.append(Headline.OCCUPIED)
    if state.key_releases or layout.keys_out_for_work(state):
        words.append(Headline.NO_TRAINS)
    return min(words, key=list(Headline).index)


def place_headline(state: State) -> Headline:
    applies = {
        Headline.DANGER: any(map(holds_the_section, state.dangers)),
        Headline.UNCONFIRMED: doubt_about(state),
        Headline.OCCUPIED: state.stays or any(not each.towards for each in state.authorities),
        Headline.SHUNTING: state.key_releases,
        Headline.NO_TRAINS: layout.keys_out_for_work(state),
        Headline.GRANTED: any(it.is_inbound and it.limit == TO_STATION for it in state.authorities),
    }
    return next((word for word in Headline if applies.get(word)), Headline.FREE)


def _worst(
    line: Line, whole: State, state: State, now: datetime, unstaffed: Collection[str]
) -> Headline:
    """`state` is the part of the `whole` that bears on one section."""
    applies = {
        Headline.DANGER: any(map(holds_the_section, state.dangers)),
        Headline.CLOSED: state.closed,
        Headline.UNCONFIRMED: doubt_about(state),
        Headline.OCCUPIED: state.movements,
        Headline.SHUNTING: any(not each.revocation for each in state.shunting),
        Headline.REVOKED: state.shunting or any(each.revocation for each in state.permissions),
        Headline.HELD: any(hold_on(line, whole, it, now, unstaffed) for it in state.permissions),
        Headline.GRANTED: state.permissions,
        Headline.NO_TRAINS: state.single_voltage or breaks_begun(state, now) or unstaffed,
    }
    return next((word for word in Headline if applies.get(word)), Headline.FREE)


def hold_on(
    line: Line, state: State, permission: Permission, now: datetime, unstaffed: Collection[str] = ()
) -> Refusal | None:
    """Why this train must not leave now: what would refuse its departure, or its authority."""
    holder = permission.station
    departure = Message(
        seq=0,
        sender=holder,
        receiver=line.neighbour(holder),
        at=now,
        act=Act.ASSISTANT_DEPARTED if permission.assists else Act.DEPARTED,
        values={"train": permission.train or permission.assists},
        receiver_on_duty=line.neighbour(holder) not in unstaffed,
    )
    if line.places and permission.train:
        is_inbound = holder == line.outer
        goal = line.places[0].name if is_inbound else line.name_of(line.outer)
        values = {
            **departure.values,
            "station": goal,
            **({"limit": TO_SIGNAL} if is_inbound else {}),
        }
        departure = replace(departure, act=Act.AUTHORITY, variant=permission.variant, values=values)
    if isinstance(verdict := decide(line, state, departure, now), Refusal):
        return verdict
    return refuse("neighbour_off_duty", station=holder) if holder in unstaffed else None
