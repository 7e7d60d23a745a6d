"""A feed's trips at the link's stations: their calls, routes, time zones and numbers."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from sys import intern
from typing import NamedTuple
from zoneinfo import ZoneInfo

from bcs.core._tables.cells import BadFile
from bcs.timetable._reading.feed_files import (
    FeedFiles,
    given_twice,
    invalid,
    problem,
    too_large,
    unknown,
)
from bcs.timetable._reading.feed_stops import Stops
from bcs.timetable._reading.result import BadValue
from bcs.timetable._reading.values import read_train

_RAIL = {2, *range(100, 118)}
_MAX_CALLS = 250_000
# A train's name may follow its number, and a line's name may come before it.
_NAMED_TRAIN = re.compile(r"(\D*\d{3,6}) \D{3,}|.*\((?:Zug|Train)\D*(\d+)\)")


class Call(NamedTuple):
    row: int
    stop: str
    sequence: str
    arrives: str
    departs: str


class Trip(NamedTuple):
    row: int
    id: str
    route: str
    service: str
    short_name: str
    headsign: str


class Route(NamedTuple):
    is_rail: bool
    zone: str
    short_name: str


@dataclass
class Calls:
    """By trip id."""

    at_stations: dict[str, list[Call]] = field(default_factory=lambda: defaultdict(list))
    at_unknown_stops: dict[str, Call] = field(default_factory=dict)


def read_calls(files: FeedFiles, stops: Stops) -> Calls:
    calls, count = Calls(), 0
    columns = ("stop_id", "trip_id", "stop_sequence", "arrival_time", "departure_time")
    for number, (stop, trip, *rest) in files.rows("stop_times.txt", columns, skip=stops.others):
        if stop in stops.stations:
            calls.at_stations[intern(trip)].append(Call(number, intern(stop), *map(intern, rest)))
        elif stop not in stops.others and trip not in calls.at_unknown_stops:
            calls.at_unknown_stops[trip] = Call(number, stop, *rest)
        else:
            continue
        if (count := count + 1) > _MAX_CALLS:
            raise too_large("stop_times.txt")
    return calls


def read_trips(files: FeedFiles, calls: Mapping[str, Sequence[Call]]) -> list[Trip]:
    trips: dict[str, Trip] = {}
    columns = ("trip_id", "route_id", "service_id"), ("trip_short_name", "trip_headsign")
    for number, row in files.rows("trips.txt", *columns, only=calls):
        trip = Trip(number, *map(intern, row))
        if trips.setdefault(trip.id, trip)[1:] != trip[1:]:
            raise BadFile(problem("trips.txt", number, given_twice("trip_id", trip.id)))
    for id_, (call, *_others) in calls.items():
        if id_ not in trips:
            raise BadFile(problem("stop_times.txt", call.row, unknown("trip_id", id_, "trips.txt")))
    return [trip for trip in trips.values() if trip.id in calls]


def read_routes(files: FeedFiles, trips: Collection[Trip]) -> dict[str, Route]:
    zones = dict(_zones(files))
    only_zone = next(iter(zones.values())) if len(set(zones.values())) == 1 else ""
    routes: dict[str, Route] = {}
    columns = ("route_id", "route_type"), ("agency_id", "route_short_name")
    wanted = {trip.route for trip in trips}
    for number, (id_, kind, agency, name) in files.rows("routes.txt", *columns, only=wanted):
        if not re.fullmatch("[0-9]{1,4}", kind):
            raise BadFile(problem("routes.txt", number, invalid("route_type", kind)))
        if not (zone := zones.get(agency, only_zone)):
            raise BadFile(problem("routes.txt", number, unknown("agency_id", agency, "agency.txt")))
        route = Route(int(kind) in _RAIL, zone, name)
        if routes.setdefault(id_, route) != route:
            raise BadFile(problem("routes.txt", number, given_twice("route_id", id_)))
    for trip in trips:
        if trip.route not in routes:
            cause = unknown("route_id", trip.route, "routes.txt")
            raise BadFile(problem("trips.txt", trip.row, cause))
    return routes


def _zones(files: FeedFiles) -> Iterator[tuple[str, str]]:
    rows = files.rows("agency.txt", ["agency_timezone"], ["agency_id"])
    for count, (number, (zone, agency)) in enumerate(rows):
        if count > _MAX_CALLS:
            raise too_large("agency.txt")
        try:
            ZoneInfo(zone)
        except (KeyError, ValueError, OSError):
            raise BadFile(problem("agency.txt", number, invalid("agency_timezone", zone))) from None
        yield agency, zone


def train_number(text: str) -> str:
    """Empty if the text has none, or more than one."""
    if re.fullmatch("[1-9][0-9]{0,5}", text):
        return text
    with suppress(BadValue):
        named = _NAMED_TRAIN.fullmatch(text[:200])
        return read_train((named[1] or named[2]) if named else text)
    return ""
