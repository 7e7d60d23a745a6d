"""A period's runs beside the day's plan. Which planned train a run is, the plan decides."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register._delays import Delay, delay_of
from bcs.register.periods import DAY, Period
from bcs.register.reading import Traffic
from bcs.register.run import Run
from bcs.register.steps import Step
from bcs.timetable._paths import Timetable
from bcs.timetable._plan import Plan
from bcs.timetable._plan.following import plan_for
from bcs.timetable._plan.trains import AnnouncedClosure, PlannedTrain, late_from
from bcs.timetable._schedule import Path


@dataclass(frozen=True)
class Timing:
    departs: datetime
    arrives: datetime | None  # an extra train is announced without it
    delay: Delay
    is_late: bool


@dataclass(frozen=True)
class Match:
    train: PlannedTrain
    timing: Timing | None
    data: Step | None  # the message with its weight and length


@dataclass(frozen=True)
class Comparison:
    """It is false if the period has nothing planned."""

    trains: Sequence[PlannedTrain] = ()  # of this period; those with a path first, in order
    closures: Sequence[AnnouncedClosure] = ()
    matches: Mapping[Run, Match] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.trains or self.closures or any(it.timing for it in self.matches.values()))

    def paths(self) -> Iterator[tuple[PlannedTrain, Path]]:
        return ((train, train.path) for train in self.trains if train.path)

    def without_a_run(self) -> list[PlannedTrain]:
        begun = [it.train for run, it in self.matches.items() if run.is_open]
        return [train for train in self.trains if not train.has_run and train not in begun]


def has_timetable(link: Link) -> bool:
    return link.line.has_track and bool(Timetable.of(link))


def compare(traffic: Traffic, timetable: Timetable) -> Comparison:
    link, period = traffic.link, traffic.period
    if not (link.line.has_track and (timetable or _has_train_data(traffic))):
        return Comparison()
    plan = plan_for(link, period.start, period.end, timetable)
    found = {run: train for run in traffic.runs if (train := _planned_as(plan, run))}
    seqs = [train.data.seq for train in found.values() if train.data]
    data = {
        it.seq: Step.of(it, link.tzinfo) for it in Entry.objects.filter(link=link, seq__in=seqs)
    }
    matches = {
        run: Match(
            train, _timing(traffic, run, train), data[train.data.seq] if train.data else None
        )
        for run, train in found.items()
    }
    if not timetable:
        return Comparison(matches=matches)
    timed = [it for it in plan.between(period.start - DAY, period.end) if _reaches(it, period)]
    day = period.start.astimezone(link.tzinfo).date()
    untimed = [it for it in plan.trains if it.is_extra and not it.path and it.day == day]
    closures = [it for it in plan.closures if it.begins < period.end and it.ends > period.start]
    return Comparison([*timed, *untimed], closures, matches)


def _has_train_data(traffic: Traffic) -> bool:
    span = traffic.period.start - DAY, traffic.period.end
    sent = Entry.objects.filter(link=traffic.link, kind=Kind.MESSAGE, happened_at__range=span)
    return sent.filter(data__fields__has_key="length").exists()


def _reaches(train: PlannedTrain, period: Period) -> bool:
    path = train.path
    return bool(path and not path.is_backdated and path.arrives >= period.start)


def _planned_as(plan: Plan, run: Run) -> PlannedTrain | None:
    if not run.train or run.is_trip or not run.is_origin_known:
        return None
    if run.departure and (named := plan.named_by(run.departure.seq)):
        return named
    found = plan.match(run.train, run.origin, (run.departure or run.steps[-1]).when)
    is_spent = found and found.arrived_at and found.arrived_at < run.steps[0].sent_at
    return None if is_spent and not run.on_line_since else found


def _timing(traffic: Traffic, run: Run, train: PlannedTrain) -> Timing | None:
    if train.path is None or train.path.is_backdated:
        return None
    line = traffic.link_at(run.steps[0].seq).line
    delay = delay_of(run, train, line)
    is_late = delay.departure is not None and delay.departure >= late_from(line, train.kind)
    arrives = None if train.is_extra else train.path.arrives
    return Timing(train.path.departs, arrives, delay, is_late)
