"""Effects of the messages that take a train from one end, through the place, to the other."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from bcs.rules._places import layout, subjects
from bcs.rules._places.naming import NAMES_PLACE, names_place
from bcs.rules.acts import TO_SIGNAL, TO_STATION, Act
from bcs.rules.effects import hazards, orders, runs
from bcs.rules.effects._check_ins import end_run
from bcs.rules.effects.items import (
    affirmed,
    begun_by,
    changed,
    stamp,
    swapped,
    voided,
    voided_for,
    without,
)
from bcs.rules.events import USED, Message
from bcs.rules.state import Authority, Item, State, Stay
from bcs.rules.subjects import find, predates, train_of, unless_newer
from bcs.rules.values import same_train

_LEAVES = (Act.AUTHORITY, Act.ADMIT, Act.LEAVE_TO_PASS)


def _number(state: State, message: Message) -> str:
    return layout.number_of(state, train_of(message))


def _own(state: State, message: Message) -> list[Authority]:
    """The train's authorities, but for those of a later run than the one that a record tells of."""
    held = layout.authorities_of(state, train_of(message))
    return [each for each in held if not predates(message, each)]


def _with(state: State, held: Collection[Item | None], **changes: Any) -> State:
    def after(authority: Authority) -> Authority:
        """An older record does not turn the clock back on what has been heard since."""
        moved_at = max(authority.moved_at, changes.get("moved_at", authority.moved_at))
        return replace(replace(authority, **changes), moved_at=moved_at)

    authorities = (after(it) if it in held else it for it in state.authorities)
    return replace(state, authorities=tuple(authorities))


def _unsaid(state: State, held: Collection[Authority]) -> State:
    """Leave that is void must not wait for a read-back, or somebody would say it once more."""
    void = {seq for each in held for seq in (each.seq, each.unread)}
    calls = (
        call
        for call in state.calls
        if call.act not in _LEAVES
        or not (call.seq in void or (call.conflict and any(it.concerns(call.train) for it in held)))
    )
    return replace(state, calls=tuple(calls)) if state.calls else state


def _overruled(state: State, message: Message) -> State:
    """A withdrawal that has lapsed stays to be read back, until the train is let go anew."""
    if message.conflict or not state.calls:
        return state
    train = _number(state, message)
    lapsed = [
        each
        for each in state.calls
        if each.act == Act.AUTHORITY_WITHDRAWN and not predates(message, each)
        if same_train(layout.number_of(state, each.train), train)
    ]
    return replace(state, calls=tuple(each for each in state.calls if each not in lapsed))


def _ended(state: State, held: Collection[Authority]) -> State:
    kept = tuple(each for each in state.authorities if each not in held)
    return replace(_unsaid(state, held), authorities=kept)


def grant(state: State, message: Message, subject: Item | None) -> State:
    """The closure of the other section, which the guards have let pass, does not make it void."""
    # A record that came late would put a banker on the line, which no message here could take off.
    message = replace(message, marks=tuple(each for each in message.marks if each != USED))
    if message.conflict or not state.closures:
        return runs.grant(state, message, subject)
    granted = runs.grant(replace(state, closures=()), message, subject)
    return replace(granted, closures=state.closures)


def authorise(state: State, message: Message, subject: Item | None) -> State:
    """An authority or a leave to pass holds its section from the moment that it is said."""
    course, train = subjects.course_given(state, message), _number(state, message)
    if course is None or (message.conflict and not _is_a_step_ahead(state, train, course)):
        return find_in_both(state, message, None)
    to_signal = course.is_inbound and message.values.get("limit") == TO_SIGNAL
    new = begun_by(
        message,
        Authority,
        train=train,
        section=course.section,
        towards=course.towards,
        limit=TO_SIGNAL if to_signal else TO_STATION,
        moved_at=stamp(message.at),
        unread=None if message.conflict else message.seq,
    )
    used = unless_newer(subjects.permission_used(state, message), message)
    permissions = without(state.permissions, used)
    advice = unless_newer(find(state.pre_advices, message.sender, train), message)
    stay = layout.stay_of(state, train)
    state = replace(
        _overruled(state, message),
        permissions=permissions if course.is_inbound else voided_for(permissions, train),
        authorities=_added(state, new, message),
        stays=changed(state.stays, stay, towards=course.towards),
        pre_advices=without(state.pre_advices, advice),  # gangs were warned for this section only
    )
    is_told_to_pass = message.conflict and message.act == Act.LEAVE_TO_PASS
    return admit(state, message, None) if is_told_to_pass else state


def _is_a_step_ahead(state: State, train: str, course: subjects.Course) -> bool:
    """Whether a record that conflicts still says plainly which way the train may go."""
    if layout.heading_of(state, train) not in ("", course.towards):
        return False
    return course.is_inbound or layout.is_on_the_link(state, train)


def _added(state: State, new: Authority, record: Message) -> tuple[Authority, ...]:
    for known in layout.authorities_of(state, new.train):
        if known.section == new.section:
            limit = TO_STATION if TO_STATION in (known.limit, new.limit) else TO_SIGNAL
            moved_at = max(known.moved_at, new.moved_at)
            again = replace(
                affirmed(known, record.at), limit=limit, withdrawal=None, moved_at=moved_at
            )
            return swapped(state.authorities, known, again)
    return (*state.authorities, new)


def admit(state: State, message: Message, subject: Item | None) -> State:
    held = layout.approach_of(state, train_of(message))
    if held is None:
        return state if message.act != Act.ADMIT else find_in_both(state, message, None)
    if message.conflict:
        return _with(state, [held], limit=TO_STATION, withdrawal=None, moved_at=stamp(message.at))
    leave = {"unread": message.seq, "moved_at": stamp(message.at)}
    state = _unsaid(_overruled(state, message), [held])
    return _with(state, [held], limit=TO_STATION, at_signal=False, **leave)


def note_read_back(state: State, said: Message, subject: Item | None) -> State:
    return _with(
        state, [each for each in state.authorities if each.unread == said.seq], unread=None
    )


def begin_withdrawal(state: State, message: Message, subject: Item | None) -> State:
    """Nothing is free yet: the driver may not have heard."""
    if not isinstance(subject, Authority):
        return state
    meant = _own(state, message) if subject.is_inbound else [subject]
    state = _with(_unsaid(state, meant), meant, withdrawal=message.seq)
    # A second withdrawal takes the first one's place.
    earlier = {each.withdrawal for each in meant} - {each.withdrawal for each in state.authorities}
    return replace(state, calls=tuple(each for each in state.calls if each.seq not in earlier))


def withdraw(state: State, said: Message, subject: Item | None) -> State:
    meant = [each for each in state.authorities if each.withdrawal == said.seq]
    if not meant:  # the train has been heard of further on
        return state
    train = meant[0].train
    if any(each.is_inbound for each in meant):  # another withdrawal may be under way for the rest
        meant += [each for each in state.authorities if each is layout.onward_of(state, train)]
    cut_back = [each for each in meant if each.is_inbound and names_place(said)]
    state = _ended(state, [each for each in meant if each not in cut_back])
    state = _with(state, cut_back, limit=TO_SIGNAL, withdrawal=None, unread=None)
    if not layout.is_on_the_link(state, train):
        state = replace(state, permissions=voided_for(state.permissions, train))
    if layout.authorities_of(state, train):
        return state
    return replace(state, standing=hazards.taken_back(state.standing, said))


def keep_authority(state: State, said: Message, subject: Item | None) -> State:
    meant = [each for each in state.authorities if each.withdrawal == said.seq]
    return _with(state, meant, withdrawal=None)


def _moved(state: State, held: Item | None, **changes: Any) -> State:
    """Word of the train further on makes a withdrawal untrue, so its read-back frees nothing."""
    state = _with(state, [held], has_left=True, unread=None, **changes)
    return _lapsed(state, held)


def _lapsed(state: State, held: Item | None) -> State:
    """Without the withdrawal of this authority, wherever else that one was to apply."""
    seq = held.withdrawal if isinstance(held, Authority) else None
    meant = [each for each in state.authorities if seq and each.withdrawal == seq]
    return _with(state, meant, withdrawal=None)


def depart(state: State, message: Message, subject: Item | None) -> State:
    if not isinstance(subject, Authority):
        return find_in_both(state, message, None)
    return _moved(state, subject, moved_at=stamp(message.when_done))


def stop_at_signal(state: State, message: Message, subject: Item | None) -> State:
    if not isinstance(subject, Authority) or message.conflict:
        return find_on_line(state, message, None)
    stopped = {"at_signal": True, "moved_at": stamp(message.at)}
    if any(each.seq == subject.withdrawal and NAMES_PLACE in each.marks for each in state.calls):
        return _with(state, [subject], has_left=True, **stopped)  # just as it is being told to
    return _moved(state, subject, **stopped)


def put_at_place(state: State, message: Message, subject: Item | None) -> State:
    """It takes a track there, whether or not the report can also free the section behind it."""
    train = _number(state, message)
    if known := layout.stay_of(state, train):
        return replace(state, stays=swapped(state.stays, known, affirmed(known, message.at)))
    held = layout.authorities_of(state, train)
    if any(predates(message, each) for each in held):
        return state
    former = tuple(dict.fromkeys(number for each in held for number in each.former_trains))
    towards = layout.heading_of(state, train)
    stay = begun_by(message, Stay, train=train, former_trains=former, towards=towards)
    return replace(state, stays=(*state.stays, stay))


def doubt_arrival(state: State, message: Message, subject: Item | None) -> State:
    if names_place(message):
        state = put_at_place(state, message, None)
    return _moved(state, subject)


def _clear_of_the_section_behind(state: State, message: Message) -> State:
    train = _number(state, message)
    done = [
        it for it in state.crossings if same_train(it.second, train) and not predates(message, it)
    ]
    state = _ended(state, [each for each in _own(state, message) if each.is_inbound])
    return replace(
        _no_longer_in_trouble(state, message, train),
        crossings=tuple(each for each in state.crossings if each not in done),
        crossing_orders=tuple(
            each for each in state.crossing_orders if all(each.seq != it.seq for it in done)
        ),
    )


def _no_longer_in_trouble(state: State, message: Message, train: str) -> State:
    if not (state.standing or state.requests):
        return state
    requests = tuple(each for each in state.requests if not same_train(each.assists, train))
    return replace(state, standing=hazards.taken_back(state.standing, message), requests=requests)


def arrive_at_place(state: State, message: Message, subject: Item | None) -> State:
    state = put_at_place(_lapsed(state, subject), message, None)
    state = _clear_of_the_section_behind(state, message)
    return _with(state, _own(state, message), has_left=False, moved_at=stamp(message.at))


def leave_place(state: State, message: Message, subject: Item | None) -> State:
    state = _clear_of_the_section_behind(state, message)
    stay = unless_newer(subjects.stay(state, message), message)
    state = replace(state, stays=without(state.stays, stay))
    return _moved(state, subject, moved_at=stamp(message.when_done))


def leave_the_link(state: State, message: Message, subject: Item | None) -> State:
    """A train that is complete in a station is nowhere else."""
    train = _number(state, message)
    stay = unless_newer(layout.stay_of(state, train), message)
    state = _ended(_overruled(state, message), _own(state, message))
    state = _no_longer_in_trouble(state, message, train)
    state = end_run(orders.forget_delivered(state, message), message)
    dropped = (each for each in state.crossing_orders if each.act == Act.CROSSING_DROPPED)
    needless = [each for each in dropped if each.concerns(train) and not predates(message, each)]
    return replace(
        state,
        stays=without(state.stays, stay),
        keys_checked=hazards.taken_back(state.keys_checked, message),
        crossing_orders=tuple(each for each in state.crossing_orders if each not in needless),
        permissions=voided_for(state.permissions, train),
    )


def arrive(state: State, message: Message, subject: Item | None) -> State:
    return runs.arrive(leave_the_link(state, message, subject), message, None)


def doubt_setting_back(state: State, message: Message, subject: Item | None) -> State:
    return put_at_place(state, message, None) if names_place(message) else state


def set_back(state: State, message: Message, subject: Item | None) -> State:
    """Back at the place, it may go on or return, as the controller decides."""
    if not names_place(message):
        return leave_the_link(state, message, subject)
    train = _number(state, message)
    state = put_at_place(state, message, None)
    state = _no_longer_in_trouble(_ended(state, _own(state, message)), message, train)
    return replace(state, stays=changed(state.stays, layout.stay_of(state, train), towards=""))


def find_on_line(state: State, message: Message, subject: Item | None) -> State:
    """Whatever the state had, this train is out in a section."""
    held = layout.authorities_of(state, train_of(message))
    if not held or not all(each in _own(state, message) for each in held):
        return find_in_both(state, message, None)
    return _found(state, message)


def _found(state: State, message: Message) -> State:
    held = layout.authorities_of(state, train_of(message))
    authorities = (
        replace(affirmed(it, message.at), has_left=True, withdrawal=None) if it in held else it
        for it in state.authorities
    )
    last_arrivals = hazards.taken_back(state.last_arrivals, message)
    return replace(state, authorities=tuple(authorities), last_arrivals=last_arrivals)


def find_in_both(state: State, message: Message, subject: Item | None) -> State:
    """Nobody can say in which section it is or where it will stop, so it holds them both."""
    train = _number(state, message)
    held = {each.section for each in layout.authorities_of(state, train)}
    found = (
        begun_by(
            message,
            Authority,
            train=train,
            section=end,
            towards="",
            limit=TO_STATION,
            moved_at=stamp(message.at),
        )
        for end in sorted({message.sender, message.receiver} - held)
    )
    own = (each for each in state.permissions if same_train(each.train, train))
    used = unless_newer(next(own, None), message)
    permissions = voided(without(state.permissions, used))
    state = replace(state, authorities=(*state.authorities, *found), permissions=permissions)
    return _found(state, message)
