"""What may be right in a timetable, but deserves a look."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from statistics import median_low

from django.utils.translation import gettext as _

from bcs.network.models import Link
from bcs.timetable._reading.result import listed
from bcs.timetable._reading.values import write_time
from bcs.timetable._schedule import Schedule

_SHORTEST_RUN, _LONG_RUN = timedelta(minutes=1), timedelta(hours=2)
_LEEWAY = timedelta(minutes=45)  # over the usual run; a mistyped hour is more


def doubts(link: Link, schedules: Sequence[Schedule], today: date) -> Iterator[str]:
    lasts = [(each.train, _last_day(each)) for each in schedules]
    over = [(train, last) for train, last in lasts if last < today]
    if len(over) == len(lasts):
        note = _("The timetable's period is over: its last day was %(day)s.")
        yield note % {"day": max(last for _train, last in over).isoformat()}
    elif over:
        running = {train for train, last in lasts if last >= today}
        if ended := [train for train, _last in over if train not in running]:
            yield _("The period of these trains is over: %(list)s") % {"list": listed(ended)}

    longest = min(
        median_low(each.arrives - each.departs for each in schedules) + _LEEWAY, _LONG_RUN
    )
    if odd := [
        f"{each.train} ({write_time(each.departs)}–{write_time(each.arrives)})"
        for each in schedules
        if not _SHORTEST_RUN <= each.arrives - each.departs <= longest
    ]:
        note = _("These trains take an unusual time. Check them: %(list)s")
        yield note % {"list": listed(odd)}

    origins = {each.origin for each in schedules}
    if len(origins) == 1 and len(schedules) > 3:
        note = _("Every train leaves %(station)s, and none runs the other way.")
        yield note % {"station": link.named_ends[origins.pop()]}


def _last_day(schedule: Schedule) -> date:
    usual = (schedule.last or date.max) if schedule.weekdays else date.min
    return max([usual, *schedule.also_on])
