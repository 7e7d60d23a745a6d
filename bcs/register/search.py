"""Finding entries of every kind, the newest first."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register import words
from bcs.register.periods import DAY, midnight
from bcs.register.reading import in_order_of_time
from bcs.register.steps import RECEIPTS, reports_emergency

RESULTS = 25
# Words are compared here, as neither database folds accents without an extension. One request
# looks at this many entries at most, and says where the next should go on.
LOOKED_AT = 5000

_ACCENTS = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    """Case and accents away, so that "oriszentpeter" finds "Őriszentpéter" on any keyboard."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold())).replace("đ", "d")


@dataclass(frozen=True)
class Query:
    train: str = ""  # digits
    number: str = ""
    words: str = ""
    operator: str = ""
    first: date | None = None
    last: date | None = None
    receipts: bool = False

    @cached_property
    def _terms(self) -> list[str]:
        return fold(self.words).split()

    def matches(self, link: Link, entry: Entry) -> bool:
        if self.number and entry.number != self.number:
            return False
        if self.operator:
            names = fold(f"{entry.operator} {entry.username} {entry.signed_by}")
            if not all(name in names for name in fold(self.operator).split()):
                return False
        text = fold(" ".join(_texts(link, entry))) if self._terms else ""
        return all(term in text for term in self._terms)


@dataclass(frozen=True)
class Results:
    entries: list[Entry]
    reached: Entry | None  # where to go on, if the journal has not been searched to its start

    @property
    def is_full(self) -> bool:
        return len(self.entries) == RESULTS


def search(link: Link, query: Query, before: Entry | None = None) -> Results:
    found = []
    for count, entry in enumerate(_candidates(link, query, before), 1):
        if query.matches(link, entry):
            found.append(entry)
        if len(found) == RESULTS or count == LOOKED_AT:
            return Results(found, entry)
    return Results(found, None)


def _candidates(link: Link, query: Query, before: Entry | None) -> Iterator[Entry]:
    entries = Entry.objects.filter(link=link)
    if query.first:
        entries = entries.filter(happened_at__gte=midnight(query.first, link.tzinfo))
    end = midnight(query.last + DAY, link.tzinfo) if query.last else None
    if query.train:  # receipts name no train
        entries = entries.filter(happened_at__lt=end) if end else entries
        return _newest_first(entries.filter(train=query.train), before)
    if not query.receipts:
        entries = entries.exclude(kind__in=RECEIPTS)
    if end and (before is None or before.happened_at >= end):
        before = Entry(happened_at=end, seq=0)
    return in_order_of_time(entries, before, backwards=True)


def _newest_first(entries: QuerySet[Entry], before: Entry | None) -> Iterator[Entry]:
    """By seq, which is the order of a train's index."""
    while True:
        rest = entries.filter(seq__lt=before.seq) if before else entries
        page = list(rest.order_by("-seq")[:RESULTS])
        yield from page
        if len(page) < RESULTS:
            return
        before = page[-1]


def _texts(link: Link, entry: Entry) -> Iterator[str]:
    yield from words.texts_of(entry).values()
    if entry.kind == Kind.MESSAGE:
        yield entry.reason_for_insisting
        yield _("emergency") if reports_emergency(entry) else ""
    else:
        yield words.sentence(link, entry)
