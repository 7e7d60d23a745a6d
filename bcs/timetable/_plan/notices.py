"""What each message changes in the day's plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from bcs.rules import Act, Line
from bcs.rules.names import is_one_of
from bcs.rules.values import WORK_VEHICLE, instant, moment_named
from bcs.timetable._plan import matching, traffic
from bcs.timetable._plan.facts import Fact
from bcs.timetable._plan.known import Trains
from bcs.timetable._plan.trains import AnnouncedClosure, TrainData

_DAY = timedelta(days=1)
_ABOUT_THEN = timedelta(minutes=30)


def take_in(known: Trains, fact: Fact) -> None:
    """A trip comes back, so whatever its number, it uses no train's path."""
    if fact.act == Act.GRANT_TRIP or fact.about in known.of_trips:
        known.of_trips |= {fact.seq}
    else:
        _READERS[fact.act](known, fact)


# Delays and data


def _delay(known: Trains, fact: Fact) -> None:
    sign = {Act.DELAY: 1, Act.EARLY: -1}.get(fact.act, 0)
    delay = sign and sign * int(fact.values["minutes"])
    key = known.spoken_of(fact.values["train"], fact.at, delay=delay)
    _note_delay(known, key, fact, delay)


def _note_delay(known: Trains, key: int, fact: Fact, delay: int) -> None:
    has_left = known.trains[key].has_run
    known.change(key, fact, reported_delay=delay, is_reported_since_leaving=has_left, forecast=None)


def _data(known: Trains, fact: Fact) -> None:
    late, early = (int(fact.values.get(name, 0)) for name in ("late_minutes", "early_minutes"))
    key = known.spoken_of(fact.values["train"], fact.at, delay=late)
    known.change(key, fact, data=TrainData(fact.seq, fact.values, fact.at))
    if bool(late) != bool(early):  # with both, it says nothing that can be believed
        _note_delay(known, key, fact, late - early)


# Running


def _forecast(known: Trains, fact: Fact) -> None:
    named = instant(fact.values, "time")
    runs = known.numbered(fact.values["train"], fact.sender)
    key = matching.for_departure(runs, named or fact.at)
    is_work = fact.values.get("vehicle") == WORK_VEHICLE
    if key is not None and not (is_work and runs[key].kind in ("passenger", "freight")):
        known.change(key, fact, forecast=named, origin=fact.sender)


def _departed(known: Trains, fact: Fact) -> None:
    number, named = fact.values["train"], instant(fact.values, "time")
    at, runs = named or fact.at, known.numbered(number, fact.sender)
    # A second report corrects the first.
    again = (
        key
        for key, run in runs.items()
        if run.departed_at
        and not run.arrived_at
        and (known.by_seq.get(fact.about or 0) == key or abs(at - run.departed_at) < _ABOUT_THEN)
    )
    key = next(again, matching.for_departure(runs, at))
    known.change(
        known.add_untimed(number, at) if key is None else key,
        fact,
        origin=fact.sender,
        departed_at=at,
        said_on_time=named is None,
        is_cancelled=False,
        perhaps_cancelled=None,
    )


def _run_reported(known: Trains, fact: Fact, origin: str) -> int | None:
    runs = known.numbered(fact.values["train"], origin)
    if (key := known.by_seq.get(fact.about or 0)) in runs:
        return key
    return matching.for_news(runs, fact.at)


def _arrived(known: Trains, fact: Fact) -> None:
    key = _run_reported(known, fact, "" if fact.about else known.line.neighbour(fact.sender))
    if key is not None:
        at = known.trains[key].arrived_at or instant(fact.values, "time") or fact.at
        known.change(key, fact, arrived_at=at)


def _set_back(known: Trains, fact: Fact) -> None:
    key = _run_reported(known, fact, fact.sender)
    if key is not None and not known.trains[key].arrived_at:
        unsaid = dict.fromkeys(("said_on_time", "is_reported_since_leaving"), False)
        known.change(key, fact, departed_at=None, forecast=None, **unsaid)


def _stabled(known: Trains, fact: Fact) -> None:
    key = matching.for_departure(known.numbered(fact.values["train"]), fact.at)
    if key is not None:
        known.change(key, fact, stabled_at=fact.at, last_at_the_place=fact.at)


def _checked_in(known: Trains, fact: Fact) -> None:
    """At the passing place, it is the stabled train that is to go on, and not the next day's."""
    if not is_one_of(fact.values.get("place", ""), [each.name for each in known.line.places]):
        return
    runs = known.numbered(fact.values["train"]).items()
    stabled = [(run.stabled_at, key) for key, run in runs if run.stabled_at and not run.has_run]
    if stabled:
        known.change(max(stabled)[1], fact, last_at_the_place=fact.at)


# Closures


def _announced_start(line: Line, values: Mapping[str, str]) -> datetime | None:
    """None for a closure elsewhere."""
    if line.has_track and line.lies_between(values["between"], values["and"]):
        return moment_named({"date": values["date"], "time": values["from_time"]}, line.zone)
    return None


def _closure_announced(known: Trains, fact: Fact) -> None:
    values, zone = fact.values, known.line.zone
    if not (begins := _announced_start(known.line, values)):
        return
    until = datetime.fromisoformat(values["to_time"]).astimezone(zone).time()
    day = begins.astimezone(zone).date()
    ends = (datetime.combine(each, until, zone).astimezone(UTC) for each in (day, day + _DAY))
    end = next(it for it in ends if it > begins)
    new = AnnouncedClosure(fact.seq, fact.sender, begins, end, values)
    others = (it for it in known.closures if (it.station, it.begins) != (new.station, begins))
    known.closures = [*others, new]


def _closure_called_off(known: Trains, fact: Fact) -> None:
    """It is kept, since one that is in force still has its expected end."""
    named = fact.sender, _announced_start(known.line, fact.values)
    known.closures = [
        replace(each, is_called_off=True) if (each.station, each.begins) == named else each
        for each in known.closures
    ]


def _closed(known: Trains, fact: Fact) -> None:
    """A closure for another cause, in the midst of the announced time, is not the announced one."""

    def is_for(closure: AnnouncedClosure) -> bool:
        latest = closure.ends if fact.act == Act.PLANNED_CLOSURE else closure.begins + _ABOUT_THEN
        is_own = closure.station == fact.sender and not closure.is_called_off
        return is_own and closure.begins - _ABOUT_THEN <= fact.at < latest

    known.closures = [replace(it, begun_by=fact.seq) if is_for(it) else it for it in known.closures]


def _reopened(known: Trains, fact: Fact) -> None:
    """One that ends before the announced time has begun leaves the announcement standing."""
    known.closures = [
        each
        for each in known.closures
        if not (fact.about and each.begun_by == fact.about and fact.at > each.begins)
    ]


def _expected_end(known: Trains, fact: Fact) -> None:
    known.expected_end = fact


_READERS: Mapping[Act, Callable[[Trains, Fact], None]] = {
    Act.BULLETIN: traffic.bulletin,
    Act.TRAFFIC_CHANGED: traffic.bulletin,
    Act.TRAIN_ANNOUNCED: traffic.announced,
    Act.TRAIN_CANCELLED: traffic.cancelled,
    Act.TRAIN_TIMED: traffic.timed,
    Act.RELIEF_TRAIN: traffic.relief,
    Act.LOAD_TAKEN_OVER: traffic.load_taken_over,
    Act.RENUMBERED: traffic.renumbered,
    **dict.fromkeys((Act.DELAY, Act.EARLY, Act.ON_TIME, Act.DELAY_OVER), _delay),
    Act.TRAIN_DATA: _data,
    **dict.fromkeys((Act.PRE_ADVICE, Act.EXPECTED_DEPARTURE), _forecast),
    **dict.fromkeys((Act.DEPARTURE_TIME_VOID, Act.NOT_DEPARTING), _forecast),
    Act.DEPARTED: _departed,
    **dict.fromkeys((Act.ARRIVED, Act.BLOCK_CLEAR), _arrived),
    Act.SET_BACK: _set_back,
    Act.STABLED: _stabled,
    Act.CHECK_IN: _checked_in,
    Act.CLOSURE_ANNOUNCED: _closure_announced,
    Act.CLOSURE_CALLED_OFF: _closure_called_off,
    Act.CLOSURE_EXPECTED_END: _expected_end,
    **dict.fromkeys((Act.PLANNED_CLOSURE, Act.UNPLANNED_CLOSURE), _closed),
    **dict.fromkeys((Act.PLANNED_CLOSURE_ENDED, Act.UNPLANNED_CLOSURE_ENDED), _reopened),
}
