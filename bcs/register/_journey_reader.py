"""Reading the journeys that touch a period, however far they reach."""

from collections.abc import Iterator

from bcs.journal._past import Past
from bcs.journal.models import Entry, Kind
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.register._journey import Journey
from bcs.register._journey_builder import JourneyBuilder
from bcs.register.periods import Period
from bcs.rules.subjects import SAME_RUN

_PAGE = 200
_LOOKS_BACK = (1, 4, 16)  # times `SAME_RUN`, while a train's beginning is missing


def has_places(past: Past) -> bool:
    return any(link.line.places for link in past.links)


def journeys_near(link: Link, past: Past, period: Period) -> list[Journey]:
    """All that have a step in the period or span it, and some that do not."""
    if not has_places(past):
        return []
    state = head_of(link).read_state()
    still_open = (*state.requests, *state.permissions, *state.authorities, *state.stays)
    start = min([period.start, *(each.since for each in still_open)])
    for factor in _LOOKS_BACK:
        builder = _replayed(link, past, Period(start - SAME_RUN * factor, period.end))
        cut_off = builder.last_without_beginning
        if cut_off is None or not _is_needed(builder, period, cut_off >= period.start):
            break
    return builder.journeys


def _is_needed(builder: JourneyBuilder, period: Period, is_recent: bool) -> bool:
    cut = (it for it in builder.journeys if it.steps[0].sent_at == builder.last_without_beginning)
    return is_recent or any(it.end is None or it.end.sent_at >= period.start for it in cut)


def journey_with(link: Link, past: Past, entry: Entry) -> Journey | None:
    found = journeys_near(link, past, Period(entry.happened_at, entry.happened_at))
    return next((it for it in found if any(step.seq == entry.seq for step in it.steps)), None)


def _replayed(link: Link, past: Past, period: Period) -> JourneyBuilder:
    """On past the period, until the trains that were under way in it are in."""
    builder = JourneyBuilder()
    entries = Entry.objects.filter(link=link, happened_at__range=(period.start, period.end))
    # Not by Min and Max: asked for those, a database may walk the whole journal by seq.
    seqs = list(entries.values_list("seq", flat=True))
    if not seqs:
        return builder
    last, awaited = max(seqs), None
    for entry in _from(link, min(seqs)):
        if entry.seq > last:
            awaited = list(builder.under_way.values()) if awaited is None else awaited
            if entry.happened_at > period.end + SAME_RUN and all(it.end for it in awaited):
                break
        builder.add(entry, past.link_at(entry.seq))
    return builder


def _from(link: Link, seq: int) -> Iterator[Entry]:
    entries = Entry.objects.filter(link=link).exclude(kind=Kind.DELIVERY).order_by("seq")
    while page := list(entries.filter(seq__gte=seq)[:_PAGE]):
        yield from page
        seq = page[-1].seq + 1
