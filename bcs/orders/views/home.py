"""A link's written orders: what is asked for, the drafts, and what has been issued."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from bcs.catalogue.editions import current_edition
from bcs.core.errors import not_found
from bcs.orders.drafting import forms_of
from bcs.orders.history import histories
from bcs.orders.models import Order
from bcs.orders.needs import needs_of
from bcs.orders.views.common import desk_of, shown, tabs, wall_time

PAGE = 25


@login_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if pages := tabs(request):
        return redirect(pages[0]["url"])
    return render(request, "orders/none.html")


@login_required
@require_safe
def link_home(request: HttpRequest, slug: str) -> HttpResponse:
    link, _operator, station = desk_of(request, slug)
    forms = forms_of(link)
    if not forms:
        raise not_found()
    catalogue = current_edition()
    own = Order.objects.filter(link=link, station=station).select_related("entry", "form")
    numbered = own.exclude(entry=None).order_by("-block", "-number")
    page = Paginator(numbered, PAGE).get_page(request.GET.get("page"))
    needs = needs_of(link, station, catalogue)
    context = {
        "tabs": tabs(request),
        "link": link,
        "forms": forms,
        "requests": [need for need in needs if need.is_request],
        "slow_orders": [need for need in needs if not (need.is_request or need.is_failure)],
        "drafts": [
            {
                "order": draft,
                "changed": wall_time(link, draft.changed_at),
                "texts": [t.number for i in draft.items if (t := catalogue.by_key.get(i["key"]))],
            }
            for draft in own.filter(entry=None).order_by("-changed_at")
        ],
        "page": page,
        "issued": [
            (shown(link, history.issued), history)
            for history in histories(link, (order.entry for order in page if order.entry))
        ],
    }
    return render(request, "orders/home.html", context)
