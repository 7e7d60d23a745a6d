"""What the registers keep of a journal entry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol, Self
from zoneinfo import ZoneInfo

from bcs.core._precedence import give_way
from bcs.journal.models import Entry, Kind
from bcs.journal.replaying import event_of
from bcs.rules import ACTS, RULES_VERSION, Message, Mover, Role, is_emergency
from bcs.rules.events import PUTS_ON_LINE
from bcs.rules.values import moment_named

RECEIPTS = (Kind.DELIVERY, Kind.ACKNOWLEDGEMENT)


@dataclass(frozen=True, slots=True)
class Step:
    seq: int
    act: str  # for an entry that is no message, its kind
    station: str
    operator: str
    sent_at: datetime
    when: datetime  # the time that a report names, or else `sent_at`
    values: Mapping[str, str]
    is_irregular: bool
    is_recorded: bool
    is_emergency: bool = False
    role: Role | None = None
    mover: Mover | None = None
    marks: tuple[str, ...] = ()
    version: int = RULES_VERSION  # of the rules that decided it
    texts: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, entry: Entry, zone: ZoneInfo) -> Self:
        give_way()
        at = entry.happened_at
        message = event_of(entry) if entry.kind == Kind.MESSAGE else None
        if not isinstance(message, Message):
            return cls(
                entry.seq, entry.kind, entry.sender, entry.operator, at, at, {}, False, False
            )
        spec = ACTS[message.act]
        marks = () if message.conflict == "no_track" else message.marks  # that one changed nothing
        named = moment_named(message.values, zone) if spec.names_its_time else None
        return cls(
            seq=entry.seq,
            act=message.act,
            station=entry.sender,
            # Whoever records a message afterwards may sit at the other station.
            operator=entry.signed_by if message.recorded else entry.operator,
            sent_at=at,
            when=named or at,
            values=message.values,
            is_irregular=bool(message.conflict) or PUTS_ON_LINE in marks,
            is_recorded=message.recorded,
            is_emergency=is_emergency(message.act),
            # An incident is a step of a run only if it put its train on the line.
            role=Role.FINDS if PUTS_ON_LINE in marks else spec.role,
            mover=Mover.TRAIN if PUTS_ON_LINE in marks else message.mover,
            marks=marks,
            version=message.version,
            texts=entry.message["text"],
        )

    @property
    def puts_on_line(self) -> bool:
        """It found a train on the line that the state did not have there."""
        return PUTS_ON_LINE in self.marks

    @property
    def finds_by_train(self) -> bool:
        """It speaks of whichever train of its number is out, whatever message it answers."""
        return self.role is Role.FINDS and self.version > 1

    @property
    def clears_a_train(self) -> bool:
        return self.role is Role.CLEARS and self.mover is Mover.TRAIN and not self.is_irregular


def reports_emergency(entry: Entry) -> bool:
    act = entry.act
    return act is not None and is_emergency(act)


class _HasSteps(Protocol):
    @property
    def steps(self) -> Sequence[Step]: ...


class MarkedBySteps:
    """What is made of steps bears the marks of each."""

    __slots__ = ()

    @property
    def is_irregular(self: _HasSteps) -> bool:
        return any(step.is_irregular for step in self.steps)

    @property
    def is_recorded(self: _HasSteps) -> bool:
        return any(step.is_recorded for step in self.steps)
