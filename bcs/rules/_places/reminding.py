"""What the desks are reminded of on a link with a passing place."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from bcs.rules._places import layout
from bcs.rules.acts import INTO_CLOSURE, UNPLANNED
from bcs.rules.events import Reminder
from bcs.rules.guards.hazards import holds_the_section
from bcs.rules.line import Line
from bcs.rules.state import Authority, Item, State
from bcs.rules.values import minutes


def overdue_from(line: Line, state: State, held: Authority) -> datetime | None:
    """The time for a section runs once the train is clear of the one before."""
    is_not_yet_there = not held.is_inbound and layout.approach_of(state, held.train)
    is_at_work = held.variant == INTO_CLOSURE and layout.narrowed(line, state, held.section).closed
    if held.at_signal or is_not_yet_there or is_at_work or not held.towards:
        return None
    return held.moved_at + minutes(line.running_minutes + line.overdue_minutes)


def is_endangered(line: Line, state: State, held: Authority) -> bool:
    in_danger = any(holds_the_section(it) or it.concerns(held.train) for it in state.dangers)
    return in_danger or bool(layout.closures_against(line, state, held))


def _remind(
    code: str, desks: Iterable[str], item: Item, since: datetime | None = None, **params: str
) -> Reminder:
    params = {"train": item.train, **params}
    return Reminder(code, frozenset(desks), since or item.since, params, item.seq)


def reminders(line: Line, state: State) -> Iterator[Reminder]:
    both, controller, place = line.stations, [line.controller], line.places[0].name
    for held in state.authorities:
        where = line.section_name(held.section)
        if due := overdue_from(line, state, held):
            yield _remind("authority_overdue", both, held, due, where=where)
        if not held.towards:
            yield _remind("whereabouts_unknown", both, held, where=where)
        elif is_endangered(line, state, held) and not held.at_signal:
            yield _remind("authority_endangered", both, held, where=where)
        if held.at_signal:
            due = held.moved_at + minutes(line.overdue_minutes)
            yield _remind("waiting_at_signal", controller, held, due, place=place)
        is_being_said = any(each.seq in (held.unread, held.withdrawal) for each in state.calls)
        if held.unread and not is_being_said:
            yield _remind("authority_unheard", both, held, where=where)
    for owed in state.crossing_orders:
        other = owed.values.get("other_train", "")
        yield _remind("crossing_order_due", both, owed, other=other, place=place)
    for crossing in state.crossings:
        if crossing.variant == UNPLANNED and layout.is_in(state, crossing.train):
            yield _remind(
                "boarding_first", controller, crossing, other=crossing.second, place=place
            )
