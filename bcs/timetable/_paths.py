"""The paths that a link's timetable gives for a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, date, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import Self
from uuid import UUID
from zoneinfo import ZoneInfo

from bcs.core.prepared import Prepared
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._schedule import Path
from bcs.timetable.models import Version, _schedules_of

_versions = Prepared(
    lambda link: (
        Version.objects.filter(link=link)
        .order_by("pk")
        .values_list(
            "uuid", "source", "from_day", "first_day", "last_day", "zone", "count", "is_by_hand"
        )
    )
)


@dataclass(frozen=True, slots=True)
class _Outline:
    """A version without its trains."""

    uuid: UUID
    source: str
    from_day: date
    first_day: date | None
    last_day: date | None
    zone: str
    count: int
    is_by_hand: bool

    def covers(self, day: date) -> bool:
        return self.count > 0 and (self.first_day or day) <= day <= (self.last_day or day)


@dataclass(frozen=True, slots=True)
class Timetable:
    """A link's timetable as it was when read. It is false if the link has never had one."""

    zone: tzinfo
    versions: tuple[_Outline, ...]  # the oldest first

    @classmethod
    def of(cls, link: Link) -> Self:
        return cls(link.tzinfo, tuple(_Outline(*row) for row in _versions(link.pk)))

    def __bool__(self) -> bool:
        return bool(self.versions)

    def on(self, day: date) -> list[Path]:
        """The paths that depart on this calendar day, in order."""
        if day.year in (MINYEAR, MAXYEAR):  # the days around it may not exist
            return []
        paths = {  # what two sources agree on is one train
            (train_digits(path.train), path.origin, path.departs): path
            for each in self._in_force(day)
            for path in _paths(each, day, self.zone)
        }
        return sorted(paths.values(), key=lambda path: (path.departs, path.train))

    def between(self, start: datetime, end: datetime) -> list[Path]:
        """The paths that depart at `start` or later, and before `end`."""
        first, last = (each.astimezone(self.zone).date() for each in (start, end))
        days = (first + timedelta(days=count) for count in range((last - first).days + 1))
        return [path for day in days for path in self.on(day) if start <= path.departs < end]

    def has_plan(self, source: str, day: date) -> bool:
        return any(version.source == source for version in self._in_force(day))

    def _in_force(self, day: date) -> list[_Outline]:
        """A past day keeps the version that it had. If it had none, a later import counts."""
        chosen: dict[str, _Outline] = {}
        for version in self.versions:
            before = chosen.get(version.source)
            may_fill_in = not (version.is_by_hand or (before and before.covers(day)))
            if version.from_day <= day or may_fill_in:
                chosen[version.source] = version
        return [version for version in chosen.values() if version.covers(day)]


@lru_cache(maxsize=256)
def _paths(version: _Outline, day: date, zone: tzinfo) -> Sequence[Path]:
    return tuple(
        Path(
            train=each.train,
            origin=each.origin,
            departs=departure,
            arrives=departure + each.arrives - each.departs,  # also when the clocks change
            running_day=running_day,
            kind=each.kind,
            remarks=each.remarks,
            source=version.source,
            is_backdated=day < version.from_day and not each.first and bool(each.weekdays),
        )
        for each in _schedules_of(version.uuid)
        for running_day, departure in each.departures_on(day, zone, ZoneInfo(version.zone))
    )
