"""A planned train's request, made ready and tried against the rules, and what will hold it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from bcs.journal.as_json import OfferJson
from bcs.rules import Act, Refusal, decide
from bcs.rules.acts import FOLLOWING
from bcs.rules.guards import hazards, section
from bcs.rules.guards.case import Case, first_refusal
from bcs.rules.values import minutes
from bcs.timetable._advice.board import Row
from bcs.timetable._advice.desk import Desk
from bcs.timetable._plan.trains import PlannedTrain

# Unlike another train, these do not pass by themselves.
_LASTING = (
    hazards.no_danger,
    section.line_is_open,
    section.no_service_break,
    section.voltage_is_normal,
    section.written_orders_delivered,
)


def due_train(desk: Desk, rows: Iterable[Row]) -> Row | None:
    """The nearest to now, so that one which never comes does not stand in the way of the next."""
    line = desk.line
    lead = line.running_signal_valid_minutes if line.running_signal else line.request_lead_minutes
    ahead = minutes(lead + (line.pre_advice_lead_minutes if desk.state.gangs else 0))
    due = (
        row
        for row in rows
        if row.status in ("planned", "overdue")
        and row.run.origin == desk.context.station
        and row.run.expected
        and row.run.expected - ahead <= desk.minute
        and not row.run.perhaps_cancelled
    )
    now = desk.minute
    nearest = min(
        due, key=lambda it: max(it.run.due_by - now, now - it.run.late_after), default=None
    )
    return nearest if line.has_track else None


def lasting_hold(desk: Desk, run: PlannedTrain, reopens: datetime | None) -> Refusal | None:
    state, leaves = desk.state, max(run.expected or desk.minute, desk.minute)
    holding = (state.service_breaks, state.single_voltage, state.orders_requested)
    if not (state.dangers or state.closures or any(holding)):
        return None
    if reopens and reopens <= leaves:
        state = replace(state, closures=())
    message = desk.message(run.origin or desk.line.stations[0], Act.REQUEST, {"train": run.train})
    return first_refusal(
        _LASTING, Case(desk.line, state, replace(message, at=leaves), leaves, None)
    )


def ready_request(
    desk: Desk, run: PlannedTrain, *, is_due: bool
) -> tuple[OfferJson | None, Refusal | None]:
    """What can be sent now, and why the plain request cannot."""
    if desk.line.places and desk.sender == desk.line.controller:
        return None, None  # its own trains leave on an authority, and are asked for further on
    signals = desk.line.running_signal and desk.types(Act.RUNNING_SIGNAL)
    offer, refusal = _tried(desk, run, is_due, Act.RUNNING_SIGNAL if signals else Act.REQUEST)
    for act, variant, values in _instead(desk, refusal) if refusal else ():
        if offer := _tried(desk, run, is_due, act, variant, **values)[0]:
            return offer, None if act == Act.REQUEST_BANKER else refusal
    return offer, refusal


def _instead(desk: Desk, refusal: Refusal) -> Iterator[tuple[Act, str, dict[str, str]]]:
    if refusal.code == "banker_not_named":
        yield Act.REQUEST_BANKER, "", {}
    elif refusal.code == "pre_advice_needed":
        yield Act.PRE_ADVICE, "", {}
    elif refusal.code == "section_occupied" and desk.line.conditional_acceptance:
        variant = FOLLOWING if refusal.params["station"] == desk.sender else ""
        yield Act.REQUEST_CONDITIONAL, variant, {"after_train": refusal.params["train"]}


def _tried(
    desk: Desk, run: PlannedTrain, is_due: bool, act: Act, variant: str = "", **more: str
) -> tuple[OfferJson | None, Refusal | None]:
    assert desk.sender
    for kind in desk.types(act, variant)[:1]:
        known = {"train": run.train, "vehicle": "train", **more}
        if desk.line.places:
            known["station"] = desk.line.places[0].name
        if "time" in kind.signature.fields and (leaves := _time_to_name(desk, run, act)):
            known["time"] = desk.local(leaves)
        values = {name: value for name, value in known.items() if name in kind.signature.fields}
        message = desk.message(desk.sender, act, values, variant)
        verdict = decide(desk.line, desk.state, message, desk.minute)
        if isinstance(verdict, Refusal):
            return None, verdict
        return desk.offer(kind, values, routine=is_due), None
    return None, None


def _time_to_name(desk: Desk, run: PlannedTrain, act: Act) -> datetime | None:
    """If the rules will not let it leave as expected: the earliest time, and a minute to send."""
    lead = {
        Act.PRE_ADVICE: desk.line.pre_advice_lead_minutes,
        Act.RUNNING_SIGNAL: desk.line.running_signal_lead_minutes,
    }.get(act, 0)
    earliest = desk.minute + minutes(lead)
    if run.expected and run.expected < earliest:
        return earliest + minutes(1)
    return run.expected
