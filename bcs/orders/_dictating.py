"""Dictating an issued order as a call to its driver, where the link has a message for that."""

from collections.abc import Mapping
from datetime import timedelta

from bcs.catalogue.editions import edition_to_use
from bcs.journal.appending import Journal
from bcs.journal.messages import Draft, append_message
from bcs.journal.models import Entry
from bcs.orders.history import History, history_of, order_in
from bcs.orders.kinds import Note
from bcs.phrasing import FieldType, train_digits
from bcs.phrasing.sentence import BLANK
from bcs.phrasing.values import MAX_LENGTHS
from bcs.rules import Act
from bcs.rules.acts import WITHDRAWN
from bcs.rules.state import Call

_LONGEST_WAIT = timedelta(days=2)


def dictate(journal: Journal, history: History, driver: str, *, is_read_back: bool) -> None:
    """The rules decide the call, and hold the train for as long as it is not read back."""
    order = history.order
    known = {
        "train": order["train"],
        "order": str(order["order"]),
        "role": "driver",
        "name": driver,
        "driver": driver,
        "time": "+0",
        "date": "+0",
        "text": _quoted(journal, history.issued, FieldType.PARAGRAPH),
    }
    call = next((it for it in journal.state.calls if _dictates(it, history.issued)), None)
    seq = call.seq if call else _say(journal, Act.ORDER_DICTATED, known)
    if seq and is_read_back:
        _say(journal, Act.READ_BACK_RIGHT, {**known, **(call.values if call else {})}, about=seq)


def stop_dictating(journal: Journal, issued: Entry, because: Entry) -> None:
    """The order has been delivered or cancelled, so no further read-back will come."""
    for call in [each for each in journal.state.calls if _dictates(each, issued)]:
        known = {**call.values, "reason": _quoted(journal, because, FieldType.TEXT)}
        _say(journal, Act.CALL_GIVEN_UP, known, about=call.seq, variant=WITHDRAWN)


def order_of(journal: Journal, call: Call) -> History | None:
    """The issued order that this call dictates."""
    if call.act != Act.ORDER_DICTATED or call.conflict:
        return None
    for_train = Entry.objects.filter(
        link=journal.link, kind=Note.ORDER_ISSUED, train=train_digits(call.train)
    )
    # Both numbers come back, and nobody dictates an order of days ago.
    latest = for_train.filter(at__gte=call.since - _LONGEST_WAIT).order_by("-seq")
    issued = next((each for each in latest if _dictates(call, each)), None)
    return history_of(journal.link, issued) if issued else None


def _dictates(call: Call, issued: Entry) -> bool:
    order = order_in(issued)
    return (
        (call.act, call.station) == (Act.ORDER_DICTATED, issued.sender)
        and call.seq > issued.seq
        and call.concerns(order["train"])
        and call.values.get("order") == str(order["order"])
    )


def _say(
    journal: Journal,
    act: Act,
    known: Mapping[str, str],
    about: int | None = None,
    variant: str = "",
) -> int | None:
    """With the first message of this act that needs no other values."""
    catalogue = edition_to_use(journal.now)
    for each in catalogue.in_use(journal.link.rulebook_id):
        needed = {it.name for it in each.fields if not (it.optional or it.default)}
        names = each.signature.fields
        is_meant = (each.act, each.variant) == (act, variant)
        if is_meant and needed <= known.keys() and (about or "order" in names):
            values = {name: value for name, value in known.items() if name in names}
            return append_message(journal, catalogue, Draft(each.number, values, about=about)).seq
    return None


def _quoted(journal: Journal, entry: Entry, into: FieldType) -> str:
    texts = entry.wording["text"] if entry.wording else {}
    text, most = texts.get(journal.link.languages[0]) or BLANK, MAX_LENGTHS[into]
    return text if len(text) <= most else f"{text[: most - 1]}…"
