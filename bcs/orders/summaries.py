"""A sentence for each of this package's entries, for the desk and the register."""

from django.utils.translation import gettext as _

from bcs.journal.as_json import EntryJson
from bcs.journal.summaries import describe_kind
from bcs.network.models import Link
from bcs.orders.kinds import Note
from bcs.orders.payloads import OrderCancelledData, OrderDeliveredData, OrderIssuedData, PhraseData

_PAYLOADS: dict[Note, type] = {
    Note.ORDER_ISSUED: OrderIssuedData,
    Note.ORDER_HANDED_OVER: OrderDeliveredData,
    Note.ORDER_DICTATED: OrderDeliveredData,
    Note.ORDER_CANCELLED: OrderCancelledData,
    Note.FORM_FILLED: PhraseData,
    Note.PHRASE_USED: PhraseData,
}


def describe(entry: EntryJson, link: Link) -> str:
    match entry["kind"]:
        case Note.ORDER_ISSUED:
            sentence = _("Written order no. %(order)s issued for train %(train)s.")
        case Note.ORDER_HANDED_OVER:
            sentence = _("Written order no. %(order)s handed over.")
        case Note.ORDER_DICTATED:
            sentence = _("Written order no. %(order)s dictated.")
        case Note.ORDER_CANCELLED:
            sentence = _("Written order no. %(order)s cancelled.")
        case Note.FORM_FILLED:
            sentence = _("Form %(number)s filled in.")
        case _:
            sentence = _("Phrase %(number)s used.")
    return sentence % entry


def describe_kinds() -> None:
    for kind in Note:
        describe_kind(kind, describe, _PAYLOADS[kind])
