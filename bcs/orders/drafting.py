"""Preparing an order. A draft may be incomplete, and holds no number."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core.errors import Rejected, not_found
from bcs.network.models import Link
from bcs.orders.models import Order, OrderForm
from bcs.orders.needs import Need
from bcs.orders.payloads import TextMeaning
from bcs.phrasing import Clock, Field, FieldType, InvalidValues, parse_values

MOST_TEXTS = 30
TRAIN = Field("train", FieldType.TRAIN)


def forms_of(link: Link) -> list[OrderForm]:
    return list(OrderForm.objects.filter(rulebook=link.rulebook_id))


def form_for(link: Link, text: Phonogram | None, catalogue: Catalogue) -> OrderForm:
    """The form that this text goes on, or else the link's first."""
    forms = forms_of(link)
    if not forms:
        raise not_found()
    return next((form for form in forms if text in form.texts_in(catalogue)), forms[0])


def new_draft(link: Link, station: str, form: OrderForm, now: datetime, train: str = "") -> Order:
    today = now.astimezone(link.tzinfo).date().isoformat()
    return Order(link=link, station_id=station, form=form, train=train, date=today)


def add_text(draft: Order, text: Phonogram, known: Mapping[str, str]) -> None:
    """Append a text, with those of its values that are known."""
    if len(draft.items) >= MOST_TEXTS:
        detail = _("An order holds at most %(count)s texts.") % {"count": MOST_TEXTS}
        raise Rejected(422, "too_many_texts", detail)
    known = {"train": draft.train, **known}
    typed = {field.name: known.get(field.name, field.default) for field in text.fields}
    draft.items.append({"key": text.key, "typed": typed})


def fill_in(draft: Order, needs: Sequence[Need], catalogue: Catalogue, now: datetime) -> None:
    """Add what this train has to be told, as far as it goes on the draft's form."""
    texts = draft.form.texts_in(catalogue)
    for need in needs:
        fits = not need.is_failure and need.text in texts and len(draft.items) < MOST_TEXTS
        if need.text and fits and unmet(draft, [need], catalogue, now):
            add_text(draft, need.text, need.values)


def unmet(draft: Order, needs: Sequence[Need], catalogue: Catalogue, now: datetime) -> list[Need]:
    """Those needs of the draft's train that it does not meet as it stands."""
    clock = Clock(now, draft.link.tzinfo)
    train = _readable([TRAIN], {"train": draft.train}, clock)["train"]
    items: list[TextMeaning] = [
        {"variant": text.variant, "fields": _readable(text.fields, item["typed"], clock)}
        for item in draft.items
        if (text := catalogue.by_key.get(item["key"]))
    ]
    return [need for need in needs if need.concerns(train) and not need.is_met_by(items)]


def _readable(fields: Sequence[Field], typed: Mapping[str, str], clock: Clock) -> dict[str, str]:
    """Canonical values, empty where what was typed cannot be read yet."""
    values: dict[str, str] = {}
    for field in fields:
        try:
            values |= parse_values([field], {field.name: typed.get(field.name, "")}, clock)
        except InvalidValues:
            values[field.name] = ""
    return values


def content_of(order: Order) -> dict[str, object]:
    return {"train": order.train, "date": order.date, "items": order.items}


@transaction.atomic
def save_draft(draft: Order) -> None:
    """Store it, unless it has been issued with other content meanwhile."""
    owner = {"link": draft.link, "station_id": draft.station_id}
    stored, created = Order.objects.select_for_update().get_or_create(
        id=draft.id, defaults={**owner, "form": draft.form, **content_of(draft)}
    )
    _require_same_desk(stored, draft)
    if created or content_of(stored) == content_of(draft):
        return
    if stored.entry_id:
        raise already_issued()
    draft.save(force_update=True)


@transaction.atomic
def discard(draft: Order) -> None:
    stored = Order.objects.select_for_update().filter(id=draft.id).first()
    if stored:
        _require_same_desk(stored, draft)
        if stored.entry_id:
            raise already_issued()
        stored.delete()


def _require_same_desk(stored: Order, draft: Order) -> None:
    if (stored.link_id, stored.station_id) != (draft.link_id, draft.station_id):
        raise not_found()


def already_issued() -> Rejected:
    detail = _("This order has been issued and cannot be changed. Cancel it and write a new one.")
    return Rejected(409, "order_issued", detail)
