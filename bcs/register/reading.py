"""Reading a period out of a journal. Every query is a short range of one index."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from bcs.journal.models import Entry, Kind
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.register.periods import Period
from bcs.register.restrictions import Correction, Restriction, history_of
from bcs.register.runs import RUN_ACTS, Run, chain
from bcs.register.steps import RECEIPTS
from bcs.rules import State

# Entries read on either side of a period, for runs that cross it without a message inside it,
# and for reports that name a time inside it.
MARGIN = 60
PAGE = 250


@dataclass(frozen=True)
class Traffic:
    """What went on in a period."""

    link: Link
    period: Period
    now: datetime
    runs: list[Run]
    restrictions: list[Restriction]
    others: list[Entry]  # whatever is neither a step of those nor a receipt


def read_traffic(link: Link, period: Period, now: datetime) -> Traffic:
    # The head comes first: a run that ends meanwhile then has its ending among the entries.
    open_seqs = _open_seqs(State.from_json(head_of(link).state))
    history = history_of(link)
    nearby = list(_around(link, period).exclude(kind__in=RECEIPTS))
    seeds = [*nearby, *_numbered(link, open_seqs - {entry.seq for entry in nearby})]
    runs = _whole_runs(link, seeds, history.corrections)
    for run in runs:
        run.is_open = not run.is_finished and any(step.seq in open_seqs for step in run.steps)
    restrictions = history.within(period, now)
    shown = {step.seq for run in runs for step in run.steps}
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
    )


def run_of(link: Link, entry: Entry) -> Run | None:
    if not _is_step(entry):
        return None
    nearby = _around(link, Period(entry.happened_at, entry.happened_at)).filter(kind=Kind.MESSAGE)
    runs = _whole_runs(link, [entry, *nearby], history_of(link).corrections)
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
    entries = Entry.objects.filter(link=link, happened_at__lt=period.end)
    # Given as the cursor: with two lower bounds, SQLite may seek by the wrong one.
    return in_order_of_time(entries, Entry(happened_at=period.start, seq=0))


def _around(link: Link, period: Period) -> QuerySet[Entry]:
    entries = Entry.objects.filter(link=link)
    times = entries.values_list("happened_at", flat=True)
    earlier = times.filter(happened_at__lt=period.start).order_by("-happened_at")[:MARGIN]
    later = times.filter(happened_at__gte=period.end).order_by("happened_at")[:MARGIN]
    reach = min(earlier, default=period.start), max(later, default=period.end)
    return entries.filter(happened_at__range=reach)


def _whole_runs(link: Link, seeds: Iterable[Entry], corrections: Sequence[Correction]) -> list[Run]:
    """Follow `about` both ways until each run is whole, however far it reaches."""
    known = {entry.seq: entry for entry in seeds if _is_step(entry)}
    asked_for: set[int] = set()
    followed: set[int] = set()
    while True:
        parents = {entry.about for entry in known.values() if entry.about} - {*known, *asked_for}
        asked_for |= parents
        found = [entry for entry in _numbered(link, parents) if _is_step(entry)]
        if not found:
            runs = chain(
                known.values(), _bearing_on(corrections, {*known, *asked_for}), link.tzinfo
            )
            # A run that a correction seems to end may have an ending that is not yet known.
            loose = (run for run in runs if run.ended_by_correction or not run.is_finished)
            tips = {step.seq for run in loose for step in run.steps} - followed
            followed |= tips
            answers = Entry.objects.filter(link=link, about__in=tips)
            found = [entry for entry in answers if _is_step(entry) and entry.seq not in known]
            if not found:
                return runs
        known |= {entry.seq: entry for entry in found}


def _bearing_on(corrections: Sequence[Correction], seqs: Collection[int]) -> Iterator[Correction]:
    """Those among these entries, and on to the first that leaves no train on the line."""
    first, last = min(seqs, default=0), max(seqs, default=0)
    for correction in corrections[
        bisect_left(corrections, first, key=lambda each: each.step.seq) :
    ]:
        yield correction
        if correction.step.seq > last and not correction.train:
            return


def _open_seqs(state: State) -> set[int]:
    runs = (*state.requests, *state.shunting_requests, *state.permissions, *state.movements)
    return {item.seq for item in (*runs, *state.shunting)}


def _numbered(link: Link, seqs: Collection[int]) -> QuerySet[Entry]:
    return Entry.objects.filter(link=link, seq__in=seqs)


def _is_step(entry: Entry) -> bool:
    return entry.kind == Kind.MESSAGE and entry.data["act"] in RUN_ACTS
