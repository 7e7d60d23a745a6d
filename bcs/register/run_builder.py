"""Chaining a journal's messages into runs. This reads no database."""

from collections import defaultdict
from collections.abc import Iterable
from zoneinfo import ZoneInfo

from bcs.journal.models import Entry
from bcs.phrasing import train_digits
from bcs.register.restrictions import Correction
from bcs.register.run import (
    ARRIVALS,
    DEPARTURES,
    GRANTS,
    REQUESTS,
    RUN_ACTS,
    SHUNTING,
    TAKEN_BACK,
    Run,
)
from bcs.register.steps import Step
from bcs.rules import GRANT_FOR, PAST_BORDER, Act, Mover
from bcs.rules.subjects import SAME_RUN
from bcs.rules.values import whole_minute

__all__ = ["ARRIVALS", "GRANTS", "REQUESTS", "RUN_ACTS", "SHUNTING", "TAKEN_BACK", "Run", "chain"]

_OPENING = REQUESTS | GRANTS | DEPARTURES

Name = tuple[Mover | None, str]  # what moves, and the digits of the train that its messages name


def chain(
    messages: Iterable[Entry], corrections: Iterable[Correction], zone: ZoneInfo
) -> list[Run]:
    """The runs that these messages belong to.

    A message belongs to the run that it answers, as numbers come back. Only where the rules
    themselves go by the number, as for a train in trouble, does this too.
    """
    builder = _Builder(zone)
    events: dict[int, Entry | Correction] = {each.step.seq: each for each in corrections}
    events |= {message.seq: message for message in messages}
    for _seq, event in sorted(events.items()):
        if isinstance(event, Correction):
            builder.correct(event)
        else:
            builder.add(event)
    return builder.runs


class _Builder:
    def __init__(self, zone: ZoneInfo) -> None:
        self.zone = zone
        self.runs: list[Run] = []
        self.by_seq: dict[int | None, Run] = {}
        self.by_name: dict[Name, list[Run]] = defaultdict(list)
        self.last_clearing = 0  # the seq that last took any train off the line

    def add(self, message: Entry) -> None:
        step = Step.of(message, self.zone)
        run = self._continued_by(message, step) or self._opened_by(message, step)
        if step.clears_a_train:
            self.last_clearing = step.seq
        if run is None:
            return
        run.is_past_border |= PAST_BORDER in step.marks
        self._append(run, step)
        if step.act in DEPARTURES or (step.act == Act.SET_BACK and not step.is_irregular):
            run.origin, run.is_origin_known = step.station, True
        if step.clears_a_train and run.is_finished:
            for request in self.by_name[Mover.ASSISTANT, message.train]:
                _lapse(request)

    def correct(self, correction: Correction) -> None:
        name = (Mover.TRAIN, train_digits(correction.train))
        kept = self._unfinished(correction.origin, name) if correction.train else None
        for run in self.runs:
            if run is not kept and not run.is_finished:
                run.ended_by_correction = correction.step
                run.steps.append(correction.step)
        if correction.train:
            kept = kept or self._open(Run(correction.train, correction.origin))
            kept.is_origin_known = True
            self._append(kept, correction.step)

    def _continued_by(self, message: Entry, step: Step) -> Run | None:
        if step.act in REQUESTS or step.act == Act.RUNNING_SIGNAL:
            return None
        name = (step.mover, "" if step.act in SHUNTING else message.train)
        if step.finds_by_train:
            return self._found_by(step, name)
        if run := self.by_seq.get(message.about):
            # The sentences that take back a train's request or permission serve an assistant too.
            helper = (Mover.ASSISTANT, name[1]) if step.act in TAKEN_BACK else name
            if _name(run) in (name, helper) and _may_go_on(run, step):
                return run
        if step.act in DEPARTURES:  # without a permission, or reported a second time
            run = self._unfinished(message.sender, name)
            return run if run and run.is_origin_known and not run.arrival else None
        if step.act in ARRIVALS and step.is_irregular:
            return self._unfinished(message.receiver, name)
        return None

    def _found_by(self, report: Step, name: Name) -> Run | None:
        """In the rules' order: on the line, about to leave, or just taken off it."""
        runs = [run for run in reversed(self.by_name[name]) if _had_begun(run, report)]
        unfinished = [run for run in runs if not run.is_finished]
        out = [run for run in unfinished if run.on_line_since]
        if not report.puts_on_line:
            return next((run for run in out if not run.ending), None)
        # Records can leave several permissions: each station's latest stands, the oldest first.
        held = {run.origin: run for run in reversed(unfinished) if not run.on_line_since}
        candidates = [
            *(run for run in out if run.ending),  # only its banker was thought to be out
            *sorted(held.values(), key=lambda run: run.grant.seq if run.grant else 0),
            *(run for run in runs if self._has_just_ended(run, report)),
        ]
        return next(iter(candidates), None)

    def _has_just_ended(self, run: Run, report: Step) -> bool:
        """After another train has come through, or a day later, the number is a new run's."""
        if run.ended_by_correction or not (ending := run.ending):
            return False
        last = max((step.seq for step in run.steps if step.clears_a_train), default=ending.seq)
        return last >= self.last_clearing and report.sent_at - ending.sent_at < SAME_RUN

    def _opened_by(self, message: Entry, step: Step) -> Run | None:
        train = "" if step.act in SHUNTING else step.values.get("train", "")
        if step.puts_on_line:
            # Only who waits for a train says thereby where it comes from.
            is_known = step.act == Act.NOT_ARRIVED
            return self._open(Run(train, message.receiver, is_origin_known=is_known))
        if step.act not in _OPENING:
            return None
        origin = message.receiver if step.act in GRANT_FOR.values() else message.sender
        if step.mover is not Mover.ASSISTANT:
            return self._open(Run(train, origin))
        if earlier := self._unfinished(origin, (Mover.ASSISTANT, message.train)):
            _lapse(earlier)
        return self._open(Run("", origin, assists=train))

    def _unfinished(self, origin: str, name: Name) -> Run | None:
        """The one on the line, or else the latest."""
        runs = [run for run in reversed(self.by_name[name]) if run.origin == origin]
        out = (run for run in runs if run.on_line_since and not run.ending)
        return next((run for run in (*out, *runs[:1]) if not run.is_finished), None)

    def _open(self, run: Run) -> Run:
        self.by_name[_name(run)].append(run)
        self.runs.append(run)
        return run

    def _append(self, run: Run, step: Step) -> None:
        run.steps.append(step)
        self.by_seq[step.seq] = run


def _name(run: Run) -> Name:
    return run.mover, train_digits(run.train or run.assists)


def _had_begun(run: Run, report: Step) -> bool:
    """A record may tell of an earlier train of that number."""
    begun = run.grant or run.on_line_since
    if begun is None:
        return False
    return not report.is_recorded or report.sent_at >= whole_minute(begun.sent_at)


def _may_go_on(run: Run, step: Step) -> bool:
    """An irregular grant or departure may answer an old message, and yet begin something new."""
    if not step.is_irregular or step.act not in _OPENING:
        return True
    if step.act in DEPARTURES and run.is_taken_back:
        return True
    return run.ending is None


def _lapse(request: Run) -> None:
    if not (request.grant or request.on_line_since or request.is_finished):
        request.has_lapsed = True
