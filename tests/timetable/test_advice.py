"""What the day's plan adds to a link's state."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from bcs.fallback.recording import record
from bcs.journal import messages
from bcs.journal.models import Entry
from bcs.journal.overview import overview
from bcs.network.models import Link
from bcs.rules import Act
from bcs.timetable import _advice
from bcs.timetable._plan.facts import facts_in
from bcs.timetable._versions import replace
from tests.conftest import HODOS_LINK
from tests.timetable.test_plan import EAST, WEST, at, named
from tests.timetable.trains import planned

TRAINS = [
    planned("246", "08:00", kind="passenger"),
    planned("247", "08:20", EAST, kind="passenger"),
    planned("42020", "08:40", kind="freight"),
    planned("42022", "15:00", kind="freight"),
]
DATA = {"weight": "1200", "wagons": "20", "locomotive": "541"}


class Day:
    def __init__(self, desks, trains, slug=HODOS_LINK):
        self.link = desks.link(slug)
        self.users = {each: desks.user(each) for each in self.link.ends}
        if trains:
            replace(self.link, "table", trains, at("00:00", -3))

    def send(self, when, number, by=WEST, days=0, **fields):
        draft = messages.Draft(number, fields)
        return messages.send(self.link, self.users[by], draft, at(when, days)).entry

    def press(self, when, offer, by=WEST):
        assert offer["text"]
        draft = messages.Draft(offer["type"], offer["fields"], about=offer["about"])
        return messages.send(self.link, self.users[by], draft, at(when)).entry

    def state(self, when, by=WEST):
        state = _advice.link_state(self.link, self.users[by], at(when))
        assert "unavailable" not in state.get("plan", {})
        return state

    def trains(self, when, by=WEST):
        return {it["train"]: it for it in reversed(self.state(when, by)["plan"]["trains"])}

    def offer_for(self, when, code, by=WEST):
        state = self.state(when, by)
        found = [each["offer"] for each in state["reminders"] if each["code"] == code]
        assert all(each in state["offers"] for each in found)
        return found[0] if found else None

    def grant(self, when, train):
        self.send(when, "2101", train=train)
        self.send(when, "2201", EAST, train=train)

    def departures(self, when):
        offers = self.state(when)["offers"]
        return [(it["type"], it["routine"]) for it in offers if it["effect"] == "departed"][:2]


@pytest.fixture
def day(desks):
    return Day(desks, TRAINS)


def test_a_routine_train_needs_nothing_typed(day):
    assert not any(each["is_due"] for each in day.trains("07:49").values())
    due = day.trains("07:50")["246"]
    assert (due["is_due"], due["departs"], due["hold"]) == (True, named("08:00"), None)
    assert day.trains("07:50", EAST)["246"]["request"] is None
    assert day.press("07:55", due["request"]).message["text"]["en"] == "Do you accept train 246?"
    assert day.trains("07:55")["246"]["status"] == "requested"
    day.send("07:56", "2201", EAST, train="246")
    assert day.departures("07:58") == day.departures("08:02") == [("2402", True), ("2401", False)]
    assert day.departures("08:00")[0] == ("2401", True)
    day.send("08:00", "2401", train="246")
    opposing = day.trains("08:11", EAST)["247"]
    assert (opposing["request"], opposing["hold"]["code"]) == (None, "section_occupied")


def test_on_time_is_not_routine_for_a_late_or_an_unplanned_train(day):
    day.send("07:30", "1201", train="246", minutes="10")
    asked = day.send("07:31", "1204", EAST, train="246")
    replies = [it for it in day.state("07:32")["offers"] if it["about"] == asked.seq]
    assert [it["type"] for it in replies if not it["routine"]] == ["1201", "1205", "1203"]
    assert replies[0]["text"]["en"] == "Train 246 is 10 minutes late."
    day.grant("07:55", "246")
    assert day.departures("08:00") == [("2402", True), ("2401", False)]
    day.send("08:01", "2402", train="246", time="08:01")
    assert day.offer_for("08:02", "delay_owed")["fields"]["minutes"] == "1"
    day.send("08:08", "2501", EAST, train="246")
    day.grant("08:09", "999")
    assert day.departures("08:10") == [("2402", True), ("2401", False)]


def test_a_delay_is_offered_at_its_threshold_and_again_at_each_step(day):
    assert day.offer_for("08:04", "departure_overdue") is None
    assert day.offer_for("08:05", "departure_overdue", EAST) is None
    late = day.trains("08:05")["246"]
    assert (late["status"], late["delay"], late["overdue_minutes"]) == ("overdue", None, 5)
    offer = day.offer_for("08:05", "departure_overdue")
    assert (offer["text"]["en"], offer["routine"]) == ("Train 246 is 5 minutes late.", False)
    day.press("08:05", offer)
    assert day.trains("08:06", EAST)["246"]["delay"] == 5
    assert day.offer_for("08:09", "departure_overdue") is None
    assert day.offer_for("08:10", "departure_overdue")["fields"]["minutes"] == "10"
    day.send("08:10", "1201", train="246", minutes="90")
    assert day.offer_for("08:54", "departure_overdue") is None
    assert day.offer_for("08:55", "departure_overdue")["fields"]["train"] == "42020"


def test_a_train_that_never_comes_makes_way_and_is_then_listed_as_missed(day):
    assert [train for train, it in day.trains("08:35").items() if it["is_due"]] == ["42020"]
    plan = day.state("10:10")["plan"]
    assert [each["train"] for each in plan["missed"]] == ["246"]
    day.send("10:11", "1103", cancelled_train="246", cancelled_from="Hodoš", cancelled_to="Boba")
    plan = day.state("10:12")["plan"]
    assert (plan["missed"], plan["numbers"]) == ([], {"247": EAST, "42020": WEST, "42022": WEST})


def test_a_train_that_was_said_to_be_early_keeps_its_path_if_it_is_not(day):
    day.send("05:00", "1203", train="42020", minutes="180")
    assert day.trains("05:35")["42020"]["delay"] == -180
    waiting = day.trains("08:35")["42020"]
    assert (waiting["is_due"], waiting["delay"], waiting["overdue_minutes"]) == (True, None, None)


def test_with_a_gang_out_the_pre_advice_comes_first(day):
    day.send("07:00", "3301", EAST, km="405.0", party="gang")
    due = day.trains("07:48")["246"]
    assert due["hold"]["code"] == "pre_advice_needed"
    sent = day.press("07:48", due["request"])
    assert sent.message["text"]["en"] == "Train 246 is expected to leave Hodoš at 08:00."


def test_under_v3_the_request_and_the_expected_departure_are_ready(desks):
    here, there = "sopron", "baumgarten"
    trains = [planned("7701", "08:00", here), planned("7703", "08:06", here)]
    day = Day(desks, trains, "sopron-baumgarten")
    assert day.press("07:56", day.trains("07:56", here)["7701"]["request"], here).number == "8101"
    day.send("07:56", "8102", there, train="7701")
    for when, leaves in (("08:00", "08:00"), ("08:03", "08:04")):
        first = day.state(when, here)["offers"][0]
        assert (first["type"], first["fields"]["time"]) == ("8201", named(leaves))
    expected = day.state("07:57", here)["offers"][0]
    assert expected["type"] == "8201"
    assert "08:00" in day.press("07:57", expected, here).message["text"]["en"]
    day.send("08:00", "8202", here, train="7701", time="08:00")
    following = day.trains("08:02", here)["7703"]["request"]
    assert day.press("08:02", following, here).number == "8108"


def test_a_bulletin_names_every_change_in_as_many_messages_as_it_takes(day):
    unchanged = day.offer_for("06:01", "bulletin_due")
    assert day.press("06:01", unchanged).number == "1101"
    stretch = {"cancelled_from": "Hodoš", "cancelled_to": "Zalalövő"}
    day.send("07:00", "1103", cancelled_train="246", **stretch)  # past by the next bulletin
    day.send("09:00", "1103", cancelled_train="42022", **stretch)
    for train in ("901", "902"):
        day.send("09:01", "1103", extra_train=train, extra_from="Hodoš", extra_to="Boba")
    first = day.press("12:01", day.offer_for("12:01", "bulletin_due")).message
    assert first["text"]["en"] == (
        "Train traffic at 12:00. Train 901 runs from Hodoš to Boba. "
        "Train 42022 is cancelled from Hodoš to Zalalövő."
    )
    rest = day.press("12:02", day.offer_for("12:02", "bulletin_incomplete")).message
    assert rest["text"]["en"] == "Train traffic at 12:00. Train 902 runs from Hodoš to Boba."
    assert day.offer_for("12:03", "bulletin_incomplete") is None
    assert day.offer_for("18:00", "bulletin_due")["type"] == "1101"


def test_the_midnight_bulletin_names_an_extra_train_that_has_yet_to_come(day):
    day.send("23:30", "1103", extra_train="901", extra_from="Hodoš", extra_to="Boba")
    sent = day.press("24:01", day.offer_for("24:01", "bulletin_due")).message
    assert sent["text"]["en"] == "Train traffic at 24:00. Train 901 runs from Hodoš to Boba."
    assert day.offer_for("24:02", "bulletin_incomplete") is None


def test_a_trip_under_a_planned_number_leaves_that_train_in_the_plan(day):
    trip = {"train": "42020", "vehicle": "work"}
    day.send("07:00", "5101", order="7", time="07:00")
    day.send("07:00", "2403", time="07:05", **trip)
    day.send("07:01", "3101", km="68.8", time="07:05", return_time="07:30", **trip)
    day.send("07:02", "3102", EAST, km="68.8", **trip)
    for when, number, fields in (("07:05", "2402", {"time": "07:05"}), ("07:25", "2501", {})):
        day.send(when, number, **trip, **fields)
        train = day.trains(when)["42020"]
        assert (train["status"], train["expected"]) == ("planned", named("08:40"))


def test_no_delay_is_guessed_for_a_run_that_may_be_another_days(day):
    day.grant("03:00", "42022")  # yesterday's never ran
    assert day.offer_for("03:00", "departure_overdue") is None
    day.send("03:01", "2402", train="42022", time="03:01")
    assert day.offer_for("03:02", "delay_owed") is None
    assert day.trains("03:02")["42022"]["delay"] is None


def stopped(restrictions):
    return [(each["kind"], [it["train"] for it in each["trains"]]) for each in restrictions]


def test_coming_work_and_the_trains_that_it_affects(day):
    def announce(date, start, end, between="Hodoš"):
        places = {"between": between, "and": "Őriszentpéter"}
        day.send("07:00", "1303", days=-20, date=date, from_time=start, to_time=end, **places)

    announce("2026-03-11", "08:25", "09:00")
    announce("2026-03-11", "07:00", "20:00", between="Zalalövő")
    announce("2026-03-18", "22:00", "08:10")
    slow = {"km_from": "68.5", "km_to": "69.0", "speed": "30", "cause": "works"}
    day.send("07:00", "4101", date="2026-03-11", time="14:00", foreseen="planned", **slow)
    assert stopped(day.state("07:30")["plan"]["coming"]) == [
        ("closure", ["247", "42020"]),
        ("slow_order", ["42022"]),
        ("closure", ["246"]),
    ]
    assert day.trains("07:30")["42020"]["hold"]["code"] == "closure_announced"
    day.send("08:25", "5101", order="7", time="08:25")
    plan = day.state("08:26")["plan"]
    assert (len(plan["coming"]), plan["stopping"][0]["ends"]) == (2, named("09:00"))
    day.send("08:30", "5301", time="15:30")
    waiting = ["246", "247", "42020", "42022"]
    assert stopped(day.state("08:31")["plan"]["stopping"]) == [("closure", waiting)]
    day.send("08:35", "5102", order="7", time="08:35")
    plan = day.state("08:36")["plan"]
    assert (len(plan["coming"]), plan["stopping"]) == (2, [])


@pytest.mark.parametrize(
    ("changed", "stands"),
    [
        ({}, False),
        ({"between": "Őriszentpéter", "and": "Hodoš"}, False),
        ({"from_time": "08:30"}, True),
        ({"date": "2026-03-12"}, True),
        ({"between": "Zalalövő"}, True),
    ],
)
def test_an_announced_closure_is_called_off_by_its_place_and_start(day, changed, stands):
    named = {"between": "Hodoš", "and": "Őriszentpéter", "date": "2026-03-11", "from_time": "08:25"}
    day.send("07:00", "1303", days=-20, to_time="09:00", **named)
    day.send("07:00", "1305", days=-10, **named | changed)
    assert bool(day.state("07:30")["plan"]["coming"]) == stands
    assert bool(day.trains("07:30")["42020"]["hold"]) == stands


def test_only_the_announcing_desk_calls_a_closure_off(day):
    named = {"between": "Hodoš", "and": "Őriszentpéter", "date": "2026-03-11", "from_time": "08:25"}
    day.send("07:00", "1303", days=-20, to_time="09:00", **named)
    day.send("07:10", "1305", by=EAST, **named)
    assert "call_off" not in day.state("07:30", EAST)["plan"]["coming"][0]
    day.press("07:30", day.state("07:30")["plan"]["coming"][0]["call_off"])
    assert day.state("07:31", EAST)["plan"]["coming"] == []
    day.send("08:25", "5101", order="7", time="08:25")
    assert day.state("08:26")["plan"]["stopping"][0]["ends"] is None


def test_a_closure_in_force_keeps_its_end_when_its_announcement_is_called_off(day):
    start = {"between": "Hodoš", "and": "Őriszentpéter", "date": "2026-03-11", "from_time": "08:25"}
    day.send("07:00", "1303", to_time="09:00", **start)
    day.send("08:25", "5101", order="7", time="08:25")
    day.send("08:30", "1305", **start)
    assert day.state("08:31")["plan"]["stopping"][0]["ends"] == named("09:00")


def test_a_danger_lists_the_trains_that_it_stops(day):
    day.send("07:30", "7101")
    assert stopped(day.state("07:31")["plan"]["stopping"]) == [("danger", ["246", "247", "42020"])]
    assert day.trains("07:31")["247"]["hold"]["code"] == "danger"


def test_without_a_timetable_only_a_sent_notice_adds_anything(desks):
    Link.objects.filter(slug=HODOS_LINK).update(settings={"longest_train_metres": 600})
    day = Day(desks, [])
    day.send("07:00", "1201", train="246", minutes="10")
    day.grant("07:55", "246")
    assert day.state("08:00") == overview(day.link, day.users[WEST], at("08:00"))
    for length, is_too_long in (("600", False), ("601", True)):
        day.send("08:01", "1405", train="246", length=length, **DATA)
        [data] = day.state("08:02")["plan"]["train_data"]
        assert bool(data["too_long"]) == is_too_long
    day.send("08:03", "2402", train="246", time="08:03")
    assert day.state("08:04")["plan"]["train_data"] == [data]
    day.send("08:10", "2501", EAST, train="246")
    assert "plan" not in day.state("08:11")


def test_the_plan_follows_a_record_a_restore_and_a_new_timetable(day):
    day.send("07:00", "1201", train="246", minutes="10")
    assert day.trains("07:30")["246"]["delay"] == 10
    with transaction.atomic():
        day.send("07:31", "1201", train="246", minutes="20")
        assert day.trains("07:31")["246"]["delay"] == 20
        transaction.set_rollback(True)
    day.send("07:32", "1803")
    day.send("07:32", "1803")
    assert day.trains("07:33")["246"]["delay"] == 10
    older = messages.Draft("1201", {"train": "246", "minutes": "5"})
    passage = messages.Passage("phone", WEST, at("06:50"), "Novak")
    record(day.link, day.users[WEST], older, passage, at("07:34"))
    assert day.trains("07:34")["246"]["delay"] == 10
    replace(day.link, "table", [planned("248", "09:00")], at("07:34"))
    assert day.state("07:34")["plan"]["numbers"] == {"248": WEST}
    with CaptureQueriesContext(connection) as queries:
        day.state("07:35")
    assert not [each for each in queries if '"happened_at" >=' in each["sql"]]


def test_a_fault_in_the_plan_leaves_the_state_whole(day, monkeypatch):
    day.grant("07:55", "246")
    monkeypatch.setattr(_advice, "_train_data", lambda desk: 1 / 0)
    state = _advice.link_state(day.link, day.users[WEST], at("08:05"))
    assert "unavailable" in state.pop("plan")["unavailable"]
    assert state == overview(day.link, day.users[WEST], at("08:05"))


def test_a_notice_of_an_earlier_release_is_understood():
    data = {"key": "early", "act": "notice", "fields": {"train": "246", "minutes": "5"}}
    entries = [
        Entry(seq=1, kind="message", happened_at=at("08:00"), data=data | more)
        for more in ({}, {"effect": "notice"})
    ]
    assert [each.act for each in facts_in(entries)] == [Act.EARLY, Act.EARLY]
