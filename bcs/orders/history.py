"""What has become of an issued order, read from the journal."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.orders.kinds import Note
from bcs.orders.payloads import OrderIssuedData
from bcs.rules import Act


@dataclass(frozen=True)
class History:
    issued: Entry
    later: list[Entry]

    @property
    def order(self) -> OrderIssuedData:
        return order_in(self.issued)

    @property
    def handover(self) -> Entry | None:
        return self._first(Note.ORDER_HANDED_OVER, Note.ORDER_DICTATED)

    @property
    def cancellation(self) -> Entry | None:
        return self._first(Note.ORDER_CANCELLED)

    def _first(self, *kinds: str) -> Entry | None:
        return next((entry for entry in self.later if entry.kind in kinds), None)


def order_in(issued: Entry) -> OrderIssuedData:
    return issued.payload(OrderIssuedData)


def histories(link: Link, issued: Iterable[Entry]) -> list[History]:
    orders = list(issued)
    later: dict[int | None, list[Entry]] = defaultdict(list)
    about_them = Entry.objects.filter(link=link, about__in=[entry.seq for entry in orders])
    for entry in about_them.order_by("seq"):
        later[entry.about].append(entry)
    return [History(entry, later[entry.seq]) for entry in orders]


def history_of(link: Link, issued: Entry) -> History:
    return histories(link, [issued])[0]


def confirmations_of(link: Link, issued: Entry) -> list[Entry]:
    """The messages that told the neighbour of this order's delivery, however they were sent."""
    messages = Entry.objects.filter(
        link=link, train=issued.train, seq__gt=issued.seq, sender=issued.sender
    ).order_by("seq")
    number = str(order_in(issued)["order"])
    found = []
    for entry in messages.filter(kind__in=[Kind.MESSAGE, Note.ORDER_ISSUED]).iterator():
        if entry.kind == Note.ORDER_ISSUED:
            if str(order_in(entry)["order"]) == number:
                break  # the same sheet of a later block
        elif entry.act == Act.ORDER_DELIVERED and entry.message["fields"]["order"] == number:
            found.append(entry)
    return found


def local(link: Link, moment: datetime | str) -> datetime:
    instant = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
    return instant.astimezone(link.tzinfo)
