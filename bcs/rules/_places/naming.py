"""What a message's names mean on this link. `decide` stores it as marks, for `apply`."""

from collections.abc import Iterator

from bcs.rules import events
from bcs.rules._places.layout import authorities_of, heading_of
from bcs.rules.acts import Act
from bcs.rules.events import Message
from bcs.rules.guards.case import Case
from bcs.rules.line import Line
from bcs.rules.marks import marks_of
from bcs.rules.names import is_exactly

WITH_PLACE = "with_place"  # decided by this package's table, and so replayed by it
BY_CONTROLLER = "by_controller"
NAMES_PLACE = "names_place"  # what its field `station` names
NAMES_SENDER = "names_sender"
NAMES_RECEIVER = "names_receiver"


def first_marks(line: Line, message: Message) -> tuple[str, ...]:
    """Names are taken to the letter: a junction may be called after the station beside it."""
    marks = [WITH_PLACE, BY_CONTROLLER] if message.sender == line.controller else [WITH_PLACE]
    if typed := message.values.get("station"):
        named = {
            NAMES_PLACE: (line.places[0].name,),
            NAMES_SENDER: line.names_of(message.sender),
            NAMES_RECEIVER: line.names_of(message.receiver),
        }
        marks += [mark for mark, names in named.items() if is_exactly(typed, names)][:1]
    return tuple(marks)


def all_marks(case: Case) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_all_marks(case)))


def _all_marks(case: Case) -> Iterator[str]:
    message = case.message
    yield from message.marks
    for mark in marks_of(case):
        if mark != events.PUTS_ON_LINE or not authorities_of(case.state, case.train):
            yield mark
    end = end_named(message)
    if message.act == Act.RENUMBERED and end and end == heading_of(case.state, case.train):
        yield events.AT_DESTINATION


def names_place(message: Message) -> bool:
    return NAMES_PLACE in message.marks


def end_named(message: Message) -> str:
    if NAMES_SENDER in message.marks:
        return message.sender
    return message.receiver if NAMES_RECEIVER in message.marks else ""


def outer_end(message: Message) -> str:
    return message.receiver if BY_CONTROLLER in message.marks else message.sender


def other_end(message: Message, end: str) -> str:
    return message.receiver if end == message.sender else message.sender
