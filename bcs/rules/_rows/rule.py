"""What a row is made of, and the groups of guards that many rows share."""

from collections.abc import Callable
from dataclasses import dataclass

from bcs.rules import subjects
from bcs.rules.effects import restrictions as restrict
from bcs.rules.events import Message
from bcs.rules.guards import restrictions, section, wording
from bcs.rules.guards.case import Guard
from bcs.rules.state import Item, State

Effect = Callable[[State, Message, Item | None], State]


@dataclass(frozen=True, slots=True)
class Rule:
    effect: Effect = restrict.none
    subject: Callable[[State, Message], Item | None] = subjects.nothing
    wording: tuple[Guard, ...] = ()  # on the message itself, checked first
    guards: tuple[Guard, ...] = ()  # on the state; the first that fails gives the reason
    releases: bool = False  # eases the state, so has no effect when it conflicts with it
    in_conflict: Effect | None = None  # what it does then, in place of `effect`
    always_stored: bool = False  # what would refuse it only flags it
    repeated: "Rule | None" = None  # applies instead, whenever its own subject is found
    # For a message to a party. Each is given that message, and its subject if that is still there.
    when_read_back: Effect | None = None
    when_given_up: Effect | None = None


TRACK = (wording.link_has_track,)
DONE = (wording.not_in_the_future,)
STAFFED = (section.neighbour_on_duty, section.no_service_break)
OWN_END = (restrictions.is_in_force, restrictions.ended_by_who_began_it)
