"""What each export holds, row by row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.journal._past import Past
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register import _plan_words, words
from bcs.register._eras import Eras
from bcs.register._faults import Fault, fault_book
from bcs.register._journey import Stages
from bcs.register._journey_reader import has_places
from bcs.register._planned import Comparison, Timing, compare, has_timetable
from bcs.register._then import day_of, days_then, link_heading
from bcs.register.periods import DAY, Days, Period, clock, has_seconds
from bcs.register.reading import entries_in, read_traffic
from bcs.register.restrictions import Restriction, restrictions_in
from bcs.register.rows import Remark, Row, operators_under, register_rows, restriction_remarks
from bcs.register.steps import Step, reports_emergency
from bcs.rules.values import whole_minute
from bcs.timetable._paths import Timetable
from bcs.ui._reading import reading_order

Cell = str | int | datetime | None
_TIME, _NAME, _SHORT, _TEXT = 19, 22, 10, 60  # column widths, in characters


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[tuple[str, int]]  # heading and width
    rows: Iterator[tuple[Sequence[Cell], bool]]  # the cells, and whether they are red
    zone: ZoneInfo  # for times that have none of their own


def table_of(link: Link, days: Days, name: str) -> Table:
    past, eras = Past.of(link), Eras.of(link)
    link, then = link_heading(past, days.period), past.link_at
    if name == "trains":
        has_plan = has_timetable(link)
        columns = _train_columns(link) + (_timing_columns() if has_plan else [])
        columns += _stage_columns(link) if has_places(past) else []
        trains = _trains(link, past, eras, days, has_plan)
        return Table(_("Train register"), columns, trains, link.tzinfo)
    if name == "entries":
        spoken = (code for each in (link, *past.links) for code in each.languages)
        languages = list(dict.fromkeys([*spoken, *reading_order()]))
        entries = entries_in(link, days.period)
        rows = (
            (_entry(then(each.seq), eras, each, languages), reports_emergency(each))
            for each in entries
        )
        return Table(_("Journal"), _entry_columns(languages), rows, link.tzinfo)
    if name == "faults":
        faults = ((_fault(then(it.begun.seq), it), False) for it in fault_book(link, days.period))
        return Table(_("Fault book"), _restriction_columns(_("Finding")), faults, link.tzinfo)
    found = restrictions_in(link, days, name)
    in_red = link.line.closures_in_red
    return Table(
        _("Closures") if name == "closures" else _("Slow orders"),
        _restriction_columns(_("Restriction")),
        ((_restriction(then(each.begun.seq), each), each.is_closure and in_red) for each in found),
        link.tzinfo,
    )


def registers_by_day(link: Link, days: Days) -> Iterator[tuple[date, list[Row]]]:
    """The first day's register, and that of each later day on which the journal has entries."""
    return ((day, rows) for day, rows, _plan in registers_with_plans(link, days))


def registers_with_plans(link: Link, days: Days) -> Iterator[tuple[date, list[Row], Comparison]]:
    times = Entry.objects.filter(link=link).order_by("happened_at").values_list("happened_at")
    day, past, timetable = days.first, Past.of(link), Timetable.of(link)
    while day <= days.last:
        period = days_then(past, day, day).period
        traffic = read_traffic(link, period, timezone.now())
        plan = compare(traffic, timetable)
        yield day, register_rows(traffic, plan), plan
        following = times.filter(happened_at__gte=period.end).first()
        if following is None:
            return
        day = max(day + DAY, day_of(past, following[0]))


def _train_columns(link: Link) -> list[tuple[str, int]]:
    return [
        (_("Entry"), _SHORT),
        (_("Time"), _TIME),
        (_("Train"), _SHORT),
        (_("Run or event"), 45),
        *((name, _TIME) for name in (_("Requested"), _("Granted"), _("Departed"), _("Arrived"))),
        *((words.station_name(link, end), _NAME) for end in link.ends),
        (_("Remarks"), _TEXT),
        (_("Marks"), _NAME),
    ]


def _timing_columns() -> list[tuple[str, int]]:
    return [
        (_("Planned departure"), _TIME),
        (_("Planned arrival"), _TIME),
        (_("Delay at departure (min)"), _NAME),
        (_("Basis of the delay"), _NAME),
        (_("Delay at arrival, at most (min)"), _NAME),
    ]


def _stage_columns(link: Link) -> list[tuple[str, int]]:
    numbers = link.line.register_columns
    names = [
        ("authority", _("Authority from the station")),
        ("granted", _("Granted")),
        ("admission", _("Leave to enter")),
        ("onward", _("Onward authority")),
        ("arrival", _("Arrival report, passing place")),
        ("arrival", _("Arrival report, end station")),
    ]
    return [(f"{numbers.get(column, '')} {name}".strip(), _TIME) for column, name in names]


def _stages(link: Link, row: Row) -> list[Cell]:
    authority, *others = row.stages or (None,) * len(Stages._fields)
    steps = [authority, row.times[1], *others]
    return _in_zone_of(link, [step.when if step else None for step in steps])


def _timing(link: Link, timing: Timing | None) -> list[Cell]:
    if timing is None:
        return [None] * 5
    delay = timing.delay
    planned = _in_zone_of(link, [timing.departs, timing.arrives])
    return [*planned, delay.departure, _plan_words.basis(delay), delay.arrival_at_most]


def _trains(
    link: Link, past: Past, eras: Eras, days: Days, has_plan: bool
) -> Iterator[tuple[Sequence[Cell], bool]]:
    # A clock that stepped back into an earlier day makes it necessary to go through them again.
    returns = [
        era
        for era, step in enumerate(eras.steps, 1)
        if days.period.overlaps(step.after, step.before)
        and day_of(past, step.after) != day_of(past, step.before)
    ]
    for first, beyond in pairwise([0, *returns, len(eras.steps) + 1]):
        yesterday: set[tuple[str, int, str]] = set()
        for day, rows in registers_by_day(link, days):
            # What began while the clock was ahead may be in force today, but has its own day.
            ahead = Period(days_then(past, day, day).period.end, days.period.end)
            rows = [it for it in rows if it.kind == "run" or it.at not in ahead]
            # What spans midnight is in both days' registers, but once in a table.
            today = {(it.kind, it.seq, it.text): it for it in rows if first <= it.era < beyond}
            for key, row in today.items():
                if key not in yesterday:
                    then = past.link_at(row.seq)
                    timing = _timing(then, row.timing) if has_plan else []
                    stages = _stages(then, row) if has_places(past) else []
                    yield _train(link, then, row) + timing + stages, row.is_red
            yesterday = set(today)


def _train(heading: Link, link: Link, row: Row) -> list[Cell]:
    remarks = _remarks(link, row.remarks, row.at.astimezone(link.tzinfo).date())
    at, *times = _comparable([row.at, *(step.when if step else None for step in row.times)])
    cells: list[Cell] = [
        row.seq,
        at,
        row.train,
        row.text,
        *times,
        *operators_under(heading, link, row),
        "; ".join(filter(None, [*remarks, row.warning, row.progress])),
        _marks(row.steps, row.is_emergency),
    ]
    return _in_zone_of(link, cells)


def _in_zone_of(link: Link, cells: list[Cell]) -> list[Cell]:
    return [it.astimezone(link.tzinfo) if isinstance(it, datetime) else it for it in cells]


def _comparable(times: Sequence[datetime | None]) -> list[datetime | None]:
    """Where one time is known only to the minute, the others in that minute lose their seconds.

    A departure at 8:01 would otherwise sort before its grant at 8:01:40.
    """
    minutes = {whole_minute(each) for each in times if each and not has_seconds(each)}
    return [
        whole_minute(each) if each and whole_minute(each) in minutes else each for each in times
    ]


def _remarks(link: Link, remarks: Sequence[Remark], day: date | None = None) -> list[str]:
    return [
        f"{remark.text} {clock(remark.at, link.tzinfo, day)}" if remark.at else remark.text
        for remark in remarks
    ]


def _restriction_columns(what: str) -> list[tuple[str, int]]:
    return [
        (_("Entry"), _SHORT),
        (what, _TEXT),
        (_("Station"), _NAME),
        (_("Began"), _TIME),
        (_("Announced by"), _NAME),
        (_("Ended"), _TIME),
        (_("Ended by"), _NAME),
        (_("Remarks"), _NAME),
        (_("Marks"), _NAME),
    ]


def _restriction(link: Link, restriction: Restriction) -> list[Cell]:
    remarks = _remarks(link, restriction_remarks(link, restriction))
    named = [step.when for step in restriction.steps]
    since, until, *_named = _comparable([restriction.since, restriction.until, *named])
    cells: list[Cell] = [
        restriction.begun.seq,
        words.restriction_title(restriction),
        words.station_name(link, restriction.begun.station),
        since,
        restriction.begun.operator,
        until,
        restriction.ended.operator if restriction.ended else None,
        "; ".join([*remarks, words.how_it_ended(restriction)]),
        _marks(restriction.steps),
    ]
    return _in_zone_of(link, cells)


def _fault(link: Link, fault: Fault) -> list[Cell]:
    begun, ended = fault.begun, fault.ended
    since, until = _comparable([begun.when, ended.when if ended else None])
    repeats = [Remark(_("announced anew"), each, each.when) for each in fault.repeats]
    cells: list[Cell] = [
        begun.seq,
        fault.finding,
        words.station_name(link, begun.station),
        since,
        begun.operator,
        until,
        ended.operator if ended else None,
        "; ".join([*_remarks(link, repeats), _("ended") if ended else _("still in force")]),
        _marks(fault.steps),
    ]
    return _in_zone_of(link, cells)


def _entry_columns(languages: Sequence[str]) -> list[tuple[str, int]]:
    return [
        (_("Entry"), _SHORT),
        (_("Time"), _TIME),
        (_("Stored"), _TIME),
        (_("Kind"), 17),
        (_("Message number"), _SHORT),
        (_("Train"), _SHORT),
        (_("Station"), 15),
        (_("Operator"), _NAME),
        (_("Concerns entry"), _SHORT),
        (_("Description"), 35),
        *((_("Text (%(language)s)") % {"language": code}, _TEXT) for code in languages),
        (_("Marks"), _NAME),
        (_("Reason given"), _NAME),
        (_("Hash"), 66),
    ]


def _entry(link: Link, eras: Eras, entry: Entry, languages: Sequence[str]) -> list[Cell]:
    texts, is_message = words.texts_of(entry), entry.kind == Kind.MESSAGE
    step, stepped = Step.of(entry, link.tzinfo), eras.step_before(entry.seq)
    marks = [_marks([step], step.is_emergency), words.clock_step(link, stepped) if stepped else ""]
    cells: list[Cell] = [
        entry.seq,
        entry.happened_at,
        entry.at,
        entry.kind,
        entry.number,
        entry.train,
        words.station_name(link, entry.sender),
        entry.operator,
        entry.about,
        _how_recorded(entry) if is_message else words.sentence(link, entry),
        *(texts.get(code) for code in languages),
        ", ".join(filter(None, marks)),
        entry.reason_for_insisting or None,
        entry.hash,
    ]
    return _in_zone_of(link, cells)


def _how_recorded(message: Entry) -> str:
    return (
        ", ".join(filter(None, [message.channel, message.signed_by])) if message.is_recorded else ""
    )


def _marks(steps: Sequence[Step], is_emergency: bool = False) -> str:
    marks = [_("emergency")] if is_emergency else []
    if any(step.is_irregular for step in steps):
        marks.append(_("irregular"))
    if any(step.is_recorded for step in steps):
        marks.append(_("recorded afterwards"))
    return ", ".join(marks)
