"""Holds apply until the train leaves, and some statements cannot be true."""

from dataclasses import replace

from bcs.rules import (
    Acknowledgement,
    FormMade,
    FormSettled,
    OrderCancelled,
    Outage,
    Proposal,
    ProposalAnswer,
)
from tests.rules.playing import EAST, GRANTED, RUNNING, SHUNT, SHUNTING, SLOW, WEST, Play, obb

LEAVES = "west departed train=246"
ASKED = "east order_requested train=246 variant=general"
GIVEN = "west order_delivered train=246 variant=general order=3"
ADVISED = "west pre_advice train=246 time=+5; east pre_advice_confirmed train=246"
BANKER = "train=246 variant=exit-uncoupled km=69.170"
BANKER_TOLD = f"east order_requested {BANKER}; west order_delivered {BANKER} order=4"
UNWARNED = "train=246 variant=unwarned"


def test_whatever_would_refuse_a_grant_holds_a_granted_train_until_it_is_cleared():
    for hold, code, cleared in [
        ("east gang_out km=403+24", "pre_advice_needed", ADVISED),
        (ASKED, "order_not_delivered", GIVEN),
        ("west single_voltage voltage=3kv", "single_voltage", "west normal_voltage"),
        ("east service_break time=+1", "service_break", "east service_resumed"),
    ]:
        play = Play(f"{GRANTED}; {hold}").later(1)
        refusal = play.refusal(LEAVES)
        assert (play.headline(), refusal.code, refusal.may_insist) == ("held", code, True)
        play.send(cleared)
        assert play.headline() == "granted"
        play.send(LEAVES)


def test_a_granted_train_waits_for_a_confirmed_state_and_a_staffed_desk():
    play = Play(GRANTED)
    assert play.refuses(f"{LEAVES} alone") == "neighbour_off_duty"
    assert [play.headline(desk) for desk in (WEST, EAST)] == ["held", "held"]
    play.do(Outage, WEST)
    assert play.refuses(LEAVES) == "state_unconfirmed"


def test_an_order_that_could_not_be_given_or_is_cancelled_is_asked_for_again():
    for undo in (
        lambda play: play.send("west order_not_delivered train=246"),
        lambda play: play.do(OrderCancelled, WEST, train="246", order="3"),
    ):
        play = Play(f"{ASKED}; {GIVEN}; {GRANTED}")
        play.do(OrderCancelled, WEST, train="246", order="4")
        assert play.headline() == "granted"
        undo(play)
        assert play.refuses(LEAVES) == "order_not_delivered"
        assert play.send(GIVEN).about == 1
        play.send(LEAVES)


def test_an_order_that_could_not_be_given_holds_its_train_even_if_it_was_asked_for_by_phone():
    play = Play(f"{GRANTED}; west order_not_delivered train=246")
    assert (play.refuses(LEAVES), play.reminders()) == (
        "order_not_given",
        {"order_still_owed": {WEST}},
    )
    play.send(f"{GIVEN}; {LEAVES}")


def test_a_written_order_stands_in_for_the_warning_of_that_gang_alone():
    order = f"{UNWARNED} km=403+24"
    told = f"east order_requested {order}; west order_delivered {order} order=7"
    Play(f"east gang_out km=403+24; {told}; {RUNNING}")
    play = Play(f"east gang_out km=403+24; east gang_out km=400+00; {told}")
    assert play.refuses("west request train=246") == "pre_advice_needed"
    play = Play(f"east gang_out km=403+24; {told}")
    assert play.refuses("west request train=248") == "pre_advice_needed"
    assert play.later(61).refuses("west request train=246") == "pre_advice_needed"


def test_a_station_gives_that_order_for_its_own_gang_unasked():
    own = f"west order_delivered {UNWARNED} km=69.000 order=7"
    Play(f"west gang_out km=69.000; {own}; {RUNNING}")
    Play(f"west gang_out km=69.000; west order_requested {UNWARNED} km=69.000; {own}; {RUNNING}")
    assert Play("east gang_out km=69.000").refuses(own) == "no_order_requested"
    play = Play(f"west gang_out km=69.000; {own}")
    assert play.refuses("east request train=246") == "pre_advice_needed"  # its driver has nothing
    play = Play(f"west gang_out km=69.000; {own}; west order_not_delivered train=246")
    assert play.refuses("west request train=246") == "pre_advice_needed"


def test_with_a_gang_out_a_train_does_not_come_long_before_its_advised_time():
    play = Play(f"east gang_out km=403+24; {ADVISED.replace('+5', '+55')}")
    assert play.later(44).refuses("west request train=246") == "before_advised_time"
    play.later(1).send(RUNNING)


def test_a_recorded_confirmation_does_not_cover_a_gang_that_went_out_after_it():
    play = Play("west pre_advice train=246 time=+15").later(9)
    play.send("east gang_out km=403+24")
    late = "east pre_advice_confirmed train=246 recorded ago=5"
    assert play.conflict(late) == "recorded_out_of_order"


def test_a_warning_recorded_after_its_train_has_run_covers_no_other():
    for warning in (
        "pre_advice_confirmed train=246",
        f"order_delivered {UNWARNED} km=69.000 order=7",
    ):
        play = Play("west gang_out km=69.000; west pre_advice train=246 time=+5").later(9)
        play.conflict(f"{LEAVES} recorded")
        play.submit(play.message("west pre_advice train=246 time=-3 recorded ago=8"))
        assert play.conflict(f"west {warning} recorded ago=5") == "recorded_out_of_order"


def test_an_order_to_stop_a_train_voids_its_permission_under_either_number():
    play = Play(f"west renumbered train=8 other_train=246; {GRANTED}")
    play.send("east stop_train train=8; east danger_over")
    assert play.refuses(LEAVES) == "permission_void"


def test_a_record_of_a_later_break_does_not_end_the_present_one():
    play = obb("east service_break time=-5")
    play.conflict("east service_break time=+45 recorded")
    assert play.confirm().headline() == "no_trains"


def test_a_renumbered_train_takes_its_holds_along():
    renumbered = "west renumbered train=246 other_train=250 station=Hodoš"
    for hold, code in [
        ("east stop_train train=246", "train_stopped"),
        (BANKER_TOLD, "banker_not_named"),
    ]:
        for script in (f"{hold}; {renumbered}", f"{renumbered}; {hold}"):
            for train in ("246", "250"):
                assert Play(script).refuses(f"west request train={train}") == code
    play = Play(f"{ASKED}; {renumbered}; west renumbered train=250 other_train=252")
    play.send("west request train=252")
    assert play.refuses("east grant train=252") == "order_not_delivered"
    play.send(f"{GIVEN.replace('246', '252')}; east grant train=252")
    play = Play(renumbered).later(24 * 60)
    play.send("east stop_train train=246; west request train=250")


def test_a_renumbered_train_leaves_its_permission_behind():
    play = Play(f"{GRANTED}; west renumbered train=246 other_train=250 station=Hodoš")
    assert play.refuses("west departed train=250") == "no_permission"
    assert play.refuses(LEAVES) == "permission_void"
    Play(f"{GRANTED}; east renumbered train=246 other_train=250 station=Őriszentpéter; {LEAVES}")


def test_a_train_known_to_have_an_uncoupled_banker_is_asked_for_as_one():
    every_way = {"conditional_acceptance": True}
    ahead = "east request train=8; west grant train=8; east departed train=8"
    condition = "train=246 after_train=8"
    for before, step in [
        ("", "west request train=246"),
        ("west request train=246", "east grant train=246"),
        (GRANTED, LEAVES),
        (ahead, f"west request_conditional {condition}"),
        (f"{ahead}; west request_conditional {condition}", f"east grant_conditional {condition}"),
    ]:
        assert Play(f"{before}; {BANKER_TOLD}", **every_way).refuses(step) == "banker_not_named"
    Play(f"{BANKER_TOLD}; west request_banker train=246; east grant_banker train=246; {LEAVES}")

    play = Play(f"{GRANTED}; {BANKER_TOLD}")
    play.conflict(f"{LEAVES} insisted")
    assert play.state.movements[0].banker


def test_the_banker_is_forgotten_when_it_is_called_off_or_the_day_is_over():
    coupled = BANKER.replace("uncoupled", "coupled")
    play = Play(f"{BANKER_TOLD}; {ASKED}; east order_withdrawn train=246")
    assert play.refuses("west request train=246") == "banker_not_named"
    play.send(f"east order_withdrawn train=246; {RUNNING}")
    Play(f"{BANKER_TOLD}; east order_requested {coupled}; west request train=246")
    Play(BANKER_TOLD).later(24 * 60).send(RUNNING)


def test_a_dead_overhead_line_or_a_failed_crossing_holds_no_train_but_is_reminded():
    for begin, code, end in [
        ("east power_off", "overhead_line_dead", "east power_on"),
        (
            "east station_power_off voltage=3kv",
            "overhead_line_dead",
            "east station_power_on voltage=3kv",
        ),
        ("east crossing_failed km=403+24", "crossing_failed", "east crossing_restored km=403+24"),
    ]:
        play = Play(f"{begin}; {GRANTED}")
        assert (play.headline(), play.reminders()) == ("granted", {code: {WEST, EAST}})
        assert play.refuses(f"{end} time=+3") == "time_in_future"
        play.send(end)
        assert play.reminders() == {}


def test_a_crossing_and_a_stations_overhead_line_are_restored_by_their_own_station():
    play = Play("east crossing_failed km=403+24; east station_power_off voltage=3kv")
    assert play.refuses("west crossing_restored km=403+24") == "not_yours_to_end"
    assert play.refuses("east crossing_restored km=400+00") == "no_failed_crossing"
    assert play.refuses("east power_on") == "power_not_off"
    play.send("west station_power_on voltage=3kv; east station_power_on voltage=25kv")
    assert play.state.power_off


def test_a_holder_that_asks_for_the_revocation_cannot_use_its_permission():
    play = Play(f"{GRANTED}; west not_departing train=246")
    assert (play.headline(), play.refuses(LEAVES)) == ("held", "permission_void")


def test_a_void_departure_time_is_owed_again_and_frees_nothing():
    play = obb(f"{GRANTED}; west expected_departure train=246 time=+3")
    play.send("west departure_time_void train=246")
    assert play.reminders() == {"expected_departure_owed": {WEST}}
    assert obb(f"{RUNNING}; west departure_time_void train=246").headline() == "occupied"


def test_leaving_a_desk_with_something_open_warns_both():
    assert Play().reminders(unstaffed=[EAST]) == {}
    for script in (RUNNING, "east emergency", "west request train=246"):
        assert Play(script).reminders(unstaffed=[EAST]) == {"desk_left": {WEST, EAST}}


def test_a_train_does_not_leave_before_its_permission():
    play = Play(GRANTED)
    refusal = play.refusal(f"{LEAVES} time=-3")
    assert (refusal.code, refusal.may_insist) == ("departed_before_permission", True)
    play.send(f"{LEAVES} time=-2")


def test_a_repeated_departure_report_with_another_time_corrects_the_time():
    play = Play(GRANTED).later(5)
    play.send(f"{LEAVES} time=+0")
    assert play.refuses(f"{LEAVES} time=+0") == "already_departed"
    assert play.refuses(f"{LEAVES} time=-8") == "departed_before_permission"
    assert play.refuses(f"{LEAVES} time=+3") == "time_in_future"
    assert play.refuses("east departed train=246 time=-1") == "already_departed"
    assert play.send(f"{LEAVES} time=-4").about == 3
    (movement,) = play.state.movements
    assert (f"{movement.departed_at:%H:%M}", movement.irregular) == ("09:01", False)
    assert play.later(90).refuses(f"{LEAVES} time=+0") == "already_departed"


def test_a_closure_does_not_end_before_it_began():
    for closure, values in (("unplanned_closure", ""), ("planned_closure", "order=7")):
        play = Play(f"west {closure} {values} time=-10")
        assert play.refuses(f"west {closure}_ended {values} time=-11") == "times_out_of_order"
        play.send(f"west {closure}_ended {values} time=-10")
    Play("west unplanned_closure time=+30; west unplanned_closure_ended time=+0")


def test_no_shunting_is_asked_or_granted_for_a_time_that_has_passed():
    asked = Play(f"west request_shunting {SHUNT}").later(16)
    past = "km=69.100 from_time=-16 to_time=-1"
    assert asked.refuses(f"east grant_shunting {past}") == "time_has_passed"
    assert Play().refuses(f"west request_shunting {past}") == "time_has_passed"


def test_a_slow_order_is_lifted_only_by_the_station_that_set_it():
    play = Play(f"west slow_order {SLOW}")
    assert play.refuses(f"east slow_order_lifted {SLOW}") == "not_yours_to_end"
    play.send(f"east slow_order {SLOW}; east slow_order_lifted {SLOW}")
    assert [each.station for each in play.state.slow_orders] == [WEST]


def test_a_slow_order_for_later_does_not_replace_todays():
    today, later = (f"west slow_order {SLOW} date=2026-03-{day} time=+0" for day in (11, 14))
    for script in (f"{today}; {later}", f"{later}; {today}; {later}"):
        play = Play(f"{script}; west slow_order_lifted {SLOW}")
        assert [each.values["date"] for each in play.state.slow_orders] == ["2026-03-14"]
        lifted_by_fax = f"west slow_order_lifted {SLOW} recorded"
        assert play.later(5).conflict(lifted_by_fax) == "recorded_out_of_order"


def test_a_service_break_begins_at_the_time_that_it_names():
    play = obb(f"{RUNNING}; east service_break time=+30; east service_break time=+45")
    play.send("east arrived train=246")
    assert play.later(44).headline() == "free"
    play.send("west request train=248")
    assert play.later(1).headline() == "no_trains"
    assert play.refuses("east grant train=248") == "service_break"


def test_the_grantor_revokes_shunting_and_the_holder_acknowledges():
    play = Play(SHUNTING)
    assert play.refuses("west revoke_shunting") == "no_shunting_to_revoke"
    play.send("east revoke_shunting")
    assert (play.headline(), play.reminders()) == ("revoked", {"shunting_revoked": {WEST, EAST}})
    assert play.refuses("east revoke_shunting") == "shunting_already_revoked"
    assert play.refuses("east request train=247") == "section_shunting"
    play.do(Acknowledgement, WEST, about=3)
    assert play.headline() == "free"
    assert Play(f"{SHUNTING}; east revoke_shunting; west shunting_ended").headline() == "free"


def test_an_open_form_holds_authorities_until_it_is_recorded_or_discarded():
    def with_form():
        play = Play("west request train=246")
        play.do(FormMade, EAST, id="f", number="2201")
        return play

    play = with_form()
    assert (play.headline(), play.reminders()) == ("unconfirmed", {"form_open": {WEST, EAST}})
    assert play.refuses("east grant train=246") == "form_not_recorded"
    play.do(FormSettled, EAST, about=2)
    assert play.headline() == "free"

    play = with_form()
    play.submit(replace(play.message("east grant train=246"), id="f"))
    assert play.headline() == "granted"


def test_a_proposed_correction_that_names_a_train_refuses_authorities_at_once():
    play = Play("west request train=246")
    play.do(Proposal, WEST, train="8", origin=EAST)
    assert (play.headline(), play.refuses("east grant train=246")) == (
        "unconfirmed",
        "train_claimed",
    )
    play.send("west stop_train train=9")
    assert play.reminders() == {"claim_outdated": {WEST, EAST}}
    play.do(ProposalAnswer, EAST, about=2, confirmed=False)
    play.send("east grant train=246")


def test_news_from_the_line_outdates_a_correction_that_says_free():
    for news in ("emergency", "stop_train", "not_arrived", "train_stopped", "train_incomplete"):
        play = Play(f"{RUNNING}; east not_arrived train=246")
        play.do(Proposal, WEST)
        play.send(f"east {news} train=246")
        assert play.do(ProposalAnswer, EAST, about=5, confirmed=True) == "correction_outdated"


def test_the_headline_is_the_worst_that_is_true():
    play = Play()
    seen = [play.headline(), play.headline(EAST)]
    for news in (GRANTED, ASKED, "east revoke train=246"):
        play.send(news)
        seen.append(play.headline())
    for part, script in (("shunting", SHUNTING), ("movements", RUNNING)):
        play.state = replace(play.state, **{part: getattr(Play(script).state, part)})
        seen.append(play.headline())
    for news in ("west notice recorded", "west unplanned_closure", "west emergency"):
        play.send(news)
        seen.append(play.headline())
    assert seen == [
        *("free", "no_trains", "granted", "held", "revoked"),
        *("shunting", "occupied", "unconfirmed", "closed", "danger"),
    ]
    assert Play("west emergency", "traction").headline() is None
