"""Parties without a desk: read-backs, check-in, readiness, witnesses, work permits and faults."""

from dataclasses import replace

from bcs import rules
from bcs.rules import Act, Signature, State
from tests.rules.playing import EAST, GRANTED, RUNNING, TRIP, WEST, Play

CHECKED_IN = "east check_in train=246 name=Kos place=Dol"
ASKED = "west request train=246"
PERMIT = "west work_permitted place=Dol name=Kos from_time=+0 to_time=+20"
ADVISED = "west gang_out km=68.700; west pre_advice train=246 time=+6"
WARNING = "west gang_warned train=246 km=68.700"
# Each way of giving a train the section: what comes before it, and the message itself.
AUTHORITIES = [
    (ASKED, "east grant train=246"),
    ("west request_banker train=246", "east grant_banker train=246"),
    ("west request_trip train=246 km=69.000", "east grant_trip train=246 km=69.000"),
    (
        "west request_conditional train=246 after_train=7",
        "east grant_conditional train=246 after_train=7",
    ),
    ("", "west running_signal train=246 time=+4"),
]


def before(script, **settings):
    """The settings apply from then on, as if they had been changed meanwhile."""
    allowed = {"conditional_acceptance": True, "running_signal": True}
    opposing = "east request train=7; west grant train=7; east departed train=7; "
    play = Play(opposing * ("conditional" in script) + script, **allowed)
    play.line = Play(**allowed, **settings).line
    return play


def offered(play, station, *fields):
    signatures = [Signature(act, act, "", frozenset({"train", *fields})) for act in Act]
    return rules.offers(play.line, play.state, station, signatures, play.now)


def test_a_message_to_a_party_is_open_until_it_is_read_back_correctly():
    play = Play("west to_party role=driver name=Kos alone; west from_party role=guard")
    assert [each.seq for each in play.state.calls] == [1]
    assert State.from_json(play.stored()) == play.state
    assert play.reminders() == {}
    assert play.later(1).reminders() == {"not_read_back": {WEST}}
    assert play.send("west read_back_wrong").about == 1
    assert play.reminders() == {"read_back_wrongly": {WEST}}
    assert play.send("west read_back_right").about == 1
    assert play.state == State()


def test_an_unanswered_call_can_be_given_up():
    play = Play("west to_party role=driver")
    assert [(it.key, it.routine) for it in offered(play, WEST)] == [
        ("read_back_right", True),
        ("read_back_wrong", False),
        ("call_given_up", False),
    ]
    assert offered(play, EAST) == []
    play.send("west call_given_up")
    assert play.state == State()


def test_a_read_back_is_never_guessed():
    play = Play("west to_party train=1 name=Kos; west to_party train=2; west to_party train=2")
    for act in ("read_back_right", "read_back_wrong", "call_given_up"):
        assert play.refuses(f"west {act} train=2") == "several_calls"
        assert play.refuses(f"east {act} about=1") == "no_open_call"
    assert play.refuses("west read_back_right train=1 name=Novak") == "no_open_call"
    assert play.refuses("west read_back_right train=1 about=2") == "no_open_call"
    assert play.conflict("west read_back_right train=1 recorded ago=60") == "recorded_out_of_order"
    play.send("west read_back_right about=3; west read_back_right train=1")
    assert [each.seq for each in play.state.calls] == [2]


def test_no_authority_without_a_check_in():
    for script, authority in AUTHORITIES:
        play = before(script, check_in=True)
        play.send("east check_in train=247")
        assert play.refusal(authority).params == {"train": "246"}
        assert play.refuses(authority) == "not_checked_in"
        play.send(f"{CHECKED_IN}; {authority}")


def test_a_check_in_is_answered_and_the_answer_is_not_read_back():
    play = Play()
    assert play.refuses("east check_in_answered train=246") == "not_checked_in"
    play.send(CHECKED_IN)
    assert [each.key for each in offered(play, EAST)] == ["check_in_answered"]
    assert play.later(1).reminders() == {"check_in_unanswered": {EAST}}
    assert play.send("east check_in_answered train=246").about == 1
    assert (play.later(5).reminders(), offered(play, EAST)) == ({}, [])


def test_a_check_in_does_not_outlive_its_run():
    play = Play(f"{CHECKED_IN}; {RUNNING}; east arrived train=246; {ASKED}", check_in=True)
    assert play.refuses("east grant train=246") == "not_checked_in"
    play = Play(f"{CHECKED_IN}; {GRANTED}", check_in=True).later(12 * 60)
    assert play.refuses("west departed train=246") == "not_checked_in"
    play.send("east check_in train=8")
    assert [each.train for each in play.state.check_ins] == ["8"]


def test_a_check_in_that_is_recorded_after_the_arrival_counts_for_nothing():
    play = Play(f"{RUNNING}; east arrived train=246")
    for act in ("check_in", "train_ready"):
        assert play.conflict(f"east {act} train=246 recorded ago=5") == "recorded_out_of_order"
    assert play.state.check_ins + play.state.ready_trains == ()


def test_a_check_in_moves_to_a_trains_new_number():
    renumbered = "west renumbered train=246 other_train=248"
    play = Play(f"{CHECKED_IN}; east train_ready train=246; {renumbered}", check_in=True)
    play.send(f"{ASKED}; west request train=248")
    assert play.refuses("east grant train=246") == "not_checked_in"
    assert play.state.ready_trains == ()
    play.send("east grant train=248")
    play = Play(f"{CHECKED_IN}; {GRANTED}; {renumbered} station=Őriszentpéter", check_in=True)
    play.send("west departed train=246")


def test_a_train_is_neither_asked_for_nor_let_go_until_it_is_ready():
    for script, authority in [*AUTHORITIES, (GRANTED, "west departed train=246")]:
        play = before(script, train_ready=True)
        assert play.refuses(authority) == "not_ready"
        play.send(f"west train_ready train=246; {authority}")
    for request, _grant in AUTHORITIES[:4]:
        play = before(request, train_ready=True)
        play.send("west withdraw train=246")
        assert play.refuses(request) == "not_ready"


def test_only_a_train_that_starts_on_the_line_is_reported_ready():
    settings = {"check_in": True, "train_ready": True, "starting_places": ["Gornji Dol"]}
    Play(f"{ASKED}; east check_in train=246 place=Vrh; east grant train=246", **settings)
    for place in ("place='gornji dol'", ""):
        play = Play(f"west check_in train=246 {place}", **settings)
        assert play.refuses(ASKED) == "not_ready"
        play.send(f"west train_ready train=246; {GRANTED}")


def test_a_permission_by_voice_needs_a_witness_from_neither_station():
    Play(GRANTED, witness=True)
    for script, grant in AUTHORITIES[:4]:
        play = before(script, witness=True)
        play.send("west block_failed")
        assert play.refuses(grant) == "witness_needed"
        for own in ("Hodos", "'Kiss, Őriszentpéterről'"):
            assert play.refuses(f"{grant} witness={own}") == "witness_is_involved"
        play.send(f"{grant} witness=Őri")


def test_a_link_may_say_who_its_witness_is():
    play = Play(ASKED, witnesses=["Gornji Dol"])
    assert play.refuses("east grant train=246 witness=Kiss") == "other_witness"
    play.send("east grant train=246 witness='Kiss, gornji dol'")


def beside(script, other, **settings):
    play = Play(script, controller=EAST, **settings)
    play.line = replace(play.line, other_links=(Play(other).state,))
    return play


def test_an_order_binds_the_controllers_other_link():
    order, grant = "east order_dictated train=246", "east grant train=246"
    assert beside(ASKED, order).refuses(grant) == "order_open_elsewhere"
    beside(ASKED, "east order_dictated train=8").send(grant)
    assert beside("", RUNNING).refuses(order) == "train_moving_elsewhere"
    beside("", f"{RUNNING}; east standstill train=246").send(order)


def test_failed_points_are_recalled_with_each_train():
    failed = "east fault_found points=3"
    assert Play(f"{failed}; {ASKED}").reminders() == {"points_failed": {WEST, EAST}}
    assert Play(f"east fault_found equipment=radio; {ASKED}").reminders() == {}
    assert beside(ASKED, failed, end_names={EAST: "Vrh"}).reminders() == {"points_failed": {EAST}}
    assert beside(ASKED, failed).reminders() == {}


def test_a_grant_that_lacks_only_its_witness_is_offered_to_be_completed():
    play = Play(ASKED, witness=True, block=False)
    assert "grant" not in [each.key for each in offered(play, EAST)]
    grant = offered(play, EAST, "witness")[0]
    assert (grant.key, grant.is_complete) == ("grant", False)


def test_an_order_is_dictated_only_at_a_standstill():
    play = Play(RUNNING)
    assert play.refuses("east order_dictated train=246") == "train_is_moving"
    play.send("east standstill train=246; east order_dictated train=246")
    play.send("east moving_again train=246")
    assert play.refuses("east order_dictated train=246") == "train_is_moving"
    assert Play("east standstill train=246").state == State()


def test_a_train_is_held_until_it_has_read_back_its_order():
    for script, authority in [*AUTHORITIES, (GRANTED, "west departed train=246")]:
        play = before(script)
        play.send("west order_dictated train=246; west read_back_wrong")
        assert play.refuses(authority) == "order_not_read_back"
        play.send(f"west read_back_right; {authority}")
    play = Play("west order_dictated train=8; west renumbered train=8 other_train=246")
    play.send(ASKED)
    assert play.refuses("east grant train=246") == "order_not_read_back"


def test_an_unanswered_dictation_goes_on_holding_its_train():
    play = Play(f"west order_dictated train=246; {ASKED}")
    assert play.refuses("west call_given_up") == "dictation_stays_open"
    assert play.conflict("west call_given_up recorded") == "dictation_stays_open"
    assert len(play.state.calls) == 1
    play = Play(f"west to_party train=246; west order_dictated train=246; {ASKED}")
    assert play.send("west call_given_up variant=withdrawn").about == 2
    play.send("east grant train=246")
    assert ("call_given_up", "withdrawn") in rules.missing_acts(
        play.line, [(Act.ORDER_DICTATED, ""), (Act.CALL_GIVEN_UP, "")]
    )


def test_a_stations_own_gangs_are_warned_once_each_has_read_it_back():
    play = Play(f"west gang_out km=68.900; {ADVISED}; {WARNING} time=+6; west read_back_wrong")
    assert play.refuses(ASKED) == "pre_advice_unconfirmed"
    play.send("west read_back_right")
    assert play.refuses(ASKED) == "pre_advice_unconfirmed"
    warnings = [it for it in offered(play, WEST, "km") if it.key == "gang_warned"]
    assert [each.values["km"] for each in warnings] == ["68.900"]
    play.send(f"west gang_warned train=246 km=68.900; west read_back_right; {ASKED}")


def test_a_warning_covers_only_what_the_gang_was_told():
    play = Play("west gang_out km=68.700; east gang_out km=69.000")
    assert play.refuses(WARNING) == "no_pre_advice"
    play.send("west pre_advice train=246 time=+6")
    assert play.refuses("west gang_warned train=246 km=69.000") == "no_such_gang"
    assert play.refuses(f"{WARNING} time=+30") == "not_the_advised_time"
    for meanwhile in (
        "west pre_advice train=246 time=+7; west read_back_right",
        "west gang_out km=68.700; west read_back_right",
        "west call_given_up",
    ):
        assert Play(f"{ADVISED}; {WARNING}; {meanwhile}").refuses(ASKED) == "pre_advice_unconfirmed"
    play = Play(ADVISED)
    play.conflict(f"{WARNING} time=+30 recorded")
    play.send("west read_back_right")
    assert play.refuses(ASKED) == "pre_advice_unconfirmed"


def test_the_neighbours_train_still_needs_the_confirmation():
    play = Play("west gang_out km=68.700; east pre_advice train=246 time=+6")
    play.send(f"{WARNING}; west read_back_right")
    assert play.refuses("east request train=246") == "pre_advice_unconfirmed"


def test_a_work_permit_never_lapses_by_itself():
    play = Play(f"{PERMIT}; west read_back_right; {ASKED}")
    assert play.later(20).reminders() == {"workers_to_warn": {WEST}}
    assert play.later(1).reminders()["work_overdue"] == {WEST, EAST}
    play.send(f"{PERMIT}; west call_given_up")
    assert "work_overdue" not in play.reminders()
    assert [each.seq for each in play.later(2000).state.work_permits] == [4]
    assert play.send("west work_ended place=dol").about == 4
    assert play.state.work_permits == ()


def test_work_is_permitted_for_a_real_time_and_ended_where_it_was_permitted():
    play = Play(f"{PERMIT}; {PERMIT.replace('Kos', 'Novak')}")
    assert play.refuses(PERMIT.replace("+0", "+30")) == "times_out_of_order"
    assert play.refuses("west work_permitted place=Dol to_time=-5") == "time_has_passed"
    assert play.refuses("west work_ended place=Vrh") == "no_work_permit"
    assert play.refuses("west work_ended place=Dol") == "several_work_permits"
    assert play.refuses("east work_ended place=Dol name=Kos") == "not_yours_to_end"
    assert play.refuses("west work_ended place=Dol name=Kos time=+9") == "time_in_future"
    assert play.send("west work_ended place=Dol name=Novak").about == 2


def test_a_fault_stays_in_force_until_its_station_ends_it():
    for begin, end, what in [
        ("signal_failed", "signal_restored", "signal=K"),
        ("fault_found", "fault_mended", "equipment=radio"),
    ]:
        play = Play(f"west {begin} {what} place=Dol; west {begin} {what} place=Dol")
        assert play.refuses(f"west {end} {what} place=Vrh") == "no_such_fault"
        assert play.refuses(f"east {end} {what} place=Dol") == "not_yours_to_end"
        assert play.refuses(f"west {end} {what} place=Dol time=+9") == "time_in_future"
        play.send(f"west {end} {what} place=Dol")
        assert play.state == State()
    play = Play("west fault_found equipment=radio finding=hum")
    play.send("west fault_found equipment=radio finding=mute; west fault_mended equipment=radio")
    assert len(play.state.faults) == 1


def test_a_failed_signal_prompts_a_written_order_for_each_train():
    play = Play(f"east signal_failed signal=K; west request_trip {TRIP}")
    assert play.reminders() == {"signal_failed": {WEST, EAST}}
    assert Play(f"east fault_found equipment=radio; {ASKED}").reminders() == {}


def test_a_catalogue_needs_read_backs_and_what_its_link_demands():
    line = Play(check_in=True, train_ready=True).line
    assert {act for act, _variant in rules.missing_acts(line, [(Act.TO_PARTY, "")])} == {
        *("read_back_right", "read_back_wrong", "call_given_up", "check_in", "train_ready")
    }


def test_only_the_controller_takes_a_check_in():
    play = Play(controller=EAST)
    assert play.refuses("west check_in train=246") == "only_the_controller"
    play.send(CHECKED_IN)


def test_a_mailed_order_is_confirmed_by_the_numbers_of_its_documents():
    mailed = "variant=mailed train=246 timetable=17"
    play = Play(f"{ASKED}; west order_dictated {mailed} slow_list=4")
    assert play.refuses("east grant train=246") == "documents_not_confirmed"
    assert play.refuses("west read_back_right") == "documents_not_confirmed"
    for other in ("", "slow_list=5", "slow_list=4 order=1"):
        assert play.refuses(f"west read_back_right {mailed} {other}") == "other_documents"
    play.send(f"west to_party train=246; west read_back_right {mailed} slow_list=4")
    assert [each.act for each in play.state.calls] == [Act.TO_PARTY]
    play.send("east grant train=246")
    lacking = rules.missing_acts(play.line, [(Act.TO_PARTY, "mailed"), (Act.READ_BACK_RIGHT, "")])
    assert (Act.READ_BACK_RIGHT, "mailed") in lacking
