"""One run, and what its steps say about it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

from bcs.register.steps import Step
from bcs.rules import Act, Mover, Role, acts_where
from bcs.rules.acts import REVOCATIONS
from bcs.rules.events import WITH_BANKER
from bcs.rules.values import whole_minute

RUN_ACTS = acts_where(lambda spec: spec.mover)
REQUESTS = acts_where(lambda spec: spec.role is Role.ASKS)
GRANTS = acts_where(lambda spec: spec.role is Role.ALLOWS)
DEPARTURES = acts_where(lambda spec: spec.role is Role.ENTERS)
TAKEN_BACK = acts_where(lambda spec: spec.role is Role.TAKES_BACK)
SHUNTING = acts_where(lambda spec: spec.mover is Mover.SHUNTING)
_ENDINGS = acts_where(lambda spec: spec.role is Role.CLEARS) - {Act.BANKER_RETURNED}
ARRIVALS = _ENDINGS - {Act.SET_BACK}


@dataclass(eq=False)
class Run:
    """One train's, trip's, assisting locomotive's or shunting move's way through the section."""

    train: str  # empty for shunting and for an assisting locomotive
    origin: str
    steps: list[Step] = field(default_factory=list)
    is_past_border: bool = False
    ended_by_correction: Step | None = None
    is_open: bool = False  # the link's present state still holds it
    assists: str = ""  # the train that this locomotive goes to help
    has_lapsed: bool = False  # an offer of help that was no longer needed, or was made anew
    is_origin_known: bool = True  # not for a train that was found on the line out of nowhere

    @property
    def mover(self) -> Mover:
        if self.train:
            return Mover.TRAIN
        return Mover.ASSISTANT if self.assists else Mover.SHUNTING

    def step(self, acts: Collection[str]) -> Step | None:
        return next((step for step in self.steps if step.act in acts), None)

    def _effective(self, acts: Collection[str]) -> Step | None:
        """The rules let no irregular entry free the section, so none ends a run."""
        regular = (s for s in self.steps if s.act in acts and not s.is_irregular)
        return next((step for step in regular if not self.is_overruled(step)), None)

    def is_overruled(self, step: Step) -> bool:
        """Whether it took the train off the line, and a later report put it back."""
        if step.act not in _ENDINGS or step.is_irregular:
            return False
        return any(later.puts_on_line and later.seq > step.seq for later in self.steps)

    @property
    def shown(self) -> set[int]:
        """The entries that its row shows in full. An emergency has a row of its own."""
        return {step.seq for step in self.steps if not step.is_emergency}

    def value(self, name: str) -> str:
        return next((step.values[name] for step in self.steps if name in step.values), "")

    @property
    def request(self) -> Step | None:
        return self.step(REQUESTS)

    @property
    def grant(self) -> Step | None:
        return self.step(GRANTS)

    @property
    def departures(self) -> list[Step]:
        """The first report, and each that corrected its time."""
        reports = [step for step in self.steps if step.act in DEPARTURES]
        counted = reports[:1]
        for step in reports[1:]:
            may_correct = step.act == Act.DEPARTED and step.version > 1 and "time" in step.values
            is_later = step.sent_at >= whole_minute(reports[0].sent_at)
            if may_correct and is_later and step.when != whole_minute(counted[-1].when):
                counted.append(step)
        return counted

    @property
    def departure(self) -> Step | None:
        return next(reversed(self.departures), None)

    @property
    def arrival(self) -> Step | None:
        return self._effective(ARRIVALS)

    @property
    def is_trip(self) -> bool:
        return self.step({Act.REQUEST_TRIP, Act.GRANT_TRIP}) is not None

    @property
    def has_banker(self) -> bool:
        acts = (Act.REQUEST_BANKER, Act.GRANT_BANKER)
        return any(step.act in acts or WITH_BANKER in step.marks for step in self.steps)

    @property
    def on_line_since(self) -> Step | None:
        """Without a departure, a report or a correction may have found the train on the line."""
        if self.mover is Mover.SHUNTING:
            return self.grant
        found = (step for step in self.steps if _finds_it_out(step))
        return self.departure or next((s for s in found if s is not self.ended_by_correction), None)

    @property
    def ending(self) -> Step | None:
        if not self.on_line_since:
            return self._effective(TAKEN_BACK) or self.ended_by_correction
        # A train may leave although its permission has just been revoked. Shunting goes out with
        # no report, so its revocation is its end unless one is reported.
        revocation = self._effective(TAKEN_BACK) if self.mover is Mover.SHUNTING else None
        return self._effective(_ENDINGS) or revocation or self.ended_by_correction

    @property
    def is_taken_back(self) -> bool:
        ending = self.ending
        return ending is not None and ending.act in TAKEN_BACK

    @property
    def is_revoked(self) -> bool:
        ending = self.ending
        return ending is not None and ending.act in REVOCATIONS

    @property
    def is_finished(self) -> bool:
        if self.has_lapsed or self.ended_by_correction:
            return True
        if self._is_banker_out:
            return False
        return self.ending is not None

    @property
    def _is_banker_out(self) -> bool:
        if not (self.has_banker and self.on_line_since) or self._effective({Act.BANKER_RETURNED}):
            return False
        # A correction drops a request, and with it the banker that only the request named.
        entered = next(s for s in self.steps if s.act in DEPARTURES or _finds_it_out(s))
        return bool(self.grant) or entered.act in DEPARTURES

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        times = [step.when for step in self.steps]
        holds_section = self.is_open and (self.grant or self.on_line_since)
        return min(times), max(*times, now) if holds_section else max(times)


def _finds_it_out(step: Step) -> bool:
    return step.puts_on_line or step.act not in RUN_ACTS  # the latter is a correction
