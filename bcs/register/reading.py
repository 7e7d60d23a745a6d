"""Reading a period out of a journal. Every query is a short range of one index."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import QuerySet

from bcs.journal._past import Past
from bcs.journal.models import Entry, Kind
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.register._eras import Eras
from bcs.register._journey_reader import journey_with, journeys_near
from bcs.register._minutes import placed_within_minutes
from bcs.register._then import link_heading
from bcs.register.periods import Period
from bcs.register.restrictions import Restriction, history_of
from bcs.register.run import Run
from bcs.register.run_reader import is_step, whole_runs
from bcs.register.steps import RECEIPTS
from bcs.rules import State

# Entries read on either side of a period, for runs that cross it without a message inside it,
# and for reports that name a time inside it.
MARGIN = 60
PAGE = 250


@dataclass(frozen=True)
class Traffic:
    """What went on in a period."""

    link: Link  # as it was when the period began
    period: Period
    now: datetime
    runs: list[Run]
    restrictions: list[Restriction]
    others: list[Entry]  # whatever those do not show in full, but no receipts
    past: Past | None = None
    eras: Eras = field(default_factory=Eras)

    def link_at(self, seq: int) -> Link:
        return self.past.link_at(seq) if self.past else self.link


def read_traffic(link: Link, period: Period, now: datetime) -> Traffic:
    # The head comes first: a run that ends meanwhile then has its ending among the entries.
    open_seqs = _open_seqs(head_of(link).read_state())
    history, past = history_of(link), Past.of(link)
    link = link_heading(past, period)
    nearby = list(_around(link, period).exclude(kind__in=RECEIPTS))
    distant = Entry.objects.filter(link=link, seq__in=open_seqs - {each.seq for each in nearby})
    runs = whole_runs(link, [*nearby, *distant], history.corrections)
    for run in runs:
        # The state holds what is revoked until its holder has acknowledged that.
        may_be_open = not run.is_finished or run.is_revoked
        run.is_open = may_be_open and any(step.seq in open_seqs for step in run.steps)
    runs += journeys_near(link, past, period)
    restrictions = history.within(period, now)
    shown = {seq for run in runs for seq in run.shown}
    shown |= {step.seq for restriction in restrictions for step in restriction.steps}
    return Traffic(
        link,
        period,
        now,
        [run for run in runs if period.overlaps(*run.span(now))],
        restrictions,
        [
            entry
            for entry in nearby
            if entry.happened_at in period
            and (entry.kind != Kind.MESSAGE or entry.seq not in shown)
        ],
        past,
        Eras.of(link),
    )


def run_of(link: Link, entry: Entry) -> Run | None:
    if not is_step(entry):
        return (
            journey_with(link, Past.of(link), entry) if link.line.places and entry.train else None
        )
    nearby = _around(link, Period(entry.happened_at, entry.happened_at)).filter(kind=Kind.MESSAGE)
    runs = whole_runs(link, [entry, *nearby], history_of(link).corrections)
    return next((run for run in runs if any(step.seq == entry.seq for step in run.steps)), None)


def in_order_of_time(
    entries: QuerySet[Entry], after: Entry | None = None, *, backwards: bool = False
) -> Iterator[Entry]:
    """Page by page, so that memory stays flat and no long read holds up a writer."""
    order = ("-happened_at", "-seq") if backwards else ("happened_at", "seq")
    onward, passed = ("lte", "gte") if backwards else ("gte", "lte")
    while True:
        rest = entries
        if after:
            rest = rest.filter(**{f"happened_at__{onward}": after.happened_at})
            rest = rest.exclude(happened_at=after.happened_at, **{f"seq__{passed}": after.seq})
        page = list(rest.order_by(*order)[:PAGE])
        yield from page
        if len(page) < PAGE:
            return
        after = page[-1]


def entries_in(link: Link, period: Period) -> Iterator[Entry]:
    """Oldest first."""
    eras = Eras.of(link)
    for era, part in eras.within(period):
        entries = Entry.objects.filter(link=link, happened_at__lt=part.end)
        # Given as the cursor: with two lower bounds, SQLite may seek by the wrong one.
        found = in_order_of_time(entries, Entry(happened_at=part.start, seq=0))
        own = (each for each in found if eras.era(each.seq, each.happened_at) == era)
        yield from placed_within_minutes(own, lambda entry: entry.happened_at)


def _around(link: Link, period: Period) -> QuerySet[Entry]:
    entries = Entry.objects.filter(link=link)
    times = entries.values_list("happened_at", flat=True)
    earlier = times.filter(happened_at__lt=period.start).order_by("-happened_at")[:MARGIN]
    later = times.filter(happened_at__gte=period.end).order_by("happened_at")[:MARGIN]
    reach = min(earlier, default=period.start), max(later, default=period.end)
    return entries.filter(happened_at__range=reach)


def _open_seqs(state: State) -> set[int]:
    runs = (*state.requests, *state.shunting_requests, *state.permissions, *state.movements)
    return {item.seq for item in (*runs, *state.shunting)}
