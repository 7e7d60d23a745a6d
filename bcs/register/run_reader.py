"""Reading the rest of the runs that a few entries belong to, however far they reach."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from zoneinfo import ZoneInfo

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.register.restrictions import Correction
from bcs.register.run import RUN_ACTS, Run
from bcs.register.run_builder import chain
from bcs.register.steps import Step
from bcs.rules import Mover, Role, acts_where
from bcs.rules._places.naming import WITH_PLACE
from bcs.rules.events import PUTS_ON_LINE
from bcs.rules.subjects import SAME_RUN

_FINDING = acts_where(lambda spec: spec.role is Role.FINDS)
_PAGE = 12  # of one train's entries; the wanted one is among the first few


def whole_runs(link: Link, seeds: Iterable[Entry], corrections: Sequence[Correction]) -> list[Run]:
    return _Gatherer(link, seeds, corrections).runs()


def is_step(entry: Entry) -> bool:
    """Of a run. On a link with a passing place, a train's steps are a journey's instead."""
    is_step = entry.act in RUN_ACTS or PUTS_ON_LINE in entry.marks
    if is_step and WITH_PLACE in entry.marks:
        return Step.of(entry, ZoneInfo("UTC")).mover is not Mover.TRAIN
    return is_step


class _Gatherer:
    """Follows `about` both ways, and a train's index for the reports that answer nothing."""

    def __init__(
        self, link: Link, seeds: Iterable[Entry], corrections: Sequence[Correction]
    ) -> None:
        self.link, self.corrections = link, corrections
        self.entries = Entry.objects.filter(link=link)
        self.known = {entry.seq: entry for entry in seeds if is_step(entry)}
        self.seeds = set(self.known)
        self.asked_for: set[int] = set()
        self.traced: set[int] = set()
        self.followed: set[int] = set()

    def runs(self) -> list[Run]:
        while True:
            if self._learn(self._parents()) or self._learn(self._before_reports()):
                continue
            bearing = _bearing_on(self.corrections, {*self.known, *self.asked_for})
            runs = chain(self.known.values(), bearing, self.link.tzinfo)
            if not self._learn(self._sequels(runs)):
                return runs

    def _learn(self, entries: Iterable[Entry]) -> bool:
        new = {each.seq: each for each in entries if each.seq not in self.known and is_step(each)}
        self.known |= new
        return bool(new)

    def _parents(self) -> Iterable[Entry]:
        seqs = {entry.about for entry in self.known.values() if entry.about}
        seqs -= {*self.known, *self.asked_for}
        self.asked_for |= seqs
        return self.entries.filter(seq__in=seqs)

    def _before_reports(self) -> Iterator[Entry]:
        """What decides which run a report of a train on the line belongs to."""
        for seq, entry in self.known.items():
            if entry.act not in _FINDING or seq in self.traced:
                continue
            self.traced.add(seq)
            report = self._step(entry)
            if not report.finds_by_train:
                continue
            for earlier, step in self._of_train(entry.train, seq, backwards=True):
                yield earlier
                if step.role is Role.ALLOWS or step.puts_on_line:
                    break
            if report.puts_on_line:
                yield from self._last_clearing(entry)
            elif index := bisect_left(self.corrections, seq, key=lambda each: each.step.seq):
                correction = self.corrections[index - 1]
                if train_digits(correction.train) == entry.train:
                    self.asked_for.add(correction.step.seq)

    def _last_clearing(self, report: Entry) -> list[Entry]:
        hours = (report.happened_at - SAME_RUN, report.happened_at)
        recent = self.entries.filter(kind=Kind.MESSAGE, happened_at__range=hours)
        found = (it for it in recent if it.seq < report.seq and self._step(it).clears_a_train)
        return sorted(found, key=lambda entry: entry.seq)[-1:]

    def _sequels(self, runs: list[Run]) -> Iterator[Entry]:
        # Only the train that came in last can be put back on the line.
        last = max((s.seq for run in runs for s in run.steps if s.clears_a_train), default=0)
        tips: set[int] = set()
        for run in runs:
            seqs = {step.seq for step in run.steps}
            # A run that a correction or a revocation seems to end may have gone on after all.
            is_settled = run.is_finished and not (run.ended_by_correction or run.is_taken_back)
            if (is_settled and seqs <= self.seeds and last not in seqs) or seqs <= self.followed:
                continue
            tips |= seqs - self.followed
            if run.train and (run.grant or run.on_line_since):
                yield from self._reports_on(run)
        self.followed |= tips
        yield from self.entries.filter(about__in=tips)

    def _reports_on(self, run: Run) -> Iterator[Entry]:
        for entry, step in self._of_train(train_digits(run.train), run.steps[0].seq):
            if step.role is Role.ALLOWS and step.seq > run.steps[-1].seq:
                return
            if step.finds_by_train:
                yield entry

    def _of_train(
        self, train: str, seq: int, *, backwards: bool = False
    ) -> Iterator[tuple[Entry, Step]]:
        """The steps of trains of this number, onward from `seq` for as long as they are read."""
        entries = self.entries.filter(train=train).order_by("-seq" if backwards else "seq")
        while True:
            page = list(entries.filter(**{"seq__lt" if backwards else "seq__gt": seq})[:_PAGE])
            steps = ((entry, self._step(entry)) for entry in page)
            yield from ((entry, step) for entry, step in steps if step.mover is Mover.TRAIN)
            if len(page) < _PAGE:
                return
            seq = page[-1].seq

    def _step(self, entry: Entry) -> Step:
        return Step.of(entry, self.link.tzinfo)


def _bearing_on(corrections: Sequence[Correction], seqs: Collection[int]) -> Iterator[Correction]:
    """Those among these entries, and on to the first that leaves no train on the line."""
    first, last = min(seqs, default=0), max(seqs, default=0)
    start = bisect_left(corrections, first, key=lambda each: each.step.seq)
    for correction in corrections[start:]:
        yield correction
        if correction.step.seq > last and not correction.train:
            return
