"""A link's trains from a GTFS feed."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import timedelta
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from bcs.core._tables.cells import BadFile, refuse
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._reading import calendars, feed_trips
from bcs.timetable._reading.feed_files import (
    CALENDARS,
    FeedFiles,
    given_twice,
    invalid,
    opened,
    problem,
    too_large,
    unknown,
)
from bcs.timetable._reading.feed_services import service_days, stray_services
from bcs.timetable._reading.feed_stops import Stops
from bcs.timetable._reading.feed_trips import Call, Trip, train_number
from bcs.timetable._reading.result import BadValue, Reading, listed, quoted
from bcs.timetable._reading.values import LONGEST_RUN, impossible_run
from bcs.timetable._schedule import Schedule

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_MAX_EXCEPTIONS = 1_000_000  # dates that are stored, over all trains


class _Passage(NamedTuple):
    """A trip's way from one of the stations to the other."""

    trip: Trip
    origin: str
    departs: timedelta
    arrives: timedelta


def read_feed(
    link: Link, path: Path, stops: Mapping[str, Sequence[str]], progress: Callable[[float], None]
) -> Reading:
    with opened(path, progress) as files:
        reading = _Feed(files, link, stops).read()
    progress(1)
    return reading


class _Feed:
    def __init__(self, files: FeedFiles, link: Link, stops: Mapping[str, Sequence[str]]) -> None:
        self._files, self._link = files, link
        self._stops = Stops(files, link, stops)
        self._calls = feed_trips.read_calls(files, self._stops)
        self._trips = feed_trips.read_trips(files, self._calls.at_stations)
        self._routes = feed_trips.read_routes(files, self._trips)
        self._notes: list[str] = []
        self._lists: dict[str, list[str]] = defaultdict(list)  # notes that end in a list

    def read(self) -> Reading:
        trains = [trip for trip in self._trips if self._routes[trip.route].is_rail]
        used = {call.stop for trip in trains for call in self._calls.at_stations[trip.id]}
        self._check_unknown_stops(trains)
        passages = list(self._passages())
        self._refuse_frequencies(passages)
        schedules = self._schedules(passages)
        self._lists[_("These files are empty: %(list)s")] += self._files.empty
        lists = (note % {"list": listed(items)} for note, items in self._lists.items() if items)
        notes = [*self._notes, *lists]
        if not schedules:
            cause = _("The feed has no train between %(first)s and %(second)s.")
            first, second = map(self._link.line.name_of, self._link.ends)
            cause %= {"first": first, "second": second}
            if self._stops.guessed and not passages:
                raise self._stops.question(self._stops.guessed, cause, *notes)
            raise BadFile(cause, *notes)
        self._stops.require_sure(used)
        return Reading("feed", schedules, [*notes, *self._stops.notes(used)])

    def _check_unknown_stops(self, trains: Sequence[Trip]) -> None:
        """Such a stop may be one of the stations, misspelt."""
        ids = {trip.id for trip in trains}
        problems = {
            trip: problem("stop_times.txt", call.row, unknown("stop_id", call.stop, "stops.txt"))
            for trip, call in self._calls.at_unknown_stops.items()
            if call.stop or trip in ids  # a bus on demand has an area instead of a stop
        }
        refuse(text for trip, text in problems.items() if trip in ids)
        self._notes += list(problems.values())[:1]

    def _passages(self) -> Iterator[_Passage]:
        stations, problems = self._stops.stations, []
        not_rail = self._lists[_("Left out, not being rail routes: %(list)s")]
        one_station = self._lists[
            _(
                "Left out, calling at only one of the two stations. If one of these trains passes "
                "the other without stopping, add it by hand or in a table: %(list)s"
            )
        ]
        untimed = self._lists[_("Left out, having no time at one of the stations: %(list)s")]
        for trip in self._trips:
            calls, route = self._calls.at_stations[trip.id], self._routes[trip.route]
            if len({stations[call.stop] for call in calls}) == 1:
                one_station += [trip.short_name or trip.id] * route.is_rail
                continue
            if not route.is_rail:
                not_rail.append(route.short_name or trip.route)
                continue
            try:
                for start, end in pairwise(_in_order(calls)):
                    if stations[start.stop] == stations[end.stop]:
                        continue
                    if times := _times(start, end):
                        yield _Passage(trip, stations[start.stop], *times)
                    else:
                        untimed.append(trip.short_name or trip.id)
            except BadFile as error:
                problems += error.problems
        refuse(problems)

    def _refuse_frequencies(self, passages: Sequence[_Passage]) -> None:
        ids = {passage.trip.id for passage in passages}
        cause = _(
            "“%(text)s” repeats at an interval, so its trains have no numbers of their own. "
            "List them in a table instead."
        )
        for number, (trip,) in self._files.rows("frequencies.txt", ["trip_id"], only=ids):
            raise BadFile(problem("frequencies.txt", number, cause % {"text": quoted(trip)}))

    def _numbers(self, trips: Sequence[Trip]) -> dict[str, str]:
        """By trip id. Another column serves only if all its values look like train numbers."""
        if not any(trip.short_name for trip in trips):
            for column, texts in (
                ("trip_headsign", [trip.headsign for trip in trips]),
                ("trip_id", [trip.id for trip in trips]),
            ):
                if texts and all(re.fullmatch(r"(?:[A-Z]{1,4} )?[1-9]\d{2,5}", t) for t in texts):
                    note = _(
                        "The feed has no trip_short_name, so the train numbers are taken from "
                        "%(column)s. Check that they are right."
                    )
                    self._notes.append(note % {"column": column})
                    pairs = zip(trips, texts, strict=True)
                    return {trip.id: train_number(text) for trip, text in pairs}
        numbers = {trip.id: train_number(trip.short_name) for trip in trips}
        self._lists[_("Left out, having no train number in trip_short_name: %(list)s")] += [
            f"trips.txt:{trip.row} ({trip.short_name or trip.id})"
            for trip in trips
            if not numbers[trip.id]
        ]
        return numbers

    def _schedules(self, passages: Sequence[_Passage]) -> list[Schedule]:
        """Trips that differ only in their days, or are parts of one train, become one."""
        trips = [passage.trip for passage in passages]
        services = service_days(self._files, {trip.service for trip in trips})
        calendar = " / ".join(CALENDARS)
        refuse(
            problem("trips.txt", trip.row, unknown("service_id", trip.service, calendar))
            for trip in trips
            if trip.service not in services
        )
        note = _("Left out, being services that no train uses: %(list)s")
        self._lists[note] += stray_services(self._files, services) if trips else []
        numbers = self._numbers(trips)
        runs: dict[tuple[timedelta, timedelta, str, str, str], calendars.Days] = {}
        never = self._lists[_("Left out, running on no day: %(list)s")]
        for trip, origin, departs, arrives in passages:
            if (train := numbers[trip.id]) and (days := services[trip.service]):
                key = (departs, arrives, train, origin, self._routes[trip.route].zone)
                runs[key] = runs[key] | days if key in runs else days
            elif train:
                never.append(train)
        return list(self._of_runs(runs))

    def _of_runs(
        self, runs: Mapping[tuple[timedelta, timedelta, str, str, str], calendars.Days]
    ) -> Iterator[Schedule]:
        twice = self._lists[_("These trains run the same way twice on one day: %(list)s")]
        taken: dict[tuple[str, str], calendars.Days] = {}
        pattern, exceptions = cache(calendars.pattern), 0
        for (departs, arrives, train, origin, zone), days in sorted(runs.items()):
            key = (train_digits(train), origin)
            twice += [train] * bool(taken.get(key, 0) & days)
            taken[key] = taken[key] | days if key in taken else days
            schedule = Schedule(
                train=train,
                origin=origin,
                departs=departs,
                arrives=arrives,
                kind="passenger",
                feed_zone=zone,
                **pattern(days),
            )
            exceptions += len(schedule.also_on) + len(schedule.not_on)
            if exceptions > _MAX_EXCEPTIONS:
                raise too_large("calendar_dates.txt")
            yield schedule


def _in_order(calls: Sequence[Call]) -> list[Call]:
    ordered: dict[int, Call] = {}
    for call in calls:
        if not (call.sequence.isdecimal() and len(call.sequence) < 20):
            raise _bad(call, invalid("stop_sequence", call.sequence))
        if ordered.setdefault(int(call.sequence), call)[1:] != call[1:]:
            raise _bad(call, given_twice("stop_sequence", call.sequence))
    return [ordered[sequence] for sequence in sorted(ordered)]


def _times(start: Call, end: Call) -> tuple[timedelta, timedelta] | None:
    """None if the feed leaves one to be estimated."""
    departs = _time_at(start, start.departs, start.arrives)
    arrives = _time_at(end, end.arrives, end.departs)
    if departs is None or arrives is None:
        return None
    # A feed that writes 0:05 for 24:05 would put other trains on the wrong day unnoticed.
    if not departs <= arrives <= departs + LONGEST_RUN:
        raise _bad(end, impossible_run(departs, arrives))
    return departs, arrives


def _time_at(call: Call, text: str, other: str) -> timedelta | None:
    try:
        time: timedelta | None = _time(text)
        fallback: timedelta | None = _time(other)
    except BadValue as error:
        raise _bad(call, error) from None
    return fallback if time is None else time


@lru_cache(maxsize=4096)
def _time(text: str) -> timedelta | None:
    if not text:
        return None
    if not (found := _TIME.fullmatch(text)):
        cause = _("“%(text)s” cannot be read as a time. Write, for example, 8:05 or 24:10.")
        raise BadValue(cause % {"text": quoted(text)})
    return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=int(found[3] or 0))


def _bad(call: Call, cause: object) -> BadFile:
    return BadFile(problem("stop_times.txt", call.row, cause))
