"""What the desks are reminded of: a function of the state and the time, which refuses nothing."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

from bcs.rules._places import reminding as places
from bcs.rules.acts import Act
from bcs.rules.events import Reminder, Waiting
from bcs.rules.guards.section import breaks_begun
from bcs.rules.line import Line
from bcs.rules.state import Authority, Bearing, Item, Movement, Permission, Run, State
from bcs.rules.subjects import find
from bcs.rules.values import instant, minutes

FIRST_BULLETIN_WINDOW = timedelta(hours=1)
CLOCKS_DIFFER_BY = timedelta(seconds=10)


def reminders(
    line: Line,
    state: State,
    waiting: Sequence[Waiting],
    now: datetime,
    unstaffed: Collection[str] = (),
) -> list[Reminder]:
    """Those that are due, the oldest first."""
    candidates = (
        *_messages(line, waiting, now),
        *_requests(line, state),
        *_permissions(line, state, now),
        *_before_a_train_runs(line, state),
        *_movements(line, state),
        *(places.reminders(line, state) if line.places else ()),
        *_restrictions(line, state, now),
        *_parties(line, state, now),
        *_agreement(line, state),
        *_desks_left(line, state, now, unstaffed),
        *_bulletins(line, state, now),
    )
    return sorted((each for each in candidates if each.since <= now), key=lambda each: each.since)


def overdue_from(line: Line, movement: Movement) -> datetime | None:
    if movement.either_way:
        return None
    expected: datetime | None = movement.departed_at + minutes(line.running_minutes)
    if movement.trip:
        expected = instant(movement.values, "return_time")
    return expected + minutes(line.overdue_minutes) if expected else None


def plausible_from(line: Line, run: Item) -> datetime:
    """Before this, a report that it has left the section again is more likely a slip."""
    if isinstance(run, Authority) and run.towards:
        return run.since + minutes(line.running_minutes) / 2
    if not isinstance(run, Movement):
        return run.since + minutes(1)
    is_through = run.train and not (run.trip or run.found)
    return run.departed_at + (minutes(line.running_minutes) / 2 if is_through else minutes(1))


def announced(line: Line, state: State, permission: Permission, now: datetime) -> bool:
    notice = find(state.expected_departures, permission.station, permission.train)
    return notice is not None and still_valid(line, notice, now)


def still_valid(line: Line, advice: Item, now: datetime) -> bool:
    named = instant(advice.values, "time") or advice.since
    return now - named <= minutes(line.advice_valid_minutes)


def _remind(
    code: str, desks: Iterable[str], item: Item, since: datetime | None = None, **params: str
) -> Reminder:
    params = {"station": item.station, **({"train": item.train} if item.train else {}), **params}
    return Reminder(code, frozenset(desks), since or item.since, params, item.seq)


def _messages(line: Line, waiting: Sequence[Waiting], now: datetime) -> Iterator[Reminder]:
    for message in waiting:
        desks: Iterable[str] = line.stations
        code, seconds = "unacknowledged", line.unacknowledged_seconds
        if not message.delivered:
            desks, code, seconds = [message.sender], "undelivered", line.undelivered_seconds
        since = message.at.astimezone(UTC) + timedelta(seconds=seconds)
        if message.at - now > CLOCKS_DIFFER_BY:  # the clock has stepped back: its age is not known
            since = now
        params = {"station": line.neighbour(message.sender), "time": message.at.isoformat()}
        yield Reminder(code, frozenset(desks), since, params, message.seq)


def _requests(line: Line, state: State) -> Iterator[Reminder]:
    for request in state.requests:
        if request.told_to_wait:
            yield _remind("grant_owed", [line.neighbour(request.station)], request)
        km = request.values.get("km", "")
        if request.trip and km and line.past_border(request.station, km):
            yield _remind("trip_past_border", line.stations, request, km=km)
    for request in state.shunting_requests:
        if request.told_to_wait:
            yield _remind("shunting_grant_owed", [line.neighbour(request.station)], request)


def _permissions(line: Line, state: State, now: datetime) -> Iterator[Reminder]:
    both = line.stations
    for each in state.permissions:
        if each.assists:
            if each.void or each.revocation:
                code = "assistance_revoked" if each.revocation else "assistance_void"
                yield _remind(code, both, each, train=each.assists)
            continue
        if each.revocation:
            yield _remind("revocation_waiting", both, each, each.revoked_at)
            continue
        if each.void:
            yield _remind("revocation_needed", both, each, station=each.grantor)
            continue
        if state.single_voltage:
            switched = state.single_voltage[0]
            yield _remind("hold_for_voltage", both, each, switched.since, station=switched.station)
        if each.act == Act.RUNNING_SIGNAL:
            lapse = each.since + minutes(line.running_signal_valid_minutes)
            yield _remind("running_signal_lapsed", both, each, lapse)
        else:
            stale = each.since + minutes(line.permission_unused_minutes)
            granted = each.since.isoformat()
            yield _remind(
                "permission_unused", both, each, stale, station=each.grantor, time=granted
            )
        if line.expected_departure and not announced(line, state, each, now):
            yield _remind("expected_departure_owed", [each.station], each)


def _before_a_train_runs(line: Line, state: State) -> Iterator[Reminder]:
    """These hold no train, so each request and permission carries them."""
    waiting = (it for it in state.stays if not any(a.concerns(it.train) for a in state.authorities))
    at_the_start = (each for each in state.authorities if not each.has_left)
    for run in (*state.requests, *state.permissions, *at_the_start, *waiting):
        train = run.train or run.values.get("train", "")
        if state.power_off:
            yield _remind("overhead_line_dead", line.stations, run, train=train)
        brings_help = isinstance(run, Run) and (run.trip or run.assists)
        for report in state.incomplete[:1] if brings_help else ():
            if not any(each.concerns(report.train) for each in state.standing):
                yield _remind("help_to_moving_train", line.stations, run, train=report.train)
        yield from _on_its_way(state, line.stations, run, train)
        # What lies between two of a controller's links is entered on either of them.
        for other in line.other_links if line.controller in line.end_names else ():
            for each in _on_its_way(other, line.stations, run, train):
                yield replace(each, stations=frozenset({line.controller}))


def _on_its_way(state: State, desks: Iterable[str], run: Item, train: str) -> Iterator[Reminder]:
    for crossing in state.failed_crossings:
        yield _remind("crossing_failed", desks, run, train=train, km=crossing.values["km"])
    for fault in state.faults:
        named = " ".join(filter(None, map(fault.values.get, ("place", "signal", "points"))))
        if fault.act == Act.SIGNAL_FAILED:
            yield _remind("signal_failed", desks, run, train=train, signal=named)
        elif "points" in fault.values:
            yield _remind("points_failed", desks, run, train=train, points=named)
    for permit in state.work_permits:
        place = permit.values["place"]
        yield _remind("workers_to_warn", [permit.station], run, train=train, place=place)


def _movements(line: Line, state: State) -> Iterator[Reminder]:
    for movement in state.movements:
        if movement.found:
            yield _remind("found_on_line", line.stations, movement)
        elif movement.irregular and movement.train:
            yield _remind("irregular_movement", line.stations, movement)
        if due := overdue_from(line, movement):
            code = "train_overdue" if movement.arrival is None else "banker_overdue"
            yield _remind(code, line.stations, movement, due)
    for shunting in state.shunting:
        if shunting.revocation:
            yield _remind("shunting_revoked", line.stations, shunting, shunting.revoked_at)
        elif end := instant(shunting.values, "to_time"):
            late = end + minutes(1)
            yield _remind("shunting_overdue", line.stations, shunting, late, time=end.isoformat())
    for arrival in state.last_arrivals if line.read_back else ():
        yield _remind("read_back_owed", [line.neighbour(arrival.station)], arrival)


def _restrictions(line: Line, state: State, now: datetime) -> Iterator[Reminder]:
    for order in state.orders_requested:
        code = "order_still_owed" if order.reported_by else "order_owed"
        yield _remind(code, [line.neighbour(order.station)], order)
    guarding = {gang.station for gang in state.gangs}
    for advice in state.pre_advices:
        if (desks := guarding - set(advice.confirmed_by)) and still_valid(line, advice, now):
            yield _remind("gang_warning_owed", desks, advice)


def _parties(line: Line, state: State, now: datetime) -> Iterator[Reminder]:
    patience = timedelta(seconds=line.unacknowledged_seconds)
    for call in state.calls:
        code = "read_back_wrongly" if call.misheard else "not_read_back"
        due = call.since if call.misheard else call.since + patience
        yield _remind(code, [call.station], call, due, time=call.since.isoformat())
    for each in state.check_ins:
        if not each.answered and now - each.since < minutes(line.advice_valid_minutes):
            yield _remind("check_in_unanswered", [each.station], each, each.since + patience)
    for permit in state.work_permits:
        if end := instant(permit.values, "to_time"):
            words = {"place": permit.values["place"], "time": end.isoformat()}
            yield _remind("work_overdue", line.stations, permit, end + minutes(1), **words)


def _agreement(line: Line, state: State) -> Iterator[Reminder]:
    if (correction := state.correction) and not correction.outdated:
        yield _remind("correction_waiting", [line.neighbour(correction.station)], correction)
    elif correction and correction.trains:
        yield _remind("claim_outdated", line.stations, correction, train=correction.trains[0])
    if state.unconfirmed and line.has_track:
        yield _remind("confirmation_owed", state.unconfirmed.waiting_for, state.unconfirmed)
    for form in state.forms:
        yield _remind("form_open", line.stations, form, number=form.values["number"])


def _desks_left(
    line: Line, state: State, now: datetime, unstaffed: Collection[str]
) -> Iterator[Reminder]:
    """A desk that nobody holds, or that is on its break, can neither answer nor report."""
    away = {*unstaffed, *(each.station for each in breaks_begun(state, now))}
    if away and (left := left_open(state)):
        since = min(each.since for each in left)
        for station in sorted(away):
            yield Reminder("desk_left", frozenset(line.stations), since, {"station": station})


def left_open(state: State) -> list[Item]:
    """What needs somebody at both desks."""
    running = (item for bearing, item in state.items() if bearing is Bearing.OPEN)
    return [*running, *state.dangers, *state.closures, *state.gangs, *state.work_permits]


def _bulletins(line: Line, state: State, now: datetime) -> Iterator[Reminder]:
    today = now.astimezone(line.zone).date()
    slots = [
        datetime.combine(day, time(hour), line.zone).astimezone(UTC)
        for day in (today - timedelta(days=1), today)
        for hour in line.bulletin_hours
    ]
    due = max((slot for slot in slots if slot <= now), default=None)
    if due is None:
        return
    for station in line.stations:
        if last := find(state.last_bulletins, station):
            owed = last.since < due - minutes(line.bulletin_early_minutes)
        else:  # a new link does not owe the bulletin of the hours before it existed
            owed = now - due < FIRST_BULLETIN_WINDOW
        if owed:
            params = {"station": line.neighbour(station), "time": due.isoformat()}
            yield Reminder("bulletin_due", frozenset({station}), due, params)
