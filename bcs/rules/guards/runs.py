"""Guards on the order of a run: request, permission, departure, arrival."""

from bcs.rules.acts import FOLLOWING, GRANT_FOR, UNWARNED, Act
from bcs.rules.events import Message, Refusal
from bcs.rules.guards.case import Case, refuse
from bcs.rules.state import Movement, Permission, Shunting
from bcs.rules.subjects import find, outgoing_movement, own_request, own_shunting_request
from bcs.rules.values import difference, minutes, same_train, surely_after, whole_minute


def not_yet_requested(case: Case) -> Refusal | None:
    if own_request(case.state, case.message):
        return refuse("already_requested", train=case.train, station=case.message.receiver)
    return None


def room_for_a_request(case: Case) -> Refusal | None:
    waiting = [each for each in case.state.requests if each.station == case.message.sender]
    if len(waiting) >= case.line.open_requests:
        trains = ", ".join(each.train for each in waiting)
        return refuse("too_many_requests", trains=trains, station=case.message.receiver)
    return None


def shunting_not_yet_requested(case: Case) -> Refusal | None:
    if own_shunting_request(case.state, case.message):
        return refuse("shunting_already_requested", station=case.message.receiver)
    return None


def awaited_train_is_running(case: Case) -> Refusal | None:
    awaited = case.message.values.get("after_train", "")
    if any(same_train(each.train, awaited) for each in case.state.movements):
        return None
    return refuse("not_on_line", train=awaited)


def awaited_train_runs_that_way(case: Case) -> Refusal | None:
    awaited = case.message.values.get("after_train", "")
    for movement in case.state.movements:
        runs_ahead = movement.destination != case.origin
        if same_train(movement.train, awaited) and runs_ahead != (
            case.message.variant == FOLLOWING
        ):
            return refuse("wrong_direction", train=awaited, station=movement.destination)
    return None


def request_is_open(case: Case) -> Refusal | None:
    if case.subject:
        return None
    message = case.message
    withdrawing = message.act in {Act.WITHDRAW, Act.WITHDRAW_SHUNTING}
    asker = message.sender if withdrawing else message.receiver
    if case.train:
        return refuse("no_request", train=case.train, station=asker)
    return refuse("no_shunting_request", station=asker)


def reply_matches_request(case: Case) -> Refusal | None:
    request, reply = case.subject, case.message
    if request is None:
        return None
    if GRANT_FOR[Act(request.act)] != reply.act or request.variant != reply.variant:
        return refuse("wrong_reply", station=request.station)
    if name := difference(request.values, reply.values):
        if name == "vehicle":
            return refuse("wrong_vehicle", train=case.train, station=request.station)
        if name.endswith("time"):
            return refuse("times_differ", station=request.station, time=request.values[name])
        asked, given = request.values[name], reply.values[name]
        return refuse("values_differ", station=request.station, asked=asked, given=given)
    return None


def not_yet_departed(case: Case) -> Refusal | None:
    movement = outgoing_movement(case.state, case.message)
    if movement is None or case.subject:
        return None
    if movement.either_way and movement.train:
        return refuse("train_on_line", train=movement.train)
    code = "assistant_out" if movement.assists else "already_departed"
    return refuse(code, train=case.train, station=movement.station)


def permission_is_senders_to_take_back(case: Case) -> Refusal | None:
    permission = case.subject
    if not isinstance(permission, Permission):
        return refuse("nothing_to_revoke", train=case.train)
    if permission.grantor != case.message.sender:
        return refuse("not_the_grantor", train=case.train, station=permission.grantor)
    if (permission.act == Act.RUNNING_SIGNAL) != (case.message.act == Act.RUNNING_SIGNAL_CANCELLED):
        return refuse("wrong_revocation", train=case.train)
    return None


def permission_not_revoked(case: Case) -> Refusal | None:
    if isinstance(case.subject, Permission) and case.subject.revocation:
        return refuse("permission_revoked", train=case.train, station=case.subject.grantor)
    return None


def not_yet_revoked(case: Case) -> Refusal | None:
    """The revocation may be repeated by phone when the holder's desk does not answer."""
    if isinstance(case.subject, Permission) and case.subject.revocation:
        if case.message.recorded:
            return None
        return refuse("revocation_unacknowledged", train=case.train, station=case.subject.station)
    return None


def shunting_is_senders_to_revoke(case: Case) -> Refusal | None:
    shunting = case.subject
    if not isinstance(shunting, Shunting) or shunting.station == case.message.sender:
        return refuse("no_shunting_to_revoke", station=case.message.receiver)
    if shunting.revocation and not case.message.recorded:
        return refuse("shunting_already_revoked", station=shunting.station)
    return None


def not_before_its_permission(case: Case) -> Refusal | None:
    run = case.subject
    granted = run.granted_at if isinstance(run, Movement) else run.since if run else None
    leeway = minutes(case.line.future_report_minutes)  # two stations' clocks may differ by so much
    if granted and case.message.when_done < whole_minute(granted) - leeway:
        return refuse("departed_before_permission", train=case.train, time=granted)
    return None


def is_about_the_same_run(case: Case) -> Refusal | None:
    """A time long after the first report corrects nothing: a train has left once more."""
    out = case.subject
    if out and case.message.when_done - out.since > minutes(case.line.advice_valid_minutes):
        return refuse("already_departed", train=case.train, station=out.station)
    return None


def permission_not_void(case: Case) -> Refusal | None:
    if isinstance(case.subject, Permission) and case.subject.void:
        return refuse("permission_void", train=case.train, station=case.subject.grantor)
    return None


def condition_is_met(case: Case) -> Refusal | None:
    if isinstance(case.subject, Permission) and case.subject.waits_for:
        return refuse("condition_not_met", train=case.train, after_train=case.subject.waits_for)
    return None


def running_signal_still_valid(case: Case) -> Refusal | None:
    signal = case.subject
    if signal is None or signal.act != Act.RUNNING_SIGNAL:
        return None
    last = whole_minute(signal.since) + minutes(case.line.running_signal_valid_minutes)
    if whole_minute(case.message.when_done) > last:
        return refuse("running_signal_expired", train=case.train, time=last)
    return None


def train_is_on_the_line(case: Case) -> Refusal | None:
    if case.subject:
        return None
    if find(case.state.permissions, case.message.receiver, case.train):
        return refuse("departure_not_reported", train=case.train, station=case.message.receiver)
    return refuse("not_on_line", train=case.train)


def not_yet_arrived(case: Case) -> Refusal | None:
    if isinstance(case.subject, Movement) and case.subject.arrival is not None:
        return refuse("banker_on_line", train=case.train, station=case.subject.station)
    return None


def sender_is_the_destination(case: Case) -> Refusal | None:
    out = case.subject
    if isinstance(out, Movement) and not out.either_way and out.destination != case.message.sender:
        return refuse("not_yours_to_report", train=case.train, station=out.destination)
    return None


def sender_is_the_origin(case: Case) -> Refusal | None:
    out = case.subject
    if isinstance(out, Movement) and not out.either_way and out.station != case.message.sender:
        return refuse("not_yours_to_report", train=case.train, station=out.station)
    return None


def block_proves_arrival(case: Case) -> Refusal | None:
    if isinstance(case.subject, Movement) and case.subject.needs_arrival_report:
        return refuse("arrival_report_needed", train=case.train)
    return None


def banker_follows_arrival(case: Case) -> Refusal | None:
    movement = case.subject
    if not isinstance(movement, Movement):
        return None
    if not movement.banker:
        return refuse("no_banker", train=case.train)
    if movement.arrival is None:
        return refuse("banker_before_arrival", train=case.train, station=movement.destination)
    return None


def arrival_was_reported(case: Case) -> Refusal | None:
    if case.subject:
        return None
    return refuse("nothing_to_read_back", train=case.train, station=case.message.receiver)


def pre_advice_was_given(case: Case) -> Refusal | None:
    return None if case.subject else refuse("no_pre_advice", train=case.train)


def confirmation_can_be_placed(case: Case) -> Refusal | None:
    """A record says nothing of a gang, or of a second pre-advice, that may have come after it."""
    state, message = case.state, case.message
    advices = [each for each in state.pre_advices if each.concerns(case.train)]
    gangs = [each for each in state.gangs if each.station == message.sender]
    for item in (*gangs, *advices) if message.recorded else ():
        is_only_advice = advices == [item]
        if not (is_only_advice or surely_after(message.at, item.affirmed_at or item.since)):
            return refuse("recorded_out_of_order", time=item.since)
    return None


def warning_is_not_used_up(case: Case) -> Refusal | None:
    """Recorded after its train's departure, it would cover the next train of that number."""
    message = case.message
    if message.act == Act.ORDER_DELIVERED and message.variant != UNWARNED:
        return None
    for later in message.later:
        if not isinstance(later, Message) or later.act != Act.DEPARTED:
            continue
        if same_train(later.values["train"], case.train) and not surely_after(message.at, later.at):
            return refuse("recorded_out_of_order", time=later.at)
    return None
