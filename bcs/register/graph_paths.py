"""The way that the graph draws a run along. BCS knows no positions, so it is schematic."""

from datetime import datetime, timedelta

from bcs.register.run import Run
from bcs.register.steps import Step
from bcs.rules import ACTS, Act, Mover

_TURNING_POINT = 0.4  # positions are in two railways' counts
_PAST_BORDER = 0.75
_SHUNTING_REACH = 0.14
_SOMEWHERE = 0.5  # where a train stands or is found, and where its help goes
_STANDING = ACTS[Act.MOVING_AGAIN].ends

Course = list[tuple[datetime, float]]  # times, each with how far from its origin the run then was


def end_of(run: Run) -> Step | None:
    """A revocation is none until it is acknowledged."""
    return None if run.is_open and run.is_revoked else run.ending


def course_of(run: Run, since: datetime, until: datetime, running: timedelta) -> Course:
    ending, third = end_of(run), (until - since) / 3
    # An assisting locomotive, or a train out of nowhere, may come in at either station.
    goal = 1 if run.arrival and run.arrival.station != run.origin else 0
    is_in = ending is not None and ending is not run.ended_by_correction
    if not run.departure and run.on_line_since and run.on_line_since.puts_on_line:
        return [(since, _SOMEWHERE), (until, goal if is_in else _SOMEWHERE)]
    if not run.is_trip and (stop := run.step(_STANDING)) and since <= stop.when <= until:
        out = [(since, 0.0), (stop.when, _SOMEWHERE)]
        if not is_in:
            return [*out, (until, _SOMEWHERE)]
        return [*out, (_moved_on(run, stop, until, running), _SOMEWHERE), (until, goal)]
    if run.is_trip or not run.train or (is_in and not goal):
        reach = _reach(run)
        out = [(since, 0), (since + third, reach), (until - third, reach)]
        return [*out, (until, goal if ending else reach)]
    if is_in:
        return [(since, 0), (until, 1)]
    last_known = min(until, since + running * 0.9)
    share = (last_known - since) / running
    return [(since, 0), (last_known, share), (until, share)]


def _reach(run: Run) -> float:
    if run.mover is not Mover.TRAIN:
        return _SOMEWHERE if run.assists else _SHUNTING_REACH
    return _PAST_BORDER if run.is_past_border else _TURNING_POINT


def _moved_on(run: Run, stop: Step, until: datetime, running: timedelta) -> datetime:
    last = next(s for s in reversed(run.steps) if s.act in (*_STANDING, Act.MOVING_AGAIN))
    moved = last.when if last.act == Act.MOVING_AGAIN else until - running * _SOMEWHERE
    return min(max(moved, stop.when), until)
