"""The punctuality summary as a page and as a table to download."""

from datetime import date, datetime

from django.utils.translation import gettext as _

from bcs.journal._past import Past
from bcs.network.models import Link
from bcs.register import _plan_words
from bcs.register._chart import Chart
from bcs.register._punctuality import KINDS, headings, summarise, tallies_by_day
from bcs.register.exports.tables import Table
from bcs.register.periods import Days, calendar
from bcs.timetable._plan.trains import late_from


def summary_context(link: Link, days: Days, now: datetime) -> dict[str, object]:
    summary, past = summarise(link, days.first, days.last, now), Past.of(link)
    total, origins, kinds = summary.total, summary.origins, summary.kinds
    if not (total.counted or total.uncounted):
        return {}
    changed = [each.at for each in past.changes if each.at in days.period]
    limits = [_limits(past.link_on(each)) for each in (days.period.start, *changed)]
    return {
        "total": total,
        "chart": Chart(summary.days),
        "headings": headings(),
        "late_from": limits[-1],
        "has_other_thresholds": any(each != limits[-1] for each in limits),
        "by_group": [
            [(_("All trains"), total, None)],
            [
                (_plan_words.direction(link, origin), origins[origin], None)
                for origin in (*link.ends, "")
                if origin in origins
            ],
            [(_plan_words.kind_name(kind), kinds[kind], None) for kind in KINDS if kind in kinds],
        ],
        "by_day": [[(calendar(day), tally, day) for day, tally in summary.days.items()]],
    }


def _limits(link: Link) -> dict[str, int]:
    return {kind or "unknown": late_from(link.line, kind) for kind in KINDS}


def summary_table(link: Link, first: date, last: date, now: datetime) -> Table:
    """A row for each day, direction and kind, so that a spreadsheet can add them up in any way."""
    columns = [(_("Date"), 12), (_("Direction"), 30), (_("Kind of train"), 22)]
    columns += [
        (heading, len(heading) + 2)
        for heading in (*headings(), _("Total delay of late trains (min)"))
    ]
    rows = (
        (
            [
                day.isoformat(),
                _plan_words.direction(link, origin),
                _plan_words.kind_name(kind),
                *tally.figures,
                tally.late_minutes,
            ],
            False,
        )
        for day, groups in tallies_by_day(link, first, last, now)
        for (origin, kind), tally in sorted(groups.items(), key=lambda each: each[0])
    )
    return Table(_("Punctuality"), columns, rows, link.tzinfo)
