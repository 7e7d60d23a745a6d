"""Finding the open item that a message speaks of, and the way that it would send a train."""

from typing import NamedTuple

from bcs.rules._places import layout
from bcs.rules._places.naming import end_named, names_place, other_end, outer_end
from bcs.rules.acts import ACTS, TO_SIGNAL, Act, Mover
from bcs.rules.events import Message
from bcs.rules.guards.case import Case
from bcs.rules.names import is_exactly
from bcs.rules.state import Authority, Item, Permission, State, Stay
from bcs.rules.subjects import train_of
from bcs.rules.values import difference, same_train


class Course(NamedTuple):
    section: str
    towards: str

    @property
    def is_inbound(self) -> bool:
        return self.towards != self.section


def course_given(state: State, message: Message) -> Course | None:
    """Of an authority, or of a leave to pass."""
    if message.act == Act.LEAVE_TO_PASS:
        end = layout.heading_of(state, train_of(message))
    elif names_place(message):
        return Course(message.sender, message.receiver)
    else:
        end = end_named(message)
    return Course(end, end) if end else None


def course_of(case: Case) -> Course:
    """For the guards that come after those which have made sure of the train and the names."""
    message, origin = case.message, case.origin
    if message.act in (Act.AUTHORITY, Act.LEAVE_TO_PASS):
        return course_given(case.state, message) or Course(message.sender, message.receiver)
    if isinstance(case.subject, Authority):
        return Course(case.subject.section, case.subject.towards)
    section = case.line.outer if message.mover is Mover.TRAIN else origin
    return Course(section, other_end(message, origin))


def permission_used(state: State, message: Message) -> Permission | None:
    """Only the outer section has a desk at its far end to agree with."""
    course = course_given(state, message)
    if course is None or course.section != outer_end(message):
        return None
    own = (each for each in state.permissions if each.station == message.sender)
    return next(iter(layout.of_train(state, own, train_of(message))), None)


def approach(state: State, message: Message) -> Authority | None:
    return layout.approach_of(state, train_of(message))


def onward(state: State, message: Message) -> Authority | None:
    return layout.onward_of(state, train_of(message))


def stay(state: State, message: Message) -> Stay | None:
    return layout.stay_of(state, train_of(message))


def _in_section(state: State, message: Message, section: str) -> Authority | None:
    held = layout.authorities_of(state, train_of(message))
    return next((each for each in held if each.section == section), None)


def leaving(state: State, message: Message) -> Authority | None:
    held = _in_section(state, message, message.sender)
    return held if held and held.is_inbound else None


def arriving(state: State, message: Message) -> Authority | None:
    held = _in_section(state, message, message.sender)
    return held if held and held.towards != message.receiver else None


def setting_back(state: State, message: Message) -> Authority | None:
    return onward(state, message) if names_place(message) else leaving(state, message)


def withdrawn(state: State, message: Message) -> Authority | None:
    """A withdrawal names where the train is to stay, and takes back all that lies beyond."""
    if not names_place(message):
        held = _in_section(state, message, end_named(message))
        return held if held and held.is_inbound else None
    if message.values.get("limit") != TO_SIGNAL:
        return onward(state, message)
    held = approach(state, message)
    return held if held and held.towards and held.limit != TO_SIGNAL else None


def key_release(state: State, message: Message) -> Item | None:
    return next((each for each in state.key_releases if each.concerns(train_of(message))), None)


def pair_of(state: State, message: Message) -> tuple[str, str]:
    other = message.values.get("other_train", "")
    return layout.number_of(state, train_of(message)), layout.number_of(state, other)


def is_same_pair(item: Item, pair: tuple[str, str]) -> bool:
    one, other = pair
    theirs = item.values.get("other_train", "")
    return (same_train(item.train, one) and same_train(theirs, other)) or (
        same_train(item.train, other) and same_train(theirs, one)
    )


def crossing(state: State, message: Message) -> Item | None:
    pair = pair_of(state, message)
    return next((each for each in state.crossings if is_same_pair(each, pair)), None)


def crossing_order(state: State, message: Message) -> Item | None:
    for owed in layout.of_train(state, state.crossing_orders, train_of(message)):
        other = message.values.get("other_train")
        is_other = other is None or same_train(other, owed.values.get("other_train", ""))
        if owed.variant == message.variant and is_other:
            return owed
    return None


def order_for_a_dropped_crossing(state: State, message: Message) -> Item | None:
    """A train that does not run needs none. A request between the desks is withdrawn first."""
    if any(each.concerns(train_of(message)) for each in state.orders_requested):
        return None
    owed = layout.of_train(state, state.crossing_orders, train_of(message))
    return next((each for each in owed if each.act == Act.CROSSING_DROPPED), None)


def is_of_same_sections(closure: Item, message: Message) -> bool:
    theirs = [closure.values.get(name, "") for name in ("between", "and")]
    own = [message.values.get(name, "") for name in ("between", "and")]
    pairs = (*((name, theirs) for name in own), *((name, own) for name in theirs))
    return not any(theirs + own) or all(is_exactly(*pair) for pair in pairs)


def closure(state: State, message: Message) -> Item | None:
    """The end of a closure of one section ends no other."""
    named = [
        each
        for each in state.closures
        if each.act in ACTS[message.act].ends
        and not difference(each.values, message.values, ("order", "track"))
        and ("between" not in message.values or is_of_same_sections(each, message))
    ]
    return min(named, key=lambda it: (it.station != message.sender, it.since), default=None)
