"""Protective messages, reports that are insisted on, and messages recorded afterwards."""

from bcs.rules import ACTS, Act, Confirmation, Kind, Outage
from tests.rules.playing import (
    BANKED,
    EAST,
    GRANTED,
    RUNNING,
    SHUNT,
    SHUNTING,
    SLOW,
    WEST,
    Play,
)

ANY_VALUES = f"train=246 after_train=8 order=7 voltage=3kv place=Dol {SHUNT} {SLOW}"
SITUATIONS = ["", GRANTED, RUNNING, BANKED, SHUNTING, "east unplanned_closure; east service_break"]


def test_protective_messages_and_notices_are_never_refused():
    harmless = {act for act, spec in ACTS.items() if spec.kind in {Kind.PROTECTIVE, Kind.NOTICE}}
    for script in SITUATIONS:
        play = Play(script)
        play.do(Outage, EAST)
        for act in sorted(harmless - {Act.WAIT, Act.WAIT_SHUNTING}):
            assert play.send(f"west {act} {ANY_VALUES} time=+30 alone").conflict is None


def test_wait_is_accepted_whatever_has_happened_since_the_request():
    play = Play(f"east request train=247; {RUNNING}; east unplanned_closure")
    assert play.send("west wait train=247 alone").about == 1


def test_a_train_reported_against_the_state_counts_as_on_the_line():
    play = Play()
    assert play.refusal("west departed train=246").may_insist
    assert play.conflict("west departed train=246 insisted") == "no_permission"
    assert (play.state.section, play.reminders()) == (
        "occupied",
        {"irregular_movement": {WEST, EAST}},
    )


def test_an_irregular_train_is_on_the_line_even_beside_another():
    play = Play(RUNNING)
    play.conflict("east departed train=247 insisted")
    assert play.refuses("east block_clear train=246") == "arrival_report_needed"
    play.send("east arrived train=246")
    assert play.state.section == "occupied"
    play.send("west arrived train=247")
    assert play.state.section == "free"


def test_an_irregular_train_voids_the_permission_of_another():
    play = Play(GRANTED)
    play.conflict("east departed train=247 insisted")
    play.send("west arrived train=247")
    assert play.refuses("west departed train=246") == "permission_void"


def test_a_train_that_left_on_a_mere_request_keeps_its_banker():
    play = Play("west request_banker train=45")
    play.conflict("west departed train=45 insisted")
    play.send("east arrived train=45")
    assert (play.state.section, play.state.requests) == ("occupied", ())


def test_insisting_on_a_report_frees_nothing():
    for script, report in [
        (GRANTED, "east arrived train=246"),
        (RUNNING, "west arrived train=246"),
        (RUNNING, "west departed train=246"),
        (RUNNING, "east set_back train=246"),
        (f"{RUNNING}; east block_failed", "east block_clear train=246"),
        (BANKED, "west banker_returned train=45"),
        (SHUNTING, "east shunting_ended"),
    ]:
        play = Play(script)
        before = play.state
        play.conflict(f"{report} insisted")
        assert play.state == before


def test_insisting_on_a_report_that_needs_no_reason_is_simply_regular():
    play = Play(f"{GRANTED}; west departed train=246 insisted")
    assert play.state == Play(RUNNING).state


def test_nothing_is_reported_done_more_than_two_minutes_ahead():
    for script, report in [
        (GRANTED, "west departed train=246"),
        (SHUNTING, "west shunting_ended"),
        ("", "west planned_closure order=7"),
        ("west planned_closure order=7", "west planned_closure_ended order=7"),
        ("west unplanned_closure", "west unplanned_closure_ended"),
        ("west block_failed", "west block_restored"),
        ("west single_voltage voltage=3kv", "west normal_voltage"),
        ("west power_off", "west power_on"),
        (f"west slow_order {SLOW}", f"west slow_order_lifted {SLOW}"),
        ("west service_break", "west service_resumed"),
    ]:
        play = Play(script)
        assert play.refuses(f"{report} time=+3 insisted") == "time_in_future"
        play.send(f"{report} time=+2")


def test_a_recorded_message_is_always_stored():
    for script in SITUATIONS:
        play = Play(script)
        for act in Act:
            seq = play.seq
            play.submit(play.message(f"east {act} {ANY_VALUES} time=+30 recorded alone"))
            assert play.seq == seq + 1


def test_a_paper_log_in_order_is_recorded_without_conflict():
    play = Play()
    play.do(Outage, WEST)
    log = f"{GRANTED}; east revoke train=246; {RUNNING}; east arrived train=246".split("; ")
    for index, text in enumerate(log):
        play.send(f"{text} recorded alone ago={60 - index}")
    assert play.state.section == "free"


def test_a_recorded_revocation_stands_for_one_that_was_never_acknowledged():
    play = Play(f"{GRANTED}; east revoke train=246; east revoke train=246 recorded")
    assert play.state.section == "free"
    assert play.state.unconfirmed.waiting_for == (EAST, WEST)


def test_a_conflicting_record_takes_the_more_restrictive_reading():
    play = Play(GRANTED)
    assert play.conflict("west grant train=247 recorded") == "no_request"
    assert [each.train for each in play.state.permissions] == ["246", "247"]

    play = Play("west unplanned_closure")
    assert play.conflict(f"east unplanned_closure_ended {SLOW} recorded") == "not_yours_to_end"
    assert (play.state.closed, len(play.state.slow_orders)) == (True, 1)


def test_a_recorded_grant_does_not_revive_a_permission_that_was_overtaken():
    for overtaken in (
        "east revoke train=246",
        "east unplanned_closure; east unplanned_closure_ended",
    ):
        play = Play(f"{GRANTED}; {overtaken}")
        play.conflict("east grant train=246 recorded")
        assert play.refuses("west departed train=246") == "permission_void"


def test_yesterdays_record_does_not_end_what_began_today():
    for script, ending in [
        (RUNNING, "east arrived train=246"),
        (GRANTED, "east revoke train=246"),
        ("west unplanned_closure", "west unplanned_closure_ended"),
        ("west planned_closure order=7", "west planned_closure_ended order=7"),
    ]:
        play = Play(script)
        before = (play.state.section, play.state.closed)
        assert play.conflict(f"{ending} recorded ago=1440") == "recorded_out_of_order"
        assert (play.state.section, play.state.closed) == before


def test_after_a_record_both_desks_confirm_before_the_next_authority():
    play = Play("west request train=246 recorded")
    assert play.reminders() == {"confirmation_owed": {WEST, EAST}}
    assert play.do(Confirmation, EAST) is None
    assert play.do(Confirmation, EAST) == "nothing_to_confirm"
    assert play.refusal("east grant train=246").params == {"station": WEST}
    assert play.do(Confirmation, WEST) is None
    play.send("east grant train=246")


def test_a_further_record_voids_the_confirmations():
    play = Play("west request train=246 recorded")
    play.do(Confirmation, EAST)
    play.send("west notice recorded")
    play.do(Confirmation, WEST)
    assert play.refusal("east grant train=246").params == {"station": EAST}
