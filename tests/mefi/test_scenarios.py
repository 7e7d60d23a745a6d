"""Six ways that a day on the line may go, and what stops it."""

from datetime import timedelta

from bcs.demo import staff
from bcs.demo.neighbour import Neighbour
from bcs.fallback.recording import record
from bcs.journal import corrections, receipts
from bcs.journal.messages import Passage
from bcs.timetable._advice import link_state
from bcs.timetable._versions import replace
from tests.mefi.line import CONTROLLER, DREGELY, NORTH, VAC
from tests.timetable.trains import planned


def test_a_run_needs_its_check_in_its_keys_and_each_arrival_report(line):
    line.send(VAC, "request", "102")
    refusal = line.refused(CONTROLLER, "grant", "102")
    assert (refusal.code, refusal.detail[-10:]) == ("not_checked_in", "(MEFI 3.4)")
    line.check_in("102", "Vác")
    line.send(CONTROLLER, "grant", "102")
    assert line.refused(VAC, "authority", "102").detail.endswith("its keys. (MEFI 3.3)")
    line.send(VAC, "keys-checked", "102")
    line.say(VAC, "authority", "102")
    assert (
        line.refused(CONTROLLER, "authority", "102", station="Diósjenő").code == "train_elsewhere"
    )
    line.send(CONTROLLER, "arrived-at-place", "102")
    line.say(CONTROLLER, "authority", "102", station="Diósjenő")
    line.send(CONTROLLER, "arrived", "102")
    assert line.headlines() == ["free"] * 3


def test_the_second_train_of_a_crossing_waits_at_the_check_signal(line):
    line.send(CONTROLLER, "crossing", "102", other_train="103")
    line.dispatch("102", VAC)
    line.prepare("103", CONTROLLER)
    assert line.refused(CONTROLLER, "authority", "103").code == "other_train_entering"
    line.say(CONTROLLER, "authority", "103", limit="signal")
    assert line.refused(CONTROLLER, "admit", "103").code == "other_train_entering"
    line.send(CONTROLLER, "arrived-at-place", "102")
    line.say(CONTROLLER, "admit", "103")
    assert line.refused(CONTROLLER, "authority", "102", station="Diósjenő").code == "section_held"
    line.send(CONTROLLER, "arrived-at-place", "103")
    line.say(CONTROLLER, "authority", "102", station="Diósjenő")
    assert line.headlines() == ["free", "occupied", "occupied"]


def test_a_following_train_enters_once_the_one_ahead_is_in_at_the_next_station(line):
    line.bring_in("102", VAC)
    line.prepare("104", VAC)
    line.agree("104", VAC, limit="signal")
    assert line.refused(VAC, "authority", "104").detail.endswith(("(MEFI 3.8.1)", "(MEFI 3.9.1.1)"))
    line.say(VAC, "authority", "104", limit="signal")
    line.send_on("102", CONTROLLER)
    assert line.refused(CONTROLLER, "admit", "104").code == "train_ahead"
    line.send(CONTROLLER, "arrived", "102")
    line.say(CONTROLLER, "admit", "104")


def test_no_train_is_sent_towards_released_keys(line):
    line.on(NORTH)
    line.bring_in("202", CONTROLLER)
    line.say(CONTROLLER, "key-release", "202")
    line.prepare("105", DREGELY)
    line.prepare("106", CONTROLLER)
    line.send(DREGELY, "request", "105")
    for key, train in (("grant", "105"), ("authority", "106")):
        refusal = line.refused(CONTROLLER, key, train, limit="signal")
        assert (refusal.code, refusal.detail[-10:]) == ("keys_released", "(MEFI 5.2)")
    line.send(CONTROLLER, "key-release-ended", "202", name="Demo Tolató")
    line.send(CONTROLLER, "grant", "105", limit="signal")


def test_an_onward_authority_needs_the_end_station_and_no_even_train_passes_nagyoroszi(line):
    line.on(NORTH)
    line.bring_in("102", CONTROLLER)
    refusal = line.refused(CONTROLLER, "authority", "102", station="Drégelypalánk")
    assert (refusal.code, refusal.detail[-12:]) == ("no_permission", "(MEFI 3.8.1)")
    line.send_on("102", DREGELY)
    line.send(DREGELY, "arrived", "102")
    line.dispatch("104", CONTROLLER)
    refusal = line.refused(CONTROLLER, "leave-to-pass", "104")
    assert (refusal.code, refusal.detail[-11:]) == ("passing_forbidden", "(MEFI 3.16)")


def test_a_reordered_crossing_needs_both_written_orders(line):
    line.send(CONTROLLER, "crossing", "102", other_train="103")
    line.send(CONTROLLER, "crossing-reordered", "103", other_train="102")
    line.prepare("103", CONTROLLER)
    assert line.refused(CONTROLLER, "authority", "103").code == "crossing_order_owed"
    order = line.send(CONTROLLER, "order-now-first", "103", other_train="102")
    line.send(CONTROLLER, "read-back-wrong", about=order.seq)
    assert line.refused(CONTROLLER, "authority", "103").code == "crossing_order_owed"
    line.send(CONTROLLER, "read-back-right", about=order.seq)
    line.say(CONTROLLER, "authority", "103")

    line.prepare("102", VAC)
    line.agree("102", VAC, limit="signal")
    assert line.refused(VAC, "authority", "102", limit="signal").code == "crossing_order_owed"
    line.say(VAC, "order-now-second", "102")
    assert line.refused(VAC, "authority", "102").code == "beyond_permission"
    line.say(VAC, "authority", "102", limit="signal")


def test_a_bad_authority_is_refused_with_the_train_the_place_and_the_section(line):
    def detail(desk, station):
        return line.refused(desk, "authority", "102", station=station).detail

    unknown = detail(CONTROLLER, "Szokolya")
    line.prepare("102", VAC)
    line.agree("102", VAC)
    for said, place, section in (
        (unknown, "Szokolya", "3.4"),
        (detail(CONTROLLER, "Szokolya"), "Szokolya", "3.9"),
        (detail(VAC, "Diósjenő"), "Diósjenő", "3.9"),
        (detail(VAC, "Nagyoroszi"), "Nagyoroszi", "3.9"),
    ):
        assert "102" in said
        assert place in said
        assert said.endswith(f"(MEFI {section})")


def test_keys_released_for_work_hold_every_train_until_the_end_is_reported(line):
    work = {"name": "Demo Gondozó", "place": "Szokolya", "from_time": "+0", "to_time": "+20"}
    line.dispatch("103", CONTROLLER)
    assert line.refused(CONTROLLER, "keys-for-work", **work).code == "train_near_the_points"
    line.send(CONTROLLER, "arrived-at-place", "103")
    assert line.refused(VAC, "keys-for-work", **work).code == "not_the_controller"
    elsewhere = work | {"place": "Nagyoroszi"}
    assert line.refused(CONTROLLER, "keys-for-work", **elsewhere).code == "keys_of_another_place"
    permit = line.say(CONTROLLER, "keys-for-work", "", **work)

    line.now += timedelta(hours=1)
    assert line.headlines() == ["no_trains", "occupied", "no_trains"]
    line.agree("103", CONTROLLER)
    assert line.refused(CONTROLLER, "authority", "103", station="Vác").code == "keys_out_for_work"
    (end,) = (each for each in line.seen()["offers"] if each["about"] == permit.seq)
    assert "helyreállította" in end["text"]["hu"]
    line.send(CONTROLLER, end["key"], **end["fields"])
    line.say(CONTROLLER, "authority", "103", station="Vác")


def test_a_check_in_is_with_the_controller_and_serves_both_links(line):
    crew = {"name": "Demo Vezér", "home_station": "Vác", "place": "Vác"}
    assert line.refused(VAC, "check-in", "102", **crew).code == "only_the_controller"
    line.check_in("102", "Vác")
    line.on(NORTH)
    assert [each["key"] for each in line.seen()["offers"]] == ["mefi-keys-checked"]
    line.now += timedelta(hours=3)
    assert line.seen()["offers"] == []
    line.send(CONTROLLER, "keys-checked", "102")
    line.say(CONTROLLER, "authority", "102")


def test_only_dregelypalank_is_called_to_acknowledge_that_its_train_is_in(line):
    def waiting(desk):
        return [each["seq"] for each in line.seen(desk)["waiting"] if each["to"] == desk]

    line.bring_in("102", VAC)
    assert waiting(VAC) == []  # nor its permission, which the authority has used
    line.on(NORTH)
    line.bring_in("104", CONTROLLER)
    line.dispatch("105", DREGELY, "signal")
    line.say(CONTROLLER, "admit", "105")
    report = line.send(CONTROLLER, "arrived-at-place", "105")
    assert waiting(DREGELY) == [report.seq]
    receipts.acknowledge(line.link, line.users[DREGELY], report.seq, line.now)
    assert waiting(DREGELY) == []


def test_the_other_desk_is_asked_for_its_consent_to_work(line):
    line.send(VAC, "work-asked", between="Vác", reason="fakivágás", **{"and": "Szokolya"})
    yes, no = (each["text"]["hu"] for each in line.seen()["offers"])
    assert (yes[:20], no[:17]) == ("Hozzájárulok Vác és ", "Nem járulok hozzá")
    assert yes.endswith("fakivágás")


def test_a_closure_holds_its_own_section_and_a_danger_holds_both(line):
    section = {"between": "Vác", "and": "Szokolya"}
    closure = line.send(VAC, "unplanned-closure", **section)
    assert line.headlines() == ["closed", "free", "free"]
    assert line.refused(VAC, "request", "102").code == "line_closed"
    line.bring_in("103", CONTROLLER)
    offered = [each["key"] for each in line.seen(VAC)["offers"] if each["about"] == closure.seq]
    assert offered == ["mefi-unplanned-closure-ended"]
    line.send(VAC, "unplanned-closure-ended", **section)

    line.agree("103", CONTROLLER)
    line.send(CONTROLLER, "stop-all-trains")
    assert line.headlines() == ["danger"] * 3
    assert line.refused(CONTROLLER, "authority", "103", station="Vác").code == "danger"


def test_an_authority_given_during_an_outage_holds_its_section_once_it_is_recorded(line):
    controller = line.users[CONTROLLER]
    line.prepare("103", CONTROLLER)
    draft, passage = line.draft("authority", "103", {}), Passage("phone", CONTROLLER, line.now)
    line.now += timedelta(minutes=10)
    record(line.link, controller, draft, passage, line.now)
    assert line.headlines() == ["unconfirmed"] * 3
    for desk in (VAC, CONTROLLER):
        corrections.confirm_state(line.link, line.users[desk], line.seen()["seq"], line.now)
    assert line.headlines() == ["free", "granted", "occupied"]
    line.send(CONTROLLER, "arrived-at-place", "103")


def test_a_planned_train_is_running_from_its_authority_on(line):
    trains = [planned("102", "08:05", origin=VAC), planned("103", "08:05", origin=CONTROLLER)]
    replace(line.link, "table", trains, line.now - timedelta(days=1))

    def board(desk):
        plan = link_state(line.link, line.users[desk], line.now)["plan"]
        return {each["train"]: each for each in plan["trains"][:2]}

    assert board(VAC)["102"]["request"]["text"]["hu"].endswith("Szokolya állomásig.")
    assert (board(CONTROLLER)["103"]["request"], board(CONTROLLER)["103"]["hold"]) == (None, None)
    line.dispatch("102", VAC)
    line.now += timedelta(minutes=10)
    assert [each["status"] for each in board(VAC).values()] == ["running", "overdue"]


def test_the_demos_simulated_end_station_sends_a_train_that_has_checked_in(line):
    staff.switch_on(line.link.station_a, line.now)
    simulator = staff.simulators().get()

    def let_it_work(steps):
        for _step in range(steps):
            line.now += timedelta(seconds=5)
            Neighbour(line.link, simulator, line.now).act()

    line.check_in("102", "Vác")
    let_it_work(1)
    line.send(CONTROLLER, "grant", "102")
    let_it_work(3)
    (train,) = line.seen()["passing"]["trains"]
    assert (train["limit"], train["read_back"]) == ("place", True)
