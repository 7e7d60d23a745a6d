"""Closures, slow orders and dangers, coming or in force, with the trains that they affect."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils.translation import gettext as _

from bcs.journal.as_json import AffectedTrainJson, PlanHoldJson, PlanRestrictionJson
from bcs.rules import ACTS, Act
from bcs.rules.state import Item
from bcs.rules.values import instant, minutes, moment_named
from bcs.timetable._advice.board import Board
from bcs.timetable._advice.desk import Desk
from bcs.timetable._paths import Timetable
from bcs.timetable._plan.following import REACH
from bcs.timetable._plan.trains import AnnouncedClosure, PlannedTrain

_WITH_NO_END = timedelta(hours=3)
_LONGEST_RUN = timedelta(hours=3)


def coming(desk: Desk, board: Board, timetable: Timetable) -> list[PlanRestrictionJson]:
    found: list[PlanRestrictionJson] = []
    for closure in _announced(desk):
        announced: PlanRestrictionJson = {
            "seq": closure.seq,
            "kind": "closure",
            "station": closure.station,
            "begins": desk.local(closure.begins),
            "ends": desk.local(closure.ends),
            "detail": _announcement(desk, closure),
            "trains": _affected(desk, board, timetable, closure.begins, closure.ends),
        }
        if closure.station == desk.sender and (kinds := desk.types(Act.CLOSURE_CALLED_OFF)):
            announced["call_off"] = desk.offer(kinds[0], closure.values, routine=False)
        found.append(announced)
    for order in desk.state.slow_orders if desk.plan.has_timetable else ():
        begins = moment_named(order.values, desk.line.zone)
        if begins and begins > desk.minute:
            words = {**order.values, "time": desk.clock(begins)}
            detail = _(
                "Slow order from %(time)s: %(speed)s km/h from km %(km_from)s to km %(km_to)s."
            )
            found.append(
                {
                    "seq": order.seq,
                    "kind": "slow_order",
                    "station": order.station,
                    "begins": desk.local(begins),
                    "ends": None,
                    "detail": detail % words,
                    "trains": _affected(desk, board, timetable, begins, begins + _WITH_NO_END),
                }
            )
    return sorted(found, key=lambda each: datetime.fromisoformat(each["begins"]))


def stopping(desk: Desk, board: Board, timetable: Timetable) -> Iterator[PlanRestrictionJson]:
    def described(item: Item, ends: datetime | None, detail: str) -> PlanRestrictionJson:
        until = ends or desk.minute + _WITH_NO_END
        return {
            "seq": item.seq,
            "kind": "danger" if item in desk.state.dangers else "closure",
            "station": item.station,
            "begins": desk.local(item.since),
            "ends": desk.local(ends) if ends else None,
            "detail": detail,
            "trains": _affected(desk, board, timetable, desk.minute, until),
        }

    for danger in desk.state.dangers:
        spec = ACTS[Act(danger.act)]
        if spec.stops_all or spec.stops_its_train:
            found = described(danger, None, _("The danger stops these trains."))
            if not spec.stops_all:
                found["trains"] = [it for it in found["trains"] if danger.concerns(it["train"])]
            yield found
    for closure in {each.seq: each for each in desk.state.closures}.values():
        if ends := _end_of(desk, closure):
            detail = _("The closure stops these trains. It is expected to last until %(time)s.")
            yield described(closure, ends, detail % {"time": desk.clock(ends)})
        else:
            yield described(closure, None, _("The closure stops these trains."))


def reopens(desk: Desk) -> datetime | None:
    """When the last closure in force is expected to end, if that is known of each."""
    ends = [_end_of(desk, each) for each in desk.state.closures]
    return max(filter(None, ends), default=None) if all(ends) else None


def announced_hold(desk: Desk, run: PlannedTrain) -> PlanHoldJson | None:
    for closure in _announced(desk):
        if run.expected and _meets(desk, run, closure.begins, closure.ends):
            detail = _announcement(desk, closure)
            return {"code": "closure_announced", "detail": detail, "about": closure.seq}
    return None


def _announced(desk: Desk) -> Iterator[AnnouncedClosure]:
    for closure in desk.plan.closures:
        has_begun = any(each.seq == closure.begun_by for each in desk.state.closures)
        if closure.ends > desk.minute and not (has_begun or closure.is_called_off):
            yield closure


def _announcement(desk: Desk, closure: AnnouncedClosure) -> str:
    words = {"start": desk.clock(closure.begins), "end": desk.clock(closure.ends, closure.begins)}
    return _("A closure is announced from %(start)s to %(end)s.") % words


def _end_of(desk: Desk, closure: Item) -> datetime | None:
    """An end that has passed says nothing any more."""
    word = desk.plan.expected_end
    if word and word.seq > closure.seq:
        ends = instant(word.values, "time")
        if ends and word.at - ends > _WITH_NO_END:  # stored as the nearest such time
            ends = (ends.astimezone(desk.line.zone) + timedelta(days=1)).astimezone(ends.tzinfo)
    else:
        ends = max(
            (it.ends for it in desk.plan.closures if it.begun_by == closure.seq), default=None
        )
    return ends if ends and ends > desk.minute else None


def _meets(desk: Desk, run: PlannedTrain, begins: datetime, ends: datetime) -> bool:
    if run.expected is None:  # it may come at any time of its day
        return bool(run.window and run.window[0] < ends and begins < run.window[1])
    leaves = max(run.expected, desk.minute)
    takes = run.path.arrives - run.path.departs if run.path else minutes(desk.line.running_minutes)
    return leaves < ends and (begins < leaves + takes or begins == leaves)


def _affected(
    desk: Desk, board: Board, timetable: Timetable, begins: datetime, ends: datetime
) -> list[AffectedTrainJson]:
    reach = desk.minute + REACH
    shown = {row.run for row in board.rows if row.status != "cancelled"}
    earliest = min([desk.minute, *(run.due_by for run in shown)])
    found = [
        (run.train, run.origin, run.expected)
        for run in desk.plan.waiting_from(earliest)
        if run in shown or (run.due_by >= desk.minute and not run.is_cancelled)
        if run.is_extra or not run.path or run.path.departs < reach
        if _meets(desk, run, begins, ends)
    ]
    if ends > reach:
        later = timetable.between(max(reach, begins - _LONGEST_RUN), ends)
        found += [(it.train, it.origin, it.departs) for it in later if it.arrives > begins]
    return [
        {"train": train, "from": origin, "departs": desk.local(departs) if departs else None}
        for train, origin, departs in found
    ]
