"""Running signals, and links without a track."""

from bcs.rules import Act, Proposal, State, acts_where
from bcs.rules.acts import PLAN_NEWS
from tests.rules.playing import EAST, GRANTED, SLOW, WEST, Play

SIGNAL = "west running_signal train=246 time=+3"

NEEDING_NO_TRACK = {
    *(Act.NOTICE, Act.FREE_TEXT, Act.EMERGENCY, Act.BULLETIN, Act.DELAY, Act.EXPECTED_DEPARTURE),
    *(Act.SLOW_ORDER, Act.SLOW_ORDER_LIFTED, Act.ORDER_REQUESTED, Act.ORDER_DELIVERED),
    *(Act.SINGLE_VOLTAGE, Act.NORMAL_VOLTAGE, Act.POWER_OFF, Act.POWER_ON),
    *(Act.SERVICE_BREAK, Act.SERVICE_RESUMED, Act.ORDER_WITHDRAWN),
    *(Act.STOP_TRAIN, Act.STATION_INCIDENT, Act.DANGER_OVER, Act.ORDER_NOT_DELIVERED),
    *(Act.RENUMBERED, Act.CLOSED_ELSEWHERE, Act.REOPENED_ELSEWHERE, Act.DEPARTURE_TIME_VOID),
    *PLAN_NEWS,
    *(Act.STATION_POWER_OFF, Act.STATION_POWER_ON),
    *(Act.TO_PARTY, Act.FROM_PARTY, Act.READ_BACK_RIGHT, Act.READ_BACK_WRONG, Act.CALL_GIVEN_UP),
    *(Act.CHECK_IN, Act.CHECK_IN_ANSWERED, Act.TRAIN_READY, Act.STANDSTILL, Act.ORDER_DICTATED),
    *(Act.WORK_PERMITTED, Act.WORK_ENDED, Act.SIGNAL_FAILED, Act.SIGNAL_RESTORED),
    *(Act.FAULT_FOUND, Act.FAULT_MENDED),
}


def signalled(script=SIGNAL):
    return Play(script, running_signal=True)


def test_a_running_signal_takes_the_section_for_its_train():
    play = signalled()
    assert play.refuses("east running_signal train=247 time=+3") == "section_reserved"
    assert play.later(3).send("west departed train=246").about == 1
    assert play.refuses("west running_signal_cancelled train=246") == "already_departed"
    play.send("east arrived train=246; east running_signal train=247 time=+3")
    assert Play().refuses(SIGNAL) == "no_running_signal"


def test_a_running_signal_comes_three_minutes_ahead_and_is_valid_for_ten():
    for ahead in ("+2", "+11"):
        assert signalled("").refuses(SIGNAL.replace("+3", ahead)) == "running_signal_mistimed"
    assert signalled().later(9).reminders() == {}
    play = signalled().later(11)
    assert play.reminders() == {"running_signal_lapsed": {WEST, EAST}}
    assert play.refuses("west departed train=246") == "running_signal_expired"
    play.send("west departed train=246 time=-1")


def test_a_running_signal_is_cancelled_by_the_station_that_gave_it():
    play = signalled()
    assert play.refuses("east running_signal_cancelled train=246") == "not_the_grantor"
    assert play.refuses("west revoke train=246") == "wrong_revocation"
    assert play.send("west running_signal_cancelled train=246").about == 1
    assert play.state.section == "free"
    assert (
        signalled(GRANTED).refuses("east running_signal_cancelled train=246") == "wrong_revocation"
    )


def test_a_link_without_track_refuses_everything_about_a_section():
    for rulebook in ("coordination", "traction"):
        play = Play(rulebook=rulebook)
        for act in set(Act) - NEEDING_NO_TRACK:
            assert play.refuses(f"west {act} train=246 insisted") == "no_track"
        assert play.do(Proposal, WEST, train="246", origin=WEST) == "no_track"


def test_a_link_without_a_passing_place_refuses_everything_about_one():
    for act in acts_where(lambda spec: spec.needs_a_place):
        assert Play().refuses(f"west {act} train=246 insisted") == "no_passing_place"


def test_a_permission_recorded_on_a_link_without_track_changes_nothing():
    play = Play(rulebook="coordination")
    assert play.conflict("west grant train=246 recorded") == "no_track"
    assert play.state == State()
    play.send(f"west slow_order {SLOW}; west notice recorded")
    assert play.reminders() == {}


def test_power_is_off_until_each_switch_is_reported_on():
    play = Play("east power_off switch=1; east power_off switch=2; west power_off", "traction")
    assert play.refuses("east power_on switch=3") == "power_not_off"
    assert play.send("east power_on switch=2").about == 2
    assert play.send("east power_on").about == 3
    assert [each["values"] for each in play.stored()["power_off"]] == [{"switch": "1"}]


def test_on_a_traction_link_either_side_reports_the_normal_voltage():
    play = Play("west single_voltage voltage=3kv", "traction")
    assert play.stored()["single_voltage"][0]["values"] == {"voltage": "3kv"}
    assert play.send("east normal_voltage").about == 1
    assert play.state == State()
