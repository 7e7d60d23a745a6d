"""The time–distance graph. Across is in per cent and down in pixels, so it fits any width."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from math import inf

from django.utils.translation import gettext as _

from bcs.register import _plan_words, words
from bcs.register._journey import Journey
from bcs.register._journey_path import PLACE, course_of_journey
from bcs.register._planned import Comparison
from bcs.register.graph_paths import course_of, end_of
from bcs.register.periods import Period, clock
from bcs.register.reading import Traffic
from bcs.register.restrictions import Restriction
from bcs.register.run import Run
from bcs.register.steps import Step, reports_emergency
from bcs.rules import Act
from bcs.rules._places.layout import sections_closed_by

# graph.css sets the stations' names by the two rooms.
_LABEL_ROOM = 30  # two lanes of train numbers, outside each station's line
_LANE = 13
_AXIS_ROOM = 16
_TICK_MINUTES = (10, 30, 60, 120, 180)
_MARK_ROOM = 12
_SLACK = timedelta(minutes=20)
_SHORTEST = timedelta(hours=3)


@dataclass(frozen=True)
class Size:
    height: int
    narrowest: int  # the width in pixels at which its labels must still stand apart


STRIP = Size(height=156, narrowest=480)
STRIP_WITH_KEY = Size(height=142, narrowest=480)
SHEET = Size(height=230, narrowest=1050)


@dataclass(frozen=True)
class Stroke:
    style: str
    x1: float
    y1: float
    x2: float
    y2: float

    @property
    def width(self) -> float:
        return round(self.x2 - self.x1, 3)

    @property
    def height(self) -> float:
        return self.y2 - self.y1

    @property
    def middle(self) -> tuple[float, float]:
        return round((self.x1 + self.x2) / 2, 3), (self.y1 + self.y2) / 2


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float = 0


@dataclass(frozen=True)
class Shape:
    title: str
    strokes: list[Stroke]
    label: Label | None
    style: str = ""


@dataclass(frozen=True)
class Mark:
    """An emergency that does not hold the section, beside the station that reported it."""

    title: str
    x: float
    y: float
    label: Label | None
    is_at_edge: bool  # so its label stands before it


@dataclass
class Graph:
    traffic: Traffic
    size: Size
    period: Period
    _lane_ends: dict[float, list[tuple[float, float]]] = field(default_factory=dict)  # its labels'
    plan: Comparison = field(default_factory=Comparison)

    top = _LABEL_ROOM

    @property
    def has_own_key(self) -> bool:
        return self.size is STRIP_WITH_KEY

    @property
    def bottom(self) -> int:
        return self.size.height - _LABEL_ROOM - _AXIS_ROOM

    @property
    def stations(self) -> list[Label]:
        link = self.traffic.link
        first, last = (Label(self._names_of(end), 0, self._y(end)) for end in link.ends)
        return [first, *(Label(it.name, 0, self._across(PLACE)) for it in link.line.places), last]

    def _names_of(self, end: str) -> str:
        """A station may have been renamed between two of the runs."""
        traffic = self.traffic
        links = [traffic.link, *(traffic.link_at(run.steps[0].seq) for run in traffic.runs)]
        first, *others = dict.fromkeys(words.end_name(link, end) for link in links)
        return f"{first} ({', '.join(others)})" if others else first

    @property
    def now(self) -> float | None:
        return self._x(self.traffic.now) if self.traffic.now in self.period else None

    def ticks(self) -> Iterator[Label]:
        """By elapsed time, so the spring hour is missing and the autumn hour comes twice."""
        period, zone = self.period, self.traffic.link.tzinfo
        room = (period.end - period.start) * 42 / self.size.narrowest
        step = next((m for m in _TICK_MINUTES if timedelta(minutes=m) >= room), _TICK_MINUTES[-1])
        moment = period.start.replace(minute=0, second=0, microsecond=0)
        while (moment := moment + timedelta(minutes=_TICK_MINUTES[0])) < period.end - room / 2:
            local = moment.astimezone(zone)
            if (local.hour * 60 + local.minute) % step == 0 and moment > period.start + room / 2:
                yield Label(f"{local:%H:%M}", self._x(moment))

    def bands(self) -> Iterator[Shape]:
        """Announced closures, over them closures, and then the dangers that hold the section."""
        yield from self._announced()
        word = _("Closed")
        for closure in (each for each in self.traffic.restrictions if each.is_closure):
            if band := self._band("closed", closure):
                label = Label(
                    word, round((band.x1 + band.x2) / 2, 3), band.y1 + band.height * 0.75 + 4
                )
                fits = band.width >= self._width_of(word)
                title = words.restriction_title(closure)
                yield Shape(title, [band], label if fits else None, "closure")
        word, labelled = _("Danger"), 0.0
        half = self._width_of(word) / 2
        for band, titles in self._dangers():
            # Named however short it was, unless the name of the one before is in the way.
            x = round(min(max((band.x1 + band.x2) / 2, half), 100 - half), 3)
            named = Label(word, x, self._across(0.3) + 4) if labelled <= x - half else None
            labelled = x + half if named else labelled
            yield Shape("\n".join(titles), [band], named, "danger")

    def _announced(self) -> Iterator[Shape]:
        word = _("announced closure")
        for closure in self.plan.closures:
            left, right = max(self._x(closure.begins), 0), min(self._x(closure.ends), 100)
            band = Stroke("announced", left, self.top, right, self.bottom)
            fits = not closure.begun_by and band.width >= self._width_of(word)
            label = Label(word, band.middle[0], self.top + 16) if fits else None
            title = f"{word} {self._times(closure.begins, closure.ends)}"
            yield Shape(title, [band], label, "announced")

    def _dangers(self) -> list[tuple[Stroke, list[str]]]:
        """Those that overlap are one band, so that a closure still shows through."""
        merged: list[tuple[Stroke, list[str]]] = []
        for each in sorted(self.traffic.restrictions, key=lambda each: each.since):
            if each.is_danger and each.holds_section and (band := self._band("danger", each)):
                titles = [self._emergency_title(each.begun)]
                if merged and band.x1 <= merged[-1][0].x2:
                    before, earlier = merged.pop()
                    band, titles = replace(before, x2=max(before.x2, band.x2)), earlier + titles
                merged.append((band, titles))
        return merged

    def _band(self, style: str, restriction: Restriction) -> Stroke | None:
        left = max(self._x(restriction.since), 0)
        right = min(self._x(restriction.until or self.traffic.now), 100)
        if right < left:
            return None
        top, bottom = float(self.top), float(self.bottom)
        line = self.traffic.link_at(restriction.begun.seq).line
        if line.places and restriction.is_closure:
            closed, middle = sections_closed_by(line, restriction.begun.values), self._across(PLACE)
            top = top if line.stations[0] in closed else middle
            bottom = bottom if line.stations[1] in closed else middle
        return Stroke(style, left, top, max(right, left + 0.15), bottom)

    def marks(self) -> Iterator[Mark]:
        word, ends = _("Emergency"), self.traffic.link.ends
        width = self._width_of(word) + 100 * _MARK_ROOM / self.size.narrowest
        steps = [step for step in _marked(self.traffic) if step.when in self.period]
        for end, y in zip(ends, (self.top + _MARK_ROOM, self.bottom - _MARK_ROOM), strict=True):
            own = [step for step in steps if step.station == end]
            places = [self._x(step.when) for step in own]
            # Marks that stand close together share the word beside the last of them.
            for step, (x, following) in zip(own, pairwise([*places, inf]), strict=True):
                label = Label(word, x, y + 4) if following - x >= width else None
                yield Mark(self._emergency_title(step), x, y, label, x + width > 100)

    def paths(self) -> Iterator[Shape]:
        return iter(self._runs_and_plan[0])

    def planned_paths(self) -> Iterator[Shape]:
        return iter(self._runs_and_plan[1])

    @cached_property
    def _runs_and_plan(self) -> tuple[list[Shape], list[Shape]]:
        """In this order, so that the runs have the first choice of places for their labels."""
        return list(self._runs()), list(self._planned())

    def _planned(self) -> Iterator[Shape]:
        """Named, unless its run's label stands there already."""
        link = self.traffic.link
        run_at = {
            it.train.path: self._x(_anchor(run).when)
            for run, it in self.plan.matches.items()
            if _is_named(run)
        }
        for train, path in self.plan.paths():
            x, origin = self._x(path.departs), path.origin
            stroke = Stroke("", x, self._y(origin), self._x(path.arrives), self._y(origin, 1))
            times = self._times(path.departs, None if train.is_extra else path.arrives)
            notes = ", ".join([_("planned path"), *_plan_words.changes(train, train.train)])
            title = f"{train.train}: {_plan_words.direction(link, origin)} {times} ({notes})"
            is_named = abs(run_at.get(path, inf) - x) > self._width_of(train.train)
            label = self._label(train.train, origin, path.departs) if is_named else None
            yield Shape(title, [stroke], label, "cancelled" if train.is_cancelled else "")

    def _runs(self) -> Iterator[Shape]:
        for run in sorted(self.traffic.runs, key=lambda run: _anchor(run).when):
            name = words.run_name(run)
            if any(step.is_irregular for step in run.steps):
                name += " !"
            times = " – ".join(self._clock(s) for s in (run.on_line_since, run.ending) if s)
            title = f"{name}: {words.route(self.traffic.link_at(run.steps[0].seq), run)} {times}"
            label = self._label(name, run.origin, _anchor(run).when) if _is_named(run) else None
            yield Shape(title, [*self._before_departure(run), *self._on_line(run)], label)

    def _before_departure(self, run: Run) -> Iterator[Stroke]:
        """Along the station's line: waiting for the permission, and then holding it."""
        y, end = self._y(run.origin), run.on_line_since or end_of(run)
        if isinstance(run, Journey) and run.towards == run.outer:  # asked for from the place
            y, end = self._across(PLACE), run.stages.onward or run.end
        for style, since, until in (
            ("asked", run.request, run.grant or end),
            ("granted", run.grant, end),
        ):
            if since and (finish := self._until(run, until)) > since.when:
                yield Stroke(style, self._x(since.when), y, self._x(finish), y)

    def _on_line(self, run: Run) -> Iterator[Stroke]:
        if (start := run.on_line_since) is None:
            return
        since, until = start.when, max(start.when, self._until(run, end_of(run)))
        is_sure = run.ending and run.ending is not run.ended_by_correction and not run.is_taken_back
        style = "run" if is_sure else "run unsure"
        if any(step.is_irregular for step in run.steps):
            style += " irregular"
        running = timedelta(minutes=self.traffic.link.line.running_minutes or 1)
        if isinstance(run, Journey):
            course = course_of_journey(run, until, running)
        else:
            course = course_of(run, since, until, running)
        points = [(self._x(at), self._y(run.origin, share)) for at, share in course]
        for (x1, y1), (x2, y2) in pairwise(points):
            yield Stroke(style, x1, y1, x2, y2)
        if run.arrival and (back := run.step({Act.BANKER_RETURNED})):
            middle = self._x(since + (until - since) / 2), self._y(run.origin, 0.5)
            yield Stroke("banker", *middle, self._x(back.when), self._y(run.origin))

    def _until(self, run: Run, step: Step | None) -> datetime:
        if step:
            return step.when
        return self.traffic.now if run.is_open else run.steps[-1].when

    def _label(self, text: str, origin: str, at: datetime) -> Label | None:
        """In the first free lane. With none free, the name is left to the tooltip."""
        half = self._width_of(text) / 2
        x = min(max(self._x(at), half), 100 - half)
        is_top = origin == self.traffic.link.ends[0]
        for lane in (0, 1):
            y = self.top - 6 - lane * _LANE if is_top else self.bottom + 15 + lane * _LANE
            taken = self._lane_ends.setdefault(y, [])
            if all(right <= x - half or x + half <= left for left, right in taken):
                taken.append((x - half, x + half))
                return Label(text, round(x, 3), y)
        return None

    def _width_of(self, text: str) -> float:
        return (len(text) * 6.2 + 4) * 100 / self.size.narrowest

    def _x(self, moment: datetime) -> float:
        period = self.period
        return round(100 * ((moment - period.start) / (period.end - period.start)), 3)

    def _y(self, origin: str, share: float = 0) -> float:
        return self._across(share if origin == self.traffic.link.ends[0] else 1 - share)

    def _across(self, down: float) -> float:
        return round(self.top + down * (self.bottom - self.top), 1)

    def _emergency_title(self, step: Step) -> str:
        sentence = words.in_readers_language(self.traffic.link_at(step.seq), step.texts)
        return _("Emergency") + f" {self._clock(step)}: {sentence}"

    def _times(self, start: datetime, end: datetime | None) -> str:
        zone = self.traffic.link.tzinfo
        return _plan_words.times(start, end, zone, start.astimezone(zone).date())

    def _clock(self, step: Step) -> str:
        zone = self.traffic.link_at(step.seq).tzinfo
        return clock(step.when, zone, step.when.astimezone(zone).date())


def busy_hours(traffic: Traffic, plan: Comparison | None = None) -> Period:
    """The part of a day with something to draw, so that a quiet night does not squeeze it."""
    day, now = traffic.period, traffic.now
    times = [moment for run in traffic.runs for moment in run.span(now)]
    for band in (each for each in traffic.restrictions if each.holds_section):
        times += [band.since, band.until or now]
    times += [step.when for step in _marked(traffic) if step.when in day]
    if plan:
        times += [each for _train, path in plan.paths() for each in (path.departs, path.arrives)]
        times += [each for closure in plan.closures for each in (closure.begins, closure.ends)]
    if not times:
        return day
    last = max(*times, now) if now in day else max(times)
    end = min(day.end, max(last + _SLACK, day.start + _SHORTEST))
    return Period(max(day.start, min(min(times) - _SLACK, end - _SHORTEST)), end)


def _marked(traffic: Traffic) -> list[Step]:
    """The emergencies that have no band, in order of time."""
    zone = traffic.link.tzinfo
    steps = [Step.of(entry, zone) for entry in traffic.others if reports_emergency(entry)]
    steps += [it.begun for it in traffic.restrictions if it.is_danger and not it.holds_section]
    return sorted(steps, key=lambda step: step.when)


def _is_named(run: Run) -> bool:
    return bool(run.on_line_since or run.is_open)


def _anchor(run: Run) -> Step:
    return run.on_line_since or run.steps[0]
