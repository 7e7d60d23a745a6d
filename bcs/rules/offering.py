"""What a station may send now, with the values filled in. Each offer has passed `decide`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain

from bcs.rules._places import steps as places
from bcs.rules.acts import ACTS, ASSISTANCE, END_FOR, GRANT_FOR, READING_BACK, UNWARNED, Act, Role
from bcs.rules.completeness import PLACE_FIELDS
from bcs.rules.engine import decide
from bcs.rules.events import Accepted, Forbidden, Message, Offer, Refusal, Signature
from bcs.rules.guards.hazards import holds_the_section
from bcs.rules.line import Line
from bcs.rules.reminding import announced, overdue_from, still_valid
from bcs.rules.state import Item, PreAdvice, Run, State
from bcs.rules.subjects import find, troubles_of
from bcs.rules.values import WORK_VEHICLE, whole_minute

# The ordinary steps of a run, the most pressing first.
ROUTINE = (
    Act.READ_BACK_RIGHT,
    Act.CHECK_IN_ANSWERED,
    Act.BLOCK_CLEAR,
    Act.ARRIVED,
    *(Act.ARRIVED_AT_PLACE, Act.LEFT_PLACE, Act.STOPPED_AT_SIGNAL, Act.KEY_RELEASE_ENDED),
    *(Act.CROSSING_ORDER, Act.ADMIT, Act.KEYS_CHECKED, Act.AUTHORITY),
    Act.BANKER_RETURNED,
    Act.READ_BACK,
    Act.DEPARTED,
    Act.ASSISTANT_DEPARTED,
    Act.EXPECTED_DEPARTURE,
    Act.SHUNTING_ENDED,
    *(grant for grant in GRANT_FOR.values() if grant != Act.GRANT_ASSISTANCE),
    Act.PRE_ADVICE_CONFIRMED,
    Act.ORDER_DELIVERED,
    Act.REQUEST,
    Act.WAIT,
    Act.WAIT_SHUNTING,
)
# Of the others, these come first and last.
_FIRST = (Act.READ_BACK_WRONG, Act.NOT_ARRIVED, Act.UNPLANNED_CLOSURE, Act.GRANT_ASSISTANCE)
_LAST = (
    Act.WITHDRAW,
    Act.WITHDRAW_SHUNTING,
    Act.ORDER_WITHDRAWN,
    Act.SET_BACK,
    Act.RUNNING_SIGNAL_CANCELLED,
    Act.REVOKE,
    Act.CROSSING_DROPPED,
    Act.AUTHORITY_WITHDRAWN,
)
_RANK = {
    **dict.fromkeys(Act, len(ROUTINE + _FIRST)),
    **{act: rank for rank, act in enumerate(ROUTINE + _FIRST)},
    **{act: rank for rank, act in enumerate(_LAST, start=len(Act))},
}
_REPEATING_THE_TIME = {
    *GRANT_FOR.values(),
    *(Act.PRE_ADVICE_CONFIRMED, Act.ORDER_DELIVERED, Act.GANG_WARNED),
}
# These say that a type is not the reply at all. Any other refusal is a reason to show.
_NOT_THE_REPLY = {"wrong_reply", "no_block", "no_banker", "no_order_requested", "not_yours_to_end"}


@dataclass(frozen=True, slots=True)
class _Step:
    act: Act
    item: Item
    variant: str | None = None  # where only one will do
    is_unusual: bool = False


@dataclass(frozen=True, slots=True)
class Replies:
    offers: list[Offer]
    forbidden: list[Forbidden]


def offers(
    line: Line,
    state: State,
    station: str,
    signatures: Sequence[Signature],
    now: datetime,
    receiver_on_duty: bool = True,
) -> list[Offer]:
    return replies(line, state, station, signatures, now, receiver_on_duty).offers


def replies(
    line: Line,
    state: State,
    station: str,
    signatures: Sequence[Signature],
    now: datetime,
    receiver_on_duty: bool = True,
) -> Replies:
    """What the station may send, and for each expected step that it may not, the reason."""
    steps = (
        *_before_departure(line, state, station, now),
        *_after_departure(line, state, station, now),
        *_in_trouble(state, station),
        *_endings(state, station),
        *_with_parties(state, station),
        *(
            _Step(*each)
            for each in (places.steps(line, state, station, now) if line.places else ())
        ),
    )
    found = Replies([], [])
    for step in sorted(steps, key=lambda step: _RANK[step.act]):
        known = _known_values(step, whole_minute(now).astimezone(line.zone))
        refused: list[Forbidden] = []
        is_offered = False
        for signature in sorted(
            _fitting(signatures, step), key=lambda it: len(it.fields - {*known})
        ):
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
                about=step.item.seq,
            )
            verdict = decide(line, state, message, now)
            about = (verdict.about if isinstance(verdict, Accepted) else None) or step.item.seq
            offer = Offer(signature.key, values, about, step.act in ROUTINE and not step.is_unusual)
            if _lacks_only_a_witness(verdict, signature):
                offer = replace(offer, is_complete=False)
            elif isinstance(verdict, Refusal):
                refused.append(Forbidden(offer, verdict))
                continue
            is_offered = True
            if offer not in found.offers:
                found.offers.append(offer)
        if not is_offered:
            found.forbidden.extend([each for each in refused if _is_expected(step, each)][:1])
    return found


def _lacks_only_a_witness(verdict: Accepted | Refusal, signature: Signature) -> bool:
    is_lacking = isinstance(verdict, Refusal) and verdict.code == "witness_needed"
    return is_lacking and "witness" in signature.fields


def _is_expected(step: _Step, refused: Forbidden) -> bool:
    role, code = ACTS[step.act].role, refused.refusal.code
    if code in _NOT_THE_REPLY or (role is Role.CLEARS and code == "banker_on_line"):
        return False
    if step.act == Act.LEAVE_TO_PASS:  # few trains ask for it
        return False
    return step.act == Act.ARRIVED_AT_PLACE or role in (
        Role.ALLOWS,
        Role.ENTERS,
        Role.CLEARS,
        Role.ENDS,
    )


def _fitting(signatures: Sequence[Signature], step: _Step) -> list[Signature]:
    fitting = [each for each in signatures if each.act == step.act and _fits(each, step)]
    for_assistant = [each for each in fitting if each.variant == ASSISTANCE]
    if for_assistant and isinstance(step.item, Run) and step.item.assists:
        return for_assistant
    return [each for each in fitting if each not in for_assistant]


def _fits(signature: Signature, step: _Step) -> bool:
    values = step.item.values
    if step.variant not in (None, signature.variant):
        return False
    if step.act == Act.REQUEST and (signature.variant or "time" in signature.fields):
        return False
    place = PLACE_FIELDS.get(step.act)
    if place and (place in values) != (place in signature.fields):
        return False
    is_run = ACTS[step.act].mover or step.act == Act.PRE_ADVICE_CONFIRMED
    return not is_run or values.get("vehicle") != WORK_VEHICLE or "vehicle" in signature.fields


def _known_values(step: _Step, local_now: datetime) -> Mapping[str, str]:
    values = dict(step.item.values)
    if step.act == Act.UNPLANNED_CLOSURE:
        values = {}  # a danger's track is one in its station
    if "train" in values:
        values.setdefault("vehicle", "train")
    if step.act in {Act.EXPECTED_DEPARTURE, Act.REQUEST_ASSISTANCE}:
        values.pop("time", None)
    elif step.act not in _REPEATING_THE_TIME:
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
            brings_help = request.trip and bool(state.movements)
            asked = places.as_granted(line, state, request, now) if line.places else request
            yield _Step(GRANT_FOR[Act(request.act)], asked, is_unusual=brings_help)
            if not (request.told_to_wait or request.assists):
                yield _Step(wait, request)
    for permission in state.permissions:
        if permission.station == station and (permission.assists or not line.places):
            yield _Step(Act.ASSISTANT_DEPARTED if permission.assists else Act.DEPARTED, permission)
            usable = permission.train and not (permission.void or permission.revocation)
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
            yield from _warnings(state, advice, station)
            # If they cannot be reached, its own driver is given a written order (H 4.2.3).
            for gang in (each for each in state.gangs if each.station == station == advice.station):
                unwarned = replace(advice, values={"train": advice.train, "km": gang.values["km"]})
                yield _Step(Act.ORDER_DELIVERED, unwarned, UNWARNED, is_unusual=True)
        if advice.station == station:
            yield _Step(Act.REQUEST, advice)


def _warnings(state: State, advice: PreAdvice, station: str) -> Iterator[_Step]:
    calling = [
        each.values["km"]
        for each in state.calls
        if each.act == Act.GANG_WARNED and each.seq > advice.seq and each.concerns(advice.train)
    ]
    for gang in (each for each in state.gangs if each.station == station):
        if gang.seq not in advice.warned and gang.values["km"] not in calling:
            yield _Step(Act.GANG_WARNED, replace(advice, values={**gang.values, **advice.values}))


def _with_parties(state: State, station: str) -> Iterator[_Step]:
    for call in state.calls:
        if call.station == station:
            yield from (_Step(act, call) for act in READING_BACK)
    for check_in in state.check_ins:
        if check_in.station == station and not check_in.answered:
            # An answer that has a name gives that of who answers.
            values = {key: value for key, value in check_in.values.items() if key != "name"}
            yield _Step(Act.CHECK_IN_ANSWERED, replace(check_in, values=values))


def _after_departure(line: Line, state: State, station: str, now: datetime) -> Iterator[_Step]:
    for movement in state.movements:
        if movement.assists:
            yield _Step(Act.ASSISTANT_ARRIVED, movement)
            continue
        due = overdue_from(line, movement)
        overdue = due is not None and now >= due and movement.arrival is None
        in_danger = any(
            holds_the_section(it) or it.concerns(movement.train) for it in state.dangers
        )
        in_trouble = in_danger or movement.found or bool(troubles_of(state, movement.train))
        if movement.destination == station or movement.either_way:
            if not movement.found:
                yield _Step(Act.BLOCK_CLEAR, movement, is_unusual=in_trouble)
            yield _Step(Act.ARRIVED, movement, is_unusual=in_trouble)
            if overdue:
                yield _Step(Act.NOT_ARRIVED, movement)
        elif overdue or in_trouble:
            yield _Step(Act.SET_BACK, movement)
        if movement.station == station:
            yield _Step(Act.BANKER_RETURNED, movement)
    for arrival in state.last_arrivals if line.read_back else ():
        if arrival.station != station:
            yield _Step(Act.READ_BACK, arrival)


def _in_trouble(state: State, station: str) -> Iterator[_Step]:
    for danger in [each for each in state.dangers if holds_the_section(each)][-1:]:
        # An older closure has its own cause, and may end while this one is still there.
        if all(closure.seq < danger.seq for closure in state.closures):
            yield _Step(Act.UNPLANNED_CLOSURE, danger)
    for report in {each.train: each for each in state.incomplete}.values():
        yield _Step(Act.TRAIN_COMPLETE, report)
    for report in {each.train: each for each in state.standing}.values():
        if not any(map(holds_the_section, state.dangers)):
            yield _Step(Act.MOVING_AGAIN, report)
    for report in {each.train: each for each in (*state.incomplete, *state.standing)}.values():
        if not any(each.assists for each in state.requests):
            yield _Step(Act.REQUEST_ASSISTANCE, report)


def _endings(state: State, station: str) -> Iterator[_Step]:
    for shunting in state.shunting:
        if shunting.station == station:
            yield _Step(Act.SHUNTING_ENDED, shunting, is_unusual=bool(shunting.revocation))
        else:
            yield _Step(Act.REVOKE_SHUNTING, shunting)
    own_to_end = (state.dangers, state.closures, state.slow_orders, state.gangs)
    faults = (state.failed_crossings, state.faults)
    for item in chain(*own_to_end, *faults, state.service_breaks):
        if item.station == station:
            yield _Step(END_FOR[Act(item.act)], item)
    for item in (each for each in state.work_permits if each.station == station):
        yield _Step(Act.WORK_ENDED, item, item.variant)
    for item in state.orders_requested:
        yield _Step(Act.ORDER_WITHDRAWN if item.station == station else Act.ORDER_DELIVERED, item)
    for shared in (*state.single_voltage, *state.power_off, state.block_failure):
        if shared and (shared.act != Act.STATION_POWER_OFF or shared.station == station):
            yield _Step(END_FOR[Act(shared.act)], shared)
