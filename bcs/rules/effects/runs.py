"""Effects of the messages that take a train or a shunting move through the section."""

from dataclasses import replace
from typing import Any

from bcs.rules import subjects
from bcs.rules.acts import GRANT_FOR, Act
from bcs.rules.effects import hazards, orders
from bcs.rules.effects._check_ins import end_run
from bcs.rules.effects.items import (
    LATEST,
    affirmed,
    begun_by,
    changed,
    renewed,
    restated,
    stamp,
    swapped,
    voided,
    voided_for,
    without,
)
from bcs.rules.events import OVERTAKEN, PAST_BORDER, USED, WITH_BANKER, Message
from bcs.rules.state import Item, Movement, Permission, PreAdvice, Request, Run, Shunting, State
from bcs.rules.subjects import find, mover_of, predates, train_of, unless_newer
from bcs.rules.values import WORK_VEHICLE, same_train, whole_minute

ARRIVALS_KEPT = 2  # per station: a train, and one accepted on its arrival
REQUESTS_KEPT = 20  # per station; only recorded requests can outnumber `open_requests`


def _run(state: State, message: Message, *steps: Run | None) -> dict[str, Any]:
    """What a run is, from this message and its previous steps. In doubt, the more restrictive."""
    run: dict[str, Any] = {
        "banker": message.act in {Act.REQUEST_BANKER, Act.GRANT_BANKER}
        or WITH_BANKER in message.marks,
        "trip": message.act in {Act.REQUEST_TRIP, Act.GRANT_TRIP},
        "past_border": PAST_BORDER in message.marks,
        "needs_arrival_report": bool(state.block_failure) and message.act not in GRANT_FOR,
    }
    values = dict(message.values)
    for earlier in filter(None, steps):
        run = {name: value or getattr(earlier, name) for name, value in run.items()}
        values = {**earlier.values, **values}
        if earlier.work_vehicle:
            values["vehicle"] = WORK_VEHICLE
    return run | {"values": values}


def request(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Request, **_run(state, message))
    return replace(state, requests=renewed(state.requests, new, message, REQUESTS_KEPT))


def request_shunting(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Request, train="")
    return replace(state, shunting_requests=renewed(state.shunting_requests, new, message))


def wait(state: State, message: Message, subject: Item | None) -> State:
    return replace(
        state,
        requests=changed(state.requests, subject, told_to_wait=True),
        shunting_requests=changed(state.shunting_requests, subject, told_to_wait=True),
    )


def withdraw(state: State, message: Message, subject: Item | None) -> State:
    return replace(
        state,
        requests=without(state.requests, subject),
        shunting_requests=without(state.shunting_requests, subject),
    )


def grant(state: State, message: Message, subject: Item | None) -> State:
    holder = message.sender if message.act == Act.RUNNING_SIGNAL else message.receiver
    request = find(state.requests, holder, mover_of(message))
    asked = unless_newer(request, message)
    awaited = message.values.get("after_train", "")
    still_out = awaited and any(same_train(each.train, awaited) for each in state.movements)
    # Only a recorded grant can meet these, and it must not revive what has been overtaken.
    held = find(state.permissions, holder, mover_of(message))
    overtaken = predates(message, request) or bool(held and (held.void or held.revocation))
    may_enter_closure = message.act in {Act.GRANT_TRIP, Act.GRANT_ASSISTANCE}
    void = overtaken or OVERTAKEN in message.marks or (state.closed and not may_enter_closure)
    permission = begun_by(
        message,
        Permission,
        station=holder,
        grantor=message.sender,
        void=void,
        waits_for=awaited if still_out else "",
        **_run(state, message, asked, held),
    )
    if permission.banker and USED in message.marks:
        state = _with_banker_out(state, message, permission)
    return replace(
        state,
        requests=without(state.requests, asked),
        permissions=renewed(state.permissions, permission, message),
    )


def _with_banker_out(state: State, message: Message, permission: Permission) -> State:
    """The departure was recorded first, and said nothing of the banker."""
    if out := subjects.incoming_movement(state, message):
        return replace(state, movements=changed(state.movements, out, banker=True))
    banker = begun_by(
        message,
        Movement,
        station=permission.station,
        destination=message.sender,
        departed_at=permission.since,
        banker=True,
        arrival=message.seq,
    )
    return replace(state, movements=(*state.movements, banker))


def grant_shunting(state: State, message: Message, subject: Item | None) -> State:
    new = begun_by(message, Shunting, station=message.receiver, train="")
    return replace(
        state,
        shunting_requests=without(state.shunting_requests, subject),
        shunting=renewed(state.shunting, new, message),
    )


def end_shunting(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, shunting=without(state.shunting, subject))


def revoke(state: State, message: Message, subject: Item | None) -> State:
    if message.recorded:  # both desks must now confirm the state, which stands for acknowledging
        return drop_permission(state, message, subject)
    held = changed(state.permissions, subject, revocation=message.seq, revoked_at=stamp(message.at))
    return replace(state, permissions=held)


def revoke_shunting(state: State, message: Message, subject: Item | None) -> State:
    """Even a recorded one frees nothing: unlike a train, shunting goes out with no report."""
    if not isinstance(subject, Shunting) or subject.revocation:
        return state
    held = changed(state.shunting, subject, revocation=message.seq, revoked_at=stamp(message.at))
    return replace(state, shunting=held)


def doubt_permission(state: State, message: Message, subject: Item | None) -> State:
    """A recorded revocation that cannot be placed frees nothing, but may be this permission's."""
    held = subjects.given_permission(state, message)
    if held is None or message.at < whole_minute(held.since):
        return state
    return replace(state, permissions=changed(state.permissions, held, void=True))


def give_up_permission(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, permissions=voided_for(state.permissions, train_of(message)))


def drop_permission(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, permissions=without(state.permissions, subject))


def pre_advise(state: State, message: Message, subject: Item | None) -> State:
    advices = renewed(state.pre_advices, begun_by(message, PreAdvice), message, LATEST)
    is_second = any(each.concerns(train_of(message)) for each in state.pre_advices)
    if message.recorded and is_second and message.version > 1:  # which of them was confirmed?
        advices = tuple(
            replace(affirmed(it, message.at), confirmed_by=())
            if it.concerns(train_of(message))
            else it
            for it in advices
        )
    return replace(state, pre_advices=advices)


def confirm_pre_advice(state: State, message: Message, subject: Item | None) -> State:
    if not isinstance(subject, PreAdvice):
        return state
    stations = tuple(sorted({*subject.confirmed_by, message.sender}))
    return replace(state, pre_advices=changed(state.pre_advices, subject, confirmed_by=stations))


def expect_departure(state: State, message: Message, subject: Item | None) -> State:
    announced = renewed(state.expected_departures, begun_by(message, Item), message, LATEST)
    return replace(state, expected_departures=announced)


def void_departure_time(state: State, message: Message, subject: Item | None) -> State:
    """A train that has left stays on the line: only its own report takes it off."""
    notice = unless_newer(
        find(state.expected_departures, message.sender, train_of(message)), message
    )
    return replace(state, expected_departures=without(state.expected_departures, notice))


def depart(state: State, message: Message, subject: Item | None) -> State:
    sender, train = message.sender, mover_of(message)
    permission = unless_newer(find(state.permissions, sender, train), message)
    asked = unless_newer(find(state.requests, sender, train), message)
    out = find(state.movements, sender, train)
    if out and out.arrival is None and not permission:  # the same departure, reported once more
        return replace(state, movements=swapped(state.movements, out, restated(out, message)))
    run = _run(state, message, out, permission, asked)
    irregular = bool(message.conflict)
    work = run["values"].get("vehicle") == WORK_VEHICLE
    run["needs_arrival_report"] |= irregular or work or run["trip"]
    movement = begun_by(
        message,
        Movement,
        destination=sender if run["trip"] else message.receiver,
        departed_at=stamp(message.when_done),
        irregular=irregular,
        granted_at=permission.since if permission else None,
        either_way=not train,  # an assisting locomotive may go on or come back
        **run,
    )
    advice = unless_newer(find(state.pre_advices, sender, train_of(message)), message)
    announcement = unless_newer(find(state.expected_departures, sender, train), message)
    # With a second train on the line, a clear block no longer says which of them arrived.
    others = tuple(replace(each, needs_arrival_report=True) for each in state.movements)
    return replace(
        orders.forget_delivered(state, message),
        requests=without(state.requests, asked),
        permissions=voided(without(state.permissions, permission)),
        movements=renewed(others, movement, message),
        pre_advices=without(state.pre_advices, advice),
        expected_departures=without(state.expected_departures, announcement),
    )


def correct_departure(state: State, message: Message, subject: Item | None) -> State:
    known = subjects.departure_to_correct(state, message)
    assert known
    # The report may be of a second run, whose first is not recorded yet.
    out = affirmed(known, message.when_done)
    if message.at >= whole_minute(known.since):
        out = replace(out, departed_at=stamp(message.when_done), found=False)
    if known.either_way and known.train:
        out = replace(out, station=message.sender, destination=message.receiver, either_way=False)
    return replace(state, movements=swapped(state.movements, known, out))


def _leave_the_line(state: State, message: Message, subject: Item | None) -> State:
    if not isinstance(subject, Movement):
        return state
    state = replace(state, standing=hazards.taken_back(state.standing, message))
    if subject.banker:
        return replace(state, movements=changed(state.movements, subject, arrival=message.seq))
    return _cleared(state, subject)


def _cleared(state: State, movement: Movement) -> State:
    """An offer of help lapses with the train that needed it."""
    requests = tuple(
        each for each in state.requests if not same_train(each.assists, movement.train)
    )
    movements = without(state.movements, movement)
    return replace(state, requests=requests, movements=movements, last_cleared=movement)


def arrive(state: State, message: Message, subject: Item | None) -> State:
    permissions = tuple(
        replace(each, waits_for="") if same_train(each.waits_for, train_of(message)) else each
        for each in state.permissions
    )
    arrivals = state.last_arrivals
    if message.act == Act.ARRIVED:
        arrivals = renewed(arrivals, begun_by(message, Item), message, ARRIVALS_KEPT)
    state = end_run(_leave_the_line(state, message, subject), message)
    return replace(state, permissions=permissions, last_arrivals=arrivals)


def set_back(state: State, message: Message, subject: Item | None) -> State:
    """A train that was accepted on this one's arrival now waits for what will never happen."""
    state = _leave_the_line(state, message, subject)
    return replace(state, permissions=voided(state.permissions))


def return_banker(state: State, message: Message, subject: Item | None) -> State:
    return _cleared(state, subject) if isinstance(subject, Movement) else state


def return_assistant(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, movements=without(state.movements, subject))


def read_back(state: State, message: Message, subject: Item | None) -> State:
    return replace(state, last_arrivals=without(state.last_arrivals, subject))
