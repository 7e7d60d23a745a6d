"""What a run's reports prove about its delay. This reads no database."""

from dataclasses import dataclass
from typing import Literal

from bcs.register.run import Run
from bcs.rules import Act, Line
from bcs.rules.values import minutes_after
from bcs.timetable._plan.trains import PlannedTrain, late_from

# "measured": a report named the time. "stated": it said "on time". "doubtful": the journal's times
# speak against that, or against this being the planned run. "": no departure was reported.
Basis = Literal["measured", "stated", "doubtful", ""]


@dataclass(frozen=True, slots=True)
class Delay:
    """In whole minutes. An early train's are negative."""

    basis: Basis = ""
    departure: int | None = None  # only if measured or stated
    arrival_at_most: int | None = None  # the report names no time, and follows the arrival


def delay_of(run: Run, train: PlannedTrain, line: Line) -> Delay:
    assert train.path
    departure, at_most = run.departure, _at_arrival(run, train)
    reported = train.minutes_late_at(departure.when) if departure else at_most
    if reported is None:
        return Delay()
    if train.may_be_another_days(reported):
        return Delay("doubtful")
    if departure is None:
        return Delay("", None, at_most)
    if "time" in departure.values:
        return Delay("measured", reported, at_most)
    # "On time" is often reported a little later, but not once the train is overdue.
    overdue = train.minutes_late_at(train.path.arrives) + line.overdue_minutes
    is_timely = -line.future_report_minutes <= reported <= overdue
    was_held = run.grant and train.minutes_late_at(run.grant.when) >= late_from(line, train.kind)
    if is_timely and not was_held:
        return Delay("stated", 0, at_most)
    return Delay("doubtful", None, at_most)


def _at_arrival(run: Run, train: PlannedTrain) -> int | None:
    """The block may be reported clear long afterwards, so only an arrival report counts."""
    arrival = run.arrival
    if not (train.path and arrival and arrival.act == Act.ARRIVED) or train.is_extra:
        return None
    is_back = arrival.station == run.origin
    return None if is_back else minutes_after(train.path.arrives, arrival.when)
