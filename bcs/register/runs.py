"""Chaining a journal's messages into runs. This reads no database."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from zoneinfo import ZoneInfo

from bcs.journal.models import Entry
from bcs.phrasing import train_digits
from bcs.register.restrictions import Correction
from bcs.register.steps import Step
from bcs.rules import Act
from bcs.rules.acts import GRANT_FOR
from bcs.rules.events import PAST_BORDER

REQUESTS = frozenset(GRANT_FOR)
GRANTS = frozenset({*GRANT_FOR.values(), Act.RUNNING_SIGNAL})
ARRIVALS = frozenset({Act.ARRIVED, Act.BLOCK_CLEAR, Act.SHUNTING_ENDED})
TAKEN_BACK = frozenset(
    {Act.WITHDRAW, Act.WITHDRAW_SHUNTING, Act.REVOKE, Act.RUNNING_SIGNAL_CANCELLED}
)
SHUNTING = frozenset(
    {
        Act.REQUEST_SHUNTING,
        Act.GRANT_SHUNTING,
        Act.WAIT_SHUNTING,
        Act.WITHDRAW_SHUNTING,
        Act.SHUNTING_ENDED,
    }
)
_OPENING = REQUESTS | GRANTS | {Act.DEPARTED}
_FOLLOWING = frozenset(
    {
        Act.WAIT,
        Act.EXPECTED_DEPARTURE,
        Act.NOT_ARRIVED,
        Act.SET_BACK,
        Act.BANKER_RETURNED,
        Act.READ_BACK,
    }
)
RUN_ACTS = _OPENING | _FOLLOWING | ARRIVALS | TAKEN_BACK | SHUNTING


@dataclass(eq=False)
class Run:
    """One train's, trip's or shunting move's way through the section."""

    train: str  # empty for shunting
    origin: str
    steps: list[Step] = field(default_factory=list)
    is_past_border: bool = False
    ended_by_correction: Step | None = None
    is_open: bool = False  # the link's present state still holds it

    def step(self, acts: Collection[str]) -> Step | None:
        return next((step for step in self.steps if step.act in acts), None)

    def _effective(self, acts: Collection[str]) -> Step | None:
        """The rules let no irregular entry free the section, so none ends a run."""
        return next((s for s in self.steps if s.act in acts and not s.is_irregular), None)

    def value(self, name: str) -> str:
        return next((step.values[name] for step in self.steps if name in step.values), "")

    @property
    def request(self) -> Step | None:
        return self.step(REQUESTS)

    @property
    def grant(self) -> Step | None:
        return self.step(GRANTS)

    @property
    def departure(self) -> Step | None:
        return self.step({Act.DEPARTED})

    @property
    def arrival(self) -> Step | None:
        return self._effective(ARRIVALS)

    @property
    def is_trip(self) -> bool:
        return self.step({Act.REQUEST_TRIP, Act.GRANT_TRIP}) is not None

    @property
    def has_banker(self) -> bool:
        return self.step({Act.REQUEST_BANKER, Act.GRANT_BANKER}) is not None

    @property
    def on_line_since(self) -> Step | None:
        """Without a departure, a correction may still have found the train on the line."""
        if not self.train:
            return self.grant
        found = (step for step in self.steps if step.act not in RUN_ACTS)
        return self.departure or next((s for s in found if s is not self.ended_by_correction), None)

    @property
    def ending(self) -> Step | None:
        # A train may leave although its permission has just been revoked.
        acts = {*ARRIVALS, Act.SET_BACK} if self.on_line_since else TAKEN_BACK
        return self._effective(acts) or self.ended_by_correction

    @property
    def is_finished(self) -> bool:
        if self.has_banker and self.on_line_since:
            return bool(self.ended_by_correction or self._effective({Act.BANKER_RETURNED}))
        return self.ending is not None

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        times = [step.when for step in self.steps]
        holds_section = self.is_open and (self.grant or self.on_line_since)
        return min(times), max(*times, now) if holds_section else max(times)


def chain(
    messages: Iterable[Entry], corrections: Iterable[Correction], zone: ZoneInfo
) -> list[Run]:
    """The runs that these messages belong to, by what each answers and never by number alone."""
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
        self.latest: dict[tuple[str, str], Run] = {}  # by origin and train

    def add(self, message: Entry) -> None:
        step = Step.of(message, self.zone)
        run = self._continued_by(message, step)
        if run is None and step.act in _OPENING:
            is_answer = step.act in GRANT_FOR.values()
            origin = message.receiver if is_answer else message.sender
            run = self._open("" if step.act in SHUNTING else step.values["train"], origin)
        if run:
            run.is_past_border |= PAST_BORDER in message.data.get("marks", ())
            self._append(run, step)

    def correct(self, correction: Correction) -> None:
        kept = self._unfinished(correction.origin, correction.train) if correction.train else None
        for run in self.runs:
            if run is not kept and not run.is_finished:
                run.ended_by_correction = correction.step
                run.steps.append(correction.step)
        if correction.train:
            self._append(kept or self._open(correction.train, correction.origin), correction.step)

    def _continued_by(self, message: Entry, step: Step) -> Run | None:
        if step.act in REQUESTS or step.act == Act.RUNNING_SIGNAL:
            return None
        run = self.by_seq.get(message.about)
        if run and train_digits(run.train) == ("" if step.act in SHUNTING else message.train):
            return run
        if step.act == Act.DEPARTED:  # without a permission, or reported a second time
            run = self._unfinished(message.sender, message.train)
            return run if run and not run.arrival else None
        if step.act in ARRIVALS and step.is_irregular:
            return self._unfinished(message.receiver, message.train)
        return None

    def _unfinished(self, origin: str, train: str) -> Run | None:
        run = self.latest.get((origin, train_digits(train)))
        return run if run and not run.is_finished else None

    def _open(self, train: str, origin: str) -> Run:
        run = self.latest[origin, train_digits(train)] = Run(train, origin)
        self.runs.append(run)
        return run

    def _append(self, run: Run, step: Step) -> None:
        run.steps.append(step)
        self.by_seq[step.seq] = run
