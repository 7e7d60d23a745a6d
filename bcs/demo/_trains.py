"""The demo's made-up timetable, and how its trains keep to it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil
from typing import Literal

from bcs.demo.script import SCRIPTS, Cue
from bcs.network.models import Link
from bcs.paths import FIXTURES
from bcs.phrasing import train_digits
from bcs.timetable import _versions
from bcs.timetable._paths import Timetable
from bcs.timetable._plan.trains import late_from
from bcs.timetable._reading import read_timetable
from bcs.timetable._schedule import Path, Schedule

_MINUTE = timedelta(minutes=1)
# In minutes, like a cue's.
_ASKING = 3  # from the request to the departure
_SHORTEST_RUN = 3  # the last train hurries, so that the demo begins with a free line
_LONGEST_WAIT = 20  # a train that work would hold for longer is cancelled
_DATA = {"weight": "1240", "length": "520", "wagons": "28", "locomotive": "DEMO 1"}


def add_timetables(start: datetime) -> None:
    """For the demo's links that have never had one."""
    for link in Link.objects.with_stations().filter(slug__in=SCRIPTS):
        if not Timetable.of(link):
            file = FIXTURES / "demo-timetables" / f"{link.slug}.csv"
            reading = read_timetable(link, file, file.name, {}, None)
            schedules = [_beginning(each, link, start) for each in reading.schedules]
            _versions.replace(link, reading.kind, schedules, start)


def _beginning(schedule: Schedule, link: Link, start: datetime) -> Schedule:
    """No train is planned before the demo's past, in which it would seem not to have run."""
    day = start.astimezone(link.tzinfo).date()
    has_gone = schedule.departure_on(day, link.tzinfo) < start
    return replace(schedule, first=day + timedelta(days=has_gone))


def lateness(train: str) -> int:
    """The minutes that it is late before it reaches the link. Most trains are on time."""
    return {0: 2, 3: 6, 7: 11}.get(int(train_digits(train)) % 13, 0)


def past_trains(
    link: Link,
    paths: Iterable[Path],
    start: datetime,
    now: datetime,
    blocked: Sequence[tuple[int, int]] = (),
) -> Iterator[Cue]:
    """Each train leaves as soon as it is there and the line is free."""
    end, free = (now - start) / _MINUTE, 2
    for path in paths:
        planned = (path.departs - start) // _MINUTE
        running = ceil((path.arrives - path.departs) / _MINUTE)
        is_recent = planned > end - 60  # these are on time, so that none is left behind
        ready = planned + (0 if is_recent else lateness(path.train))
        departs = max(ready, free + _ASKING)
        for first, last in blocked:
            if departs + running + 1 > first and departs - _ASKING < last:
                departs = last + _ASKING
        if departs > end - _SHORTEST_RUN:
            return
        told = max(planned - 4.5, 2)
        if departs - ready > _LONGEST_WAIT:
            notice = change_notice(link, "cancelled", path.train, path.origin)
            yield Cue(told, path.origin, *notice)
            continue
        if departs - planned >= late_from(link.line, path.kind):
            delay = {"train": path.train, "minutes": str(departs - planned)}
            yield Cue(told, path.origin, "delay", delay)
        arrives = min(departs + running, int(end) - 1)
        yield from _run(link, path, departs, arrives, is_on_time=departs == planned)
        free = arrives + 1


def news(link: Link, start: datetime, now: datetime) -> Iterator[Cue]:
    """What is yet to come: a closure, and a freight train whose data have been sent."""
    sent, (here, there) = (now - start) // _MINUTE - 1, map(link.station, link.ends)
    begins = (now.replace(minute=0) + timedelta(hours=3)).astimezone(link.tzinfo)
    closure = {"between": here.name, "and": there.name, "date": begins.date().isoformat()}
    hours = {"from_time": f"{begins:%H}:00", "to_time": f"{begins:%H}:40"}
    if link.line.bulletin_hours:  # one link is enough
        yield Cue(sent - 30.1, here.slug, "closure-ahead", closure | hours)
    coming = Timetable.of(link).between(now, now + timedelta(hours=1))
    for path in [each for each in coming if each.kind == "freight"][:1]:
        yield Cue(sent - 10.1, path.origin, "train-details", {"train": path.train, **_DATA})


def change_notice(
    link: Link, change: Literal["extra", "cancelled"], train: str, origin: str
) -> tuple[str, dict[str, str]]:
    """The key of the message type that says so on this link, and its values."""
    here, there = link.station(origin).name, link.neighbour_of(origin).name
    if link.line.bulletin_hours:
        values = {f"{change}_train": train, f"{change}_from": here, f"{change}_to": there}
        return "bulletin-extraordinary", values
    key = "obb-train-introduced" if change == "extra" else "obb-train-cancelled"
    return key, {"train": train, "day": "today", "from_station": here, "to_station": there}


def _run(link: Link, path: Path, departs: int, arrives: int, *, is_on_time: bool) -> list[Cue]:
    here, there, train = path.origin, link.neighbour_of(path.origin).slug, {"train": path.train}
    asked, digits = departs - _ASKING, int(train_digits(path.train))
    wait = "obb-wait" if link.line.read_back else "wait"
    held = [Cue(asked + 0.4, there, wait, train)] if digits % 7 == 0 else []
    if link.line.read_back:
        return [
            *held,
            Cue(asked + 0.3, here, "obb-offer", train),
            Cue(asked + 0.8, there, "obb-accept", train),
            Cue(asked + 1.5, here, "obb-expected-departure", {**train, "time": departs}),
            Cue(departs + 0.3, here, "obb-departed", train),
            Cue(arrives + 0.2, there, "obb-arrived", train),
            Cue(arrives + 0.6, here, "obb-read-back", train),
        ]
    if path.kind == "freight" and here == link.ends[0] and digits // 10 % 2:
        return [
            Cue(asked + 0.2, here, "request-banker", train),
            Cue(asked + 0.7, there, "grant-banker", train),
            Cue(departs + 0.4, here, "departed", train),
            Cue(arrives + 0.3, there, "arrived", train),
            Cue(arrives + 0.6, here, "banker-returned", train),
        ]
    return [
        *held,
        Cue(asked + 0.2, here, "request", train),
        Cue(asked + 0.7, there, "grant", train),
        Cue(departs + 0.4, here, "departed-on-time" if is_on_time else "departed", train),
        Cue(arrives + 0.3, there, "block-clear", train),
    ]
