"""A planned train in the reader's language."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple, Self

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._reading.values import write_time
from bcs.timetable._schedule import EVERY_DAY, Schedule

KINDS: dict[str, StrOrPromise] = {
    "passenger": pgettext_lazy("kind of train", "passenger"),
    "freight": pgettext_lazy("kind of train", "freight"),
    "other": pgettext_lazy("kind of train", "other"),
}
_SPANS_NAMED = 6


class Described(NamedTuple):
    train: str
    origin: str
    times: str
    days: str
    notes: str

    @classmethod
    def of(cls, schedule: Schedule, link: Link, beside: Collection[Schedule] = ()) -> Self:
        """Of many exceptions, those that the schedules `beside` it lack are named."""
        times = f"{write_time(schedule.departs)}–{write_time(schedule.arrives)}"
        if schedule.feed_zone not in ("", link.zone):
            times += f" ({schedule.feed_zone})"
        notes = [str(KINDS.get(schedule.kind, "")), schedule.remarks]
        return cls(
            schedule.train,
            link.named_ends[schedule.origin],
            times,
            _running_days(schedule, beside),
            "; ".join(filter(None, notes)),
        )

    def __str__(self) -> str:
        return "  ".join(filter(None, self))


def in_order(schedule: Schedule) -> tuple[timedelta, int, date]:
    return schedule.departs, int(train_digits(schedule.train)), schedule.first or date.min


def period_text(first: date | None, last: date | None) -> str:
    if first and last:
        return str(first) if first == last else f"{first} – {last}"
    if first:
        return _("from %(day)s on") % {"day": first}
    return _("up to %(day)s") % {"day": last} if last else ""


def days_text(days: Iterable[date], without_end: date | None = None) -> str:
    """Consecutive days as one span. A span that reaches `without_end` has no last day."""
    spans = [
        period_text(date.fromordinal(first), None if end == without_end else end)
        for first, last in _spans(map(date.toordinal, days))
        for end in [date.fromordinal(last)]
    ]
    return shortened(spans, _SPANS_NAMED)


def shortened(names: list[str], limit: int) -> str:
    more = f" … (+{len(names) - limit})" if names[limit:] else ""
    return ", ".join(names[:limit]) + more


def _running_days(schedule: Schedule, beside: Collection[Schedule]) -> str:
    if not schedule.weekdays:
        return _exceptions(schedule.also_on - schedule.not_on, [each.also_on for each in beside])
    parts = [_weekdays(schedule.weekdays), period_text(schedule.first, schedule.last)]
    if schedule.also_on:
        days = _exceptions(schedule.also_on, [each.also_on for each in beside])
        parts.append(_("also on %(days)s") % {"days": days})
    if schedule.not_on:
        days = _exceptions(schedule.not_on, [each.not_on for each in beside])
        parts.append(_("not on %(days)s") % {"days": days})
    return "; ".join(filter(None, parts))


def _exceptions(days: frozenset[date], others: list[frozenset[date]]) -> str:
    own = days.difference(*others)
    if own and own != days and len(_spans(map(date.toordinal, days))) > _SPANS_NAMED:
        return f"{days_text(own)} … (+{len(days - own)})"
    return days_text(days)


def _weekdays(weekdays: frozenset[int]) -> str:
    if weekdays == EVERY_DAY:
        return _("daily")
    return ", ".join(
        "–".join(str(WEEKDAYS_ABBR[day - 1]) for day in dict.fromkeys(span))
        for span in _spans(weekdays)
    )


def _spans(numbers: Iterable[int]) -> list[tuple[int, int]]:
    groups = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    runs = ([number for _index, number in group] for _offset, group in groups)
    return [(run[0], run[-1]) for run in runs]
