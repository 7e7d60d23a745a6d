"""The rules of the Hodoš manual."""

from bcs.rules import Acknowledgement
from tests.rules.playing import (
    BANKED,
    EAST,
    GRANTED,
    RUNNING,
    SHUNT,
    SHUNTING,
    SLOW,
    TRIP,
    TRIP_GRANTED,
    WEST,
    Play,
)


def test_a_train_is_requested_granted_sent_and_received():
    play, sections, chain = Play(), [], []
    for text in [*RUNNING.split("; "), "east block_clear train=246"]:
        chain.append(play.send(text).about)
        sections.append(play.state.section)
    assert sections == ["free", "granted", "occupied", "free"]
    assert chain == [None, 1, 2, 3]


def test_a_request_names_a_time_at_most_ten_minutes_ahead():
    assert Play().refusal("west request train=246 time=+11").params["minutes"] == "10"
    Play("west request train=246 time=+10")


def test_requests_wait_side_by_side_and_only_the_asker_withdraws():
    play = Play("west request train=246; east request train=247; west request train=248")
    assert play.refuses("east withdraw train=246") == "no_request"
    assert play.send("west withdraw train=246").about == 1
    assert play.refuses("east grant train=246") == "no_request"
    assert [each.train for each in play.state.requests] == ["247", "248"]


def test_only_the_asked_station_grants_and_only_that_train():
    play = Play("west request train='IC 246'")
    assert play.refuses("west grant train=246") == "no_request"
    assert play.refuses("east grant train=247") == "no_request"
    play.send("east grant train=246")


def test_a_grant_matches_its_request_in_variant_and_values():
    play = Play("west request train=246 variant=permit permit='A 12'")
    assert play.refuses("east grant train=246") == "wrong_reply"
    refusal = play.refusal("east grant train=246 variant=permit permit=A13")
    assert (refusal.code, refusal.params["asked"]) == ("values_differ", "A 12")
    play.send("east grant train=246 variant=permit permit=a12")

    play = Play("west request train=9 vehicle=work")
    assert play.refuses("east grant train=9 vehicle=train") == "wrong_vehicle"


def test_wait_keeps_the_request_open_and_the_grant_is_owed():
    play = Play("west request train=246")
    assert play.refuses("east wait train=247") == "no_request"
    assert play.send("east wait train=246").about == 1
    assert play.reminders() == {"grant_owed": {EAST}}
    assert play.send("east grant train=246").about == 1
    assert play.reminders() == {}


def test_an_unused_permission_is_reminded_but_does_not_expire():
    play = Play(GRANTED)
    assert play.later(9).reminders() == {}
    assert play.later(1).reminders() == {"permission_unused": {WEST, EAST}}
    play.later(50).send("west departed train=246")


def test_only_the_grantor_revokes_and_only_before_departure():
    assert Play().refuses("east revoke train=246") == "nothing_to_revoke"
    assert Play(GRANTED).refuses("west revoke train=246") == "not_the_grantor"
    assert Play(RUNNING).refuses("east revoke train=246") == "already_departed"


def test_a_revocation_holds_the_section_until_the_holder_acknowledges_it():
    play = Play(GRANTED)
    assert play.send("east revoke train=246").about == 2
    assert play.reminders() == {"revocation_waiting": {WEST, EAST}}
    assert play.refuses("west departed train=246") == "permission_revoked"
    assert play.refuses("east request train=247") == "revocation_unacknowledged"
    assert play.refuses("east revoke train=246") == "revocation_unacknowledged"
    play.do(Acknowledgement, WEST, about=2)
    play.do(Acknowledgement, EAST, about=3)
    assert play.state.section == "granted"
    play.do(Acknowledgement, WEST, about=3)
    assert play.state.section == "free"
    assert play.refuses("east grant train=246") == "no_request"


def test_a_train_that_left_before_its_revocation_was_read_stays_on_the_line():
    play = Play(f"{GRANTED}; east revoke train=246")
    assert play.conflict("west departed train=246 insisted") == "permission_revoked"
    play.do(Acknowledgement, WEST, about=3)
    assert play.state.section == "occupied"
    play.send("east arrived train=246")
    assert play.state.section == "free"


def test_only_the_holder_reports_a_departure_and_only_once():
    assert Play("west request train=246").refuses("west departed train=246") == "no_permission"
    assert Play(GRANTED).refuses("east departed train=246") == "no_permission"
    assert Play(RUNNING).refuses("west departed train=246") == "already_departed"


def test_only_the_receiving_station_reports_a_train_that_is_running():
    for report in ("arrived", "block_clear"):
        assert Play(RUNNING).refuses(f"west {report} train=246") == "not_yours_to_report"
        assert Play(RUNNING).refuses(f"east {report} train=247") == "not_on_line"
        assert Play(GRANTED).refuses(f"east {report} train=246") == "departure_not_reported"
        assert Play(f"{RUNNING}; east {report} train=246").state.section == "free"


def test_with_the_block_failed_only_the_arrival_report_frees_the_section():
    failure = "west block_failed; east block_restored"
    for script in (
        f"west block_failed; {RUNNING}",
        f"{RUNNING}; {failure}",
        f"{GRANTED}; {failure}; west departed train=246",
        f"west block_failed; {GRANTED}; west block_restored; west departed train=246",
    ):
        play = Play(script)
        assert play.refuses("east block_clear train=246") == "arrival_report_needed"
        play.send("east arrived train=246")
    Play(f"{failure}; {RUNNING}; east block_clear train=246")


def test_a_work_vehicle_needs_the_arrival_report_whatever_its_departure_called_it():
    play = Play("west request train=9 vehicle=work; east grant train=9")
    play.send("west departed train=9 vehicle=train")
    assert play.refuses("east block_clear train=9") == "arrival_report_needed"


def test_the_banker_returns_after_its_train_has_arrived():
    play = Play(BANKED)
    assert play.refuses("west banker_returned train=45") == "banker_before_arrival"
    play.send("east arrived train=45")
    assert play.state.section == "occupied"
    for again in ("east arrived", "east block_clear", "west set_back"):
        assert play.refuses(f"{again} train=45") == "banker_on_line"
    assert play.refuses("east banker_returned train=45") == "not_yours_to_report"
    assert play.refuses("west banker_returned train=46") == "not_on_line"
    assert play.later(12).reminders() == {"banker_overdue": {WEST, EAST}}
    assert play.send("west banker_returned train=45").about == 4
    assert play.state.section == "free"
    assert Play(RUNNING).refuses("west banker_returned train=246") == "no_banker"


def test_a_train_that_sets_back_is_reported_by_the_station_it_left():
    play = Play(RUNNING)
    assert play.refuses("east set_back train=246") == "not_yours_to_report"
    assert play.refuses("west set_back train=247") == "not_on_line"
    assert play.send("west set_back train=246").about == 3
    assert play.state.section == "free"
    assert Play(f"{BANKED}; west set_back train=45").state.section == "occupied"


def test_a_trip_may_run_in_a_closure_and_is_reported_back_by_its_own_station():
    play = Play(f"west planned_closure order=7; {TRIP_GRANTED}; west departed train=9")
    assert play.refuses("east arrived train=9") == "not_yours_to_report"
    assert play.refuses("west block_clear train=9") == "arrival_report_needed"
    assert play.later(44).reminders() == {}
    assert play.later(1).reminders() == {"train_overdue": {WEST, EAST}}
    play.send("west arrived train=9")
    assert (play.state.section, play.state.closed) == ("free", True)


def test_a_trip_past_the_border_is_marked_in_either_railways_count():
    for station, km, past in [
        (WEST, "69.178", False),
        (WEST, "69.179", True),
        (WEST, "403+24", True),
        (EAST, "403+24", False),
        (EAST, "407+00", True),
        (EAST, "69.000", True),
    ]:
        play = Play(f"{station} request_trip train=9 km={km}")
        assert play.stored()["requests"][0]["past_border"] is past
        assert ("trip_past_border" in play.reminders()) is past
        play.send(f"{play.line.neighbour(station)} grant_trip train=9 km={km}")
        assert play.state.permissions[0].past_border is past


def test_positions_and_times_of_trips_and_shunting_must_make_sense():
    assert Play().refuses("west request_trip train=9 km=60.000") == "position_off_line"
    assert Play().refuses("east request_shunting km=300.000") == "position_off_line"
    assert (
        Play().refuses(f"west request_trip {TRIP} time=+5 return_time=+4") == "times_out_of_order"
    )
    backwards = "west request_shunting km=69.000 from_time=+5 to_time=+4"
    assert Play().refuses(backwards) == "times_out_of_order"


def test_shunting_goes_no_further_than_the_border():
    assert Play().refuses("west request_shunting km=69.179") == "shunting_past_border"
    assert Play().refuses("east request_shunting km=406.908") == "shunting_past_border"
    Play("west request_shunting km=69.178; east request_shunting km=406.907")
    play = Play()
    play.conflict("west request_shunting km=69.500 recorded")
    assert play.refuses("east grant_shunting km=69.500") == "shunting_past_border"


def test_shunting_holds_the_section_until_its_own_station_reports_the_end():
    play = Play(SHUNTING)
    assert play.state.section == "shunting"
    assert play.later(15).reminders() == {}
    assert play.later(1).reminders() == {"shunting_overdue": {WEST, EAST}}
    assert play.refuses("east shunting_ended") == "not_yours_to_end"
    assert play.send("west shunting_ended time=+0").about == 2
    assert play.refuses("west shunting_ended") == "no_shunting"


def test_a_shunting_request_is_answered_with_its_own_times_or_waits_or_is_withdrawn():
    play = Play(f"west request_shunting {SHUNT}")
    assert play.refuses("east grant_shunting km=69.100 to_time=+20") == "times_differ"
    assert play.refuses("west wait_shunting") == "no_shunting_request"
    assert play.refuses("east withdraw_shunting") == "no_shunting_request"
    play.send("east wait_shunting")
    assert play.reminders() == {"shunting_grant_owed": {EAST}}
    play.send("west withdraw_shunting")
    assert play.state.shunting_requests == ()


def test_an_unplanned_closure_voids_an_unused_permission_for_good():
    play = Play(f"{GRANTED}; east unplanned_closure")
    assert play.reminders() == {"revocation_needed": {WEST, EAST}}
    play.send("east unplanned_closure_ended")
    assert play.refuses("west departed train=246") == "permission_void"
    play.send("east revoke train=246")


def test_closures_overlap_and_each_is_ended_by_the_station_that_began_it():
    play = Play("west planned_closure order=7; east unplanned_closure; east unplanned_closure")
    assert play.refuses("east planned_closure order=7") == "closure_already_begun"
    assert play.refuses("west planned_closure_ended order=8") == "no_such_closure"
    assert play.refuses("east planned_closure_ended order=7") == "not_yours_to_end"
    assert play.refuses("west unplanned_closure_ended") == "not_yours_to_end"
    assert play.send("west planned_closure_ended order=7").about == 1
    assert play.send("east unplanned_closure_ended").about == 2
    assert play.state.closed
    play.send("east unplanned_closure_ended")
    assert not play.state.closed
    assert play.refuses("east unplanned_closure_ended") == "no_such_closure"


def test_a_closure_does_not_end_while_a_work_vehicle_is_out():
    for closure in ("planned_closure", "unplanned_closure"):
        play = Play(f"east {closure} order=7; {TRIP_GRANTED}; west departed train=9")
        assert play.refuses(f"east {closure}_ended order=7") == "work_vehicle_out"
        play.send(f"west arrived train=9; east {closure}_ended order=7")


def test_a_closure_may_leave_a_slow_order_behind():
    play = Play(f"west unplanned_closure; west unplanned_closure_ended time=+0 {SLOW}")
    assert [each.values["speed"] for each in play.state.slow_orders] == ["40"]
    assert play.send(f"west slow_order_lifted {SLOW}").about == 2


def test_slow_orders_stay_in_force_until_each_is_lifted():
    play = Play(f"west slow_order {SLOW}; west slow_order {SLOW} track=3; {RUNNING}")
    assert play.refuses(f"west slow_order_lifted {SLOW} track=4") == "no_such_slow_order"
    assert play.send(f"west slow_order_lifted {SLOW}").about == 1
    assert [each.values["track"] for each in play.state.slow_orders] == ["3"]


def test_with_a_gang_out_each_train_is_pre_advised_and_confirmed_first():
    play = Play("east gang_out km=400+00")
    assert play.refuses("east pre_advice_confirmed train=246") == "no_pre_advice"
    assert play.refuses("west pre_advice train=246 time=+4") == "pre_advice_too_late"
    play.send("west pre_advice train=246 time=+5; west pre_advice_confirmed train=246")
    assert play.refuses("west request train=246") == "pre_advice_unconfirmed"
    assert play.reminders() == {"gang_warning_owed": {EAST}}
    assert play.send("east pre_advice_confirmed train=246").about == 2
    play.send(f"{RUNNING}; east block_clear train=246")
    assert play.refuses("west request train=246") == "pre_advice_needed"
    assert play.refuses("west gang_back km=400+00") == "not_yours_to_end"
    assert play.refuses("east gang_back km=401+00") == "no_such_gang"
    play.send("east gang_back km=400+00; west request train=246")


def test_a_confirmed_pre_advice_covers_neither_a_new_gang_nor_the_next_day():
    warned = (
        "east gang_out km=400+00; west pre_advice train=246 time=+5; "
        "east pre_advice_confirmed train=246"
    )
    assert Play(warned).later(24 * 60).refuses("west request train=246") == "pre_advice_needed"
    play = Play(f"{warned}; east gang_out km=380+00")
    assert play.refuses("west request train=246") == "pre_advice_unconfirmed"


def test_a_train_is_granted_once_each_of_its_written_orders_is_delivered():
    play = Play(
        "east order_requested train=246 variant=a; east order_requested train=246 variant=b"
    )
    assert play.reminders() == {"order_owed": {WEST}}
    play.send("west request train=246")
    assert play.refuses("east order_delivered train=246 order=3 variant=a") == "no_order_requested"
    assert play.send("west order_delivered train=246 order=3 variant=b").about == 2
    assert play.refuses("east grant train=246") == "order_not_delivered"
    play.send("west order_delivered train=246 order=3 variant=a; east grant train=246")
    Play(f"east order_requested train=247; {GRANTED}")


def test_only_the_asker_takes_back_its_requests_for_written_orders():
    play = Play("east order_requested train=246 variant=a; east order_requested train=8")
    play.send("east order_requested train=246 variant=b")
    assert play.refusal("west order_withdrawn train=246").params["station"] == WEST
    assert play.send("east order_withdrawn train=246").about == 1
    assert [each.train for each in play.state.orders_requested] == ["8"]
    play.send(GRANTED)


def test_a_single_voltage_holds_trains_until_its_station_switches_back():
    play = Play("west single_voltage voltage=3kv; west request train=246")
    assert play.refuses("east normal_voltage") == "not_yours_to_end"
    play.send("west normal_voltage; east grant train=246")
    assert play.refuses("west normal_voltage") == "voltage_not_switched"
    play.send("west single_voltage voltage=25kv")
    assert play.reminders() == {"hold_for_voltage": {WEST, EAST}}


def test_a_pre_advice_for_the_evening_does_not_cover_a_train_in_the_morning():
    play = Play("east gang_out km=69.000; west pre_advice train=246 time=+480")
    play.send("east pre_advice_confirmed train=246")
    assert play.refuses("west request train=246") == "pre_advice_needed"
    play.later(475).send("west request train=246")


def test_a_slow_order_is_not_lifted_before_the_date_and_time_named():
    play = Play(f"west slow_order {SLOW}")
    lifted = f"west slow_order_lifted {SLOW}"
    assert play.refuses(f"{lifted} date=2026-03-12 time=-60") == "date_in_future"
    assert play.refuses(f"{lifted} date=2026-03-11 time=+60") == "time_in_future"
    assert play.refuses(f"{lifted} date=2026-03-11 time=+840") == "time_in_future"  # 24:00
    play.send(f"{lifted} date=2026-03-10 time=+60")


def test_a_refusal_gives_the_time_that_the_closure_named():
    play = Play("east unplanned_closure time=-20")
    assert play.refusal("west request train=246").params["time"] == "2026-03-11T08:40:00+00:00"


def test_every_closure_counts_however_many_are_alike():
    play = Play("; ".join(["east unplanned_closure"] * 6 + ["east unplanned_closure_ended"] * 5))
    assert play.state.closed
    play.send("east unplanned_closure_ended")
    assert not play.state.closed
