"""What a guard is shown."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from bcs.rules.acts import ACTS, Act, Kind
from bcs.rules.events import Message, Refusal
from bcs.rules.line import Line
from bcs.rules.state import Item, State


@dataclass(frozen=True, slots=True)
class Case:
    line: Line
    state: State
    message: Message
    now: datetime
    subject: Item | None  # the open item that the message speaks of

    @property
    def train(self) -> str:
        return self.message.values.get("train", "")

    @property
    def origin(self) -> str:
        """The station that the train or shunting move leaves."""
        message = self.message
        is_to_the_desk = message.direction is None and message.act != Act.RUNNING_SIGNAL
        granting = ACTS[message.act].kind is Kind.AUTHORITY and is_to_the_desk
        return message.receiver if granting else message.sender


Guard = Callable[[Case], Refusal | None]


def refuse(code: str, **params: object) -> Refusal:
    return Refusal(
        code,
        {
            name: value.isoformat() if isinstance(value, datetime) else str(value)
            for name, value in params.items()
        },
    )


def first_refusal(guards: Iterable[Guard], case: Case) -> Refusal | None:
    for guard in guards:
        if refusal := guard(case):
            return refusal
    return None
