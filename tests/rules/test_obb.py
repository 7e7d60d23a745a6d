"""Where the ÖBB instruction differs."""

from bcs.rules import Outage
from tests.rules.playing import EAST, GRANTED, RUNNING, TRIP, WEST, Play, obb

OPPOSING = "train=7 after_train=246"
FOLLOWING = "train=7 after_train=246 variant=following"
CONDITIONAL = f"{RUNNING}; east request_conditional {OPPOSING}; west grant_conditional {OPPOSING}"


def test_an_offer_is_made_at_most_five_minutes_ahead():
    assert obb().refuses("west request train=246 time=+6") == "request_too_early"
    obb("west request train=246 time=+5")


def test_a_conditionally_accepted_train_leaves_once_the_arrival_is_recorded():
    play = obb(CONDITIONAL)
    assert play.state.section == "occupied"
    assert play.refuses("east departed train=7") == "condition_not_met"
    play.send("east arrived train=246")
    assert play.state.section == "granted"
    play.send("east departed train=7")


def test_only_one_train_is_accepted_on_an_arrival():
    play = obb(f"{RUNNING}; west request_conditional {FOLLOWING}")
    play.send(f"east request_conditional {OPPOSING}; west grant_conditional {OPPOSING}")
    assert play.refuses(f"east grant_conditional {FOLLOWING}") == "section_reserved"


def test_a_conditional_offer_names_the_running_train_and_where_it_is_going():
    assert obb().refuses(f"east request_conditional {OPPOSING}") == "not_on_line"
    assert obb(RUNNING).refuses(f"west request_conditional {OPPOSING}") == "wrong_direction"
    assert obb(RUNNING).refuses(f"east request_conditional {FOLLOWING}") == "wrong_direction"
    play = obb(f"{RUNNING}; east request_conditional {OPPOSING}; east arrived train=246")
    play.send("east request train=246; west grant train=246; east departed train=246")
    assert play.refuses(f"west grant_conditional {OPPOSING}") == "wrong_direction"


def test_a_condition_that_is_met_before_the_answer_holds_nothing_back():
    play = obb(f"{RUNNING}; east request_conditional {OPPOSING}; east arrived train=246")
    play.send(f"west grant_conditional {OPPOSING}; east departed train=7")
    assert [each.train for each in play.state.movements] == ["7"]


def test_a_conditional_permission_is_void_when_the_awaited_train_sets_back():
    play = obb(f"{CONDITIONAL}; west set_back train=246")
    assert play.refuses("east departed train=7") == "permission_void"


def test_conditional_acceptance_is_a_setting():
    for message in (f"east request_conditional {OPPOSING}", f"west grant_conditional {OPPOSING}"):
        assert Play(RUNNING).refuses(message) == "no_conditional_acceptance"


def test_every_train_is_reported_back_and_the_report_is_read_back():
    play = obb(RUNNING)
    assert play.refuses("east block_clear train=246") == "no_block"
    assert play.refuses("west read_back train=246") == "nothing_to_read_back"
    play.send("east arrived train=246")
    assert (play.state.section, play.reminders()) == ("free", {"read_back_owed": {WEST}})
    assert play.refuses("east read_back train=246") == "nothing_to_read_back"
    assert play.send("west read_back train=246").about == 4
    assert play.reminders() == {}


def test_the_expected_departure_is_reminded_but_never_demanded():
    play = obb(GRANTED)
    assert play.reminders() == {"expected_departure_owed": {WEST}}
    assert play.send("west expected_departure train=246 time=+3").about == 2
    assert play.reminders() == {}
    assert obb(f"west expected_departure train=246 time=+3; {GRANTED}").reminders() == {}
    assert obb(RUNNING).reminders() == {}


def test_with_opposing_move_protection_the_departure_alone_takes_a_free_section():
    assert obb().refuses("west departed train=246") == "no_permission"
    play = obb("west departed train=246", opposing_move_protection=True)
    assert play.state.section == "occupied"
    assert play.refuses("east departed train=247") == "section_occupied"


def test_opposing_move_protection_overrides_nothing_else():
    for script, code in [
        ("east block_failed", "no_permission"),
        ("west request train=9; east wait train=9", "no_permission"),
        (f"west request_trip {TRIP}", "no_permission"),
        ("east unplanned_closure", "line_closed"),
        ("east service_break", "service_break"),
        ("east order_requested train=9", "order_not_delivered"),
        ("east single_voltage voltage=3kv", "single_voltage"),
        ("east gang_out km=400+00", "pre_advice_needed"),
    ]:
        assert obb(script, opposing_move_protection=True).refuses("west departed train=9") == code
    play = obb(opposing_move_protection=True)
    assert play.refuses("west departed train=9 alone") == "neighbour_off_duty"
    play.do(Outage, EAST)
    assert play.refuses("west departed train=9") == "state_unconfirmed"


def test_a_closure_is_lifted_for_the_track_that_it_named():
    play = obb("west unplanned_closure track=1; west unplanned_closure track=2")
    assert play.refuses("west unplanned_closure_ended track=3") == "no_such_closure"
    assert play.send("west unplanned_closure_ended track=2").about == 2
    assert play.state.closed


def test_reports_by_phone_are_ended_by_the_station_that_introduced_them():
    play = obb("west block_failed")
    assert play.refuses("east block_restored") == "not_yours_to_end"
    assert play.send("west block_restored").about == 1
    assert play.refuses("west block_restored") == "block_not_failed"


def test_a_service_break_lasts_until_its_station_resumes():
    play = obb("east service_break time=+10")
    assert play.refuses("east service_break") == "service_break"
    assert play.refuses("west service_resumed") == "not_yours_to_end"
    assert play.send("east service_resumed").about == 1
    assert play.refuses("east service_resumed") == "no_service_break"
    play.send(GRANTED)


def test_the_rulebooks_say_when_delays_are_due_and_whether_closures_are_red():
    def figures(line):
        first = (line.delay_passenger_minutes, line.delay_freight_minutes)
        return (*first, line.delay_increase_minutes, line.delay_decrease_minutes)

    assert (figures(Play().line), Play().line.closures_in_red) == ((5, 15, 5, 5), False)
    assert (figures(obb().line), obb().line.closures_in_red) == ((10, 10, 10, 5), True)
    assert Play("west delay train=246 minutes=1").state == Play().state
