"""The day's plan: the timetable, and what the journal says about its trains.

A number comes back every day, and most messages name no date. So each is taken to mean the run
of that number that fits it best; `matching.py` says how.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Self

from bcs.network.models import Link
from bcs.rules import Line
from bcs.timetable._paths import Timetable
from bcs.timetable._plan import matching
from bcs.timetable._plan.facts import Fact, read_facts
from bcs.timetable._plan.known import Trains
from bcs.timetable._plan.notices import take_in
from bcs.timetable._plan.trains import AnnouncedClosure, PlannedTrain
from bcs.timetable._schedule import Path

MARGIN = timedelta(days=2)  # within which a message or a path can bear on a moment


class Plan:
    def __init__(self, line: Line, paths: Iterable[Path], facts: Iterable[Fact] = ()) -> None:
        self._known = Trains(line)
        for path in paths:
            day = path.departs.astimezone(line.zone).date()
            self._known.add(PlannedTrain(train=path.train, origin=path.origin, day=day, path=path))
        self._paths = len(self._known.trains)
        for fact in sorted(facts, key=lambda each: each.order):
            take_in(self._known, fact)

    @classmethod
    def read(
        cls, link: Link, start: datetime, end: datetime, timetable: Timetable | None = None
    ) -> Self:
        """For any period, past or present. It also has trains of the days around that period."""
        timetable = Timetable.of(link) if timetable is None else timetable
        start, end = start - MARGIN, end + MARGIN
        return cls(link.line, timetable.between(start, end), read_facts(link, start, end))

    def after(self, facts: Iterable[Fact]) -> Self:
        """With facts that are later than all that it has. A plan itself never changes."""
        later = type(self)(self._known.line, ())
        later._known, later._paths = self._known.copy(), self._paths
        for fact in facts:
            take_in(later._known, fact)
        return later

    @property
    def has_timetable(self) -> bool:
        """One that has run out is none."""
        return self._paths > 0

    @property
    def trains(self) -> list[PlannedTrain]:
        """Also those that only messages have named, which are not `is_planned`."""
        return self._known.trains

    @property
    def closures(self) -> Sequence[AnnouncedClosure]:
        return self._known.closures

    @property
    def expected_end(self) -> Fact | None:
        """The last word on how long a closure will last."""
        return self._known.expected_end

    def waiting_from(self, start: datetime) -> Iterator[PlannedTrain]:
        """The planned trains that have not run and are due by `start` or later, in that order."""
        queue, trains = self._known.queue, self.trains
        return (trains[key] for _due, key in queue[bisect_left(queue, (start, 0)) :])

    @property
    def untimed(self) -> list[PlannedTrain]:
        """The extra trains that have no time and have not run."""
        others = self.trains[self._paths :]
        return [it for it in others if it.is_extra and it.is_waiting and not it.expected]

    @cached_property
    def stabled(self) -> list[PlannedTrain]:
        """The planned trains that were stabled at the passing place, and have not arrived."""
        found = (each for each in self.trains if each.stabled_at) if self._known.line.places else ()
        return [it for it in found if it.is_planned and not (it.has_run or it.is_cancelled)]

    @cached_property
    def changed(self) -> list[PlannedTrain]:
        """Those still to run that a notice has changed, in the order in which they are due."""
        changed = [each for each in self.trains if each.changes and each.is_waiting]
        return sorted(changed, key=lambda each: each.due_by)

    @property
    def with_data(self) -> list[PlannedTrain]:
        """Of those that have yet to arrive."""
        found = (self.trains[key] for key in sorted(self._known.with_data))
        return [each for each in found if not each.is_cancelled]

    def running_on(self, day: date) -> list[PlannedTrain]:
        trains = [each for each in self.trains if each.day == day and not each.is_cancelled]
        return [each for each in trains if each.path or each.is_extra]

    def last_bulletin(self, station: str) -> Fact | None:
        return self._known.bulletins.get(station)

    def between(self, start: datetime, end: datetime) -> list[PlannedTrain]:
        """The trains with a path that departs in this time, cancelled or not, in order."""
        timed = ((each.path.departs, each) for each in self.trains if each.path)
        return [each for at, each in sorted(timed, key=lambda it: it[0]) if start <= at < end]

    def match(self, train: str, origin: str, at: datetime) -> PlannedTrain | None:
        """Which train a run is. `at` is its departure or, if it has not left, its last step."""
        found = matching.for_run(self._known.numbered(train, origin), at)
        return None if found is None else self.trains[found]

    def named_by(self, seq: int) -> PlannedTrain | None:
        """The train that a departure, arrival, delay or other notice was taken to mean."""
        found = self._known.by_seq.get(seq)
        return None if found is None else self.trains[found]

    def spoken_of(self, train: str, at: datetime) -> PlannedTrain | None:
        """The train that a delay message would mean."""
        found = matching.for_news(self._known.numbered(train), at)
        return None if found is None else self.trains[found]

    def meant_by_bulletin(self, train: str, at: datetime) -> PlannedTrain | None:
        """A bulletin names no date, so it cannot speak of every train."""
        found = matching.for_change(self._known.numbered(train), at, self._known.line.zone)
        return None if found is None else self.trains[found]
