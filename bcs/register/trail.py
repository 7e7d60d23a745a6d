"""Everything that the journal knows of one entry."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from bcs.core.errors import not_found
from bcs.journal._past import Past
from bcs.journal.chain import hash_of
from bcs.journal.explaining import explain
from bcs.journal.models import Entry, Kind
from bcs.journal.replaying import acknowledged_by, awaits_acknowledgement
from bcs.network.models import Link
from bcs.register.periods import Period
from bcs.register.reading import run_of
from bcs.register.restrictions import Restriction, history_of
from bcs.register.rows import Row, run_row
from bcs.register.steps import RECEIPTS, reports_emergency


@dataclass(frozen=True)
class Trail:
    entry: Entry
    previous: Entry | None
    has_next: bool
    is_intact: bool
    subject: list[Entry]  # none or one, as is `run`
    has_receipts: bool
    delivery: Entry | None
    acknowledgement: Entry | None
    replies: list[Entry]
    conflict: str
    run: list[Row]
    danger: Restriction | None = None  # the one that it began


def trail_of(link: Link, seq: int) -> Trail:
    entries = Entry.objects.filter(link=link)
    near = {each.seq: each for each in entries.filter(seq__range=(seq - 1, seq + 1))}
    if seq not in near:
        raise not_found()
    entry, previous = near[seq], near.get(seq - 1)
    # Sorted here: asked for the order, a database may walk the whole journal by seq.
    answers = sorted(entries.filter(about=seq), key=lambda each: each.seq)
    past = Past.of(link)
    then = past.link_at(seq)
    run = run_of(then, entry)
    return Trail(
        entry=entry,
        previous=previous,
        has_next=seq + 1 in near,
        is_intact=entry.hash == hash_of(entry, link.slug, previous.hash if previous else ""),
        subject=list(entries.filter(seq=entry.about)) if entry.about else [],
        has_receipts=awaits_acknowledgement(entry),
        delivery=next((each for each in answers if each.kind == Kind.DELIVERY), None),
        acknowledgement=next((each for each in answers if acknowledged_by(each)), None),
        replies=[each for each in answers if each.kind not in RECEIPTS],
        conflict=explain(then, entry.conflict) if entry.conflict else "",
        run=[run_row(past.link_at(run.steps[0].seq), run)] if run else [],
        danger=_danger_of(link, entry) if reports_emergency(entry) else None,
    )


def _danger_of(link: Link, entry: Entry) -> Restriction | None:
    then = Period(entry.happened_at, entry.happened_at + timedelta(seconds=1))
    in_force = history_of(link).within(then, timezone.now())
    return next((each for each in in_force if each.begun.seq == entry.seq), None)
