"""Issuing an order: it takes the station's next number and is frozen in the journal."""

from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from bcs.catalogue.composing import Composition
from bcs.catalogue.editions import edition_to_use
from bcs.catalogue.phonograms import Catalogue
from bcs.core._json import Wording
from bcs.core.errors import not_found
from bcs.journal.appending import Journal, Stored, writing
from bcs.journal.models import Entry
from bcs.network.models import Link, Operator, Station
from bcs.orders.checking import check, require_wording_seen
from bcs.orders.kinds import Note
from bcs.orders.models import Order
from bcs.orders.needs import needs_of
from bcs.orders.payloads import AnsweredRequest, FrozenText, OrderIssuedData
from bcs.phrasing import APPROVED_ORIGINS, train_digits


def issue(
    link: Link,
    operator: Operator,
    order_id: UUID,
    edition: int | None = None,
    now: datetime | None = None,
) -> Stored:
    """Issue a saved draft. A refusal leaves it a draft, and uses up no number."""
    with writing(link, operator, now) as journal:
        own = Order.objects.select_for_update().filter(link=link, station=journal.station)
        order = own.filter(id=order_id).first()
        if order is None:
            raise not_found()
        if order.entry:
            return Stored(order.entry, created=False)
        journal.require_duty()
        order.link = link
        catalogue = edition_to_use(journal.now)
        require_wording_seen(catalogue, edition, [item["key"] for item in order.items])
        checked = check(order, catalogue, journal.now)

        order.block, order.number = _next_number(journal.station, order.form.block_size)
        items = [frozen(composition) for composition in checked.compositions]
        data: OrderIssuedData = {
            "order": order.number,
            "block": order.block,
            "train": checked.train,
            "date": checked.date,
            "edition": catalogue.edition,
            "form": order.form.frozen(),
            "station": link.station(journal.station).name,
            "languages": link.languages,
            "items": items,
            **_as_one_text(items),
            "requests": [],
        }
        entry = journal.draft(
            Note.ORDER_ISSUED, data, uuid=order.id, train=train_digits(checked.train)
        )
        data["requests"] = _requests_answered(journal, catalogue, entry)
        order.entry = journal.append(entry)
        order.save()
        return Stored(entry, created=True)


def frozen(composition: Composition) -> FrozenText:
    text = composition.phonogram
    return {
        "key": text.key,
        "number": text.number,
        "variant": text.variant,
        "fields": dict(composition.values),
        "text": dict(composition.text),
        "origin": dict(text.origin),
    }


def _next_number(station: str, block_size: int) -> tuple[int, int]:
    # A station's links share its blocks but not a lock, so its own row is locked too.
    Station.objects.select_for_update(no_key=True).get(pk=station)
    numbered = Order.objects.filter(station=station, block__isnull=False)
    last = numbered.order_by("-block", "-number").first()
    if last is None or last.block is None or last.number is None:
        return 1, 1
    return (last.block, last.number + 1) if last.number < block_size else (last.block + 1, 1)


def _as_one_text(items: Sequence[FrozenText]) -> Wording:
    """The whole order as a message holds its text. One unapproved part marks the whole."""
    text, origin = {}, {}
    for language in items[0]["text"]:
        if all(language in item["text"] for item in items):
            text[language] = "\n".join(item["text"][language] for item in items)
            origins = (item["origin"].get(language, "added") for item in items)
            origin[language] = min(origins, key=lambda each: each in APPROVED_ORIGINS)
    return {"text": text, "origin": origin}


def _requests_answered(
    journal: Journal, catalogue: Catalogue, entry: Entry
) -> list[AnsweredRequest]:
    link = journal.link
    return [
        {
            "seq": need.source.seq,
            "station": link.station(need.source.station).name,
            "name": need.message["signed_by"],
            "at": need.message["happened_at"],
        }
        for need in needs_of(link, journal.station, catalogue)
        if need.is_answered_by(link, entry)
    ]
