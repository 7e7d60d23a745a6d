"""A train in trouble, and the help that is sent to it (H 4.2.4, 4.5, 5.2, 5.3; V3 94, 97(13))."""

from dataclasses import replace

from bcs.rules import Acknowledgement, Outage, Proposal, ProposalAnswer
from tests.rules.playing import BANKED, EAST, GRANTED, RUNNING, SHUNTING, TRIP, WEST, Play, obb

ON_THE_LINE = (
    *("not_arrived", "train_stopped", "train_failed", "train_incomplete"),
    *("assistance_needed", "moving_again", "set_back_proposed"),
)
FAILED = f"{RUNNING}; west train_failed train=246 km=69.000"
OFFER = "east request_assistance train=246 km=69.000"
AGREE = "west grant_assistance train=246 km=69.000"
LEAVE = "east assistant_departed train=246"
HELP = [OFFER, AGREE, LEAVE]
BY_TRIP = [f"east request_trip {TRIP}", f"west grant_trip {TRIP}", "east departed train=9"]


def test_a_report_from_the_line_takes_back_a_mistaken_clear():
    for act in ON_THE_LINE:
        for desk in (WEST, EAST):
            play = Play(f"{RUNNING}; east block_clear train=246; {desk} {act} train=246")
            (found,) = play.state.movements
            assert (found.station, found.destination, found.irregular) == (WEST, EAST, True)
            assert play.refuses("west request train=248") == "section_occupied"
            assert play.reminders() == {"found_on_line": {WEST, EAST}}


def test_an_arrival_that_is_taken_back_is_not_read_back():
    play = obb(f"{RUNNING}; east arrived train=246; east not_arrived train=246")
    assert play.refuses("west read_back train=246") == "nothing_to_read_back"


def test_a_train_that_nobody_reported_is_reported_in_by_either_station():
    for report in ("west arrived", "east arrived", "west set_back", "east set_back"):
        play = Play("west train_failed train=246")
        assert play.refuses("west request train=248") == "train_on_line"
        assert play.refuses("east block_clear train=246") == "arrival_report_needed"
        play.send(f"{report} train=246")
        assert play.headline() == "free"


def test_yesterdays_run_says_nothing_of_todays_direction():
    play = Play(f"{RUNNING}; east arrived train=246").later(24 * 60)
    play.send("west train_stopped train=246; west arrived train=246")
    assert play.headline() == "free"


def test_a_train_found_on_the_line_has_used_its_permission_and_voids_any_other():
    play = Play(f"{BANKED.rpartition('; ')[0]}; east not_arrived train=45")
    assert (play.state.permissions, play.state.movements[0].banker) == ((), True)
    play.send("west departed train=45 time=-1")
    assert not play.state.movements[0].found

    play = Play(f"{GRANTED}; east not_arrived train=8; east arrived train=8")
    assert play.refuses("west departed train=246") == "permission_void"


def test_not_arrived_takes_back_the_arrival_of_a_train_whose_banker_is_out():
    play = Play(f"{BANKED}; east arrived train=45; east not_arrived train=45")
    assert play.refuses("west banker_returned train=45") == "banker_before_arrival"


def test_no_report_frees_the_section_of_a_train_that_may_be_incomplete():
    play = Play(f"{RUNNING}; west train_incomplete train=246")
    for report in ("east arrived", "east block_clear", "west set_back"):
        assert play.refuses(f"{report} train=246") == "train_incomplete"
        play.conflict(f"{report} train=246 insisted")
    play.send("east train_complete train=246")
    assert play.headline() == "occupied"
    play.send("east arrived train=246")
    assert play.headline() == "free"


def test_a_train_accepted_on_an_arrival_waits_while_that_train_may_be_incomplete():
    condition = "train=7 after_train=246"
    play = obb(
        f"{RUNNING}; east request_conditional {condition}; west grant_conditional {condition}"
    )
    play.send("west train_incomplete train=246")
    play.conflict("east arrived train=246 insisted")
    assert play.refuses("east departed train=7") == "condition_not_met"
    play.send("east train_complete train=246; east arrived train=246; east departed train=7")


def test_no_train_is_accepted_on_the_arrival_of_one_in_trouble():
    offer = "east request_conditional train=7 after_train=246"
    assert obb(FAILED).refuses(offer) == "section_occupied"


def test_a_train_has_not_moved_on_at_a_time_still_to_come():
    play = Play(FAILED)
    assert play.refuses("west moving_again train=246 time=+120") == "time_in_future"
    assert play.conflict("west moving_again train=246 time=+120 recorded") == "time_in_future"
    assert play.state.standing


def test_help_for_a_train_that_may_still_be_running_carries_a_reminder():
    play = Play(f"{RUNNING}; west train_incomplete train=246; {OFFER}")
    assert play.reminders() == {"help_to_moving_train": {WEST, EAST}}
    play.send("west train_stopped train=246")
    assert play.reminders() == {}


def test_after_a_failure_a_clear_block_proves_nothing():
    play = Play(f"{FAILED}; west moving_again train=246")
    assert play.refuses("east block_clear train=246") == "arrival_report_needed"
    assert (
        Play(f"{RUNNING}; west train_stopped train=246; east block_clear train=246").headline()
        == "free"
    )


def test_a_closure_does_not_end_over_a_standing_or_incomplete_train():
    for closure, values in (("unplanned_closure", ""), ("planned_closure", "order=7")):
        for trouble, over in (
            ("train_stopped", "moving_again"),
            ("train_incomplete", "train_complete"),
        ):
            play = Play(f"west {closure} {values}; east {trouble} train=246")
            assert play.refuses(f"west {closure}_ended {values}") == "train_in_trouble"
            play.send(f"east {over} train=246; west {closure}_ended {values}")


def test_the_section_is_free_once_train_and_assistant_are_both_in():
    train_in = ["east arrived train=246", "west set_back train=246"]
    for steps, back in [
        (HELP, "east assistant_arrived train=246"),
        (HELP, "west assistant_arrived train=246"),
        (BY_TRIP, "east arrived train=9"),
    ]:
        for first, last in (order for it in train_in for order in ((it, back), (back, it))):
            play = Play("; ".join([FAILED, "west unplanned_closure", *steps, first]))
            assert play.state.section == "occupied"
            assert play.refuses("west unplanned_closure_ended")
            play.send(f"{last}; west unplanned_closure_ended")
            assert play.headline() == "free"


def test_only_one_assisting_movement_enters():
    for steps, code in [
        (HELP[:2], "assistance_agreed"),
        (HELP, "assistant_out"),
        (BY_TRIP[:2], "section_reserved"),
        (BY_TRIP, "section_occupied"),
    ]:
        play = Play("; ".join([FAILED, *steps]))
        assert play.refuses("west request_assistance train=246") == code
        assert play.refuses("west request_trip train=10 km=69.000") == code
    assert Play(FAILED).refuses("east request train=247") == "section_occupied"
    assert Play(FAILED).refuses("east request_trip train=246 km=69.000") == "section_occupied"


def test_help_goes_only_to_a_train_in_trouble():
    assert Play(RUNNING).refuses(OFFER) == "no_train_to_assist"
    assert Play(RUNNING).refuses(BY_TRIP[0]) == "section_occupied"
    assert (
        Play(f"{FAILED}; {OFFER}; west moving_again train=246").refuses(AGREE)
        == "no_train_to_assist"
    )
    play = Play(f"{FAILED}; {OFFER}; {AGREE}; east arrived train=246")
    assert (play.headline(), play.refuses(LEAVE)) == ("held", "no_train_to_assist")
    assert Play(f"{FAILED}; {OFFER}; east arrived train=246").state.requests == ()


def test_the_agreement_to_assist_is_an_authority():
    assert Play(FAILED).refuses(AGREE) == "no_assistance_offered"
    play = Play(f"{FAILED}; {OFFER}")
    assert play.refuses(AGREE.replace("69.000", "68.500")) == "values_differ"
    assert play.refuses(LEAVE) == "assistance_not_agreed"
    assert play.refuses("east assistant_arrived train=246") == "no_assistant_out"
    play.conflict(f"{LEAVE} insisted")
    assert play.refuses("east assistant_arrived train=246 time=+3") == "time_in_future"
    play = Play(f"{FAILED}; {OFFER}; {AGREE}")
    assert play.refuses(f"{LEAVE} time=+3") == "time_in_future"
    assert play.refuses(f"{LEAVE} time=-9") == "departed_before_permission"


def test_whatever_holds_a_train_holds_its_assistant():
    for script, part, code, held in [
        ("west emergency", "dangers", "danger", HELP),
        ("west request train=8; east grant train=8", "permissions", "section_reserved", HELP),
        (RUNNING.replace("246", "8"), "movements", "section_occupied", HELP),
        (SHUNTING, "shunting", "section_shunting", HELP),
        ("west service_break", "service_breaks", "service_break", HELP),
        ("west single_voltage voltage=3kv", "single_voltage", "single_voltage", HELP[1:]),
        ("west order_requested train=246", "orders_requested", "order_not_delivered", HELP[1:]),
        ("west gang_out km=69.000", "gangs", "pre_advice_needed", HELP[1:]),
    ]:
        obstacle = getattr(Play(script).state, part)
        for step in held:
            play = Play("; ".join([FAILED, *HELP[: HELP.index(step)]]))
            assert play.refuses(f"{step} alone") == "neighbour_off_duty"
            play.state = replace(play.state, **{part: getattr(play.state, part) + obstacle})
            assert play.refuses(step) == code
    for step in HELP[1:]:
        play = Play("; ".join([FAILED, *HELP[: HELP.index(step)]]))
        play.do(Outage, WEST)
        assert play.refuses(step) == "state_unconfirmed"


def test_an_offer_of_help_is_withdrawn_and_its_agreement_revoked():
    for variant in ("variant=assistance", ""):
        assert Play(f"{FAILED}; {OFFER}; east withdraw train=246 {variant}").state.requests == ()
        play = Play(f"{FAILED}; {OFFER}; {AGREE}; west emergency; west danger_over")
        assert play.refuses(LEAVE) == "assistance_not_agreed"
        assert play.reminders() == {"assistance_void": {WEST, EAST}}
        play.send(f"west revoke train=246 {variant}")
        assert play.reminders() == {"assistance_revoked": {WEST, EAST}}
        play.do(Acknowledgement, EAST, about=play.seq)
        assert play.state.permissions == ()
    assert Play(GRANTED).refuses("east revoke train=246 variant=assistance") == "nothing_to_revoke"


def test_a_correction_keeps_the_trouble_of_the_train_that_it_names():
    for train, expected in (("246", 1), ("", 0)):
        play = Play(f"{FAILED}; west train_incomplete train=246")
        play.do(Proposal, WEST, train=train, origin=WEST)
        play.do(ProposalAnswer, EAST, about=play.seq, confirmed=True)
        assert (len(play.state.standing), len(play.state.incomplete)) == (expected, expected)
