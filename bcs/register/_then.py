"""The zone and the names under which a day or a period is shown."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from bcs.journal._past import Past
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register.periods import DAY, Days, Period


def days_then(past: Past, first: date, last: date) -> Days:
    """Each midnight has one zone, so a change of zone leaves no gap between two days."""
    return Days(first, last, zone_on(past, first), zone_on(past, last + DAY))


def zone_on(past: Past, day: date) -> ZoneInfo:
    return past.link_on(datetime.combine(day, time(), UTC)).tzinfo


def day_of(past: Past, moment: datetime) -> date:
    """The day whose register shows this moment."""
    near = moment.astimezone(zone_on(past, moment.date())).date()
    period = days_then(past, near, near).period
    return near if moment in period else near - DAY if moment < period.start else near + DAY


def link_heading(past: Past, period: Period) -> Link:
    """As it was at the period's first entry, so that no later change alters the headings."""
    if not past.changes:
        return past.links[0]
    entries = Entry.objects.filter(
        link=past.links[0], happened_at__gte=period.start, happened_at__lt=period.end
    )
    first = entries.exclude(kind=Kind.LINK_CHANGED).order_by("happened_at").first()
    return past.link_at(first.seq) if first else past.link_on(period.end)
