"""An issued order: printing it, handing it over, confirming that, and cancelling it."""

from collections.abc import Callable
from functools import wraps
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected, not_found
from bcs.journal.models import Entry
from bcs.network.access import caller_on
from bcs.network.models import Link, Operator
from bcs.orders import delivering
from bcs.orders.history import confirmations_of, history_of, order_in
from bcs.orders.kinds import Note
from bcs.orders.labels import for_reader
from bcs.orders.models import Order
from bcs.orders.needs import needs_of
from bcs.orders.papers import order_pdf
from bcs.orders.views.common import desk_of, pdf_response, shown, whole_number
from bcs.orders.views.drafts import editor

Step = Callable[[HttpRequest, Link, Operator, UUID], object]


@login_required
@require_safe
def order(request: HttpRequest, slug: str, order_id: UUID) -> HttpResponse:
    return _page(request, slug, order_id)


@login_required
@require_safe
def pdf(request: HttpRequest, slug: str, order_id: UUID) -> HttpResponse:
    """For anyone who may read the link's journal."""
    link, _operator = caller_on(request, slug)
    issued = Entry.objects.filter(link=link, uuid=order_id, kind=Note.ORDER_ISSUED).first()
    if issued is None:
        raise not_found()
    name = f"order-{issued.sender}-{order_in(issued)['block']}-{order_in(issued)['order']}"
    return pdf_response(order_pdf(link, history_of(link, issued)), name)


def _step(step: Step) -> Callable[..., HttpResponse]:
    """A view that takes the step, and shows the order again with the refusal if there is one."""

    @login_required
    @require_POST
    @wraps(step)
    def view(request: HttpRequest, slug: str, order_id: UUID) -> HttpResponse:
        link, operator, _station = desk_of(request, slug)
        try:
            step(request, link, operator, order_id)
        except Rejected as rejected:
            if rejected.status == 404:
                raise
            return _page(request, slug, order_id, rejected)
        return redirect("orders:order", slug, order_id)

    return view


@_step
def hand_over(request: HttpRequest, link: Link, operator: Operator, order_id: UUID) -> None:
    post = request.POST
    handover = delivering.Handover(
        driver=post.get("driver", ""),
        time=post.get("time", ""),
        dictated=post.get("way") == "dictated",
        read_back="read_back" in post,
    )
    delivering.hand_over(link, operator, order_id, handover)


@_step
def confirm(request: HttpRequest, link: Link, operator: Operator, order_id: UUID) -> None:
    seq, edition = (whole_number(request.POST.get(name)) for name in ("request", "edition"))
    delivering.confirm(link, operator, order_id, seq or 0, edition)


@_step
def cancel(request: HttpRequest, link: Link, operator: Operator, order_id: UUID) -> None:
    delivering.cancel(link, operator, order_id, request.POST.get("reason", ""))


def _page(
    request: HttpRequest, slug: str, order_id: UUID, rejected: Rejected | None = None
) -> HttpResponse:
    link, _operator, station = desk_of(request, slug)
    found = Order.objects.filter(link=link, station=station, id=order_id).first()
    if found is None:
        raise not_found()
    issued = found.entry
    if issued is None:
        return editor(request, found)
    catalogue, history = current_edition(), history_of(link, issued)
    due = delivering.confirmations_due(link, issued, catalogue, timezone.now())
    answered = {each.request.source.seq for each in due}
    needs = needs_of(link, station, catalogue)
    context = {
        "link": link,
        "neighbour": link.neighbour_of(station),
        "order": shown(link, issued),
        "form_name": for_reader(history.order["form"]["name"]),
        "history": history,
        "handover": history.handover and shown(link, history.handover),
        "cancellation": history.cancellation and shown(link, history.cancellation),
        "due": [
            {
                "request": each.request.source.seq,
                "number": each.composition.phonogram.number,
                "text": each.composition.text,
                "origin": each.composition.phonogram.origin,
            }
            for each in due
        ],
        "unanswered": [
            need
            for need in needs
            if need.is_request
            and need.concerns(history.order["train"])
            and need.source.seq not in answered
        ],
        # One may have come in since the draft was last shown.
        "slow_orders": [
            need
            for need in needs
            if not need.is_request and not need.is_met_by(history.order["items"])
        ],
        "confirmed": [shown(link, entry) for entry in confirmations_of(link, issued)],
        "withdrawal_owed": delivering.withdrawal_owed(link, history),
        "edition": catalogue.edition,
        "rejected": rejected,
        "typed": request.POST,
    }
    return render(
        request, "orders/order.html", context, status=rejected.status if rejected else 200
    )
