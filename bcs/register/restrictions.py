"""Closures, slow orders, dangers and corrections, by replaying the few entries that concern them.

A closure may have begun any time before the day that is shown. So each process replays a link's
lasting entries once, found by their own index, and from then on only the new ones.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from django.db.models import QuerySet
from django.utils import timezone

from bcs.journal._past import Past
from bcs.journal.lookups import IS_LASTING
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import ProposalAnswerData
from bcs.journal.reading import PAGE
from bcs.journal.replaying import advance
from bcs.network.models import Link
from bcs.register.periods import Days, Period
from bcs.register.steps import MarkedBySteps, Step
from bcs.rules import ACTS, Act, State
from bcs.rules.values import moment_named

Key = tuple[int, bool]  # the seq that began a restriction, and whether it is a closure


@dataclass(frozen=True, slots=True)
class Restriction(MarkedBySteps):
    is_closure: bool  # or else a danger or a slow order
    begun: Step
    since: datetime
    ended: Step | None = None
    until: datetime | None = None
    owners: tuple[str, ...] = ()  # the stations that must each end it
    half_ended: Step | None = None  # by the first of two owners

    @property
    def is_danger(self) -> bool:
        return self.begun.is_emergency

    @property
    def is_slow_order(self) -> bool:
        return not (self.is_closure or self.is_danger)

    @property
    def holds_section(self) -> bool:
        return self.is_closure or (self.is_danger and ACTS[Act(self.begun.act)].stops_all)

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(filter(None, (self.begun, self.half_ended, self.ended)))

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        """From when it was announced or began, to when it ended or was reported to have."""
        times = [self.since, self.until or now, *(step.sent_at for step in self.steps)]
        # Its end, or the present, comes first only if the clock has stepped back.
        return min(self.since, self.begun.sent_at, self.ended.sent_at if self.ended else now), max(
            times
        )


@dataclass(frozen=True, slots=True)
class Correction:
    """Both desks agreed that the section was free, or held only `train` from `origin`."""

    step: Step
    train: str
    origin: str


@dataclass(frozen=True)
class History:
    seq: int = 0
    hash: str = ""
    state: State = field(default_factory=State)
    in_force: Mapping[Key, Restriction] = field(default_factory=dict)
    # On the shelf of each fortnight that it touches, so that a day looks at few of them.
    ended: Mapping[int, tuple[Restriction, ...]] = field(default_factory=dict)
    corrections: tuple[Correction, ...] = ()

    def within(self, period: Period, now: datetime) -> list[Restriction]:
        shelves = (self.ended.get(shelf, ()) for shelf in _shelves(period.start, period.end))
        near = {(each.begun.seq, each.is_closure): each for shelf in shelves for each in shelf}
        near |= self.in_force
        return [near[key] for key in sorted(near) if period.overlaps(*near[key].span(now))]


_histories: dict[int, History] = {}


def history_of(link: Link) -> History:
    history = _histories.get(link.pk, History())
    last = Entry.objects.filter(link=link, seq=history.seq, hash=history.hash)
    if history.seq and not last.exists():  # the journal has been restored from a backup
        history = History()
    while page := list(lasting_entries(link, after=history.seq)):
        history = _extended(history, link, page)
    _histories[link.pk] = history
    return history


def restrictions_in(link: Link, days: Days, table: str) -> list[Restriction]:
    """`table` is "closures" or "slow-orders"."""
    within = history_of(link).within(days.period, timezone.now())
    return [
        each for each in within if (each.is_closure if table == "closures" else each.is_slow_order)
    ]


def lasting_entries(link: Link, after: int) -> QuerySet[Entry]:
    return Entry.objects.filter(IS_LASTING, link=link, seq__gt=after).order_by("seq")[:PAGE]


def _extended(history: History, link: Link, entries: list[Entry]) -> History:
    """A new history: other threads may be reading the old one."""
    state, corrections = history.state, list(history.corrections)
    in_force, ended = dict(history.in_force), dict(history.ended)
    past = Past.of(link)
    for entry in entries:
        step, before = Step.of(entry, past.link_at(entry.seq).tzinfo), state
        state = advance(before, entry)
        old, new = _owners(before), _owners(state)
        for key in old.keys() - new.keys():
            over = _ended(in_force.pop(key), step)
            for shelf in _shelves(*over.span(step.when)):
                ended[shelf] = (*ended.get(shelf, ()), over)
        for key, owners in new.items():
            if key not in old:
                in_force[key] = _begun(step, owners, is_closure=key[1])
            elif len(owners) > len(old[key]):  # a danger that was recorded only later
                in_force[key] = replace(in_force[key], owners=owners, half_ended=None)
            elif owners != old[key]:
                in_force[key] = replace(in_force[key], half_ended=step)
        is_answer = entry.kind == Kind.PROPOSAL_ANSWER
        if is_answer and entry.payload(ProposalAnswerData)["confirmed"] and before.correction:
            corrections.append(Correction(step, before.correction.train, before.correction.origin))
    return History(entries[-1].seq, entries[-1].hash, state, in_force, ended, tuple(corrections))


def _owners(state: State) -> dict[Key, tuple[str, ...]]:
    """A closure that each station must end is two items of one seq."""
    owners: dict[Key, tuple[str, ...]] = {}
    for is_closure, items in ((True, state.closures), (False, state.slow_orders + state.dangers)):
        for item in items:
            owners[item.seq, is_closure] = (*owners.get((item.seq, is_closure), ()), item.station)
    return owners


def _begun(step: Step, owners: tuple[str, ...], *, is_closure: bool) -> Restriction:
    since = step.when
    if is_closure:  # it holds trains back at once, even if it names a later time
        since = min(moment_named(step.values) or step.sent_at, step.sent_at)
    return Restriction(is_closure, step, since, owners=owners)


def _ended(was: Restriction, step: Step) -> Restriction:
    if step.sent_at < was.begun.sent_at and not step.is_recorded:  # the clock has stepped back
        return replace(was, ended=step, until=step.when)
    if was.is_slow_order and max(step.sent_at, step.when) < was.since:  # it never began
        return replace(was, ended=step, until=step.when)
    half = was.half_ended.when if was.half_ended else was.since
    return replace(was, ended=step, until=max(step.when, was.since, half))


def _shelves(since: datetime, until: datetime) -> range:
    first, last = (moment.astimezone(UTC).toordinal() // 14 for moment in (since, until))
    return range(first, last + 1)
