"""The day's plan: the timetable, and what the journal says about its trains.

A number comes back every day, and most messages name no date. So each is taken to mean the run
of that number that fits it best; `_fitting.py` says how.
"""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Self

from bcs.network.models import Link
from bcs.rules import Line
from bcs.timetable import _fitting
from bcs.timetable._facts import Fact, read_facts
from bcs.timetable._known import Trains
from bcs.timetable._notices import take_in
from bcs.timetable._paths import Timetable
from bcs.timetable._planned import AnnouncedClosure, PlannedTrain
from bcs.timetable._schedule import Path

MARGIN = timedelta(days=2)  # within which a message or a path can bear on a moment


class Plan:
    def __init__(self, line: Line, paths: Iterable[Path], facts: Iterable[Fact] = ()) -> None:
        self._known = Trains(line)
        for path in paths:
            day = path.departs.astimezone(line.zone).date()
            self._known.add(PlannedTrain(train=path.train, origin=path.origin, day=day, path=path))
        self.has_timetable = bool(self._known.trains)  # one that has run out is none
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
        later._known, later.has_timetable = self._known.copy(), self.has_timetable
        for fact in facts:
            take_in(later._known, fact)
        return later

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

    @cached_property
    def waiting(self) -> list[PlannedTrain]:
        """The planned trains that have not run, in the order in which they are due."""
        waiting = (each for each in self.trains if each.is_planned and not each.has_run)
        return sorted(waiting, key=lambda each: each.due_by)

    @cached_property
    def untimed(self) -> list[PlannedTrain]:
        return [each for each in self.waiting if each.expected is None]

    @cached_property
    def with_data(self) -> list[PlannedTrain]:
        """Of those that have yet to arrive."""
        return [it for it in self.trains if it.data and not (it.arrived_at or it.is_cancelled)]

    def numbers_on(self, day: date) -> list[str]:
        trains = (each for each in self.trains if each.day == day)
        return [each.train for each in trains if each.is_planned and not each.is_cancelled]

    def last_bulletin(self, station: str) -> Fact | None:
        return self._known.bulletins.get(station)

    def between(self, start: datetime, end: datetime) -> list[PlannedTrain]:
        """The trains with a path that departs in this time, cancelled or not, in order."""
        timed = ((each.path.departs, each) for each in self.trains if each.path)
        return [each for at, each in sorted(timed, key=lambda it: it[0]) if start <= at < end]

    def match(self, train: str, origin: str, at: datetime) -> PlannedTrain | None:
        """Which train a run is. `at` is its departure or, if it has not left, its last step."""
        found = _fitting.for_run(self._known.numbered(train, origin), at)
        return None if found is None else self.trains[found]

    def named_by(self, seq: int) -> PlannedTrain | None:
        """The train that a departure, arrival, delay or other notice was taken to mean."""
        found = self._known.by_seq.get(seq)
        return None if found is None else self.trains[found]

    def spoken_of(self, train: str, at: datetime) -> PlannedTrain | None:
        """The train that a delay message would mean."""
        found = _fitting.for_news(self._known.numbered(train), at)
        return None if found is None else self.trains[found]

    def meant_by_bulletin(self, train: str, at: datetime) -> PlannedTrain | None:
        """A bulletin names no date, so it cannot speak of every train."""
        found = _fitting.for_change(self._known.numbered(train), at, self._known.line.zone)
        return None if found is None else self.trains[found]
