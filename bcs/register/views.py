from collections.abc import Callable
from datetime import date, timedelta
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from bcs.core.errors import Rejected, not_found
from bcs.journal._past import Past
from bcs.journal._phones import phones_of
from bcs.journal.models import Entry
from bcs.journal.reading import head_of
from bcs.network.access import operator_of, readable_link, readable_links
from bcs.network.models import Link
from bcs.register import forms
from bcs.register._books import check_in_register, handover_book
from bcs.register._eras import Eras
from bcs.register._faults import fault_book, has_fault_book
from bcs.register._planned import compare, has_timetable
from bcs.register._planned_rows import planned_rows
from bcs.register._punctuality import LONGEST_SHOWN
from bcs.register._punctuality_tables import summary_context, summary_table
from bcs.register._sheets import sheet_pdf, way_of
from bcs.register._then import day_of, days_then
from bcs.register.exports.responses import download, spreadsheet
from bcs.register.graph import SHEET, STRIP, STRIP_WITH_KEY, Graph, busy_hours
from bcs.register.periods import DAY, Days, Period
from bcs.register.reading import read_traffic
from bcs.register.restrictions import restrictions_in
from bcs.register.rows import register_rows
from bcs.register.search import search
from bcs.register.trail import trail_of
from bcs.register.words import texts_of
from bcs.timetable._paths import Timetable
from bcs.timetable._taf import has_taf_message

View = Callable[..., HttpResponseBase]
RESTRICTIONS_SHOWN = timedelta(days=30)
PUNCTUALITY_SHOWN = timedelta(days=29)


def reads_link(view: View) -> View:
    """The view gets the link of its address, if the user may read that."""

    @login_required
    @require_safe
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, link: str, **kwargs: Any) -> HttpResponseBase:
        return view(request, readable_link(operator_of(request), link), **kwargs)

    return guarded


@login_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    link = readable_links(operator_of(request)).first()
    if link is None:
        raise Rejected(403, "no_links", _("Your account reads no link's register."))
    return redirect("register:day", link.slug)


@reads_link
def day(request: HttpRequest, link: Link) -> HttpResponse:
    now = timezone.now()
    # The page asks every few seconds whether it is still current.
    version = f"{head_of(link).seq}-{now:%d%H%M}"
    if request.GET.get("shown") == version:
        return HttpResponse(status=204)
    period, context = _day_shown(request, link)
    traffic = read_traffic(link, period, now)
    plan = compare(traffic, Timetable.of(link))
    context |= {
        "hours": (period.end - period.start) // timedelta(hours=1),
        "version": version,
        "rows": register_rows(traffic, plan),
        "plan": plan,
        "waiting": planned_rows(traffic.link, plan),
        "graph": Graph(traffic, SHEET, busy_hours(traffic, plan), plan=plan),
    }
    return _page(request, traffic.link, "day", context)


@reads_link
def graph(request: HttpRequest, link: Link) -> HttpResponse:
    hours = timedelta(hours=forms.GraphForm(request.GET, hours=3).require_valid()["hours"])
    now, timetable = timezone.now(), Timetable.of(link)
    size, ahead = (STRIP_WITH_KEY, hours / 2) if timetable else (STRIP, hours / 20)
    traffic = read_traffic(link, Period(now - hours, now + ahead), now)
    drawn = Graph(traffic, size, traffic.period, plan=compare(traffic, timetable))
    return render(request, "register/graph.html", {"graph": drawn})


@reads_link
def punctuality(request: HttpRequest, link: Link, extension: str = "") -> HttpResponseBase:
    today, now = _today(link), timezone.now()
    form = forms.DaysForm(request.GET, first=today - PUNCTUALITY_SHOWN, last=today)
    context: dict[str, object] = {"form": form, "longest": LONGEST_SHOWN}
    if form.is_valid() and has_timetable(link):
        days = _days(link, form)
        if extension:
            table = summary_table(link, days.first, days.last, now)
            return spreadsheet(table, link, days, "punctuality", extension)
        if (min(days.last, today) - days.first).days >= LONGEST_SHOWN:
            context["is_too_long"] = True
        else:
            context |= summary_context(link, days, now)
    return _page(request, link, "punctuality", context)


@reads_link
def restrictions(request: HttpRequest, link: Link, table: str) -> HttpResponse:
    today = _today(link)
    form = forms.DaysForm(request.GET, first=today - RESTRICTIONS_SHOWN, last=today)
    found = restrictions_in(link, _days(link, form), table) if form.is_valid() else []
    context = {"form": form, "rows": found[::-1], "tab": table}
    return _page(request, link, "restrictions", context)


@reads_link
def faults(request: HttpRequest, link: Link) -> HttpResponse:
    today = _today(link)
    form = forms.DaysForm(request.GET, first=today - RESTRICTIONS_SHOWN, last=today)
    found = fault_book(link, _days(link, form).period) if form.is_valid() else []
    context = {"form": form, "rows": found, "tab": "faults", "has_fault_book": True}
    return _page(request, link, "restrictions", context)


@reads_link
def sheets(request: HttpRequest, link: Link) -> HttpResponse:
    period, context = _day_shown(request, link)
    return _page(request, link, "sheets", {**context, "sheets": handover_book(link, period)})


@reads_link
def sheet(request: HttpRequest, link: Link, seq: int) -> HttpResponse:
    if seq > forms.LARGEST_SEQ:
        raise not_found()
    readable = list(readable_links(operator_of(request)))
    name, pdf = sheet_pdf(way_of(link, seq, request.GET.get("train", ""), readable))
    disposition = content_disposition_header(False, name) or ""
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})


@reads_link
def check_ins(request: HttpRequest, link: Link) -> HttpResponse:
    period, context = _day_shown(request, link)
    found = check_in_register(link, period, operator_of(request).desk)
    return _page(request, link, "check_ins", {**context, "check_ins": found})


@reads_link
def find(request: HttpRequest, link: Link) -> HttpResponse:
    form = forms.SearchForm(request.GET)
    results = None
    if form.is_valid():
        seq = form.cleaned_data["before"]
        before = Entry.objects.filter(link=link, seq=seq).first() if seq else None
        results = search(link, form.query(), before)
    return _page(request, link, "search", {"form": form, "results": results})


@reads_link
def entry(request: HttpRequest, link: Link, seq: int) -> HttpResponse:
    if seq > forms.LARGEST_SEQ:
        raise not_found()
    trail = trail_of(link, seq)
    past = Past.of(link)
    link, its_day = past.link_at(seq), day_of(past, trail.entry.happened_at)
    languages = [*link.languages, *texts_of(trail.entry)]
    context = {"trail": trail, "entry": trail.entry, "its_day": its_day, "languages": languages}
    context["has_taf_message"] = has_taf_message(link, trail.entry)
    context["phone"] = phones_of(link, operator_of(request).desk, [seq]).get(seq, "")
    return _page(request, link, "entry", context)


@reads_link
def export(request: HttpRequest, link: Link, extension: str = "") -> HttpResponseBase:
    today = _today(link)
    first = request.GET.get("first") or request.GET.get("last") or today
    form = forms.ExportForm(request.GET, table="trains", first=first, last=first)
    if extension and form.is_valid():
        return download(link, _days(link, form), form.cleaned_data["table"], extension)
    return _page(request, link, "export", {"form": form})


def _day_shown(request: HttpRequest, link: Link) -> tuple[Period, dict[str, object]]:
    form = forms.DayForm(request.GET, day=_today(link))
    shown = form.require_valid()["day"]
    period = days_then(Past.of(link), shown, shown).period
    days = {"day": shown, "day_before": shown - DAY, "day_after": shown + DAY}
    return period, {"form": form, **days, "is_today": timezone.now() in period}


def _today(link: Link) -> date:
    return day_of(Past.of(link), timezone.now())


def _days(link: Link, form: forms.DaysForm) -> Days:
    return days_then(Past.of(link), form.cleaned_data["first"], form.cleaned_data["last"])


def _page(request: HttpRequest, link: Link, name: str, context: dict[str, object]) -> HttpResponse:
    frame = {
        "tab": name,
        "link": link,
        "past": Past.of(link),
        "eras": Eras.of(link),
        "has_timetable": has_timetable(link),
        "has_fault_book": has_fault_book(link),
        "link_url": reverse("register:day", args=[link.slug]),
        "links": readable_links(operator_of(request)),
    }
    form = context.get("form")
    status = 400 if isinstance(form, forms.QueryForm) and form.errors else 200
    return render(request, f"register/{name}.html", frame | context, status=status)
