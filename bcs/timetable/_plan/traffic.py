"""What notices of extra, cancelled and renumbered trains change in the day's plan."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import Any

from bcs.rules import Act
from bcs.rules.values import instant, minutes, moment_named, same_train
from bcs.timetable._plan import matching
from bcs.timetable._plan.facts import Fact
from bcs.timetable._plan.known import Trains
from bcs.timetable._plan.trains import Change, ChangeKind, PlannedTrain
from bcs.timetable._schedule import Path

_DAYS_AHEAD = {"today": timedelta(), "tomorrow": timedelta(days=1)}
_SOON = timedelta(hours=6)


def bulletin(known: Trains, fact: Fact) -> None:
    """One that is headed 24:00 is of the new day, even if it was sent a little before."""
    values = fact.values
    at = instant(values, "time") or fact.at

    if fact.act == Act.BULLETIN:
        known.bulletins = {**known.bulletins, fact.sender: fact}

    def stretch(kind: str) -> tuple[str, str]:
        return values.get(f"{kind}_from", ""), values.get(f"{kind}_to", "")

    for kind in ("extra", "restored"):
        if number := values.get(f"{kind}_train"):
            _introduce(known, fact, number, stretch(kind), at)
    if number := values.get("light_engine"):
        key = matching.for_change(known.numbered(number), at, known.line.zone)
        if key is None:
            key = known.add_untimed(number, at)
            known.change(key, fact, is_extra=True)
        _note(known, key, fact, "light_engine", ("", ""), is_light_engine=True)
    if number := values.get("cancelled_train"):
        _cancel(known, fact, number, stretch("cancelled"), at)


def announced(known: Trains, fact: Fact) -> None:
    if _names_an_unknown_day(fact):
        return
    day = _day_named(known, fact)
    key = _introduce(known, fact, fact.values["train"], _stretch(fact), fact.at, day)
    if departs := moment_named(fact.values, known.line.zone):
        _give_time(known, key, fact, departs)


def cancelled(known: Trains, fact: Fact) -> None:
    if not _names_an_unknown_day(fact):
        _cancel(known, fact, fact.values["train"], _stretch(fact), fact.at, _day_named(known, fact))


def _names_an_unknown_day(fact: Fact) -> bool:
    """An editor may have added an option."""
    return fact.values.get("day", "today") not in _DAYS_AHEAD


def _stretch(fact: Fact) -> tuple[str, str]:
    get = fact.values.get
    return get("from_station") or get("between", ""), get("to_station") or get("and", "")


def _day_named(known: Trains, fact: Fact) -> date | None:
    if named := fact.values.get("date"):
        return date.fromisoformat(named)
    ahead = _DAYS_AHEAD.get(fact.values.get("day", ""))
    return None if ahead is None else fact.at.astimezone(known.line.zone).date() + ahead


def _meant(known: Trains, runs: matching.Runs, at: datetime, day: date | None) -> list[int]:
    if day:
        return matching.on_day(runs, day, at)
    key = matching.for_change(runs, at, known.line.zone)
    return [] if key is None else [key]


def _introduce(
    known: Trains,
    fact: Fact,
    number: str,
    stretch: tuple[str, str],
    at: datetime,
    day: date | None = None,
) -> int:
    first, last = map(known.station_called, stretch)
    origin = first or (last and known.line.neighbour(last))
    today = at.astimezone(known.line.zone).date()

    def is_this_run(run: PlannedTrain) -> bool:
        """Tomorrow's regular train is not today's extra one."""
        is_near = run.day <= today or (run.expected or at) - at < _SOON
        return bool(day or is_near or run.is_cancelled or run.perhaps_cancelled or run.changes)

    runs = known.numbered(number)
    # "Runs from B onward" says nothing of a train's way from A to B.
    meant = [key for key in _meant(known, runs, at, day) if is_this_run(runs[key])]
    for key in meant:
        run = runs[key]
        if _covers(known, run, stretch) is False:
            continue
        was_off = run.is_cancelled or run.perhaps_cancelled or _has(run, "restored")
        if was_off or run.is_extra:
            kind: ChangeKind = "restored" if was_off else "extra"
            runs_again = {"is_cancelled": False, "perhaps_cancelled": None}
            runs_again["is_extra"] = run.is_extra or run.path is None
            _note(known, key, fact, kind, stretch, origin=run.origin or origin, **runs_again)
        if run.path is None and run.day < today:  # named again, so it is still to come
            known.change(key, fact, day=today, window=known.window_for(today, at))
    if meant and not (origin and all(_is_return(known, runs[it], stretch) for it in meant)):
        return meant[0]
    # Its delay or its data may have come first.
    named = {key: run for key, run in runs.items() if not (run.is_planned or run.has_run)}
    key_named = matching.for_news(named, at) if day in (None, today) else None
    key = known.add_untimed(number, at, day) if key_named is None else key_named
    _note(known, key, fact, "extra", stretch, origin=origin, is_extra=True)
    return key


def _is_return(known: Trains, run: PlannedTrain, stretch: tuple[str, str]) -> bool:
    """Whether the stretch is this very section, the other way."""
    ends = tuple(map(known.station_called, stretch))
    return not run.is_cancelled and ends == (known.line.neighbour(run.origin), run.origin)


def _cancel(
    known: Trains,
    fact: Fact,
    number: str,
    stretch: tuple[str, str],
    at: datetime,
    day: date | None = None,
) -> None:
    runs = known.numbered(number)
    first, last = map(known.station_called, stretch)
    if first and last:  # where a number runs both ways, the stretch says which
        runs = known.numbered(number, first) or runs
    meant = _meant(known, runs, at, day)
    if not meant:  # the timetable lacks it, but the bulletin must still name it
        key = known.add_untimed(number, at, day)
        _note(known, key, fact, "cancelled", stretch, is_cancelled=True)
    for key in meant:
        covers = _covers(known, runs[key], stretch)
        if covers:
            _note(known, key, fact, "cancelled", stretch, is_cancelled=True, perhaps_cancelled=None)
        elif covers is None and not runs[key].is_cancelled:
            _note(known, key, fact, "cancelled", stretch, perhaps_cancelled=stretch)


def _covers(known: Trains, run: PlannedTrain, stretch: tuple[str, str]) -> bool | None:
    """Whether the section is part of a stretch of this train's way. None if it cannot be told."""
    first, last = map(known.station_called, stretch)
    said_before = (each.stretch for each in run.changes if each.kind == "extra")
    if (first and last and first != last) or not any(stretch) or stretch in said_before:
        return True
    if not (run.origin and (first or last)):
        return None
    return first == run.origin or last == known.line.neighbour(run.origin)


def _has(run: PlannedTrain, kind: ChangeKind) -> bool:
    return any(each.kind == kind for each in run.changes)


def _note(
    known: Trains, key: int, fact: Fact, kind: ChangeKind, stretch: tuple[str, str], **changes: Any
) -> None:
    """A change takes the place of the last that said whether the train runs."""
    before = known.trains[key].changes
    change = Change(fact.seq, kind, stretch)
    change = next((it for it in before if (it.kind, it.stretch) == (kind, stretch)), change)
    if fact.act == Act.BULLETIN:
        change = replace(change, in_bulletins_of=change.in_bulletins_of | {fact.sender})
    kept = (each for each in before if (each.kind == "light_engine") != (kind == "light_engine"))
    known.change(key, fact, changes=(*kept, change), **changes)


def _extra_meant(known: Trains, fact: Fact) -> int:
    """A supplement follows its introduction, whichever day that named."""
    number = fact.values["train"]
    runs = known.numbered(number)
    introduced = [
        key
        for key, run in runs.items()
        if run.is_extra and not run.has_run and run.window and fact.at < run.window[1]
    ]
    key = max(introduced) if introduced else known.spoken_of(number, fact.at)
    known.change(key, fact, is_extra=known.trains[key].is_extra or not known.trains[key].path)
    return key


def timed(known: Trains, fact: Fact) -> None:
    key, zone = _extra_meant(known, fact), known.line.zone
    named = datetime.fromisoformat(fact.values["time"]).astimezone(zone)
    day, today = known.trains[key].day, fact.at.astimezone(zone).date()
    if day > today or named.date() < day:  # a time is stored as the one nearest to its message
        named = datetime.combine(day, named.timetz())
    _give_time(known, key, fact, named.astimezone(UTC))


def _give_time(known: Trains, key: int, fact: Fact, departs: datetime) -> None:
    """The time is that at the start of its way, so it counts only if that is one of our two."""
    run = known.trains[key]
    starts = [known.station_called(each.stretch[0]) for each in run.changes if each.stretch[0]]
    if run.is_extra and run.origin and run.origin in starts:
        arrives = departs + minutes(known.line.running_minutes)
        path = Path(
            train=run.train,
            origin=run.origin,
            departs=departs,
            arrives=arrives,
            running_day=run.day,
        )
        known.change(key, fact, path=path, day=departs.astimezone(known.line.zone).date())


def relief(known: Trains, fact: Fact) -> None:
    key, main = _extra_meant(known, fact), fact.values["other_train"]
    found = matching.for_news(known.numbered(main), fact.at)
    origin = known.trains[key].origin or ("" if found is None else known.trains[found].origin)
    known.change(key, fact, relief_of=main, origin=origin)


def load_taken_over(known: Trains, fact: Fact) -> None:
    """The other train's path is free, but only a cancellation says that nothing runs on it."""
    known.change(_extra_meant(known, fact), fact, load_of=fact.values["other_train"])


def renumbered(known: Trains, fact: Fact) -> None:
    old, new = fact.values["train"], fact.values["other_train"]
    key = known.spoken_of(old, fact.at)
    run, place = known.trains[key], fact.values.get("station", "")
    if same_train(run.train, new):
        return
    if run.has_run or (place and known.station_called(place) != (run.origin or fact.sender)):
        known.file_under(new, key)
        known.change(key, fact, other_number=(new, place))
        return
    former = (*run.former_trains, run.train)
    own = {
        key: each
        for key, each in known.numbered(new, run.origin).items()
        if each.path and each.is_waiting and abs(each.due_by - fact.at) < _SOON
    }
    if (moved := matching.for_news(own, fact.at)) is None:
        known.file_under(new, key)
        known.change(key, fact, train=new, former_trains=former)
    else:  # into the path of that number (V3 41)
        known.change(key, fact, is_cancelled=True, other_number=(new, place), data=None)
        data = run.data or own[moved].data
        known.change(moved, fact, former_trains=former, data=data, is_cancelled=False, changes=())
