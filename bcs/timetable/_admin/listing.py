from datetime import date

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._admin.editing import key_of
from bcs.timetable._admin.frame import keeps_link, links_kept, page
from bcs.timetable._admin.train_form import day_field
from bcs.timetable._describing import Described, in_order, period_text
from bcs.timetable._schedule import Schedule
from bcs.timetable._versions import current
from bcs.timetable.models import Version


class FilterForm(forms.Form):
    train = forms.CharField(label=_("Train"), required=False, max_length=20)
    day = day_field(_("Date"))

    def admits(self, schedule: Schedule, link: Link) -> bool:
        day: date | None = self.cleaned_data.get("day")
        if day and not any(schedule.departures_on(day, link.tzinfo)):
            return False
        return train_digits(self.cleaned_data.get("train", "")) in train_digits(schedule.train)


@require_safe
def links(request: HttpRequest) -> HttpResponse:
    rows = [(link, _sources(link)) for link in links_kept(request)]
    return page(request, "links", str(_("Timetables")), None, rows=rows)


@keeps_link
@require_safe
def trains(request: HttpRequest, link: Link) -> HttpResponse:
    form, sources = FilterForm(request.GET), _sources(link)
    form.full_clean()
    found = [
        (version.source, each)
        for version, _period in sources
        for each in version.trains
        if form.admits(each, link)
    ]
    rows = [
        (key_of(source, each), source, Described.of(each, link))
        for source, each in sorted(found, key=lambda pair: in_order(pair[1]))
    ]
    is_past = (form.cleaned_data.get("day") or date.max) < timezone.localdate(timezone=link.tzinfo)
    context = {"form": form, "sources": sources, "rows": rows, "is_past": is_past}
    return page(request, "link", str(link), link, **context)


def _sources(link: Link) -> list[tuple[Version, str]]:
    return [(each, period_text(each.first_day, each.last_day)) for each in current(link).values()]
