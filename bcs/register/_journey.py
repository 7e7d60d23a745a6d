"""A train's run over a link with a passing place, where it is moved by authorities."""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from bcs.register.run import Run
from bcs.register.steps import Step
from bcs.rules import Act
from bcs.rules._places.naming import NAMES_PLACE

LEAVES = (Act.AUTHORITY, Act.ADMIT, Act.LEAVE_TO_PASS)


class Phase(Enum):
    """Where the state has a train."""

    WAITING = auto()  # in the station that it starts from, with no authority
    APPROACHING = auto()
    AT_SIGNAL = auto()
    AT_PLACE = auto()
    BEYOND = auto()
    UNKNOWN = auto()


class Fix(NamedTuple):
    step: Step
    phase: Phase  # after it


class Stages(NamedTuple):
    """What the register of such a link has columns for, beside a plain link's."""

    authority: Step | None  # from the station that it starts from
    admission: Step | None
    onward: Step | None  # the authority from the place
    at_place: Step | None  # the report of its arrival there, or of its passing
    at_end: Step | None  # the outer station's arrival report


@dataclass(eq=False)
class Journey(Run):
    """For one that starts at the place, `origin` is the end that it runs away from."""

    place: str = ""
    outer: str = ""
    towards: str = ""  # the end that it was last bound for
    starts_at_place: bool = False
    fixes: list[Fix] = field(default_factory=list)
    end: Step | None = None
    # Whatever was said to or by its crew, or of its crossings, also before its first step.
    said: list[Step] = field(default_factory=list)
    answers: dict[int, Step] = field(default_factory=dict)  # the last read-back, by its call
    withdrawn: set[int] = field(default_factory=set)  # leave that no longer stands
    crosses: list[str] = field(default_factory=list)

    def leaves(self, acts: Collection[str], *, onward: bool) -> list[Step]:
        found = (step for step in self.steps if step.act in acts)
        return [step for step in found if is_onward(step) == onward]

    def _standing(self, acts: Collection[str], *, onward: bool) -> Step | None:
        given = reversed(self.leaves(acts, onward=onward))
        return next((step for step in given if step.seq not in self.withdrawn), None)

    def last(self, *acts: Act) -> Step | None:
        return next((step for step in reversed(self.steps) if step.act in acts), None)

    @property
    def stages(self) -> Stages:
        arrival = self.arrival
        # One that was cut back to the check signal still set the train off.
        first = [] if self.is_taken_back else self.leaves([Act.AUTHORITY], onward=False)
        return Stages(
            next(iter(first), None),
            self._standing([Act.ADMIT], onward=False),
            self._standing(LEAVES, onward=True),
            self.last(Act.ARRIVED_AT_PLACE) or (None if self.starts_at_place else self._passed),
            arrival if arrival and arrival.station == self.outer else None,
        )

    @property
    def _passed(self) -> Step | None:
        return self.last(Act.LEFT_PLACE)

    def is_read_back(self, call: Step) -> bool:
        answer = self.answers.get(call.seq)
        return answer is not None and answer.act == Act.READ_BACK_RIGHT

    @property
    def shown(self) -> set[int]:
        """Spoken orders and key releases keep their running lines."""
        own = {it.seq for it in self.steps if it.act not in _ON_RUNNING_LINES} & super().shown
        return own | {it.seq for seq, it in self.answers.items() if seq in own and _is_right(it)}

    @property
    def request(self) -> Step | None:
        return self._agreeing(Act.REQUEST)

    @property
    def grant(self) -> Step | None:
        """Not one that was revoked while the train went on waiting at the place."""
        last = self._agreeing(Act.GRANT, Act.REVOKE) if self.on_line_since else None
        is_revoked = last and last.act == Act.REVOKE and not last.is_irregular
        return None if is_revoked else self._agreeing(Act.GRANT)

    def _agreeing(self, *acts: Act) -> Step | None:
        """The last before the authority for the outer section, unless it was recorded after."""
        stages = self.stages
        used = stages.onward if self.towards == self.outer else stages.authority
        before = (it for it in reversed(self.steps) if used and it.seq < used.seq)
        return next((it for it in before if it.act in acts), None) or self.last(*acts)

    @property
    def arrival(self) -> Step | None:
        return self.end if self.end and self.end.act == Act.ARRIVED else None

    @property
    def on_line_since(self) -> Step | None:
        """Nobody need report its departure, so it may be out from its authority on."""
        if self.is_taken_back:
            return None
        return self.departure or next((s for s, it in self.fixes if it is not Phase.WAITING), None)

    @property
    def ending(self) -> Step | None:
        return self.end

    @property
    def is_revoked(self) -> bool:
        return False

    @property
    def is_finished(self) -> bool:
        return self.end is not None

    def is_overruled(self, step: Step) -> bool:
        return False


_ON_RUNNING_LINES = (Act.KEY_RELEASE, Act.AUTHORITY_WITHDRAWN, Act.RENUMBERED, Act.STABLED)


def _is_right(answer: Step) -> bool:
    return answer.act == Act.READ_BACK_RIGHT


def is_onward(leave: Step) -> bool:
    return leave.act == Act.LEAVE_TO_PASS or (
        leave.act == Act.AUTHORITY and NAMES_PLACE not in leave.marks
    )
