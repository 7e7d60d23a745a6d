from datetime import datetime, timedelta

import httpx
import pytest

from bcs.demo import staff
from bcs.demo._trains import add_timetables
from bcs.demo.simulator_thread import take_turns
from bcs.journal import corrections
from bcs.journal.models import Entry, Unacknowledged
from bcs.network.models import Duty, Station
from tests.support.processes import wait_until
from tests.support.server import Server

LINK = "hodos-oriszentpeter"
SWITCH = f"/demo/simulator/{LINK}"


class Practice:
    """A person at one end of a link and the simulator at the other, on a clock of their own."""

    def __init__(self, desks, person, simulated, now="2025-03-11 08:00+01:00"):
        self.desks, self.person, self.simulated = desks, person, simulated
        self.link = LINK if person == "hodos" else "sopron-baumgarten"
        self.now = datetime.fromisoformat(now)
        staff.switch_on(Station.objects.get(slug=simulated), self.now)

    def send(self, number, **fields):
        return self.desks.send(self.person, number, link=self.link, now=self.now, **fields)

    def after(self, seconds, *, present=True):
        """What the simulator sends in its turn after so long."""
        self.now += timedelta(seconds=seconds)
        if present:
            Duty.objects.filter(station=self.person).update(seen_at=self.now)
        sent = Entry.objects.filter(kind="message", sender=self.simulated).order_by("pk")
        before = sent.count()
        take_turns(self.now)
        return [entry.number for entry in sent[before:]]

    @property
    def state(self):
        return self.desks.state(self.link)


@pytest.fixture
def hodos(desks):
    return Practice(desks, "hodos", "oriszentpeter")


def test_it_grants_a_train_and_reports_it_in(hodos):
    hodos.send("2101", train="246")
    assert hodos.after(1) == []
    assert Unacknowledged.objects.get().delivered_at == hodos.now
    assert hodos.after(3) == ["2201"]
    hodos.send("2401", train="246")
    assert hodos.after(5) == []
    assert not Unacknowledged.objects.filter(receiver="oriszentpeter").exists()
    assert hodos.after(25) == ["2504"]
    assert hodos.state.section == "free"


def test_it_makes_a_train_that_ends_in_five_wait_first(hodos):
    hodos.send("2101", train="245")
    assert [hodos.after(4), hodos.after(4), hodos.after(20)] == [["2301"], [], ["2201"]]


def test_it_asks_for_a_train_only_while_someone_is_at_the_other_desk(hodos):
    assert hodos.after(60, present=False) == []
    assert hodos.after(1) == ["2101"]
    assert hodos.after(60) == []
    hodos.send("2201", train=hodos.state.requests[0].train)
    assert hodos.after(10) in (["2401"], ["2402"])
    assert hodos.state.section == "occupied"


def test_it_keeps_to_the_timetable_and_reports_a_late_train(desks):
    hodos = Practice(desks, "hodos", "oriszentpeter", now="2025-03-11 08:16+01:00")
    add_timetables(hodos.now)  # 9081 leaves at 08:19, and is 11 minutes late
    assert [hodos.after(5), hodos.after(5)] == [["1201"], []]
    assert [hodos.after(12 * 60), hodos.after(70)] == [[], ["2101"]]
    hodos.send("2201", train="9081")
    assert [hodos.after(20), hodos.after(20)] == [[], ["2402"]]


def test_it_runs_one_extra_train_rather_than_keep_a_newcomer_waiting(desks):
    sopron = Practice(desks, "sopron", "baumgarten")
    add_timetables(sopron.now)
    assert [sopron.after(10), sopron.after(40), sopron.after(3)] == [[], ["8601"], ["8101"]]
    train = sopron.state.requests[0].train
    sopron.send("8102", train=train)
    assert [sopron.after(4), sopron.after(10)] == [["8201"], ["8202"]]
    sopron.send("8301", train=train)
    assert [sopron.after(4), sopron.after(60)] == [["8302"], []]


def test_it_revokes_only_a_permission_that_a_closure_has_overtaken(hodos):
    hodos.send("2101", train="246")
    assert [hodos.after(4), hodos.after(60)] == [["2201"], []]
    hodos.send("5201", time="8.01")
    assert hodos.after(4) == ["2302"]


def test_under_a_danger_it_says_that_trains_are_stopped_and_reports_none_in(hodos):
    hodos.send("2101", train="246")
    hodos.after(4)
    hodos.send("2401", train="246")
    hodos.send("7101")
    assert [hodos.after(4), hodos.after(60)] == [["7110"], []]
    hodos.send("7113", time="8.01")
    assert hodos.after(4) == ["2504"]


def test_it_reports_a_failed_train_in_only_with_its_assistant(hodos):
    hodos.send("2101", train="246")
    hodos.after(4)
    hodos.send("2401", train="246")
    hodos.send("7303", train="246", km="68.700")
    assert [hodos.after(30), hodos.after(30)] == [[], []]
    hodos.send("7402", train="246", km="68.700", time="8.02")
    assert hodos.after(4) == ["7403"]
    hodos.send("7404", train="246", time="8.01")
    assert [hodos.after(10), hodos.after(12), hodos.after(4)] == [[], ["2501"], ["7405"]]
    assert hodos.state.section == "free"


def test_it_reopens_a_closure_that_has_fallen_to_it_once_the_danger_is_over(hodos):
    hodos.send("7103", incident="derailment", km="403+00")
    hodos.send("5201", time="8.00")
    assert [hodos.after(4), hodos.after(60)] == [[], []]
    hodos.send("7113", time="8.01")
    assert [hodos.after(4), hodos.after(30)] == [[], ["5202"]]


def test_it_works_by_train_reports_too(desks):
    sopron = Practice(desks, "sopron", "baumgarten")
    assert sopron.after(60) == ["8101"]
    train = sopron.state.requests[0].train
    sopron.send("8102", train=train)
    assert [sopron.after(4), sopron.after(10)] == [["8201"], ["8202"]]
    sopron.send("8301", train=train)
    assert sopron.after(4) == ["8302"]


def test_it_sends_the_bulletin_once_and_confirms_a_correction(desks):
    hodos = Practice(desks, "hodos", "oriszentpeter", now="2025-03-11 12:00+01:00")
    assert [hodos.after(1), hodos.after(1)] == [["1101"], []]
    claim = {"train": "246", "origin": "hodos", "now": hodos.now}
    corrections.propose(desks.link(), desks.user("hodos"), "It has left", **claim)
    hodos.after(1)
    assert hodos.state.section == "occupied"


def test_it_stops_once_a_person_has_taken_its_desk(hodos):
    staff.take_over(hodos.desks.user("oriszentpeter"), hodos.now)
    hodos.send("2101", train="246")
    assert hodos.after(10) == []


def test_the_switch_hands_the_desk_over_and_back_through_the_journal(desks, settings):
    settings.BCS_DEMO = True
    client = desks.browser("hodos")
    assert [client.post(SWITCH, {"on": on}).status_code for on in "1100x"] == [*[204] * 4, 400]
    entries = Entry.objects.filter(link=desks.link()).order_by("seq")
    assert [(entry.operator, entry.data["change"]) for entry in entries] == [
        ("Simulator", "taken"),
        ("Simulator", "left"),
        ("Demo Forgalmista", "taken"),
    ]
    assert not staff.simulators().exists()


def test_there_is_no_switch_outside_the_demo_nor_for_who_has_no_desk_on_the_link(desks, settings):
    assert desks.browser("hodos").post(SWITCH, {"on": "1"}).status_code == 404
    settings.BCS_DEMO = True
    answers = [desks.browser(user).post(SWITCH, {"on": "1"}) for user in ("supervisor", "sopron")]
    assert [answer.status_code for answer in answers] == [403, 404]
    assert not staff.simulators().exists()


def test_in_a_running_demo_it_answers_by_itself(installation):
    with (
        Server(installation, "demo", "--empty") as server,
        httpx.Client(base_url=server.url, trust_env=False) as person,
    ):
        person.get("/demo/hodos")
        headers = {"X-CSRFToken": person.cookies["csrftoken"]}
        person.post(SWITCH, data={"on": "1"}, headers=headers).raise_for_status()

        def state():
            return person.get(f"/api/v1/links/{LINK}").json()

        wait_until(lambda: state()["duty"]["oriszentpeter"]["connected"], "the simulator's turn")
        assert state()["duty"]["oriszentpeter"]["simulated"]
