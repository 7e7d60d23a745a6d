"""The way that the graph draws a journey along: it stands wherever the journal says so."""

from datetime import datetime, timedelta

from bcs.register._journey import Journey, Phase
from bcs.register.graph_paths import Course
from bcs.rules import Act

PLACE = 0.5
_SIGNAL = 0.41
_NEARLY_IN = 0.95
_STANDS_AT = {Phase.AT_SIGNAL: _SIGNAL, Phase.AT_PLACE: PLACE}


def _reported(journey: Journey) -> Course:
    """A departure is drawn at its authority, unless it was reported."""
    course: Course = []
    share, phase = 0.0, Phase.WAITING
    for step, following in journey.fixes:
        if following is Phase.WAITING:
            continue
        if following in _STANDS_AT:
            share = _STANDS_AT[following]
        elif following is Phase.UNKNOWN or (following is Phase.BEYOND and phase is not following):
            share = PLACE
        if step.act == Act.DEPARTED:
            course.clear()
        if step.act == Act.SET_BACK and course:  # it was out, and is back at the place
            course.append((_midway(course[-1][0], step.when), (PLACE + _goal(journey)) / 2))
        # A record may name an earlier time than the entry before it.
        course.append((max(step.when, course[-1][0]) if course else step.when, share))
        phase = following
    return course


def course_of_journey(journey: Journey, until: datetime, running: timedelta) -> Course:
    if not (course := _reported(journey)):
        return course
    (since, share), phase = course[-1], journey.fixes[-1].phase
    until = max(until, since)
    end = None if journey.ended_by_correction else journey.end
    if end and end.act == Act.SET_BACK:
        return [*course, (_midway(since, until), max(share, PLACE / 2)), (until, 0)]
    if end and end.act == Act.ARRIVED:
        return [*course, (until, 0 if end.station == journey.origin else 1)]
    limit = {Phase.APPROACHING: max(share, _SIGNAL), Phase.BEYOND: _NEARLY_IN}.get(phase, share)
    if phase is Phase.BEYOND and journey.towards == journey.origin:
        limit = 1 - limit
    # Nothing is known of it since, so it stops short of the next place that would report it.
    reached = since + running * abs(limit - share) / PLACE
    if until >= reached:
        return [*course, (reached, limit), (until, limit)]
    return [*course, (until, share + (limit - share) * ((until - since) / (reached - since)))]


def _goal(journey: Journey) -> float:
    return 0 if journey.towards == journey.origin else 1


def _midway(since: datetime, until: datetime) -> datetime:
    return since + max(until - since, timedelta()) / 2
