"""The messages that bear on the day's plan, read from the journal."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from django.db.models import Q, QuerySet

from bcs.catalogue.finer_acts import act_of
from bcs.journal.lookups import SpeaksOfADate
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.rules import Act
from bcs.rules.acts import PLAN_NEWS

_LONGEST_NOTICE = timedelta(days=366)  # by which a dated announcement may come first
_READ = {
    *PLAN_NEWS,
    *(Act.BULLETIN, Act.DELAY, Act.RENUMBERED),
    *(Act.PRE_ADVICE, Act.EXPECTED_DEPARTURE, Act.DEPARTURE_TIME_VOID, Act.NOT_DEPARTING),
    *(Act.GRANT_TRIP, Act.DEPARTED, Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK),
    *(Act.STABLED, Act.CHECK_IN),
    *(Act.PLANNED_CLOSURE, Act.PLANNED_CLOSURE_ENDED),
    *(Act.UNPLANNED_CLOSURE, Act.UNPLANNED_CLOSURE_ENDED),
}


@dataclass(frozen=True, slots=True)
class Fact:
    seq: int
    at: datetime  # when it was said, which for a recorded message is before it was stored
    sender: str
    act: Act
    values: Mapping[str, str]
    about: int | None = None

    @property
    def order(self) -> tuple[datetime, int]:
        """A paper log gives whole minutes, so within a minute the journal's order counts."""
        return self.at.replace(second=0, microsecond=0), self.seq


def facts_in(entries: Iterable[Entry]) -> Iterator[Fact]:
    for entry in entries:
        if written := entry.act:
            key, values = entry.message["key"], entry.message["fields"]
            # An earlier release stored some of these as plain notices.
            act = Act(act_of({"key": key, "act": written, "fields": list(values)}))
            if act in _READ:
                at = entry.happened_at.astimezone(UTC)
                yield Fact(entry.seq, at, entry.sender, act, values, entry.about)


def read_facts(link: Link, start: datetime, end: datetime | None = None) -> list[Fact]:
    """What was said in that time, and what was announced before it for a date."""
    said = _messages(link).filter(happened_at__gte=start)
    if end:
        said = said.filter(happened_at__lt=end)
    dated = _messages(link).filter(Q(SpeaksOfADate()), at__gte=start - _LONGEST_NOTICE)
    earlier = (each for each in facts_in(dated) if each.at < start)
    return [*earlier, *facts_in(said)]


def _messages(link: Link) -> QuerySet[Entry]:
    columns = ("seq", "kind", "happened_at", "sender", "about", "data")
    return Entry.objects.filter(link=link, kind=Kind.MESSAGE).only(*columns)
