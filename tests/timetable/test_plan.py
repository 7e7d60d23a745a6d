"""The day's plan, from paths and messages alone."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from bcs.rules import Act, Line, State
from bcs.rules.state import Authority, Stay
from bcs.timetable._advice.board import Board
from bcs.timetable._plan import Plan
from bcs.timetable._plan.facts import Fact
from bcs.timetable._schedule import Path
from tests.timetable.trains import clock, planned

WEST, EAST = "hodos", "oriszentpeter"
ZONE = ZoneInfo("Europe/Ljubljana")
LINE = Line.build((WEST, EAST), ZONE.key, {}, {WEST: ["Hodoš"], EAST: ["Őriszentpéter"]})
DAY = date(2026, 3, 11)
SECTION = {"from_station": "Hodoš", "to_station": "Őriszentpéter"}


def at(text, days=0):
    return (datetime.combine(DAY + timedelta(days), time(), ZONE) + clock(text)).astimezone(UTC)


def said(when, act, sender=WEST, days=0, **values):
    return at(when, days), sender, act, values


def named(text, days=0):
    return at(text, days).astimezone(ZONE).isoformat()


def plan_of(schedules, *messages):
    paths = [
        Path(
            train=each.train,
            origin=each.origin,
            departs=departs,
            arrives=departs + timedelta(minutes=7),
            running_day=running_day,
        )
        for days in (-1, 0, 1)
        for each in schedules
        for running_day, departs in each.departures_on(DAY + timedelta(days), ZONE, ZONE)
    ]
    facts = [Fact(seq, *message) for seq, message in enumerate(messages, start=1)]
    return Plan(LINE, paths, facts)


def cancelled(plan):
    return [each.path.departs for each in plan.trains if each.is_cancelled]


def cancelling(when, start="Hodoš", end="Őriszentpéter", act=Act.TRAFFIC_CHANGED, **more):
    return said(when, act, cancelled_train="246", cancelled_from=start, cancelled_to=end, **more)


def left(when, days=0, train="246"):
    return said(when, Act.DEPARTED, days=days, train=train, time=named(when, days))


@pytest.mark.parametrize(
    ("departs", "messages", "meant"),
    [
        ("08:00", [cancelling("06:00")], at("08:00")),
        ("08:00", [cancelling("12:00")], at("08:00")),  # it never ran
        ("08:00", [left("08:00"), cancelling("18:00")], at("08:00", 1)),
        ("14:00", [cancelling("23:45", act=Act.BULLETIN, time=named("24:00"))], at("14:00", 1)),
        ("23:50", [cancelling("24:10")], at("23:50")),
        ("24:20", [cancelling("22:00")], at("00:20", 1)),
    ],
)
def test_the_run_that_an_undated_notice_means(departs, messages, meant):
    assert cancelled(plan_of([planned("246", departs)], *messages)) == [meant]


@pytest.mark.parametrize(
    ("departs", "day", "meant"),
    [
        ("23:00", "today", at("23:00")),
        ("23:00", "tomorrow", at("23:00", 1)),
        ("24:20", "today", at("00:20", 1)),
        ("24:20", "tomorrow", at("00:20", 1)),
        ("23:00", "an_editors_own", None),
    ],
)
def test_today_and_tomorrow(departs, day, meant):
    notice = said("22:00", Act.TRAIN_CANCELLED, train="246", day=day, **SECTION)
    assert cancelled(plan_of([planned("246", departs)], notice)) == ([meant] if meant else [])


@pytest.mark.parametrize(
    ("start", "end", "is_cancelled", "is_doubtful"),
    [
        ("Oriszentpeter", "hodos", True, False),
        ("Hodoš", "Budapest", True, False),
        ("Ljubljana", "Őriszentpéter", True, False),
        ("Ljubljana", "Hodoš", False, False),
        ("Őriszentpéter", "Budapest", False, False),
        ("Ljubljana", "Budapest", False, True),
    ],
)
def test_a_cancellation_counts_only_if_its_stretch_has_the_section(
    start, end, is_cancelled, is_doubtful
):
    plan = plan_of([planned("246", "08:00")], cancelling("06:00", start, end))
    run = plan.match("246", WEST, at("08:00"))
    assert (run.is_cancelled, bool(run.perhaps_cancelled)) == (is_cancelled, is_doubtful)


def test_a_repeated_notice_changes_nothing_and_a_restored_train_runs():
    extra = {"extra_train": "900", "extra_from": "Maribor", "extra_to": "Hodoš"}
    twice = [cancelling("05:00", **extra), cancelling("06:00", **extra)]
    plan = plan_of([planned("246", "08:00")], *twice)
    assert cancelled(plan) == [at("08:00")]
    assert [each.train for each in plan.trains if each.is_extra] == ["900"]
    again = {"restored_train": "246", "restored_from": "Hodoš", "restored_to": "Budapest"}
    plan = plan_of([planned("246", "08:00")], *twice, said("07:00", Act.BULLETIN, **again))
    assert cancelled(plan) == []


@pytest.mark.parametrize(
    ("messages", "leaves", "meant", "delay"),
    [
        ([], at("24:30"), at("23:50"), 40),
        ([], at("21:50"), at("23:50"), -120),
        ([], at("13:50", 1), at("23:50"), 840),
        (
            [said("23:00", Act.DELAY, train="246", minutes="1300")],
            at("21:30", 1),
            at("23:50"),
            1300,
        ),
    ],
)
def test_a_run_is_matched_across_midnight(messages, leaves, meant, delay):
    departure = leaves, WEST, Act.DEPARTED, {"train": "IC 246", "time": leaves.isoformat()}
    plan = plan_of([planned("246", "23:50")], left("23:50", -1), *messages, departure)
    run = plan.match("246", WEST, leaves)
    assert (run.path.departs, run.delay) == (meant, delay)
    assert plan.named_by(len(messages) + 2) is run
    assert plan.match("246", EAST, leaves) is None


def test_the_same_number_twice_a_day():
    twice = [planned("246", "08:00"), planned("246", "10:00")]
    delay = said("09:00", Act.DELAY, train="246", minutes="10")
    arrived = said("08:10", Act.ARRIVED, EAST, train="246")
    plan = plan_of(twice, left("08:02"), arrived, delay)
    assert [each.delay for each in plan.between(at("00:00"), at("24:00"))] == [2, 10]
    never_ran = plan_of(twice, left("09:55"))
    assert [each.delay for each in never_ran.between(at("00:00"), at("24:00"))] == [None, -5]


def test_a_train_that_is_set_back_is_still_to_run_and_a_second_report_corrects_the_first():
    daily = [planned("246", "08:00")]
    plan = plan_of(daily, left("08:02"), left("08:04"))
    assert [each.delay for each in plan.trains] == [None, 4, None]
    plan = plan_of(daily, left("08:02"), said("08:20", Act.SET_BACK, train="246"))
    assert not any(each.has_run for each in plan.trains)


@pytest.mark.parametrize(
    ("act", "values", "delay"),
    [
        (Act.EARLY, {"minutes": "7"}, -7),
        (Act.DELAY_OVER, {}, 0),
        (Act.ON_TIME, {}, 0),
        (Act.TRAIN_DATA, {"late_minutes": "25"}, 25),
        (Act.TRAIN_DATA, {"early_minutes": "3"}, -3),
        (Act.TRAIN_DATA, {}, 10),
    ],
)
def test_the_last_word_on_a_delay_counts(act, values, delay):
    first = said("07:00", Act.DELAY, train="246", minutes="10")
    plan = plan_of([planned("246", "08:00")], first, said("07:30", act, train="246", **values))
    assert [each.delay for each in plan.trains] == [None, delay, None]


@pytest.mark.parametrize(
    ("station", "number"), [("Hodoš", "1246"), ("Őriszentpéter", "246"), ("Boba", "246")]
)
def test_a_new_number_applies_from_the_station_named(station, number):
    notice = said("07:00", Act.RENUMBERED, train="246", other_train="1246", station=station)
    plan = plan_of([planned("246", "08:00")], notice, left("08:01", train=number))
    assert [(each.train, each.delay) for each in plan.trains] == [
        ("246", None),
        (number, 1),
        ("246", None),
    ]


@pytest.mark.parametrize(("start", "departs"), [("Hodoš", at("21:00", 1)), ("Maribor", None)])
def test_an_extra_train_has_a_time_only_if_it_starts_here(start, departs):
    stretch = {"from_station": start, "to_station": "Őriszentpéter"}
    plan = plan_of(
        [],
        said("20:00", Act.TRAIN_ANNOUNCED, train="900", day="tomorrow", **stretch),
        said("20:01", Act.TRAIN_TIMED, train="900", time=named("21:00")),
        said("20:02", Act.RELIEF_TRAIN, train="900", other_train="246"),
    )
    [run] = plan.trains
    assert (run.origin, run.day, run.relief_of) == (WEST, DAY + timedelta(1), "246")
    assert run.expected == departs


def test_a_train_that_is_moved_into_another_path_leaves_its_own():
    moved = said("09:00", Act.RENUMBERED, train="246", other_train="248", station="Hodoš")
    plan = plan_of([planned("246", "08:00"), planned("248", "10:00")], moved)
    assert cancelled(plan) == [at("08:00")]
    run = plan.match("248", WEST, at("10:00"))
    assert (run.expected, run.former_trains) == (at("10:00"), ("246",))


def test_a_delay_reported_on_the_way_takes_the_place_of_that_at_departure():
    later = said("08:10", Act.DELAY, EAST, train="246", minutes="20")
    assert plan_of([planned("246", "08:00")], left("08:07"), later).named_by(2).delay == 20


def test_a_cancelled_train_that_the_timetable_lacks_is_a_change_and_can_be_restored():
    [run] = plan_of([], cancelling("06:00"), cancelling("07:00")).changed
    assert (run.train, run.is_cancelled, run.is_extra) == ("246", True, False)
    again = {"restored_train": "246", "restored_from": "Hodoš", "restored_to": "Budapest"}
    plan = plan_of([], cancelling("06:00"), said("07:00", Act.BULLETIN, **again))
    assert [each.train for each in plan.running_on(DAY)] == ["246"]


def test_a_train_with_a_movement_authority_is_running_and_not_overdue():
    plan, sent = plan_of([planned("246", "10:00")]), at("10:00")
    common = {"seq": 1, "station": WEST, "since": sent, "train": "246", "towards": EAST}
    authority = Authority(**common, section=WEST, limit="station", moved_at=sent)
    for state, status in [
        (State(), "overdue"),
        (State(authorities=(authority,)), "running"),
        (State(stays=(Stay(**common),)), "running"),
    ]:
        assert Board.at(plan, LINE, state, at("10:20")).rows[0].status == status
