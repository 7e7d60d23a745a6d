"""A link's state with the advice of the day's plan, as desks and the API are given it."""

import logging
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from bcs.journal.as_json import (
    LinkStateJson,
    PlanHoldJson,
    PlanJson,
    PlannedTrainJson,
    TrainDataJson,
)
from bcs.journal.desk_context import read_desk_context
from bcs.journal.explaining import explain
from bcs.journal.models import Head
from bcs.journal.overview import Overview
from bcs.journal.reading import head_of
from bcs.network.models import Link, Operator
from bcs.rules.values import whole_minute
from bcs.timetable._advice import reporting, requesting, restricting
from bcs.timetable._advice.board import Board, Row
from bcs.timetable._advice.desk import Desk
from bcs.timetable._paths import Timetable
from bcs.timetable._plan.following import present_plan
from bcs.timetable._plan.trains import PlannedTrain

logger = logging.getLogger(__name__)

_DATA_SHOWN = timedelta(hours=12)  # of a train that has not come
_MISSED_LISTED = 4
_last_logged: dict[int, datetime] = {}  # by link


def link_state(link: Link, reader: Operator, now: datetime | None = None) -> LinkStateJson:
    now, head = now or timezone.now(), head_of(link)
    context = read_desk_context(link, reader, head.seq, now)
    return advised(Overview.at(head, context, now), head)[0]


def advised(
    overview: Overview, head: Head, timetable: Timetable | None = None
) -> tuple[LinkStateJson, Timetable | None]:
    """Whatever goes wrong with the plan, the desk gets its state.

    The timetable is read unless it is given, and is returned for the next time.
    """
    state, link, minute = overview.to_json(), overview.context.link, whole_minute(overview.now)
    try:
        timetable = Timetable.of(link) if timetable is None else timetable
        plan = present_plan(link, head, timetable, overview.now)
        desk = Desk(overview.context, overview.state, plan, minute)
        return _with_advice(desk, timetable, state), timetable
    except Exception:
        if _last_logged.get(link.pk) != minute:
            _last_logged[link.pk] = minute
            logger.exception("The day's plan of %s failed", link.slug)
        words = _("The day's plan is unavailable. Messages can be sent as usual.")
        state["plan"] = {**_nothing(), "unavailable": words}
        return state, None


def _nothing() -> PlanJson:
    return {
        "trains": [],
        "missed": [],
        "numbers": None,
        "coming": [],
        "stopping": [],
        "train_data": [],
    }


def _with_advice(desk: Desk, timetable: Timetable, state: LinkStateJson) -> LinkStateJson:
    # Most frames follow a delivery or an acknowledgement, which change none of this.
    basis = desk.plan, desk.state, desk.context.unstaffed
    board, advice = desk.kept_while(basis, lambda: _plan(desk, timetable, state))
    advised = state.copy()
    if desk.plan.has_timetable or any(advice.values()):
        advised["plan"] = advice
    if desk.plan.has_timetable:
        advised["reminders"] = [
            *reporting.with_bulletin(desk, state["reminders"]),
            *reporting.delay_reminders(desk, board.rows),
        ]
        advised["offers"] = [
            *reporting.by_the_plan(desk, state["offers"]),
            *(each["offer"] for each in advised["reminders"] if "offer" in each),
        ]
    return advised


def _plan(desk: Desk, timetable: Timetable, state: LinkStateJson) -> tuple[Board, PlanJson]:
    advice, board = _nothing(), Board([], [], {})
    if desk.plan.has_timetable:
        board = Board.at(desk.plan, desk.line, desk.state, desk.minute)
        advice["trains"] = list(_trains(desk, board, state))
        advice["missed"] = _missed(desk, board)
        advice["numbers"] = dict(board.numbers) or None
        advice["stopping"] = list(restricting.stopping(desk, board, timetable))
    advice["coming"] = restricting.coming(desk, board, timetable)
    advice["train_data"] = list(_train_data(desk))
    return board, advice


def _described(desk: Desk, row: Row) -> PlannedTrainJson:
    return desk.kept((row.run, row.status), lambda: _as_planned(desk, row))


def _as_planned(desk: Desk, row: Row) -> PlannedTrainJson:
    run, path, expected = row.run, row.run.path, row.run.expected
    is_overdue = path and _is_to_leave(desk, row) and run.late_after < desk.minute
    is_outdated = (run.delay or 0) < 0 and _is_to_leave(desk, row) and run.due_by < desk.minute
    return {
        "train": run.train,
        "from": run.origin,
        "departs": desk.local(path.departs) if path else None,
        "arrives": desk.local(path.arrives) if path else None,
        "expected": desk.local(expected) if expected else None,
        "kind": run.kind,
        "status": row.status,
        "delay": None if is_outdated else run.delay,
        "overdue_minutes": run.minutes_late_at(desk.minute) if is_overdue else None,
        "is_extra": run.is_extra,
        "is_due": False,
        "notes": list(_notes(desk, row)),
        "hold": None,
        "request": None,
    }


def _is_to_leave(desk: Desk, row: Row) -> bool:
    is_to_come = row.status not in ("running", "cancelled") and not row.run.stabled_at
    return desk.line.has_track and is_to_come


def _trains(desk: Desk, board: Board, state: LinkStateJson) -> Iterator[PlannedTrainJson]:
    due, reopens = requesting.due_train(desk, board.rows), restricting.reopens(desk)
    held = {each["about"]: each for each in state["holds"]}
    for row in board.rows:
        described, run = _described(desk, row), row.run
        if not _is_to_leave(desk, row):
            yield described
            continue
        request, refusal = None, requesting.lasting_hold(desk, run, reopens)
        is_asked_for = row is due or desk.state.section == "free"
        if is_asked_for and desk.sender and run.origin in ("", desk.sender) and not row.item:
            request, not_now = requesting.ready_request(desk, run, is_due=row is due)
            # What holds another train now may be gone when that one is due.
            refusal = (not_now if row is due else None) or refusal
        hold: PlanHoldJson | None
        if by_rules := held.get(row.item.seq) if row.item else None:
            hold = {**by_rules}
        elif refusal:
            hold = {"code": refusal.code, "detail": explain(desk.link, refusal), "about": None}
        else:
            hold = restricting.announced_hold(desk, run)
        yield {**described, "is_due": row is due, "hold": hold, "request": request}


def _missed(desk: Desk, board: Board) -> list[PlannedTrainJson]:
    """After a day without BCS there are many, so the earlier ones are only named."""
    earlier, last = board.missed[:-_MISSED_LISTED], board.missed[-_MISSED_LISTED:]
    listed = [_described(desk, Row(run, "missed")) for run in last]
    if earlier:
        trains = ", ".join(run.train for run in earlier)
        note = _("The same goes for these earlier trains: %(trains)s.") % {"trains": trains}
        missed, *others = listed[0]["notes"]
        listed[0] = {**listed[0], "notes": [missed, note, *others]}
    return listed


def _on_its_status(desk: Desk, row: Row) -> Iterator[str]:
    run = row.run
    if row.status == "missed":
        yield _("Neither its departure nor its cancellation was reported.")
    if run.stabled_at:
        yield _("It was stabled on the way at %(time)s.") % {"time": desk.clock(run.stabled_at)}
    if run.perhaps_cancelled:
        words = dict(zip(("start", "end"), run.perhaps_cancelled, strict=True))
        yield _("Cancelled from %(start)s to %(end)s. Check whether that applies here.") % words
    if run.is_cancelled and row.status != "cancelled":
        yield _("This train was cancelled.")


def _notes(desk: Desk, row: Row) -> Iterator[str]:
    run = row.run
    yield from _on_its_status(desk, row)
    if run.is_light_engine:
        yield _("Light engine")
    if run.other_number:
        words = dict(zip(("train", "station"), run.other_number, strict=True))
        yield _("Becomes train %(train)s at %(station)s") % words
    for other, note in (
        (run.former_trains and run.former_trains[-1], gettext_noop("Formerly train %(train)s")),
        (run.relief_of, gettext_noop("Relief train for train %(train)s")),
        (run.load_of, gettext_noop("With the load of train %(train)s")),
    ):
        if other:
            yield _(note) % {"train": other}
    if too_long := _too_long(desk, run):
        yield too_long
    if run.path and run.path.remarks:
        yield run.path.remarks


def _train_data(desk: Desk) -> Iterator[TrainDataJson]:
    for run in desk.plan.with_data:
        assert run.data
        if run.departed_at:
            is_shown = any(each.concerns(run.train) for each in desk.state.movements)
        else:
            is_shown = desk.minute - (run.expected or run.data.at) < _DATA_SHOWN
        if is_shown:
            names = ("length", "weight", "wagons")
            words = {"train": run.train, **{it: run.data.values.get(it, "?") for it in names}}
            detail = _("Train %(train)s: %(length)s m, %(weight)s t, wagons: %(wagons)s") % words
            yield {
                "seq": run.data.seq,
                "train": run.train,
                "fields": dict(run.data.values),
                "detail": detail,
                "too_long": _too_long(desk, run),
            }


def _too_long(desk: Desk, run: PlannedTrain) -> str | None:
    limit = desk.line.longest_train_metres
    if not (run.data and run.data.exceeds(limit)):
        return None
    words = {"train": run.train, "length": run.data.values["length"], "limit": limit}
    return _("Train %(train)s is %(length)s m long. The limit here is %(limit)s m.") % words
