"""Guards on messages to and from a party without a desk, and on what a train needs of them."""

from bcs.rules import _parties as parties
from bcs.rules.acts import MAILED, WITHDRAWN, Act
from bcs.rules.events import Message, Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.names import is_one_of, is_spelled_out
from bcs.rules.state import State
from bcs.rules.subjects import incoming_movement, standing, train_of
from bcs.rules.values import difference, same, same_train, surely_after

_DOCUMENTS = ("timetable", "slow_list", "order")


def call_is_open(case: Case) -> Refusal | None:
    if case.subject:
        return None
    if parties.calls_meant(case.state, case.message):
        return refuse("several_calls")
    return refuse("no_open_call")


def no_order_is_left_undelivered(case: Case) -> Refusal | None:
    """That a driver cannot be reached is no reason to let the train go without its order."""
    call = case.subject
    if call and call.act == Act.ORDER_DICTATED and case.message.variant != WITHDRAWN:
        return refuse("dictation_stays_open", train=call.train)
    return None


def mailed_documents_are_named(case: Case) -> Refusal | None:
    """Each with the number that was sent, and none that was not."""
    call, answer = case.subject, case.message
    if call is None or call.variant != MAILED:
        return None
    if answer.variant != MAILED:
        return refuse("documents_not_confirmed", train=call.train)
    for name in _DOCUMENTS:
        sent, named = call.values.get(name, "–"), answer.values.get(name, "–")
        if not same(name, sent, named):
            return refuse("other_documents", train=call.train, sent=sent, named=named)
    return None


def taken_by_the_controller(case: Case) -> Refusal | None:
    if case.line.controller in ("", case.message.sender):
        return None
    return refuse("only_the_controller", train=case.train, station=case.line.controller)


def has_checked_in(case: Case) -> Refusal | None:
    if not case.line.check_in or parties.check_in(case.state, case.message):
        return None
    return refuse("not_checked_in", train=case.train)


def run_is_not_over(case: Case) -> Refusal | None:
    """Recorded after its train's arrival, it would cover the next train of that number."""
    for later in case.message.later:
        if not isinstance(later, Message) or later.act not in (Act.ARRIVED, Act.BLOCK_CLEAR):
            continue
        if same_train(train_of(later), case.train) and not surely_after(case.message.at, later.at):
            return refuse("recorded_out_of_order", time=later.at)
    return None


def check_in_was_made(case: Case) -> Refusal | None:
    return None if case.subject else refuse("not_checked_in", train=case.train)


def is_reported_ready(case: Case) -> Refusal | None:
    """With `starting_places`, it is the check-in that tells a starting train from a passing one."""
    line, state, message = case.line, case.state, case.message
    if not line.train_ready or parties.of_this_run(state.ready_trains, case.train, message.at):
        return None
    if line.starting_places:
        check_in = parties.check_in(state, message)
        place = check_in.values.get("place") if check_in else None
        if check_in is None or (place and not is_one_of(place, line.starting_places)):
            return None
    return refuse("not_ready", train=case.train)


def dictation_is_read_back(case: Case) -> Refusal | None:
    for call in parties.dictations(case.state):
        if call.concerns(case.train):
            if call.variant == MAILED:
                return refuse("documents_not_confirmed", train=case.train)
            return refuse("order_not_read_back", train=case.train, station=call.station)
    for other in case.line.other_links:
        if any(call.concerns(case.train) for call in parties.dictations(other)):
            return refuse("order_open_elsewhere", train=case.train)
    return None


def train_is_at_a_standstill(case: Case) -> Refusal | None:
    def is_moving(state: State) -> bool:
        out = incoming_movement(state, case.message)
        return bool(out and out.arrival is None and not standing(state, case.message))

    if is_moving(case.state):
        return refuse("train_is_moving", train=case.train)
    if any(map(is_moving, case.line.other_links)):
        return refuse("train_moving_elsewhere", train=case.train)
    return None


def witness_is_a_third_party(case: Case) -> Refusal | None:
    witness = case.message.values.get("witness")
    for end in case.line.stations if witness else ():
        if is_spelled_out(witness or "", (end, *case.line.names.get(end, ()))):
            return refuse("witness_is_involved", train=case.train, station=end)
    if witness and (allowed := case.line.witnesses) and not is_one_of(witness, allowed):
        return refuse("other_witness", train=case.train, witness=" / ".join(allowed))
    return None


def witness_is_named(case: Case) -> Refusal | None:
    """Last in its row, so that an offer which lacks only the witness can still be made."""
    by_voice = not case.line.block or case.state.block_failure
    if case.line.witness and by_voice and not case.message.values.get("witness"):
        return refuse("witness_needed", train=case.train)
    return None


def gang_is_the_senders(case: Case) -> Refusal | None:
    return None if parties.own_gangs(case.state, case.message) else refuse("no_such_gang")


def warning_names_the_advised_time(case: Case) -> Refusal | None:
    advice = case.subject
    if advice and difference(advice.values, case.message.values, ("time",)):
        return refuse("not_the_advised_time", train=case.train, time=advice.values["time"])
    return None


def work_was_permitted(case: Case) -> Refusal | None:
    if case.subject:
        return None
    place = case.message.values.get("place", "")
    if parties.permits_meant(case.state, case.message):
        return refuse("several_work_permits", place=place)
    return refuse("no_work_permit", place=place)
