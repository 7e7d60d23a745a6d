"""A national GTFS feed's import, against reading its files with `csv` and doing nothing."""

import csv
import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from benchmarks.report import Row, capped, compared
from tests.support.server import BCS, Installation

_CALLS, _ROUTES, _SERVICES = 20, 250, 1000  # calls of each trip; the first route has the link
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_BARE = """
import csv, io, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as feed:
    for name in feed.namelist():
        for row in csv.reader(io.TextIOWrapper(feed.open(name), "utf-8-sig", newline="")):
            pass
"""

_Table = Iterator[Sequence[object]]


class _Run(NamedTuple):
    seconds: float  # of processor time
    megabytes: float
    printed: str


def measure(quick: bool) -> Iterator[Row]:
    trips, rounds = (5000, 1) if quick else (50_000, 5)
    with tempfile.TemporaryDirectory(prefix="bcs-importing-") as name:
        folder = Path(name)
        write_feed(feed := folder / "feed.zip", trips)
        (empty := Installation(folder / "empty")).run("init")
        command = [*BCS, "timetable", "import", str(feed), "--link", "hodos-oriszentpeter"]
        ours, bare = [], []
        for count in range(rounds):
            environment = empty.copy(folder / str(count)).environment()
            ours.append(_run(command, environment))
            bare.append(_run([sys.executable, "-c", _BARE, str(feed)], environment))
    if f"added: {trips // _ROUTES}." not in ours[0].printed:
        raise RuntimeError(f"Not all trains were imported:\n{ours[0].printed}")
    seconds = (median(run.seconds for run in runs) for runs in (ours, bare))
    title = f"Import of a feed with {trips * _CALLS:,} stop times, against reading it with `csv`"
    yield compared(title, next(seconds), next(seconds), 3, "s")
    yield capped("Peak memory of that import", max(run.megabytes for run in ours), 200, "MB")
    reports = min(run.printed.count("%\n") for run in ours)
    yield Row("Its reports of progress", str(reports), "some", quick or reports > 0)


def _run(command: Sequence[str], environment: Mapping[str, str]) -> _Run:
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        printed = "".join(process.stdout or ())
        _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(printed)
    return _Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, printed)


def write_feed(path: Path, trips: int) -> None:
    tables = {
        "agency": iter([("agency_name", "agency_timezone"), ("Made-up Rail", "Europe/Budapest")]),
        "stops": _stops(),
        "routes": iter([("route_id", "route_type"), *((n, 2) for n in range(_ROUTES))]),
        "trips": _trips(trips),
        "stop_times": _stop_times(trips),
        "calendar": _calendar(),
        "calendar_dates": _calendar_dates(),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in tables.items():
            with io.TextIOWrapper(archive.open(f"{name}.txt", "w"), "utf-8", newline="") as text:
                csv.writer(text).writerows(rows)


def _stops() -> _Table:
    yield "stop_id", "stop_name", "stop_lat", "stop_lon"
    for number in range(_ROUTES * _CALLS):
        name = {9: "Hodoš", 10: "Őriszentpéter"}.get(number, f"Megálló {number}")
        yield f"S{number:05}", name, f"{46 + number / 5000:.6f}", f"{16 + number / 1000:.6f}"


def _trips(count: int) -> _Table:
    yield "route_id", "service_id", "trip_id", "trip_headsign", "trip_short_name"
    for number in range(count):
        yield number % _ROUTES, number % (_SERVICES - 1), f"T-{number:08}", "Far End", number + 1


def _stop_times(trips: int) -> _Table:
    chance = Random(17)
    yield (
        *("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"),
        *("pickup_type", "drop_off_type"),
    )
    for number in range(trips):
        minute = chance.randrange(4 * 60, 23 * 60)
        stops = [number % _ROUTES * _CALLS + place for place in range(_CALLS)]
        for sequence, stop in enumerate(stops[:: chance.choice((1, -1))], 1):
            minute += chance.randrange(4, 9)
            times = (f"{each // 60:02}:{each % 60:02}:00" for each in (minute, minute + 1))
            yield f"T-{number:08}", *times, f"S{stop:05}", sequence, 0, 0


def _day(ahead: int) -> str:
    return f"{date.today() + timedelta(ahead):%Y%m%d}"  # noqa: DTZ011


def _calendar() -> _Table:
    yield "service_id", *_WEEK, "start_date", "end_date"
    for number in range(_SERVICES):
        yield number, *f"{number % 127 + 1:07b}", _day(0), _day(364)


def _calendar_dates() -> _Table:
    chance = Random(17)
    yield "service_id", "date", "exception_type"
    for number in range(_SERVICES):
        for ahead in chance.sample(range(365), 20):
            yield number, _day(ahead), chance.choice((1, 2))
