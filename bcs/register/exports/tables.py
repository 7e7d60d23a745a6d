"""What each export holds, row by row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register import words
from bcs.register.periods import DAY, Days, clock, has_seconds
from bcs.register.reading import entries_in, read_traffic
from bcs.register.restrictions import Restriction, restrictions_in
from bcs.register.rows import Remark, Row, register_rows, restriction_remarks
from bcs.register.steps import Step, reports_emergency
from bcs.rules.values import whole_minute
from bcs.ui._reading import reading_order

Cell = str | int | datetime | None
_TIME, _NAME, _SHORT, _TEXT = 19, 22, 10, 60  # column widths, in characters


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[tuple[str, int]]  # heading and width
    rows: Iterator[tuple[Sequence[Cell], bool]]  # the cells, and whether they are red
    zone: ZoneInfo


def table_of(link: Link, days: Days, name: str) -> Table:
    if name == "trains":
        return Table(_("Train register"), _train_columns(link), _trains(link, days), link.tzinfo)
    if name == "entries":
        languages = list(dict.fromkeys([*link.languages, *reading_order()]))
        entries = entries_in(link, days.period)
        rows = ((_entry(link, each, languages), reports_emergency(each)) for each in entries)
        return Table(_("Journal"), _entry_columns(languages), rows, link.tzinfo)
    found = restrictions_in(link, days, name)
    in_red = link.line.closures_in_red
    return Table(
        _("Closures") if name == "closures" else _("Slow orders"),
        _restriction_columns(),
        ((_restriction(link, each), each.is_closure and in_red) for each in found),
        link.tzinfo,
    )


def registers_by_day(link: Link, days: Days) -> Iterator[tuple[date, list[Row]]]:
    """The first day's register, and that of each later day on which the journal has entries."""
    times = Entry.objects.filter(link=link).order_by("happened_at").values_list("happened_at")
    day = days.first
    while day <= days.last:
        period = Days(day, day, link.tzinfo).period
        yield day, register_rows(read_traffic(link, period, timezone.now()))
        following = times.filter(happened_at__gte=period.end).first()
        if following is None:
            return
        day = max(day + DAY, following[0].astimezone(link.tzinfo).date())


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


def _trains(link: Link, days: Days) -> Iterator[tuple[Sequence[Cell], bool]]:
    yesterday: set[tuple[str, int, str]] = set()
    for _day, rows in registers_by_day(link, days):
        # What spans midnight is in both days' registers, but once in a table.
        today = {(row.kind, row.seq, row.text): row for row in rows}
        for key, row in today.items():
            if key not in yesterday:
                yield _train(link, row), row.is_red
        yesterday = set(today)


def _train(link: Link, row: Row) -> list[Cell]:
    remarks = _remarks(link, row.remarks, row.at.astimezone(link.tzinfo).date())
    at, *times = _comparable([row.at, *(step.when if step else None for step in row.times)])
    return [
        row.seq,
        at,
        row.train,
        row.text,
        *times,
        *row.operators,
        "; ".join(filter(None, [*remarks, row.progress])),
        _marks(row.steps, row.is_emergency),
    ]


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


def _restriction_columns() -> list[tuple[str, int]]:
    return [
        (_("Entry"), _SHORT),
        (_("Restriction"), _TEXT),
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
    return [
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


def _entry(link: Link, entry: Entry, languages: Sequence[str]) -> list[Cell]:
    texts, is_message = words.texts_of(entry), entry.kind == Kind.MESSAGE
    step = Step.of(entry, link.tzinfo)
    return [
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
        _marks([step], step.is_emergency),
        entry.reason_for_insisting or None,
        entry.hash,
    ]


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
