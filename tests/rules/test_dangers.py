"""A danger stays in force until its station says that it is over (H 10.2; V3 85(2), 97)."""

from itertools import permutations

from bcs.rules import Acknowledgement, Act, Proposal, ProposalAnswer
from tests.rules.playing import EAST, GRANTED, RUNNING, SHUNTING, WEST, Play, obb

ON_EASTS_SIDE, ON_WESTS_SIDE = "km=403+24", "km=68.700"


def test_a_danger_holds_the_section_until_its_own_station_ends_it():
    for play in (Play("west request train=246"), obb("west request train=246")):
        play.send("east emergency")
        play.do(Acknowledgement, WEST, about=2)
        play.send("west danger_over")
        assert (play.headline(), play.refuses("east grant train=246")) == ("danger", "danger")
        play.send("east danger_over; east grant train=246")


def test_one_message_ends_all_dangers_of_its_station_and_is_always_stored():
    play = Play("west danger_over; west emergency; west stop_train train=8; west station_incident")
    assert play.conflict("west danger_over time=+30") == "time_in_future"
    assert play.conflict("west danger_over time=-3") == "over_before_it_began"
    assert len(play.state.dangers) == 3
    play.send("west danger_over time=+0")
    assert play.state.dangers == ()


def test_a_danger_voids_an_unused_permission_for_good():
    play = Play(f"{GRANTED}; east emergency")
    assert play.refuses("west departed train=246") == "danger"
    play.send("east danger_over")
    assert (play.headline(), play.refuses("west departed train=246")) == ("held", "permission_void")


def test_an_order_to_stop_one_train_holds_that_train_alone():
    play = Play("east stop_train train=246")
    assert (play.headline(), play.refuses("west request train=246")) == ("free", "train_stopped")
    play.send("west request train=248; east grant train=248; east stop_train train=246")
    assert play.headline() == "granted"
    play.send("east stop_train train=248; east danger_over")
    assert play.refuses("west departed train=248") == "permission_void"


def test_an_incident_in_a_station_is_in_force_and_holds_nothing():
    play = Play(f"east station_incident; {RUNNING}")
    assert [each.act for each in play.state.dangers] == [Act.STATION_INCIDENT]


def test_no_closure_ends_under_a_danger():
    for closure, values in (("unplanned_closure", ""), ("planned_closure", "order=7")):
        play = Play(f"west {closure} {values}; east emergency")
        assert play.refuses(f"west {closure}_ended {values}") == "danger"


def test_what_clears_or_protects_the_line_goes_on_under_a_danger():
    Play(f"{RUNNING}; east emergency; east arrived train=246; west unplanned_closure")
    play = Play(f"west request train=8; {GRANTED}; east emergency")
    play.send("east revoke train=246; west withdraw train=8")
    Play(f"{SHUNTING}; east emergency; west shunting_ended")


def test_a_closure_belongs_to_the_station_on_whose_side_the_danger_lies():
    for dangers, owners in [
        (f"west emergency {ON_EASTS_SIDE}", [EAST]),
        (f"east emergency {ON_WESTS_SIDE}", [WEST]),
        (f"west emergency {ON_EASTS_SIDE}; west emergency {ON_WESTS_SIDE}", [WEST, EAST]),
        ("east emergency", [WEST]),
        ("east emergency km=12.000", [WEST]),
        ("west emergency km=69.500", [EAST]),
        (f"east emergency {ON_EASTS_SIDE}; east danger_over", [WEST]),
    ]:
        play = Play(f"{dangers}; west unplanned_closure; west danger_over; east danger_over")
        assert [each.station for each in play.state.closures] == owners, dangers
        if owners == [EAST]:
            assert play.refuses("west unplanned_closure_ended") == "not_yours_to_end"
            assert play.refusal("west request train=8").params["station"] == WEST  # who closed it
        play.send("; ".join(f"{owner} unplanned_closure_ended" for owner in owners))
        assert play.headline() == "free"


def test_news_of_a_closure_elsewhere_may_not_name_this_line():
    hodos = ["Hodoš", "hodos", "HODOŠEM", "'postaja Hodoš'", "'Hodos állomás'", "Őrihodos", "Hdoš"]
    neighbour = ["Őriszentpéter", "oriszentpeter", "'Öri szentpéter'", "Őrisz.", "Oeriszentpeter"]
    play = Play()
    for one in hodos:
        for other in neighbour:
            for between in (f"between={one} and={other}", f"between={other} and={one}"):
                refusal = play.refusal(f"west closed_elsewhere {between}")
                assert (refusal.code, refusal.instead) == (
                    "closes_this_line",
                    Act.UNPLANNED_CLOSURE,
                )
    for between in (
        "between=Zalalövő and=Őriszentpéter",
        "between=Hodoš and='Murska Sobota'",
        "between=Hodoskeresztúr and=Őriszentpéter",
    ):
        play.send(f"west closed_elsewhere {between}; west reopened_elsewhere {between}")
    Play("west closed_elsewhere between=Hodoš and=Őriszentpéter", "coordination")


def test_news_that_this_line_is_open_again_is_pointed_to_the_real_end():
    news = "west reopened_elsewhere between=Hodoš and=Őriszentpéter"
    assert Play("west unplanned_closure").refusal(news).instead == Act.UNPLANNED_CLOSURE_ENDED
    assert Play("west planned_closure order=7").refusal(news).instead == Act.PLANNED_CLOSURE_ENDED


def test_recorded_news_that_this_line_is_closed_closes_it():
    play = Play()
    play.conflict("west closed_elsewhere between=Hodoš and=Őriszentpéter recorded")
    play.conflict("west reopened_elsewhere between=Hodoš and=Őriszentpéter recorded")
    assert play.headline() == "closed"
    play.confirm().send("west unplanned_closure_ended")


def test_both_desks_can_end_a_danger_by_a_correction():
    for lift, headline in ((False, "danger"), (True, "free")):
        play = Play("east emergency")
        play.do(Proposal, WEST, lift_restrictions=lift)
        play.do(ProposalAnswer, EAST, about=2, confirmed=True)
        assert play.headline() == headline


def test_the_side_of_the_danger_has_to_end_its_closure_in_any_order_of_recording():
    log = [f"emergency {ON_EASTS_SIDE} ago=20", "unplanned_closure ago=18", "danger_over ago=10"]
    for order in permutations(log):
        play = Play()
        for text in order:
            play.submit(play.message(f"west {text} recorded"))
        assert EAST in [each.station for each in play.state.closures], order


def test_a_train_that_is_involved_in_an_incident_stands_on_the_line():
    incident = (
        "east emergency incident=derailment train=246; east unplanned_closure; east danger_over"
    )
    for script in (RUNNING, GRANTED):
        play = Play(f"{script}; {incident}")
        assert play.refuses("east block_clear train=246") == "arrival_report_needed"
        assert play.refuses("east unplanned_closure_ended") == "train_in_trouble"
        play.send("east request_trip train=9 km=69.000")
    assert Play(f"{RUNNING}; east emergency train=246").state.standing == ()  # it was not stopped
    assert Play(incident).state.movements == ()
