"""Which run of a number a message means. Each function gives its key, or None if none fits."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta, tzinfo

from bcs.timetable._plan.trains import PlannedTrain

Runs = Mapping[int, PlannedTrain]

_NONE = timedelta()
_DAY = timedelta(days=1)
_SAME_DEPARTURE = timedelta(minutes=30)
_JUST_PAST = timedelta(hours=2)
# Added for a poorer kind of candidate, so that it is chosen only when no better one is near.
_UNTIMED = timedelta(hours=3)
_CANCELLED = timedelta(hours=1)


def for_departure(runs: Runs, at: datetime) -> int | None:
    """Trains are more often late than early: 18 hours late fits as well as 6 hours early."""
    return _best(runs, lambda run: None if run.has_run else _misfit(run, at, early=3, late=1))


def for_run(runs: Runs, at: datetime) -> int | None:
    """Like `for_departure`, when the plan may have taken that departure in already."""

    def since_it_ran(run: PlannedTrain) -> timedelta | None:
        ran = run.departed_at or run.arrived_at
        return abs(at - ran) if ran else None

    for found in (
        _best(runs, since_it_ran, _SAME_DEPARTURE),
        for_departure(runs, at),
        _best(runs, since_it_ran, _DAY / 4),  # it was set back, and has left again since
    ):
        if found is not None:
            return found
    return None


def for_news(runs: Runs, at: datetime, delay: timedelta = _NONE) -> int | None:
    """A delay or a train's data: of a run that is to come, is overdue, or has just been made."""

    def misfit(run: PlannedTrain) -> timedelta | None:
        if ran := run.departed_at or run.arrived_at:
            return abs(at - ran) * 4
        if run.path and run.path.departs <= at <= run.path.departs + delay:
            return _NONE
        return _misfit(run, at, early=1, late=2)

    return _best(runs, misfit)


def for_change(runs: Runs, at: datetime, zone: tzinfo) -> int | None:
    """An undated notice: of a run still to be made that day, or else of the next."""
    today = at.astimezone(zone).date()

    def misfit(run: PlannedTrain) -> timedelta | None:
        if run.has_run or not run.is_planned:
            return None
        expected = run.expected
        if expected is None:
            return _misfit(run, at, early=1, late=1)
        if run.day < today and at - expected > (_NONE if run.is_cancelled else _JUST_PAST):
            return None
        return abs(at - expected)

    return _best(runs, misfit)


def on_day(runs: Runs, day: date, at: datetime) -> list[int]:
    """A dated notice. Late in the evening, "today" also means a train just past midnight."""
    waiting = {key: run for key, run in runs.items() if run.is_planned and not run.has_run}
    that_day = [key for key, run in waiting.items() if run.day == day]
    if any((waiting[key].expected or at) >= at - _JUST_PAST for key in that_day):
        return that_day
    past_midnight = [
        key
        for key, run in waiting.items()
        if run.path and run.path.running_day == day != run.day and run.path.departs > at
    ]
    return past_midnight or that_day


def _misfit(run: PlannedTrain, at: datetime, early: int, late: int) -> timedelta | None:
    penalty = _CANCELLED if run.is_cancelled else _NONE
    named = run.expected, run.path and run.path.departs, run.last_at_the_place
    if times := [each for each in named if each]:
        return penalty + min(max((each - at) * early, (at - each) * late) for each in times)
    if run.window and run.window[0] <= at < run.window[1]:
        return penalty + _UNTIMED
    return None


def _best(
    runs: Runs, misfit: Callable[[PlannedTrain], timedelta | None], limit: timedelta = _DAY
) -> int | None:
    rated = ((misfit(run), key) for key, run in runs.items())
    fitting = [(rating, key) for rating, key in rated if rating is not None and rating < limit]
    return min(fitting)[1] if fitting else None
