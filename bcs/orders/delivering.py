"""After the issue: handing an order over or dictating it, confirming that, and cancelling it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID, uuid5

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from bcs.catalogue.composing import Composition, compose, read_values
from bcs.catalogue.editions import edition_to_use
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected, not_found
from bcs.journal import messages
from bcs.journal.appending import Journal, Stored, writing
from bcs.journal.models import Entry
from bcs.journal.payloads import Reopening
from bcs.journal.remarks import read_remark
from bcs.network.models import Link, Operator
from bcs.orders._dictating import dictate, order_of, stop_dictating
from bcs.orders.history import History, confirmations_of, histories, history_of, local, order_in
from bcs.orders.kinds import Note
from bcs.orders.labels import translated
from bcs.orders.models import OrderForm
from bcs.orders.needs import Need, needs_of
from bcs.orders.payloads import (
    OrderCancelledData,
    OrderData,
    OrderDeliveredData,
    OrderIssuedData,
    ReadBack,
)
from bcs.phrasing import Clock, Field, FieldType
from bcs.phrasing.sentence import BLANK
from bcs.rules import Act
from bcs.rules.state import Call
from bcs.rules.values import whole_minute

_HANDED_OVER = gettext_lazy(
    "Written order no. %(order)s for train %(train)s was handed to driver %(driver)s at %(time)s."
)
_DICTATED = gettext_lazy(
    "Written order no. %(order)s for train %(train)s was dictated to driver %(driver)s "
    "at %(time)s and read back correctly."
)
_CANCELLED = gettext_lazy(
    "Written order no. %(order)s for train %(train)s is cancelled. Reason: %(reason)s"
)


@dataclass(frozen=True)
class Handover:
    driver: str
    time: str = ""  # as typed; empty for now
    dictated: bool = False
    read_back: bool = False


@dataclass(frozen=True)
class Confirmation:
    """The message that tells the neighbour that the driver has what was asked for."""

    request: Need
    composition: Composition


def hand_over(
    link: Link, operator: Operator, order_id: UUID, handover: Handover, now: datetime | None = None
) -> Stored:
    with writing(link, operator, now) as journal:
        history = _own_order(journal, order_id)
        kind = Note.ORDER_DICTATED if handover.dictated else Note.ORDER_HANDED_OVER
        driver, moment = _read_handover(journal, history.issued, handover)
        if earlier := history.handover:
            delivery = earlier.payload(OrderDeliveredData)
            if (earlier.kind, delivery["driver"]) == (kind, driver):
                return Stored(earlier, created=False)
            detail = _("Driver %(driver)s has this order already.") % delivery
            raise Rejected(409, "order_handed_over", detail)
        journal.require_duty()
        _require_in_force(history)
        if handover.dictated:
            dictate(journal, history, driver, is_read_back=handover.read_back)
        if handover.read_back or not handover.dictated:
            return _deliver(journal, history, kind, driver, moment)
    raise _not_read_back()  # only now, so that the call stays in the journal


def deliver_when_read_back(journal: Journal, call: Call) -> None:
    """The read-back was entered on the desk, and not on the order's page."""
    history = order_of(journal, call)
    if history and not (history.handover or history.cancellation):
        driver = call.values.get("name") or call.values.get("driver") or BLANK
        _deliver(journal, history, Note.ORDER_DICTATED, driver, journal.now)


def _deliver(
    journal: Journal, history: History, kind: Note, driver: str, moment: datetime
) -> Stored:
    is_dictated = kind == Note.ORDER_DICTATED
    sentence = _DICTATED if is_dictated else _HANDED_OVER
    time = f"{local(journal.link, moment):%H:%M}"
    read_back: ReadBack = {"read_back": True} if is_dictated else {}
    data: OrderDeliveredData = {
        **_about_order(history.order, sentence, driver=driver, time=time),
        "driver": driver,
        "time": time,
        **read_back,
    }
    return _add(journal, history.issued, kind, data, moment)


def _not_read_back() -> Rejected:
    detail = _("A dictated order counts only once the driver has read it back correctly.")
    return Rejected(422, "not_read_back", detail, fields={"read_back": detail})


def cancel(
    link: Link, operator: Operator, order_id: UUID, reason: str, now: datetime | None = None
) -> Stored:
    with writing(link, operator, now) as journal:
        history = _own_order(journal, order_id)
        if history.cancellation:
            return Stored(history.cancellation, created=False)
        journal.require_duty()
        if withdrawal_owed(link, history):
            detail = _("The driver holds this order. Hand over an order that withdraws it first.")
            raise Rejected(409, "withdrawal_needed", detail)
        reason = read_remark("reason", reason)
        was_confirmed = bool(confirmations_of(link, history.issued))
        reopening: Reopening = {"reopens_request": True} if was_confirmed else {}
        data: OrderCancelledData = {
            **_about_order(history.order, _CANCELLED, reason=reason),
            "reason": reason,
            **reopening,
        }
        return _add(journal, history.issued, Note.ORDER_CANCELLED, data, journal.now)


def withdrawal_owed(link: Link, history: History) -> str:
    """The key of the text that the driver has yet to get before this order can be cancelled."""
    issued = history.issued
    key = OrderForm.objects.get(slug=history.order["form"]["slug"]).withdrawn_by
    if not key or not history.handover:
        return ""
    since = Entry.objects.filter(
        link=link, kind=Note.ORDER_ISSUED, sender=issued.sender, train=issued.train
    ).filter(seq__gt=issued.seq)
    is_withdrawn = any(
        item["key"] == key and item["fields"].get("order") == str(history.order["order"])
        for later in histories(link, since)
        if later.handover and not later.cancellation
        for item in later.order["items"]
    )
    return "" if is_withdrawn else key


def confirmations_due(
    link: Link, issued: Entry, catalogue: Catalogue, now: datetime
) -> list[Confirmation]:
    """One for each open request that this order answers."""
    types = [
        each
        for each in catalogue.phonograms
        if each.act == Act.ORDER_DELIVERED and each.belongs_to(link.rulebook_id)
    ]
    due = []
    for need in needs_of(link, issued.sender, catalogue):
        fitting = (each for each in types if each.variant == need.variant)
        reply = min(fitting, key=lambda each: each.retired, default=None)
        if reply and need.is_answered_by(link, issued):
            known = {**need.source.values, "order": str(order_in(issued)["order"])}
            typed = {name: known[name] for name in reply.signature.fields if name in known}
            try:
                due.append(
                    Confirmation(need, compose(reply, typed, link.route(issued.sender), now))
                )
            except Rejected:
                continue  # an editor has given it a field of its own, so it is sent from the desk
    return due


def confirm(
    link: Link,
    operator: Operator,
    order_id: UUID,
    request: int,
    edition: int | None = None,
    now: datetime | None = None,
) -> Stored:
    """Tell the neighbour that its request, the entry `request`, is carried out."""
    with writing(link, operator, now) as journal:
        history = _own_order(journal, order_id)
        message_id = uuid5(order_id, f"confirms {request}")
        if earlier := Entry.objects.filter(link=link, uuid=message_id).first():
            return Stored(earlier, created=False)
        _require_in_force(history)
        if not history.handover:
            raise Rejected(409, "order_not_handed_over", _("Hand the order to the driver first."))
        catalogue = edition_to_use(journal.now)
        for due in confirmations_due(link, history.issued, catalogue, journal.now):
            if due.request.source.seq == request:
                number, values = due.composition.phonogram.number, due.composition.values
                draft = messages.Draft(number, values, message_id, about=request, edition=edition)
                return messages.send(link, operator, draft, journal.now)
        detail = _("That request is no longer open, or this order does not say what it asks for.")
        raise Rejected(409, "no_order_requested", detail)


def _own_order(journal: Journal, order_id: UUID) -> History:
    issued = Entry.objects.filter(
        link=journal.link, uuid=order_id, kind=Note.ORDER_ISSUED, sender=journal.station
    ).first()
    if issued is None:
        raise not_found()
    return history_of(journal.link, issued)


def _require_in_force(history: History) -> None:
    if history.cancellation:
        raise Rejected(409, "order_cancelled", _("This order has been cancelled."))


def _read_handover(journal: Journal, issued: Entry, handover: Handover) -> tuple[str, datetime]:
    language, link = get_language() or "en", journal.link
    fields = [
        Field("driver", FieldType.TEXT, {language: _("Driver's name")}),
        Field("time", FieldType.TIME, {language: _("Time")}, optional=True),
    ]
    typed = {"driver": handover.driver, "time": handover.time}
    values = read_values(fields, typed, Clock(journal.now, link.tzinfo))
    moment = datetime.fromisoformat(values["time"]) if "time" in values else journal.now
    latest = journal.now + timedelta(minutes=link.line.future_report_minutes)
    if not whole_minute(issued.at) <= moment <= latest:
        detail = _("The time must lie between the issue of the order and now.")
        raise Rejected(422, "time_out_of_range", detail, fields={"time": detail})
    return values["driver"], min(max(moment, issued.at), journal.now)


def _about_order(order: OrderIssuedData, sentence: StrOrPromise, **details: str) -> OrderData:
    text = translated(sentence, None, order=order["order"], train=order["train"], **details)
    return {
        "order": order["order"],
        "block": order["block"],
        "train": order["train"],
        "text": text,
        "origin": dict.fromkeys(text, "added"),
    }


def _add(journal: Journal, issued: Entry, kind: Note, data: OrderData, moment: datetime) -> Stored:
    entry = journal.add(kind, data, about=issued.seq, train=issued.train, happened_at=moment)
    stop_dictating(journal, issued, because=entry)
    return Stored(entry, created=True)
