"""Storing a source's trains. A source is a feed, a table, or the trains entered by hand."""

from collections.abc import Sequence
from datetime import date, datetime, tzinfo

from django.utils import timezone

from bcs.journal.notifying import wake_after_commit
from bcs.network.models import Link
from bcs.timetable._schedule import Schedule
from bcs.timetable.models import Version


def replace(
    link: Link, source: str, schedules: Sequence[Schedule], now: datetime | None = None
) -> Version:
    """From today on, these are the source's trains."""
    now = now or timezone.now()
    periods = [_period(each, link.tzinfo) for each in schedules]
    firsts, lasts = [first for first, _ in periods], [last for _, last in periods]
    version = Version.objects.create(
        link=link,
        source=source,
        made_at=now,
        from_day=now.astimezone(link.tzinfo).date(),
        first_day=min(filter(None, firsts), default=None) if all(firsts) else None,
        last_day=max(filter(None, lasts), default=None) if all(lasts) else None,
        schedules=[each.to_json() for each in schedules],
    )
    wake_after_commit(link.ends)
    return version


def _period(schedule: Schedule, zone: tzinfo) -> tuple[date | None, date | None]:
    def calendar_day(running_day: date) -> date:
        return schedule.departure_on(running_day, zone).astimezone(zone).date()

    limits = [day for day in (schedule.first, schedule.last, *schedule.also_on) if day]
    has_only_dates = bool(limits) and not schedule.weekdays
    return (
        calendar_day(min(limits)) if schedule.first or has_only_dates else None,
        calendar_day(max(limits)) if schedule.last or has_only_dates else None,
    )
