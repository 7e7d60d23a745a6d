"""What someone who replaces a source's trains may not have meant."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta, tzinfo

from django.utils.translation import gettext as _

from bcs.journal.models import Entry
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._describing import days_text, shortened
from bcs.timetable._paths import Timetable
from bcs.timetable._reading import calendars
from bcs.timetable._schedule import Schedule
from bcs.timetable._versions import current, period_of
from bcs.timetable.models import Version

_DAYS_BACK, _DAYS_AHEAD = 400, 800
_TRAINS_NAMED = 12


def warnings_for(
    link: Link, source: str, before: Sequence[Schedule], after: Sequence[Schedule], today: date
) -> Iterator[str]:
    ahead = _Days(today, _DAYS_AHEAD, link.tzinfo)
    if set(before) != set(after):
        if Version.objects.filter(link=link, source=source).exists():
            yield from _replaced(link, source, before, after, ahead)
        yield from _planned_twice(link, source, after, ahead)


def _replaced(
    link: Link, source: str, before: Sequence[Schedule], after: Sequence[Schedule], ahead: "_Days"
) -> Iterator[str]:
    today = ahead.days[0]
    yield from _days_left_empty(source, before, after, ahead)
    if undone := _edits_undone(link, source, before, after):
        detail = _("This undoes what was changed by hand. Trains: %(trains)s.")
        yield detail % {"trains": _trains_text(undone)}
    if worked := _worked_on(today, link, set(before) - set(after)):
        detail = _(
            "Today's journal already names these trains: %(trains)s. Their planned times and "
            "delays in the register will change or go."
        )
        yield detail % {"trains": _trains_text(worked)}
    past = _Days(today - timedelta(days=_DAYS_BACK), _DAYS_BACK, link.tzinfo)
    timetable = Timetable.of(link)
    concerned = past.listed(past.of(set(after) - set(before)))
    if any(timetable.has_plan(source, day) for day in concerned):
        detail = _("Past days keep the plan that they had. The changes apply from %(day)s on.")
        yield detail % {"day": today}


def warnings_for_one(link: Link, source: str, schedule: Schedule, today: date) -> Iterator[str]:
    """For a train that has just been stored."""
    ahead = _Days(today, _DAYS_AHEAD, link.tzinfo)
    if not ahead.of([schedule]):
        yield _("Train %(train)s runs on no day in the next two years.") % {"train": schedule.train}
    for name, version in current(link).items():
        others = (each for each in version.trains if (name, each) != (source, schedule))
        yield from _overlaps([schedule], name, others, ahead)


class _Days:
    """A stretch of calendar days. A set of them is an integer, with a bit for each day."""

    def __init__(self, first: date, count: int, zone: tzinfo) -> None:
        self.days = [first + timedelta(days=offset) for offset in range(count)]
        self.zone = zone
        self._known: dict[object, int] = {}  # most trains share their running days with others

    def of(self, schedules: Iterable[Schedule]) -> int:
        days = 0
        for schedule in schedules:
            days |= self._of(schedule)
        return days

    def _of(self, it: Schedule) -> int:
        first = self.days[0]
        shift = it.departure_on(first, self.zone).astimezone(self.zone).date() - first
        key = (shift, it.weekdays, it.first, it.last, it.also_on, it.not_on)
        if key not in self._known:
            onwards = calendars.of_schedule(it) >> (first - shift - calendars.FIRST_DAY).days
            self._known[key] = onwards & ((1 << len(self.days)) - 1)
        return self._known[key]

    def listed(self, days: int) -> list[date]:
        return [day for index, day in enumerate(self.days) if days >> index & 1]

    def text(self, days: int) -> str:
        return days_text(self.listed(days), without_end=self.days[-1])


def _days_left_empty(
    source: str, before: Sequence[Schedule], after: Sequence[Schedule], ahead: _Days
) -> Iterator[str]:
    if emptied := ahead.of(before) & ~ahead.of(after):
        detail = _("“%(source)s” will have no trains on these days, which have some now: %(days)s.")
        yield detail % {"source": source, "days": ahead.text(emptied)}
    # The next period's file may also hold a few trains that run already.
    has_begun = {train_digits(each.train) for each in after if not _is_later(each, ahead)}
    later = [each for each in after if train_digits(each.train) not in has_begun]
    first, _last = period_of(later, ahead.zone)
    if first is None:
        return
    until_then = (1 << min((first - ahead.days[0]).days, len(ahead.days))) - 1
    running = {train_digits(each.train) for each in before if ahead.of([each]) & until_then}
    if len(running - has_begun) > len(running & has_begun):
        detail = _(
            "The new trains begin on %(day)s, but the present ones would go today. To keep both, "
            "import the file under another source name, such as “%(name)s”."
        )
        yield detail % {"day": first, "name": f"{source[:29]}-{first}"}


def _worked_on(day: date, link: Link, schedules: Iterable[Schedule]) -> list[Schedule]:
    since = datetime.combine(day, time(), link.tzinfo)
    entries = Entry.objects.filter(link=link, happened_at__gte=since)
    named = set(entries.values_list("train", flat=True))
    return [
        each
        for each in schedules
        if train_digits(each.train) in named and any(each.departures_on(day, link.tzinfo))
    ]


def _is_later(schedule: Schedule, ahead: _Days) -> bool:
    first, _last = period_of([schedule], ahead.zone)
    return first is not None and first > ahead.days[0]


def _edits_undone(
    link: Link, source: str, before: Sequence[Schedule], after: Sequence[Schedule]
) -> set[Schedule]:
    versions = Version.objects.filter(link=link, source=source).defer("schedules").order_by("pk")
    imported = versions.filter(is_by_hand=False).last()
    by_hand = set(imported.trains if imported else ()) ^ set(before)
    return by_hand & (set(before) ^ set(after))


def _planned_twice(
    link: Link, source: str, schedules: Sequence[Schedule], ahead: _Days
) -> Iterator[str]:
    for name, version in current(link).items():
        if name != source:
            yield from _overlaps(schedules, name, version.trains, ahead)


def _overlaps(
    schedules: Iterable[Schedule], source: str, others: Iterable[Schedule], ahead: _Days
) -> Iterator[str]:
    theirs = defaultdict(list)
    for other in others:
        theirs[train_digits(other.train)].append(other)
    days, twice = 0, []
    for each in schedules:
        if shared := ahead.of([each]) & ahead.of(theirs[train_digits(each.train)]):
            days |= shared
            twice.append(each)
    if twice:
        detail = _(
            "“%(source)s” also plans these trains: %(trains)s. Where the times differ, each is in "
            "the plan twice on these days: %(days)s."
        )
        yield detail % {"source": source, "trains": _trains_text(twice), "days": ahead.text(days)}


def _trains_text(schedules: Iterable[Schedule]) -> str:
    numbers = sorted({train_digits(each.train) for each in schedules}, key=int)
    return shortened(numbers, _TRAINS_NAMED)
