"""Finding entries of every kind, the newest first."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from bcs.journal._past import Past
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register import words
from bcs.register._eras import ALWAYS, Eras
from bcs.register._minutes import placed_within_minutes
from bcs.register._then import days_then
from bcs.register.periods import Period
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
    found, past = [], Past.of(link)
    start = days_then(past, query.first, query.first).period.start if query.first else ALWAYS.start
    end = days_then(past, query.last, query.last).period.end if query.last else ALWAYS.end
    for count, entry in enumerate(_candidates(link, query, Period(start, end), before), 1):
        if query.matches(past.link_at(entry.seq), entry):
            found.append(entry)
        if len(found) == RESULTS or count == LOOKED_AT:
            return Results(_placed(found), entry)
    return Results(_placed(found), None)


def _placed(newest_first: list[Entry]) -> list[Entry]:
    return list(placed_within_minutes(newest_first[::-1], lambda entry: entry.happened_at))[::-1]


def _candidates(link: Link, query: Query, period: Period, before: Entry | None) -> Iterator[Entry]:
    entries = Entry.objects.filter(link=link)
    if query.train:  # receipts name no train
        entries = entries.filter(happened_at__gte=period.start) if query.first else entries
        entries = entries.filter(happened_at__lt=period.end) if query.last else entries
        yield from _newest_first(entries.filter(train=query.train), before)
        return
    if not query.receipts:
        entries = entries.exclude(kind__in=RECEIPTS)
    eras = Eras.of(link)
    reached = eras.era(before.seq, before.happened_at) if before else len(eras.steps)
    for era, part in reversed([each for each in eras.within(period) if each[0] <= reached]):
        goes_on = era == reached and before and before.happened_at < part.end
        cursor = before if goes_on else Entry(happened_at=part.end, seq=0)
        found = in_order_of_time(
            entries.filter(happened_at__gte=part.start), cursor, backwards=True
        )
        yield from (each for each in found if eras.era(each.seq, each.happened_at) == era)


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
