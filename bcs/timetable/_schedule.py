"""When a train is planned to run. Plain data, with no database and no clock."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import accumulate, chain
from operator import or_
from typing import Literal, Self, cast
from zoneinfo import ZoneInfo

from typing_extensions import TypedDict

TrainKind = Literal["passenger", "freight", "other", ""]
EVERY_DAY = frozenset(range(1, 8))
_DAY = timedelta(days=1)


class ScheduleJson(TypedDict):
    """A stored format: a key may be added as `NotRequired`, and none may change."""

    train: str
    origin: str
    departs: int
    arrives: int
    weekdays: list[int]
    first: str | None
    last: str | None
    also_on: list[str]
    not_on: list[str]
    kind: TrainKind
    remarks: str
    feed_zone: str


# Each is a ScheduleJson without the values that it shares with the one before it.
PackedSchedules = list[dict[str, object]]


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule:
    """One train's times through the section, and its running days."""

    train: str  # canonical, see bcs.phrasing
    origin: str  # the slug of the station that it leaves
    departs: timedelta  # from the start of its running day, so it may pass 24:00
    arrives: timedelta  # likewise, and never before `departs`
    weekdays: frozenset[int] = EVERY_DAY  # Monday is 1
    first: date | None = None
    last: date | None = None
    also_on: frozenset[date] = frozenset()  # whatever the weekdays and the period say
    not_on: frozenset[date] = frozenset()
    kind: TrainKind = ""
    remarks: str = ""
    feed_zone: str = ""  # set if the times are a GTFS feed's; otherwise they are the link's clock

    def runs_on(self, day: date) -> bool:
        if day in self.not_on:
            return False
        in_period = (self.first or day) <= day <= (self.last or day)
        return day in self.also_on or (in_period and day.isoweekday() in self.weekdays)

    def departure_on(self, day: date, zone: tzinfo) -> datetime:
        """In UTC. `day` is the running day, and `zone` the link's.

        On the link's clock, a time that comes twice is the first, and a skipped one an hour later.
        """
        if self.feed_zone:  # GTFS counts from noon less twelve hours
            noon = datetime.combine(day, time(12), ZoneInfo(self.feed_zone))
            return noon.astimezone(UTC) - _DAY / 2 + self.departs
        return (datetime.combine(day, time(), zone) + self.departs).astimezone(UTC)

    def departures_on(
        self, day: date, zone: tzinfo, clock: tzinfo | None = None
    ) -> Iterator[tuple[date, datetime]]:
        """Those on this calendar day in `zone`, each with its running day.

        `clock` is the zone that the link had when the train was planned, if that may differ.
        """
        for shift in range(-2, 3):  # two zones can be more than a day apart
            running_day = day - (self.departs.days - shift) * _DAY
            if self.runs_on(running_day):
                departure = self.departure_on(running_day, clock or zone)
                if departure.astimezone(zone).date() == day:
                    yield running_day, departure

    def to_json(self) -> ScheduleJson:
        return {
            "train": self.train,
            "origin": self.origin,
            "departs": int(self.departs.total_seconds()),
            "arrives": int(self.arrives.total_seconds()),
            "weekdays": sorted(self.weekdays),
            "first": self.first.isoformat() if self.first else None,
            "last": self.last.isoformat() if self.last else None,
            "also_on": [*_written(self.also_on)],
            "not_on": [*_written(self.not_on)],
            "kind": self.kind,
            "remarks": self.remarks,
            "feed_zone": self.feed_zone,
        }

    @classmethod
    def from_json(cls, stored: ScheduleJson) -> Self:
        return cls(
            train=stored["train"],
            origin=stored["origin"],
            departs=timedelta(seconds=stored["departs"]),
            arrives=timedelta(seconds=stored["arrives"]),
            weekdays=frozenset(stored["weekdays"]),
            first=date.fromisoformat(stored["first"]) if stored["first"] else None,
            last=date.fromisoformat(stored["last"]) if stored["last"] else None,
            also_on=_read(*stored["also_on"]),
            not_on=_read(*stored["not_on"]),
            kind=stored["kind"],
            remarks=stored["remarks"],
            feed_zone=stored["feed_zone"],
        )


def by_running_days(schedules: Iterable[Schedule]) -> Collection[list[Schedule]]:
    alike = defaultdict(list)
    for it in schedules:
        alike[it.weekdays, it.first, it.last, it.also_on, it.not_on, it.feed_zone].append(it)
    return alike.values()


def packed(schedules: Iterable[Schedule]) -> PackedSchedules:
    rows: PackedSchedules = []
    previous: Mapping[str, object] = {}
    for each in chain.from_iterable(by_running_days(schedules)):
        row = each.to_json()
        rows.append({key: value for key, value in row.items() if previous.get(key, ...) != value})
        previous = row
    return rows


def unpacked(rows: PackedSchedules) -> tuple[Schedule, ...]:
    return tuple(Schedule.from_json(cast("ScheduleJson", row)) for row in accumulate(rows, or_))


# Many trains have the same dates, and so share them in memory.
@lru_cache(maxsize=2048)
def _written(days: frozenset[date]) -> tuple[str, ...]:
    return tuple(sorted(map(date.isoformat, days)))


@lru_cache(maxsize=2048)
def _read(*days: str) -> frozenset[date]:
    return frozenset(map(date.fromisoformat, days))


@dataclass(frozen=True, slots=True, kw_only=True)
class Path:
    """A train's planned way through the section on one day."""

    train: str
    origin: str
    departs: datetime  # in UTC
    arrives: datetime
    running_day: date
    kind: TrainKind = ""
    remarks: str = ""
    source: str = ""
    # Its timetable names no first day and was imported later, so no run is judged by it.
    is_backdated: bool = False
