"""What `decide` finds out from the settings and the journal, for `apply`, which reads neither."""

from collections.abc import Iterator

from bcs.rules import events
from bcs.rules.acts import ACTS, Act, Mover, Role
from bcs.rules.events import Event, Message, ProposalAnswer
from bcs.rules.guards.case import Case
from bcs.rules.guards.hazards import holds_the_section
from bcs.rules.subjects import (
    banker_order,
    incoming_movement,
    mover_of,
    predates,
    strands_a_train,
    train_of,
)
from bcs.rules.values import same_train, surely_after, whole_minute


def marks_of(case: Case) -> tuple[str, ...]:
    return tuple(_marks(case))


def _marks(case: Case) -> Iterator[str]:
    line, state, message = case.line, case.state, case.message
    act, role, km = message.act, ACTS[message.act].role, message.values.get("km")
    if act in {Act.REQUEST_TRIP, Act.GRANT_TRIP} and km and line.past_border(case.origin, km):
        yield events.PAST_BORDER
    if act == Act.UNPLANNED_CLOSURE:
        yield from _marked(_sides_in_danger(case), message)
    if act == Act.EMERGENCY and km and message.recorded:
        yield from _marked(line.sides_of(km), message)
    if act == Act.DEPARTED and banker_order(state, message):
        yield events.WITH_BANKER
    if act == Act.RENUMBERED and _applies_at_destination(case):
        yield events.AT_DESTINATION
    if role is Role.FINDS or strands_a_train(state, message):
        yield from _marks_of_finding(case)
    if role is Role.ALLOWS and message.mover is not Mover.SHUNTING:
        if any(_overtakes(later, message) for later in message.later):
            yield events.OVERTAKEN
        is_out = message.recorded and incoming_movement(state, message)
        if is_out or any(_uses(later, case) for later in message.later):
            yield events.USED


def _marks_of_finding(case: Case) -> Iterator[str]:
    state, message = case.state, case.message
    known = incoming_movement(state, message)
    if known is None or known.arrival is not None:
        yield events.PUTS_ON_LINE
    # Recording out of order can leave a train both on the line and holding a later permission.
    held = (each for each in state.permissions if not predates(message, each))
    if known and any(each.banker and each.concerns(case.train) for each in held):
        yield events.WITH_BANKER


def _sides_in_danger(case: Case) -> set[str]:
    """A closure belongs to the station on whose side the line is blocked (H 8.4)."""
    message = case.message
    for later in message.later:
        # Its danger is no longer in the state, and may have lain on either side.
        is_over = isinstance(later, Message) and later.act == Act.DANGER_OVER
        if is_over and case.line.reach and not surely_after(message.at, later.at):
            return set(case.line.stations)
    return {
        side
        for danger in case.state.dangers
        if holds_the_section(danger) and "km" in danger.values
        if not (message.recorded and message.at < whole_minute(danger.since))
        for side in case.line.sides_of(danger.values["km"])
    }


def _marked(sides: set[str], message: Message) -> Iterator[str]:
    if message.sender in sides:
        yield events.SENDERS_SIDE
    if message.receiver in sides:
        yield events.RECEIVERS_SIDE


def _applies_at_destination(case: Case) -> bool:
    station = case.message.values.get("station", "")
    origins = [each.station for each in case.state.permissions if each.concerns(case.train)]
    line = case.line
    return bool(origins) and all(
        line.is_called(line.neighbour(origin), station) and not line.is_called(origin, station)
        for origin in origins
    )


def _overtakes(later: Event, grant: Message) -> bool:
    if not isinstance(later, Message):
        is_correction = isinstance(later, ProposalAnswer) and later.confirmed
        return is_correction and not surely_after(grant.at, later.at)
    spec = ACTS[later.act]
    is_its_train = same_train(train_of(later), train_of(grant))
    if not (spec.stops_all or (spec.stops_its_train and is_its_train)):
        return False
    if spec.role is Role.FINDS and events.PUTS_ON_LINE not in later.marks:
        return False
    if surely_after(later.at, grant.at):
        return True
    # In the same minute, another train that left on a permission of its own went first.
    went_first = spec.role is Role.ENTERS and not (is_its_train or later.conflict)
    return not (went_first or surely_after(grant.at, later.at))


def _uses(later: Event, case: Case) -> bool:
    if not isinstance(later, Message) or surely_after(case.message.at, later.at):
        return False
    has_left = later.act == Act.DEPARTED and later.sender == case.origin
    is_out = has_left or events.PUTS_ON_LINE in later.marks
    return is_out and same_train(train_of(later), mover_of(case.message))
