"""Writing an order. Each button posts the whole draft, so what is issued is what was on screen."""

from collections.abc import Container
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from bcs.catalogue.composing import label_of
from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core.errors import Rejected, not_found
from bcs.journal.models import Entry
from bcs.network.models import Link, Operator
from bcs.orders import drafting
from bcs.orders.delivering import withdrawal_owed
from bcs.orders.history import histories, history_of, order_in
from bcs.orders.issuing import issue
from bcs.orders.kinds import Book, Note
from bcs.orders.labels import for_reader
from bcs.orders.models import DraftItem, Order
from bcs.orders.needs import Need, needs_of
from bcs.orders.views.common import composer_data, desk_of, whole_number
from bcs.phrasing import render_blank, train_digits
from bcs.ui._reading import reading_order

_LONGEST_TYPED = 2000  # twice what any field takes, so that a long text is refused and not cut
_ORDERS_SEARCHED = 20


@login_required
@require_safe
def new(request: HttpRequest, slug: str) -> HttpResponse:
    """A draft that is stored only once it is posted."""
    link, _operator, station = desk_of(request, slug)
    now, catalogue = timezone.now(), current_edition()
    needs = needs_of(link, station, catalogue)
    if "withdraw" in request.GET:
        return editor(request, _withdrawal(link, station, request.GET["withdraw"], catalogue))
    if "request" in request.GET:
        seq = whole_number(request.GET["request"])
        asked = next((need for need in needs if need.is_request and need.source.seq == seq), None)
        if asked is None:
            messages.warning(request, _("That request is no longer open."))
            return redirect("orders:link", slug)
        if begun := _begun_for(link, station, asked, catalogue):
            return redirect("orders:order", slug, begun)
        form = drafting.form_for(link, asked.text, catalogue)
        draft = drafting.new_draft(link, station, form, now, asked.source.train)
    else:
        forms = {form.slug: form for form in drafting.forms_of(link)}
        form = forms.get(request.GET.get("form", "")) or drafting.form_for(link, None, catalogue)
        train = "".join(filter(str.isprintable, request.GET.get("train", "")[:20]))
        draft = drafting.new_draft(link, station, form, now, train)
    drafting.fill_in(draft, needs, catalogue, now)
    return editor(request, draft)


@login_required
@require_POST
def change(request: HttpRequest, slug: str, order_id: UUID) -> HttpResponse:
    link, operator, station = desk_of(request, slug)
    catalogue = current_edition()
    draft = _posted(request.POST, link, station, order_id, catalogue)
    action, _colon, subject = request.POST.get("action", "").partition(":")
    try:
        if action == "discard":
            drafting.discard(draft)
            return redirect("orders:link", slug)
        drafting.save_draft(draft)
        anchor = _act(request, operator, draft, action, subject, catalogue)
    except Rejected as rejected:
        if rejected.code == "order_issued":
            messages.error(request, rejected.detail)
            return redirect(draft)
        if rejected.status == 404:
            raise
        return editor(request, draft, rejected)
    return redirect(draft.get_absolute_url() + anchor)


def _act(
    request: HttpRequest,
    operator: Operator,
    draft: Order,
    action: str,
    subject: str,
    catalogue: Catalogue,
) -> str:
    """Carry out a button's action, and say where on the page to go on."""
    index, items = whole_number(subject), draft.items
    match action:
        case "issue":
            issue(draft.link, operator, draft.id, whole_number(request.POST.get("edition")) or 0)
            return ""
        case "add" if subject in catalogue.by_key:
            drafting.add_text(draft, catalogue.by_key[subject], {})
            index = len(items) - 1
        case "need":
            for need in needs_of(draft.link, draft.station_id, catalogue):
                if need.source.seq == index and need.text:
                    draft.train = draft.train.strip() or need.source.train
                    drafting.add_text(draft, need.text, need.values)
            index = len(items) - 1
        case "remove" if index is not None and index < len(items):
            del items[index]
        case "up" if index and index < len(items):
            items.insert(index - 1, items.pop(index))
            index -= 1
        case _:
            messages.success(request, _("The draft is saved. It has no number until it is issued."))
            return ""
    drafting.save_draft(draft)
    return "" if action == "remove" else f"#text-{index}"


def editor(request: HttpRequest, draft: Order, rejected: Rejected | None = None) -> HttpResponse:
    link, catalogue = draft.link, current_edition()
    texts = draft.form.texts_in(catalogue)
    faults: Any = rejected.extra.get("fields", {}) if rejected else {}
    needs = needs_of(link, draft.station_id, catalogue)
    unmet = drafting.unmet(draft, needs, catalogue, timezone.now())
    if not draft.train.strip():
        unmet += [need for need in needs if need.is_request]
    context = {
        "link": link,
        "draft": draft,
        "edition": catalogue.edition,
        "errors": list(faults.values()) or ([rejected.detail] if rejected else []),
        "faults": faults,
        "items": [
            _item(draft, index, catalogue.by_key.get(item["key"]), faults)
            for index, item in enumerate(draft.items)
        ],
        "unmet": [
            (need, None if need.text in texts else drafting.form_for(link, need.text, catalogue))
            for need in unmet
        ],
        "choices": [(text, *_blank(draft, text)) for text in texts],
        "data": composer_data(link, draft.station_id, catalogue, Book.ORDERS),
    }
    return render(
        request, "orders/draft.html", context, status=rejected.status if rejected else 200
    )


def _item(
    draft: Order, index: int, text: Phonogram | None, faults: Container[str]
) -> dict[str, object]:
    item = draft.items[index]
    inputs = [
        {
            "field": field,
            "name": f"{index}-{field.name}",
            "label": label_of(field),
            "value": item["typed"].get(field.name, field.default),
            "options": [(key, for_reader(labels)) for key, labels in field.options.items()],
            "is_faulty": f"{index}-{field.name}" in faults,
        }
        for field in (text.fields if text else ())
    ]
    caution = for_reader(draft.form.cautions.get(item["key"], {}))
    return {"key": item["key"], "text": text, "inputs": inputs, "caution": caution}


def _blank(draft: Order, text: Phonogram) -> tuple[str, str]:
    wanted = reading_order([*draft.link.languages, *text.text])
    code = next(each for each in wanted if each in text.text)
    places = draft.link.route(draft.station_id).places(code)
    return code, render_blank(text.text[code], code, text.fields, places)


def _posted(
    post: QueryDict, link: Link, station: str, order_id: UUID, catalogue: Catalogue
) -> Order:
    def typed(name: str) -> str:
        return post.get(name, "")[:_LONGEST_TYPED].replace("\0", "\ufffd")

    form = next((each for each in drafting.forms_of(link) if each.slug == post.get("form")), None)
    if form is None:
        raise not_found()
    items: list[DraftItem] = []
    for index, key in enumerate(post.getlist("key")[: drafting.MOST_TEXTS]):
        fields = catalogue.by_key[key].fields if key in catalogue.by_key else ()
        values = {field.name: typed(f"{index}-{field.name}") for field in fields}
        items.append({"key": "".join(filter(str.isprintable, key[:100])), "typed": values})
    head = {"train": typed("train"), "date": typed("date")}
    return Order(id=order_id, link=link, station_id=station, form=form, items=items, **head)


def _begun_for(link: Link, station: str, asked: Need, catalogue: Catalogue) -> UUID | None:
    """The order or the draft that answers this request already."""
    issued = Entry.objects.filter(
        link=link, kind=Note.ORDER_ISSUED, sender=station, train=train_digits(asked.source.train)
    ).order_by("-seq")
    for history in histories(link, issued[:_ORDERS_SEARCHED]):
        if not history.cancellation and asked.is_answered_by(link, history.issued):
            return history.issued.uuid
    drafts = Order.objects.filter(link=link, station=station, entry=None).order_by("-changed_at")
    for draft in drafts:
        for_train = train_digits(draft.train) == train_digits(asked.source.train)
        if for_train and not drafting.unmet(draft, [asked], catalogue, timezone.now()):
            return draft.id
    return None


def _withdrawal(link: Link, station: str, seq: str, catalogue: Catalogue) -> Order:
    issued = Entry.objects.filter(
        link=link, seq=whole_number(seq) or 0, kind=Note.ORDER_ISSUED, sender=station
    ).first()
    text = catalogue.by_key.get(withdrawal_owed(link, history_of(link, issued))) if issued else None
    if issued is None or text is None:
        raise not_found()
    form = drafting.form_for(link, text, catalogue)
    draft = drafting.new_draft(link, station, form, timezone.now(), order_in(issued)["train"])
    drafting.add_text(draft, text, {"order": str(order_in(issued)["order"])})
    return draft
