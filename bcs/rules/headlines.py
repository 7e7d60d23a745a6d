"""The one word for a link's state: the worst thing that is true of it."""

from collections.abc import Collection
from datetime import datetime
from enum import StrEnum, auto

from bcs.rules.acts import Act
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
    applies = {
        Headline.DANGER: any(map(holds_the_section, state.dangers)),
        Headline.CLOSED: state.closed,
        Headline.UNCONFIRMED: doubt_about(state),
        Headline.OCCUPIED: state.movements,
        Headline.SHUNTING: any(not each.revocation for each in state.shunting),
        Headline.REVOKED: state.shunting or any(each.revocation for each in state.permissions),
        Headline.HELD: any(hold_on(line, state, it, now, unstaffed) for it in state.permissions),
        Headline.GRANTED: state.permissions,
        Headline.NO_TRAINS: state.single_voltage or breaks_begun(state, now) or unstaffed,
    }
    return next((word for word in Headline if applies.get(word)), Headline.FREE)


def hold_on(
    line: Line, state: State, permission: Permission, now: datetime, unstaffed: Collection[str] = ()
) -> Refusal | None:
    """Why this train must not leave now: what its departure report would be refused with."""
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
    if isinstance(verdict := decide(line, state, departure, now), Refusal):
        return verdict
    return refuse("neighbour_off_duty", station=holder) if holder in unstaffed else None
