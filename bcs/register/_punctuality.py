"""How many of the timetable's trains left on time. A train counts on its planned day."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from bcs.journal._past import Past
from bcs.journal.models import Entry
from bcs.network.models import Link
from bcs.register._planned import Comparison, Timing, compare
from bcs.register._then import day_of, days_then
from bcs.register.periods import DAY, Period
from bcs.register.reading import read_traffic
from bcs.register.run import Run
from bcs.rules import Act
from bcs.timetable._paths import Timetable
from bcs.timetable._plan.trains import PlannedTrain, late_from
from bcs.timetable._schedule import TrainKind

LONGEST_SHOWN = 92  # days. A download has no limit.
KINDS: Sequence[TrainKind] = ("passenger", "freight", "other", "")
_AT_ONCE = 10  # days


class Group(NamedTuple):
    origin: str
    kind: TrainKind


@dataclass(slots=True)
class Tally:
    punctual: int = 0
    stated: int = 0  # of the punctual: only said to be on time
    late: int = 0
    late_minutes: int = 0
    unmeasured: int = 0
    cancelled: int = 0
    missing: int = 0
    unplanned: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(getattr(self, it.name) + getattr(other, it.name) for it in fields(self)))

    @property
    def counted(self) -> int:
        return self.punctual + self.late

    @property
    def uncounted(self) -> int:
        return self.unmeasured + self.cancelled + self.missing + self.unplanned

    @property
    def share(self) -> int | None:
        """In per cent, rounded down, so that 100 means all."""
        return 100 * self.punctual // self.counted if self.counted else None

    @property
    def figures(self) -> list[int | None]:
        """In the order of `headings`."""
        mean = (2 * self.late_minutes + self.late) // (2 * self.late) if self.late else None
        return [
            *(self.counted, self.punctual, self.stated, self.late, self.share, mean),
            *(self.unmeasured, self.cancelled, self.missing, self.unplanned),
        ]

    def count(self, timing: Timing) -> None:
        minutes = timing.delay.departure
        if minutes is None:
            self.unmeasured += 1
        elif timing.is_late:
            self.late += 1
            self.late_minutes += minutes
        else:
            self.punctual += 1
            self.stated += timing.delay.basis == "stated"


def headings() -> list[str]:
    return [
        _("Trains counted"),
        _("Punctual"),
        _("Of these, only reported “on time”"),
        _("Late"),
        _("Punctual, in per cent"),
        _("Mean delay of late trains (min)"),
        _("Delay not known"),
        _("Cancelled trains"),
        _("No run in the journal"),
        _("Not in the timetable"),
    ]


Groups = Mapping[Group, Tally]


@dataclass
class Summary:
    days: dict[date, Tally] = field(default_factory=dict)
    origins: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    kinds: dict[TrainKind, Tally] = field(default_factory=lambda: defaultdict(Tally))

    @property
    def total(self) -> Tally:
        return sum(self.days.values(), Tally())


def summarise(link: Link, first: date, last: date, now: datetime) -> Summary:
    summary = Summary()
    for day, groups in tallies_by_day(link, first, last, now):
        summary.days[day] = sum(groups.values(), Tally())
        for (origin, kind), tally in groups.items():
            summary.origins[origin] += tally
            summary.kinds[kind] += tally
    return summary


def tallies_by_day(
    link: Link, first: date, last: date, now: datetime
) -> Iterator[tuple[date, Groups]]:
    """From the journal's first day up to today. It reads only a few days at a time."""
    past, timetable = Past.of(link), Timetable.of(link)
    times = Entry.objects.filter(link=link).values_list("happened_at", flat=True)
    began = times.order_by("happened_at").first() or now
    first, last = max(first, day_of(past, began)), min(last, day_of(past, now))
    while first <= last:
        days = [first + count * DAY for count in range(min(_AT_ONCE, (last - first).days + 1))]
        period = days_then(past, days[0], days[-1]).period
        # A train may run on the day before its planned one, or on the day after.
        traffic = read_traffic(link, Period(period.start - DAY, period.end + DAY), now)
        tallies: dict[date, dict[Group, Tally]] = defaultdict(lambda: defaultdict(Tally))
        _count(tallies, traffic.runs, compare(traffic, timetable), past, now)
        yield from ((day, tallies[day]) for day in days)
        first = days[-1] + DAY


def _count(
    tallies: Mapping[date, dict[Group, Tally]],
    runs: Sequence[Run],
    plan: Comparison,
    past: Past,
    now: datetime,
) -> None:
    def tally_of(train: PlannedTrain, departs: datetime) -> Tally:
        return tallies[day_of(past, departs)][Group(train.origin, train.kind)]

    ran = set()
    for run in runs:
        if not (run.train and run.on_line_since) or run.is_trip or _came_back(run):
            continue
        match = plan.matches.get(run)
        if match and match.timing and not match.train.is_extra and match.train.path not in ran:
            ran.add(match.train.path)
            tally_of(match.train, match.timing.departs).count(match.timing)
        else:
            group = Group(run.origin if run.is_origin_known else "", "")
            tallies[day_of(past, run.on_line_since.when)][group].unplanned += 1
    for train, path in plan.paths():
        if path in ran or train.is_extra:
            continue
        grace = late_from(past.link_on(path.departs).line, train.kind)
        if train.is_cancelled:
            tally_of(train, path.departs).cancelled += 1
        elif train.minutes_late_at(now) >= grace:
            tally_of(train, path.departs).missing += 1


def _came_back(run: Run) -> bool:
    """Its next departure is the one that counts."""
    return run.ending is not None and run.ending.act == Act.SET_BACK
