"""What a station may send now, with the values filled in. Each offer has passed `decide`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from bcs.rules.acts import END_FOR, GRANT_FOR, Act
from bcs.rules.engine import decide
from bcs.rules.events import Accepted, Message, Offer, Signature
from bcs.rules.line import Line
from bcs.rules.reminding import announced, overdue_from, still_valid
from bcs.rules.state import Item, State
from bcs.rules.subjects import find
from bcs.rules.values import WORK_VEHICLE, whole_minute

# The ordinary steps of a run, the most pressing first.
ROUTINE = (
    Act.BLOCK_CLEAR,
    Act.ARRIVED,
    Act.BANKER_RETURNED,
    Act.READ_BACK,
    Act.DEPARTED,
    Act.EXPECTED_DEPARTURE,
    Act.SHUNTING_ENDED,
    *GRANT_FOR.values(),
    Act.PRE_ADVICE_CONFIRMED,
    Act.ORDER_DELIVERED,
    Act.REQUEST,
    Act.WAIT,
    Act.WAIT_SHUNTING,
)
_EXCEPTIONAL = (
    Act.NOT_ARRIVED,
    *(end for end in END_FOR.values() if end not in ROUTINE),
    Act.WITHDRAW,
    Act.WITHDRAW_SHUNTING,
    Act.ORDER_WITHDRAWN,
    Act.SET_BACK,
    Act.RUNNING_SIGNAL_CANCELLED,
    Act.REVOKE,
)
# Where two types end the same act, this field says which of them fits.
_PLACE = {Act.SLOW_ORDER_LIFTED: "track", Act.POWER_ON: "switch"}
_RANK = {act: rank for rank, act in enumerate(ROUTINE + _EXCEPTIONAL)}


@dataclass(frozen=True, slots=True)
class _Step:
    act: Act
    item: Item


def offers(
    line: Line,
    state: State,
    station: str,
    signatures: Sequence[Signature],
    now: datetime,
    receiver_on_duty: bool = True,
) -> list[Offer]:
    steps = (
        *_before_departure(line, state, station, now),
        *_after_departure(line, state, station, now),
        *_endings(state, station),
    )
    found: list[Offer] = []
    for step in sorted(steps, key=lambda step: _RANK[step.act]):
        known = _known_values(step, whole_minute(now).astimezone(line.zone))
        fitting = [each for each in signatures if _fits(each, step)]
        for signature in sorted(fitting, key=lambda each: len(each.fields - known.keys())):
            values = {name: value for name, value in known.items() if name in signature.fields}
            message = Message(
                seq=0,
                sender=station,
                receiver=line.neighbour(station),
                at=now,
                act=signature.act,
                variant=signature.variant,
                values=values,
                receiver_on_duty=receiver_on_duty,
            )
            if isinstance(verdict := decide(line, state, message, now), Accepted):
                offer = Offer(signature.key, values, verdict.about, step.act in ROUTINE)
                if offer not in found:
                    found.append(offer)
    return found


def _fits(signature: Signature, step: _Step) -> bool:
    if signature.act != step.act:
        return False
    values = step.item.values
    if step.act == Act.REQUEST and (signature.variant or "time" in signature.fields):
        return False
    place = _PLACE.get(step.act)
    if place and (place in values) != (place in signature.fields):
        return False
    return values.get("vehicle") != WORK_VEHICLE or "vehicle" in signature.fields


def _known_values(step: _Step, local_now: datetime) -> Mapping[str, str]:
    values = dict(step.item.values)
    if step.item.train:
        values.setdefault("vehicle", "train")
    if step.act == Act.EXPECTED_DEPARTURE:
        values.pop("time", None)
    elif step.act not in {*GRANT_FOR.values(), Act.PRE_ADVICE_CONFIRMED, Act.ORDER_DELIVERED}:
        values |= {"time": local_now.isoformat(), "date": local_now.date().isoformat()}
    return values


def _before_departure(line: Line, state: State, station: str, now: datetime) -> Iterator[_Step]:
    for requests, wait, withdraw in (
        (state.requests, Act.WAIT, Act.WITHDRAW),
        (state.shunting_requests, Act.WAIT_SHUNTING, Act.WITHDRAW_SHUNTING),
    ):
        for request in requests:
            if request.station == station:
                yield _Step(withdraw, request)
                continue
            yield _Step(GRANT_FOR[Act(request.act)], request)
            if not request.told_to_wait:
                yield _Step(wait, request)
    for permission in state.permissions:
        if permission.station == station:
            yield _Step(Act.DEPARTED, permission)
            usable = not (permission.void or permission.revocation)
            if line.expected_departure and usable and not announced(line, state, permission, now):
                yield _Step(Act.EXPECTED_DEPARTURE, permission)
        if permission.grantor == station:
            signal = permission.act == Act.RUNNING_SIGNAL
            yield _Step(Act.RUNNING_SIGNAL_CANCELLED if signal else Act.REVOKE, permission)
    yield from _around_gangs(line, state, station, now)


def _around_gangs(line: Line, state: State, station: str, now: datetime) -> Iterator[_Step]:
    for advice in state.pre_advices if state.gangs else ():
        if not still_valid(line, advice, now):
            continue
        if find(state.gangs, station) and station not in advice.confirmed_by:
            yield _Step(Act.PRE_ADVICE_CONFIRMED, advice)
        if advice.station == station:
            yield _Step(Act.REQUEST, advice)


def _after_departure(line: Line, state: State, station: str, now: datetime) -> Iterator[_Step]:
    for movement in state.movements:
        due = overdue_from(line, movement)
        overdue = due is not None and now >= due and movement.arrival is None
        if movement.destination == station:
            yield _Step(Act.BLOCK_CLEAR, movement)
            yield _Step(Act.ARRIVED, movement)
            if overdue:
                yield _Step(Act.NOT_ARRIVED, movement)
        elif overdue:
            yield _Step(Act.SET_BACK, movement)
        if movement.station == station:
            yield _Step(Act.BANKER_RETURNED, movement)
    for arrival in state.last_arrivals if line.read_back else ():
        if arrival.station != station:
            yield _Step(Act.READ_BACK, arrival)


def _endings(state: State, station: str) -> Iterator[_Step]:
    for item in state.shunting:
        if item.station == station:
            yield _Step(Act.SHUNTING_ENDED, item)
    for item in (*state.closures, *state.slow_orders, *state.gangs, *state.service_breaks):
        if item.station == station:
            yield _Step(END_FOR[Act(item.act)], item)
    for item in state.orders_requested:
        yield _Step(Act.ORDER_WITHDRAWN if item.station == station else Act.ORDER_DELIVERED, item)
    for shared in (*state.single_voltage, *state.power_off, state.block_failure):
        if shared:
            yield _Step(END_FOR[Act(shared.act)], shared)
