"""What drivers have to be told: the neighbour's open requests, slow orders and failures."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.journal.as_json import MessageJson
from bcs.journal.models import Entry
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.orders.history import order_in
from bcs.orders.kinds import Book
from bcs.orders.payloads import TextMeaning
from bcs.rules import Act
from bcs.rules.state import Item
from bcs.rules.values import difference, same

# The variants of the order texts that pass on a slow order.
SLOW_LINE, SLOW_STATION = "slow-line", "slow-station"
# The variant of the text that is proposed for each kind of failure.
_FAILURES: Mapping[str, str] = {
    Act.CROSSING_FAILED: "crossing-failed",
    Act.SIGNAL_FAILED: "signal-failed",
}


@dataclass(frozen=True)
class Need:
    source: Item
    message: MessageJson  # the entry that began it
    variant: str
    values: Mapping[str, str]
    text: Phonogram | None  # the order text that says it, if the catalogue has one

    @property
    def is_request(self) -> bool:
        return self.source.act == Act.ORDER_REQUESTED

    @property
    def is_failure(self) -> bool:
        """Several texts may fit one, so the operator chooses."""
        return self.source.act in _FAILURES

    def concerns(self, train: str) -> bool:
        return not self.is_request or self.source.concerns(train)

    def is_met_by(self, items: Iterable[TextMeaning]) -> bool:
        """Whether one of an order's texts says this, with the very values that were sent."""
        if self.is_failure:
            return any(self._is_named_in(item["fields"]) for item in items)
        return any(
            item["variant"] == self.variant and not difference(self.values, item["fields"])
            for item in items
        )

    def _is_named_in(self, fields: Mapping[str, str]) -> bool:
        """A position may stand in free text. A signal's letter could be any word there."""
        if self.source.act == Act.SIGNAL_FAILED:
            return same("signal", self.values["signal"], fields.get("signal", ""))
        position = rf"(?<![\w.]){re.escape(self.values['km'])}(?!\w)"
        return any(re.search(position, value) for value in fields.values())

    def is_answered_by(self, link: Link, issued: Entry) -> bool:
        order = order_in(issued)
        # Train numbers come back every day, and yesterday's order answers nothing asked today.
        runs_on = date.fromisoformat(order["date"])
        asked_on = self.source.since.astimezone(link.tzinfo).date()
        return (
            self.is_request
            and self.concerns(order["train"])
            and (self.source.seq < issued.seq or asked_on <= runs_on)
            and self.is_met_by(order["items"])
        )


def needs_of(link: Link, station: str, catalogue: Catalogue) -> list[Need]:
    """The requests first."""
    state = head_of(link).read_state()
    sources = [each for each in state.orders_requested if each.station != station]
    sources += state.slow_orders
    sources += (it for it in (*state.failed_crossings, *state.faults) if it.act in _FAILURES)
    entries = Entry.objects.filter(link=link, seq__in=[each.seq for each in sources])
    messages = {entry.seq: entry.to_message_json(link) for entry in entries}
    texts = catalogue.in_use(link.rulebook_id, Book.ORDERS)
    return [_need(link, each, messages[each.seq], texts) for each in sources]


def _need(link: Link, source: Item, message: MessageJson, texts: Sequence[Phonogram]) -> Need:
    variant = source.variant
    if source.act in _FAILURES:
        variant = _FAILURES[source.act]
    elif source.act != Act.ORDER_REQUESTED:
        variant = SLOW_STATION if "track" in source.values else SLOW_LINE
    values = dict(source.values)
    if variant == SLOW_STATION:
        values.setdefault("station", link.station(source.station).name)
    text = next((each for each in texts if variant and each.variant == variant), None)
    return Need(source, message, variant, values, text)
