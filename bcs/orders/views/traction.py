"""The forms for a stabled locomotive, and the record of a voltage switch."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from bcs.catalogue.editions import current_edition
from bcs.core.errors import not_found
from bcs.journal.models import Entry, Kind
from bcs.network.access import caller_on
from bcs.network.models import Link
from bcs.orders import papers
from bcs.orders.kinds import Book, Note
from bcs.orders.views import common
from bcs.rules import Act

LISTED = 20


@login_required
@require_safe
def forms(request: HttpRequest, slug: str) -> HttpResponse:
    link, _operator, station = common.desk_of(request, slug)
    catalogue = current_edition()
    if not common.has_traction_papers(link, catalogue):
        raise not_found()
    filled = common.recent(link).filter(kind=Note.FORM_FILLED, sender=station)
    switches = common.recent(link).filter(kind=Kind.MESSAGE, data__act=Act.SINGLE_VOLTAGE.value)
    context = {
        "tabs": common.tabs(request),
        "link": link,
        "days": common.RECENT_DAYS,
        "data": common.composer_data(link, station, catalogue, Book.FORMS),
        "filled": [common.shown(link, entry) for entry in filled[:LISTED]],
        "switches": [
            (common.shown(link, entry), _restoration(link, entry)) for entry in switches[:LISTED]
        ],
    }
    return render(request, "orders/forms.html", context)


@login_required
@require_safe
def form_pdf(request: HttpRequest, slug: str, seq: int) -> HttpResponse:
    link, _operator = caller_on(request, slug)
    entry = Entry.objects.filter(link=link, seq=seq, kind=Note.FORM_FILLED).first()
    if entry is None:
        raise not_found()
    return common.pdf_response(papers.form_pdf(link, entry), f"form-{slug}-{seq}")


@login_required
@require_safe
def voltage_pdf(request: HttpRequest, slug: str, seq: int) -> HttpResponse:
    link, _operator = caller_on(request, slug)
    entry = Entry.objects.filter(link=link, seq=seq, kind=Kind.MESSAGE).first()
    if entry is None or entry.act != Act.SINGLE_VOLTAGE:
        raise not_found()
    pdf = papers.voltage_pdf(link, entry, _restoration(link, entry))
    return common.pdf_response(pdf, f"voltage-{slug}-{seq}")


def _restoration(link: Link, switched: Entry) -> Entry | None:
    """What ended a switch: the return to normal, even if another switch came between."""
    endings = Entry.objects.filter(
        link=link, kind=Kind.MESSAGE, seq__gt=switched.seq, data__act=Act.NORMAL_VOLTAGE.value
    )
    return endings.exclude(data__has_key="conflict").order_by("seq").first()
