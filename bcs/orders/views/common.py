from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import MESSAGES, Catalogue
from bcs.journal._composer import ComposerJson, describe_composer
from bcs.journal.models import Entry
from bcs.network.access import caller_on, desk_on, operator_of, readable_links
from bcs.network.models import Link, Operator
from bcs.orders.history import local
from bcs.orders.kinds import Book
from bcs.orders.models import OrderForm
from bcs.rules import Act

RECENT_DAYS = 31


class BookComposerJson(ComposerJson):
    book: str


def desk_of(request: HttpRequest, slug: str) -> tuple[Link, Operator, str]:
    link, operator = caller_on(request, slug)
    return link, operator, desk_on(link, operator)


def own_links(request: HttpRequest) -> list[Link]:
    operator = operator_of(request)
    return list(readable_links(operator)) if operator.desk else []


def tabs(request: HttpRequest) -> list[dict[str, str]]:
    """The pages of paperwork that this operator's links have."""
    catalogue = current_edition()
    with_forms = set(OrderForm.objects.values_list("rulebook", flat=True))
    found = []
    for link in own_links(request):
        pages = [
            ("orders:link", _("Written orders"), link.rulebook_id in with_forms),
            ("orders:forms", _("Traction forms"), has_traction_papers(link, catalogue)),
        ]
        found += [
            {"url": reverse(name, args=[link.slug]), "label": label, "link": str(link)}
            for name, label, exists in pages
            if exists
        ]
    return found


def has_traction_papers(link: Link, catalogue: Catalogue) -> bool:
    acts = {each.act for each in catalogue.in_use(link.rulebook_id, MESSAGES)}
    return Act.SINGLE_VOLTAGE in acts or bool(catalogue.in_use(link.rulebook_id, Book.FORMS))


def composer_data(link: Link, station: str, catalogue: Catalogue, book: str) -> BookComposerJson:
    return {**describe_composer(link, station, catalogue, book), "book": book}


def recent(link: Link, days: int = RECENT_DAYS) -> QuerySet[Entry]:
    since = timezone.now() - timedelta(days=days)
    return Entry.objects.filter(link=link, happened_at__gte=since).order_by("-happened_at", "-seq")


def shown(link: Link, entry: Entry) -> dict[str, object]:
    """An entry for a template, its time by the link's clock."""
    return {**entry.to_json(link), "when": wall_time(link, entry.happened_at)}


def wall_time(link: Link, moment: datetime) -> datetime:
    return local(link, moment).replace(tzinfo=None)  # a template would convert an aware one


def whole_number(typed: str | None) -> int | None:
    return int(typed) if typed and typed.isascii() and typed.isdigit() and len(typed) < 10 else None


def pdf_response(pdf: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(False, f"{name}.pdf") or ""
    headers = {"Content-Disposition": disposition, "Cache-Control": "no-store"}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
