"""Where each train of the plan is at one minute: what a departure board would show."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from bcs.journal.as_json import PlanStatus
from bcs.rules import Line, State
from bcs.rules.state import Authority, Item, Run, Stay
from bcs.timetable._plan import Plan
from bcs.timetable._plan.trains import PlannedTrain

MISSED_AFTER = timedelta(hours=2)  # with no word of it, since it was expected
_MISSED_SHOWN = timedelta(hours=12)
_AHEAD = timedelta(hours=24)
_SOON = timedelta(hours=3)
_NEXT_EACH_WAY = 3


@dataclass(frozen=True, slots=True)
class Row:
    run: PlannedTrain
    status: PlanStatus
    item: Item | None = None  # its request, permission, movement or authority


@dataclass(frozen=True, slots=True)
class Board:
    rows: Sequence[Row]  # under way, overdue and next, in order
    missed: Sequence[PlannedTrain]
    numbers: Mapping[str, str]  # to the station that each leaves

    @classmethod
    def at(cls, plan: Plan, line: Line, state: State, minute: datetime) -> Self:
        under_way = {row.run: row for row in _under_way(plan, line, state, minute)}
        rows, missed = list(under_way.values()), []
        # On a link with no track, no departure is reported.
        for run in plan.waiting_from(minute - _MISSED_SHOWN) if line.has_track else ():
            if run.due_by >= minute:
                break
            if run.is_cancelled or run in under_way:
                continue
            if minute - run.late_after <= MISSED_AFTER and run.expected:
                rows.append(Row(run, "overdue"))
            else:
                missed.append(run)
        coming = (it for it in plan.waiting_from(minute) if it.expected and it not in under_way)
        rows += _next_each_way(coming, line, minute)
        rows += [
            Row(run, "cancelled" if run.is_cancelled else "planned")
            for run in plan.untimed
            if run.window and run.window[0] <= minute <= run.window[1] and run not in under_way
        ]
        rows += [Row(it, "stabled") for it in _stabled(plan, state, minute) if it not in under_way]
        rows.sort(key=lambda row: (row.status != "running", not row.item, row.run.due_by))
        near = (
            row.run
            for row in rows
            if row.status != "cancelled" and (row.run.expected or minute) < minute + _SOON
        )
        today = plan.running_on(minute.astimezone(line.zone).date())
        return cls(rows, missed, _origins([*today, *near]))


def _stabled(plan: Plan, state: State, minute: datetime) -> Iterator[PlannedTrain]:
    """One that goes back has an authority, but is not under way on its path."""
    for run in plan.stabled:
        is_recent = minute - (run.last_at_the_place or minute) <= _MISSED_SHOWN
        if is_recent and not any(each.concerns(run.train) for each in state.authorities):
            yield run


def _origins(runs: Iterable[PlannedTrain]) -> dict[str, str]:
    """Empty for a number that runs both ways."""
    origins: dict[str, str] = {}
    for run in runs:
        for number in (run.train, run.other_number[0]) if run.other_number else (run.train,):
            origins[number] = run.origin if origins.get(number, run.origin) == run.origin else ""
    return origins


def _next_each_way(coming: Iterable[PlannedTrain], line: Line, minute: datetime) -> Iterator[Row]:
    """A cancelled train is shown, but takes no other's place."""
    shown = dict.fromkeys(line.stations, 0)
    for run in coming:
        if min(shown.values()) >= _NEXT_EACH_WAY or run.due_by - minute > _AHEAD:
            break
        if shown.get(run.origin, 0) < _NEXT_EACH_WAY:
            shown[run.origin] = shown.get(run.origin, 0) + (not run.is_cancelled)
            yield Row(run, "cancelled" if run.is_cancelled else "planned")


def _under_way(plan: Plan, line: Line, state: State, minute: datetime) -> Iterator[Row]:
    steps: tuple[tuple[PlanStatus, Sequence[Run]], ...] = (
        ("requested", state.requests),
        ("granted", state.permissions),
        ("running", state.movements),
    )
    for status, items in steps:
        for item in items:
            at = getattr(item, "departed_at", minute)
            run = plan.match(item.train, item.station, at) if item.train and not item.trip else None
            if not (run and run.is_planned) or run.arrived_at:
                continue
            is_far_off = run.path and run.may_be_another_days(run.minutes_late_at(at))
            if run.stabled_at or not is_far_off:
                yield Row(run, status, item)
    # With a passing place no departure is reported: a train runs once it has its authority.
    held: tuple[Authority | Stay, ...] = (*state.authorities, *state.stays)
    for each in (it for it in held if it.towards):
        run = plan.match(each.train, line.neighbour(each.towards), each.since)
        if run and run.is_planned and not run.arrived_at:
            yield Row(run, "running", each)
