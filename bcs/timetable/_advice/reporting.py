"""What the plan says a desk has to report, and which of the rules' replies is the true one."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import partial

from bcs.journal.as_json import OfferJson, ReminderJson
from bcs.journal.overview import describe_reminder
from bcs.rules import Act, Line, Reminder
from bcs.rules.values import instant, minutes
from bcs.timetable._advice.board import MISSED_AFTER, Row
from bcs.timetable._advice.desk import Desk
from bcs.timetable._plan.trains import Change, ChangeKind, PlannedTrain, late_from

_REPORTED_WITHIN = 1  # minutes after a punctual departure
_PUNCTUALITY = (Act.ON_TIME, Act.DELAY_OVER, Act.EARLY)  # as replies to a question
_LONGEST_DELAY = 1440  # that a message can name
_CONTINUED_WITHIN = minutes(30)  # of a bulletin that could not hold every change


# Delays


def delay_reminders(desk: Desk, rows: Iterable[Row]) -> Iterator[ReminderJson]:
    """For the station that a train leaves (H 4.3, V3 47)."""
    for row in rows:
        if desk.line.has_track and desk.context.station in (None, row.run.origin):
            key = "delay", row.run, row.status
            if reminder := desk.kept(key, partial(_delay_reminder, desk, row)):
                yield reminder


def _delay_reminder(desk: Desk, row: Row) -> ReminderJson | None:
    run = row.run
    if not run.path or row.status == "cancelled" or run.perhaps_cancelled or run.said_on_time:
        return None
    known = run.delay if run.departed_at or run.forecast else None
    # While no departure is reported, the clock gives only the least that the delay can be.
    is_overdue = row.status != "running" and not run.stabled_at and run.due_by < desk.minute
    late = run.minutes_late_at(desk.minute) if is_overdue else known
    if late is None or not _must_report(desk.line, run, late):
        return None
    params = {"train": run.train, "station": run.origin, "time": run.path.departs.isoformat()}
    code = "departure_overdue" if is_overdue else "delay_owed"
    since = min(run.path.departs, desk.minute)
    reminder = describe_reminder(desk.link, Reminder(code, frozenset(), since, params))
    if offer := _delay_offer(desk, run.train, late):
        reminder["offer"] = offer
    return reminder


def _must_report(line: Line, run: PlannedTrain, late: int) -> bool:
    reported = run.reported_delay or 0
    if reported > 0:
        step = line.delay_increase_minutes if late > reported else line.delay_decrease_minutes
        return abs(late - reported) >= max(step, 1)
    return late >= late_from(line, run.kind)


def _delay_offer(desk: Desk, train: str, late: int, about: int | None = None) -> OfferJson | None:
    """Never routine: only the operator knows how much later the train will be."""
    act = Act.DELAY if late > 0 else Act.EARLY if late else Act.DELAY_OVER
    values = {"train": train, "minutes": str(min(abs(late), _LONGEST_DELAY))}
    for kind in desk.types(act) if desk.sender else ():
        return desk.offer(kind, values, routine=False, about=about)
    return None


# The rules' own offers


def by_the_plan(desk: Desk, offers: Sequence[OfferJson]) -> list[OfferJson]:
    """The same offers, of which "on time" is routine only if the plan says so."""
    advised: list[OfferJson] = []
    demoted: dict[int | None, list[OfferJson]] = {}
    for offer in offers:
        effect, train = offer["effect"], offer["fields"].get("train", "")
        if effect == Act.DEPARTED and "time" not in offer["fields"]:
            if not _leaves_on_time(desk, train):
                demoted.setdefault(offer["about"], []).append({**offer, "routine": False})
                continue
        elif effect == Act.EXPECTED_DEPARTURE and "time" not in offer["fields"]:
            # For every train, so that the keys of habit never report a departure in its place.
            same = (index for index, each in enumerate(advised) if each["about"] == offer["about"])
            advised.insert(next(same, len(advised)), _with_expected_time(desk, offer, train))
            continue
        elif effect in _PUNCTUALITY and (late := _off_its_time(desk, train)):
            known = _delay_offer(desk, train, late, offer["about"])
            if known and known not in advised:
                advised.append(known)
            if known and known["key"] == offer["key"]:
                continue
            offer = {**offer, "routine": False}
        advised.append(offer)
    for about, on_time in demoted.items():
        timed = [
            index + 1
            for index, each in enumerate(advised)
            if (each["effect"], each["about"]) == (Act.DEPARTED, about)
        ]
        place = timed[0] if timed else len(advised)
        advised[place:place] = on_time
    return advised


def _leaving(desk: Desk, train: str) -> PlannedTrain | None:
    return desk.plan.match(train, desk.sender or "", desk.minute)


def _leaves_on_time(desk: Desk, train: str) -> bool:
    run = _leaving(desk, train)
    if run is None or run.path is None or run.delay or run.is_cancelled:
        return False
    return 0 <= run.minutes_late_at(desk.minute) <= _REPORTED_WITHIN


def _with_expected_time(desk: Desk, offer: OfferJson, train: str) -> OfferJson:
    """A late train that has its permission and a free line is about to leave."""
    run = _leaving(desk, train)
    leaves = run.expected if run else None
    if leaves and leaves < desk.minute and not desk.state.movements:
        leaves = desk.minute + minutes(1)
    latest = desk.minute + minutes(desk.line.request_lead_minutes)
    if not (leaves and desk.minute <= leaves <= latest):
        return offer
    kind = desk.context.catalogue.by_key[offer["key"]]
    values = {**offer["fields"], "time": desk.local(leaves)}
    return desk.offer(kind, values, routine=offer["routine"], about=offer["about"])


def _off_its_time(desk: Desk, train: str) -> int:
    run = desk.plan.spoken_of(train, desk.minute)
    if run and run.path and not run.has_run and run.due_by < desk.minute:
        return run.minutes_late_at(desk.minute)
    return (run and run.delay) or 0


# Bulletins


def with_bulletin(desk: Desk, reminders: Sequence[ReminderJson]) -> list[ReminderJson]:
    """A message holds one change of each kind. The rest follow in further bulletins."""
    if not (desk.sender and desk.line.bulletin_hours):
        return list(reminders)
    advised = list(reminders)
    for index, reminder in enumerate(reminders):
        if reminder["code"] == "bulletin_due":
            headed = datetime.fromisoformat(reminder["since"])
            if offer := _bulletin(desk, headed):
                advised[index] = {**reminder, "offer": offer}
            return advised
    last = desk.plan.last_bulletin(desk.sender)
    if last and desk.minute - last.at < _CONTINUED_WITHIN:
        headed = instant(last.values, "time") or last.at
        if _changes(desk, headed, before=last.seq) and (offer := _bulletin(desk, headed)):
            params = {"station": desk.line.neighbour(desk.sender), "time": headed.isoformat()}
            owed = Reminder("bulletin_incomplete", frozenset(), last.at, params)
            advised.append({**describe_reminder(desk.link, owed), "offer": offer})
    return advised


def _changes(desk: Desk, headed: datetime, before: int | None = None) -> dict[str, str]:
    """As a message's fields: the next change of each kind that this desk has yet to give."""
    day = headed.astimezone(desk.line.zone).date()
    first: dict[ChangeKind, tuple[PlannedTrain, Change]] = {}
    for run in desk.plan.changed:
        if run.is_cancelled or run.perhaps_cancelled:
            is_past = run.due_by < headed or (run.day < day and not run.expected)
        else:  # a train that has yet to come is still news, also after midnight
            is_past = run.due_by < headed - MISSED_AFTER
        if is_past or desk.plan.meant_by_bulletin(run.train, headed) is not run:
            continue
        for change in run.changes:
            is_newer = before is not None and change.seq >= before
            if not (is_newer or desk.sender in change.in_bulletins_of):
                first.setdefault(change.kind, (run, change))
    values: dict[str, str] = {}
    for kind, (run, change) in first.items():
        if kind == "light_engine":
            values[kind] = run.train
        else:
            values[f"{kind}_train"] = run.train
            values[f"{kind}_from"], values[f"{kind}_to"] = change.stretch
    return values


def _bulletin(desk: Desk, headed: datetime) -> OfferJson | None:
    """None if there are changes, and no message can name them."""
    values = {"time": desk.local(headed), **_changes(desk, headed)}
    for kind in desk.types(Act.BULLETIN):
        if kind.signature.fields >= values.keys() - {"time"}:
            return desk.offer(kind, values, routine=True)
    return None
