"""The trains of a plan, while messages are taken in."""

from bisect import bisect_left, insort
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Any, Self

from bcs.phrasing import train_digits
from bcs.rules import Line
from bcs.rules.values import minutes
from bcs.timetable._plan import matching
from bcs.timetable._plan.facts import Fact
from bcs.timetable._plan.trains import AnnouncedClosure, PlannedTrain

_DAY = timedelta(days=1)
_LOOKED_FOR = timedelta(hours=12)  # at least, after a train with no time was named
_MAY_BE_EARLY = timedelta(hours=3)
_MORNING = timedelta(hours=6)


@dataclass(slots=True)
class Trains:
    """A plan in the making. A train's key is its place in `trains`."""

    line: Line
    trains: list[PlannedTrain] = field(default_factory=list)
    by_number: dict[str, tuple[int, ...]] = field(default_factory=dict)  # present or former
    by_seq: dict[int, int] = field(default_factory=dict)
    queue: list[tuple[datetime, int]] = field(default_factory=list)  # of those still to run
    with_data: frozenset[int] = frozenset()
    of_trips: frozenset[int] = frozenset()  # entries
    closures: Sequence[AnnouncedClosure] = ()
    bulletins: Mapping[str, Fact] = field(default_factory=dict)  # the last, by station
    expected_end: Fact | None = None

    def copy(self) -> Self:
        return replace(
            self,
            trains=self.trains.copy(),
            by_number=self.by_number.copy(),
            by_seq=self.by_seq.copy(),
            queue=self.queue.copy(),
        )

    def add(self, train: PlannedTrain) -> int:
        key = len(self.trains)
        self.trains.append(train)
        self.file_under(train.train, key)
        if train.is_waiting:
            insort(self.queue, (train.due_by, key))
        return key

    def file_under(self, number: str, key: int) -> None:
        digits = train_digits(number)
        self.by_number[digits] = (*self.by_number.get(digits, ()), key)

    def change(self, key: int, fact: Fact, **changes: Any) -> None:
        before = self.trains[key]
        after = self.trains[key] = replace(before, **changes)
        if before.is_waiting:
            del self.queue[bisect_left(self.queue, (before.due_by, key))]
        if after.is_waiting:
            insort(self.queue, (after.due_by, key))
        if before.data or after.data:
            is_to_come = after.data and not after.arrived_at
            self.with_data = self.with_data | {key} if is_to_come else self.with_data - {key}
        self.by_seq[fact.seq] = key

    def numbered(self, number: str, origin: str = "") -> dict[int, PlannedTrain]:
        runs = ((key, self.trains[key]) for key in self.by_number.get(train_digits(number), ()))
        return {key: run for key, run in runs if not origin or run.origin in ("", origin)}

    def add_untimed(self, number: str, at: datetime, day: date | None = None) -> int:
        day = day or at.astimezone(self.line.zone).date()
        window = self.window_for(day, at)
        return self.add(PlannedTrain(train=number, origin="", day=day, window=window))

    def window_for(self, day: date, at: datetime) -> tuple[datetime, datetime]:
        """A train with no time is looked for until the morning after its day."""
        days = (day, day + _DAY)
        start, end = (datetime.combine(it, time(), self.line.zone).astimezone(UTC) for it in days)
        return max(at, start) - _MAY_BE_EARLY, max(end + _MORNING, at + _LOOKED_FOR)

    def spoken_of(self, number: str, at: datetime, origin: str = "", delay: int = 0) -> int:
        key = matching.for_news(self.numbered(number, origin), at, minutes(delay))
        return self.add_untimed(number, at) if key is None else key

    def station_called(self, typed: str) -> str:
        """Empty for any other place."""
        called = [each for each in self.line.stations if self.line.is_called(each, typed)]
        return called[0] if len(called) == 1 else ""
