"""Storing a source's trains. A source is a feed, a table, or the trains entered by hand."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, tzinfo
from operator import attrgetter
from uuid import UUID

from django.db import transaction
from django.db.models import Max, Q
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal.notifying import wake_after_commit
from bcs.network._changing import Author
from bcs.network.models import Link
from bcs.timetable._schedule import Schedule, by_running_days, packed
from bcs.timetable.models import Version

# For the audit log, in the transaction. With `version`, and `before` and `after`: its schedules.
changed = Signal()


def replace(
    link: Link,
    source: str,
    schedules: Sequence[Schedule],
    now: datetime | None = None,
    *,
    file_name: str = "",
    is_by_hand: bool = False,
) -> Version:
    """From today on, these are the source's trains."""
    now = now or timezone.now()
    first_day, last_day = period_of(schedules, link.tzinfo)
    version = Version.objects.create(
        link=link,
        source=source,
        made_at=now,
        from_day=now.astimezone(link.tzinfo).date(),
        zone=link.zone,
        first_day=first_day,
        last_day=last_day,
        file_name=file_name[:200],
        is_by_hand=is_by_hand,
        count=len(schedules),
        schedules=packed(schedules),
    )
    wake_after_commit(link.ends)
    return version


def current(link: Link) -> dict[str, Version]:
    """The latest version of each source that has trains, by name."""
    by_source = Version.objects.filter(link=link).values("source")
    latest = by_source.annotate(latest=Max("pk")).values("latest")
    versions = Version.objects.filter(pk__in=latest, count__gt=0).defer("schedules")
    return {each.source: each for each in versions.order_by("source")}


def stamp(link: Link) -> str:
    """It differs after any change to the link's trains, its stations or its zone."""
    versions = Version.objects.filter(link=link).order_by("pk").values_list("uuid", flat=True)
    all_in_one = UUID(int=sum(each.int for each in versions) % 2**128)
    return " ".join([*sorted(link.ends), link.zone, all_in_one.hex])


@contextmanager
def unchanged_since(link: Link, seen: str) -> Iterator[None]:
    """A transaction in which nobody else changes the timetable. It does not lock the journal."""
    with transaction.atomic():
        locked = Link.objects.select_for_update(no_key=True).filter(pk=link.pk).first()
        if locked is None or stamp(locked) != seen:
            raise changed_meanwhile()
        yield


def changed_meanwhile() -> Rejected:
    detail = _("Someone has changed the timetable since you looked. Nothing was saved.")
    return Rejected(409, "timetable_changed", detail)


def remove(link: Link, source: str, seen: str) -> None:
    """Today's versions go altogether, so that a mistaken import leaves no plan on past days."""
    now = timezone.now()
    with unchanged_since(link, seen):
        version = current(link)[source]
        changed.send(Version, version=version, before=version.trains, after=())
        versions = Version.objects.filter(link=link, source=source)
        versions.filter(from_day=now.astimezone(link.tzinfo).date()).delete()
        if versions.exists():
            replace(link, source, [], now)
        wake_after_commit(link.ends)


def period_of(schedules: Sequence[Schedule], zone: tzinfo) -> tuple[date | None, date | None]:
    """The first and the last calendar day on which one may depart. None is no limit."""
    # Of the trains with the same running days, the earliest and the latest decide.
    alike, departure = by_running_days(schedules), attrgetter("departs")
    firsts = [_period(min(group, key=departure), zone)[0] for group in alike]
    lasts = [_period(max(group, key=departure), zone)[1] for group in alike]
    return (
        min(filter(None, firsts), default=None) if all(firsts) else None,
        max(filter(None, lasts), default=None) if all(lasts) else None,
    )


def _period(schedule: Schedule, zone: tzinfo) -> tuple[date | None, date | None]:
    def calendar_day(running_day: date) -> date:
        try:
            return schedule.departure_on(running_day, zone).astimezone(zone).date()
        except OverflowError:  # 9999-12-31, for "until further notice"
            return running_day

    limits = [day for day in (schedule.first, schedule.last, *schedule.also_on) if day]
    has_only_dates = bool(limits) and not schedule.weekdays
    return (
        calendar_day(min(limits)) if schedule.first or has_only_dates else None,
        calendar_day(max(limits)) if schedule.last or has_only_dates else None,
    )


def objections_to_saving(link: Link) -> Iterator[str]:
    stored = Link.objects.filter(pk=link.pk).first()
    if stored and {*stored.ends} != {*link.ends} and current(stored):
        yield _its_stations_stay()


@contextmanager
def following(links: Q, author: Author) -> Iterator[None]:
    """Keeps the timetables true through a change to their links."""
    before = list(Link.objects.filter(links))
    yield  # saving a link takes the lock that `unchanged_since` takes
    for old in before:
        link = Link.objects.get(pk=old.pk)
        if {*link.ends} != {*old.ends}:  # only a link without a journal gets this far
            if current(link):
                raise Rejected(409, "link_has_timetable", _its_stations_stay())
            Version.objects.filter(link=link).delete()
        elif link.zone != old.zone:  # from today on, a table's times are on the new clock
            for source, was in current(link).items():
                replace(
                    link, source, was.trains, file_name=was.file_name, is_by_hand=was.is_by_hand
                )


def _its_stations_stay() -> str:
    return _("The link has a timetable. Remove that before you change its stations.")
