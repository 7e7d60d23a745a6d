"""Which of a feed's stops are the link's stations."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from heapq import nsmallest
from typing import NamedTuple

from django.utils.translation import gettext as _

from bcs.core._tables.cells import BadFile, refuse
from bcs.network.models import Link
from bcs.timetable._reading.feed_files import FeedFiles, too_large
from bcs.timetable._reading.result import BadValue, Stop, StopsNeeded, listed, quoted
from bcs.timetable._reading.values import names_of, read_station, words

_STATION_WORDS = re.compile(
    r" (?:(?:railway |train )?station|bahnhof|bahnhst|bhf|bf|vasutallomas|allomas|va|"
    r"(?:zelezniska )?postaja|zp)$"
)
_MAX_STOPS = 1_500_000
_MAX_CANDIDATES = 3000
_WIDEST_STATION_KM = 2
_KM_PER_DEGREE = 111


class _Row(NamedTuple):
    id: str
    name: str
    parent: str
    latitude: str
    longitude: str
    location_type: str

    def __str__(self) -> str:
        return f"{self.id} ({self.name})"


class Stops:
    """A station has the stops that were given for it, or else those that bear its name."""

    def __init__(self, files: FeedFiles, link: Link, given: Mapping[str, Sequence[str]]) -> None:
        self._files, self._link = files, link
        self._given = _by_slug(link, given)
        self._names = {slug: names_of(link, slug) for slug in link.ends}
        self.guessed = [slug for slug in link.ends if slug not in self._given]
        self.stations: dict[str, str] = {}  # by stop id
        self.others: set[str] = set()
        self._rows: dict[str, _Row] = {}
        self._siblings: list[_Row] = []
        self._choose()
        self._add_platforms()

    def notes(self, used: Collection[str]) -> Iterator[str]:
        for slug in self.guessed:
            note = _("%(station)s was found by its name: %(list)s")
            yield note % {
                "station": self._link.named_ends[slug],
                "list": listed(self._of(slug, used)),
            }
        if self._siblings:
            note = _("These stops seem to belong to the stations, but were not named: %(list)s")
            yield note % {"list": listed(self._siblings)}

    def require_sure(self, used: Collection[str]) -> None:
        """Two places can have one name. `used` are the stops at which trains call."""
        if unsure := [each for each in self.guessed if not _are_one_place(self._of(each, used))]:
            raise self.question(unsure)

    def question(self, slugs: Sequence[str], *problems: str) -> StopsNeeded:
        candidates = {slug: self._candidates(slug) for slug in slugs}
        cause = _(
            "Name the stops of %(station)s, as the feed does not tell them for sure. "
            "Its stops include: %(list)s"
        )
        asked = (
            cause
            % {
                "station": self._link.named_ends[slug],
                "list": listed(f"{stop.id} ({stop.name})" for stop in stops),
            }
            for slug, stops in candidates.items()
        )
        return StopsNeeded(candidates, *problems, *asked)

    def _of(self, slug: str, used: Collection[str]) -> list[_Row]:
        return [
            row for id_, row in self._rows.items() if self.stations[id_] == slug and id_ in used
        ]

    def _all(self) -> Iterator[_Row]:
        optional = ("stop_name", "parent_station", "stop_lat", "stop_lon", "location_type")
        return (_Row(*row) for _number, row in self._files.rows("stops.txt", ["stop_id"], optional))

    def _choose(self) -> None:
        for row in self._all():
            self.others.add(row.id)
            if len(self.others) > _MAX_STOPS:
                raise too_large("stops.txt")
            for slug, ids in self._given.items():
                if row.id in ids:
                    self._take(row, slug)
        cause = _("The stop “%(stop)s” is not in stops.txt.")
        given = (id_ for ids in self._given.values() for id_ in sorted(ids))
        refuse(cause % {"stop": quoted(id_)} for id_ in given if id_ not in self.others)
        for row in self._all() if self.guessed else ():
            name = words(row.name)
            for slug in self.guessed:
                if not self._names[slug].isdisjoint((name, _STATION_WORDS.sub("", name))):
                    self._take(row, slug)
        if unknown := [slug for slug in self.guessed if slug not in self.stations.values()]:
            raise self.question(unknown)

    def _add_platforms(self) -> None:
        chosen = dict(self.stations)
        parents = {row.parent for row in self._rows.values()} - {""}
        names = {row.name for row in self._rows.values()} - {""}
        for row in self._all():
            if row.parent in chosen:
                self._take(row, chosen[row.parent])
            elif row.id not in chosen and (row.parent in parents or row.name in names):
                self._siblings += [row] * (row.location_type in ("", "0"))
        self.others -= self.stations.keys()

    def _take(self, row: _Row, slug: str) -> None:
        if self.stations.setdefault(row.id, slug) != slug:
            cause = _("The stop “%(stop)s” cannot belong to both stations.")
            raise BadFile(cause % {"stop": quoted(row.id)})
        self._rows[row.id] = row

    def _candidates(self, slug: str) -> list[Stop]:
        starts = {word[:4] for name in self._names[slug] for word in name.split() if word[2:]}

        def rank(row: _Row) -> tuple[bool, int, str]:
            name = words(row.name)
            is_named = any(each in name for each in self._names[slug])
            return not is_named, -sum(start in name for start in starts), name

        rows = (row for row in self._all() if row.location_type in ("", "0", "1"))
        return [Stop(row.id, row.name) for row in nsmallest(_MAX_CANDIDATES, rows, rank)]


def _by_slug(link: Link, given: Mapping[str, Sequence[str]]) -> dict[str, set[str]]:
    stops: dict[str, set[str]] = {}
    for name, ids in given.items():
        try:
            slug = read_station(name, link)
        except BadValue as error:
            raise BadFile(str(error)) from None
        if named := {each.strip() for each in ids} - {""}:
            stops.setdefault(slug, set()).update(named)
    return stops


def _are_one_place(rows: Iterable[_Row]) -> bool:
    points = []
    for row in rows:
        with suppress(ValueError):
            north, east = float(row.latitude), float(row.longitude)
            points.append((north, east))
    return all(
        math.hypot(
            north - points[0][0], (east - points[0][1]) * math.cos(math.radians(north % 360))
        )
        <= _WIDEST_STATION_KM / _KM_PER_DEGREE
        for north, east in points
    )
