"""Effects of the messages to and from a party without a desk, and of faults."""

from dataclasses import replace

from bcs.rules import _parties as parties
from bcs.rules.acts import Act
from bcs.rules.effects import hazards
from bcs.rules.effects.items import begun_by, changed, superseded, without
from bcs.rules.events import Message
from bcs.rules.state import Call, Item, PreAdvice, State
from bcs.rules.subjects import alike, incoming_movement, predates
from bcs.rules.values import whole_minute


def open_call(state: State, message: Message) -> State:
    call = begun_by(message, Call, marks=message.marks, conflict=message.conflict)
    return replace(state, calls=(*state.calls, call))


def close_call(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, calls=without(state.calls, subject))


def mishear(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, calls=changed(state.calls, subject, misheard=True))


def as_it_was_said(call: Call, receiver: str) -> Message:
    return Message(
        seq=call.seq,
        sender=call.station,
        receiver=receiver,
        at=call.since,
        act=Act(call.act),
        variant=call.variant,
        values=call.values,
        marks=call.marks,
    )


def was_there(item: Item, said: Message) -> bool:
    """What began after a call was made is not what its party heard of."""
    return item.seq <= said.seq and whole_minute(item.since) <= said.at


def stand_still(state: State, message: Message, subject: Item | None) -> State:
    """The train may just as well stand in a station, so this puts none on the line."""
    out = incoming_movement(state, message)
    if out is None or out.arrival is not None or predates(message, out):
        return state
    return hazards.stand(state, message, None)


def warn_gang(state: State, warning: Message, subject: Item | None) -> State:
    """Once all its gangs have read it back, a station has confirmed its own pre-advice."""
    if not isinstance(subject, PreAdvice):
        return state
    heard = (each.seq for each in parties.own_gangs(state, warning) if was_there(each, warning))
    warned = tuple(sorted({*subject.warned, *heard}))
    confirmed_by = set(subject.confirmed_by)
    own = (each.seq for each in state.gangs if each.station == warning.sender)
    if subject.station == warning.sender and set(own) <= set(warned):
        confirmed_by.add(warning.sender)
    advices = changed(
        state.pre_advices, subject, warned=warned, confirmed_by=tuple(sorted(confirmed_by))
    )
    return replace(state, pre_advices=advices)


def permit_work(state: State, message: Message, subject: Item | None) -> State:
    """Another permit for the same people and place gives them other times."""
    kind = (message.sender, message.variant)
    own = (each for each in state.work_permits if (each.station, each.variant) == kind)
    known = next((it for it in own if alike(it, message, ("place", "area", "name"))), None)
    permits = superseded(state.work_permits, known, begun_by(message, Item), message)
    return replace(state, work_permits=permits)


def end_work(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, work_permits=without(state.work_permits, subject))


def note_fault(state: State, message: Message, subject: Item | None) -> State:
    """A second finding on the same equipment is another fault, and needs its own end."""
    own = (it for it in state.faults if (it.station, it.act) == (message.sender, message.act))
    known = next((it for it in own if alike(it, message, (*parties.FAULTY, "finding"))), None)
    new = begun_by(message, Item, train="")
    return replace(state, faults=superseded(state.faults, known, new, message))


def mend_fault(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, faults=without(state.faults, subject))
