"""Every way into the section, against everything that must stop it."""

from dataclasses import replace

from bcs.rules import Outage
from tests.rules.playing import BANKED, RUNNING, SHUNT, SHUNTING, TRIP, WEST, Play

EVERY_WAY = {"conditional_acceptance": True, "running_signal": True}
AHEAD = "east request train=8; west grant train=8; east departed train=8"
CONDITION = "train=9 after_train=8"

# What is sent first, and the message under test.
REQUESTS = [
    ("", "west request train=9"),
    ("", "west request_banker train=9"),
    (AHEAD, f"west request_conditional {CONDITION}"),
]
GRANTS = [
    ("west request train=9", "east grant train=9"),
    ("west request_banker train=9", "east grant_banker train=9"),
    (f"{AHEAD}; west request_conditional {CONDITION}", f"east grant_conditional {CONDITION}"),
]
SIGNAL = ("", "west running_signal train=9 time=+3")
ASK_TRIP = ("", f"west request_trip {TRIP}")
GRANT_TRIP = (ASK_TRIP[1], f"east grant_trip {TRIP}")
ASK_SHUNT = ("", f"west request_shunting {SHUNT}")
GRANT_SHUNT = (ASK_SHUNT[1], f"east grant_shunting {SHUNT}")
DEPARTURE = ("west request train=9; east grant train=9", "west departed train=9")
PLANNED_CLOSURE = ("", "west planned_closure order=7")
BREAK = ("", "west service_break")

ASKING = [*REQUESTS, ASK_TRIP, ASK_SHUNT]
TRAIN_AUTHORITIES = [*GRANTS, GRANT_TRIP, SIGNAL]
AUTHORITIES = [*TRAIN_AUTHORITIES, GRANT_SHUNT]
NEEDING_A_FREE_SECTION = [*ASKING, *AUTHORITIES, DEPARTURE, PLANNED_CLOSURE, BREAK]


def refusals(ways, script, part):
    """The codes that these messages get once `part` of the state is as after `script`.

    The obstacle is put straight into the state, as a recorded message could, so that each guard
    is met on its own.
    """
    obstacle = getattr(Play(script).state, part)
    codes = set()
    for before, message in ways:
        play = Play(before, **EVERY_WAY)
        play.state = replace(play.state, **{part: getattr(play.state, part) + obstacle})
        codes.add(play.refuses(message))
    return codes


def test_each_way_in_is_open_when_nothing_stands_against_it():
    for before, message in NEEDING_A_FREE_SECTION:
        assert Play(before, **EVERY_WAY).send(message).conflict is None


def test_nothing_enters_an_occupied_section():
    assert refusals(NEEDING_A_FREE_SECTION, RUNNING, "movements") == {"section_occupied"}


def test_nothing_enters_while_a_banker_is_out():
    script = f"{BANKED}; east arrived train=45"
    assert refusals(NEEDING_A_FREE_SECTION, script, "movements") == {"banker_on_line"}


def test_nothing_enters_a_reserved_section():
    script = "east request train=247; west grant train=247"
    assert refusals(NEEDING_A_FREE_SECTION, script, "permissions") == {"section_reserved"}


def test_nothing_enters_during_shunting():
    assert refusals(NEEDING_A_FREE_SECTION, SHUNTING, "shunting") == {"section_shunting"}


def test_nothing_but_a_trip_enters_a_closed_line():
    ways = [*REQUESTS, *GRANTS, SIGNAL, ASK_SHUNT, GRANT_SHUNT, DEPARTURE]
    assert refusals(ways, "east unplanned_closure", "closures") == {"line_closed"}


def test_nothing_is_asked_or_authorised_under_a_danger():
    assert refusals([*ASKING, *AUTHORITIES, DEPARTURE], "east emergency", "dangers") == {"danger"}


def test_no_authority_is_given_to_a_desk_that_nobody_holds():
    for before, message in AUTHORITIES:
        assert Play(before, **EVERY_WAY).refuses(f"{message} alone") == "neighbour_off_duty"


def test_nothing_is_asked_or_granted_during_a_service_break():
    ways = [*ASKING, *AUTHORITIES]
    assert refusals(ways, "east service_break", "service_breaks") == {"service_break"}


def test_no_train_is_authorised_under_a_single_voltage():
    script = "west single_voltage voltage=3kv"
    assert refusals(TRAIN_AUTHORITIES, script, "single_voltage") == {"single_voltage"}


def test_no_train_is_authorised_before_its_written_order_is_delivered():
    script = "east order_requested train=9"
    assert refusals(TRAIN_AUTHORITIES, script, "orders_requested") == {"order_not_delivered"}


def test_no_train_is_asked_for_or_authorised_past_an_unwarned_gang():
    ways = [*REQUESTS, ASK_TRIP, *TRAIN_AUTHORITIES]
    assert refusals(ways, "east gang_out km=400+00", "gangs") == {"pre_advice_needed"}


def test_a_request_needs_an_operator_at_the_other_end():
    for before, message in [*ASKING, SIGNAL]:
        assert Play(before, **EVERY_WAY).refuses(f"{message} alone") == "neighbour_off_duty"


def test_every_authority_waits_for_the_state_to_be_confirmed():
    endings = [
        ("west planned_closure order=7", "west planned_closure_ended order=7"),
        ("west unplanned_closure", "west unplanned_closure_ended"),
    ]
    for before, message in [*AUTHORITIES, *endings]:
        play = Play(before, **EVERY_WAY)
        play.do(Outage, WEST)
        assert play.refuses(message) == "state_unconfirmed"


def test_an_authority_cannot_be_insisted_on():
    for before, message in [*GRANTS, SIGNAL, GRANT_SHUNT]:
        play = Play(f"{before}; east unplanned_closure", **EVERY_WAY)
        assert not play.refusal(f"{message} insisted").may_insist


def test_nothing_is_granted_unasked():
    for _, message in [*GRANTS, GRANT_TRIP]:
        assert Play(**EVERY_WAY).refuses(message) == "no_request"
    assert Play().refuses(GRANT_SHUNT[1]) == "no_shunting_request"


def test_only_the_reply_of_the_same_kind_grants():
    replies = [*GRANTS, GRANT_TRIP]
    for before, right in replies:
        for wrong in {message for _, message in replies} - {right}:
            assert Play(before, **EVERY_WAY).refuses(wrong) == "wrong_reply"


def test_a_train_is_asked_for_once_and_only_a_few_at_a_time():
    for before, message in [*REQUESTS, ASK_TRIP]:
        play = Play(f"{before}; {message}", open_requests=1, **EVERY_WAY)
        assert play.refuses(message) == "already_requested"
        assert play.refuses(message.replace("train=9", "train=10")) == "too_many_requests"
    assert Play(ASK_SHUNT[1]).refuses(ASK_SHUNT[1]) == "shunting_already_requested"


def test_any_request_that_names_a_time_keeps_to_the_limit():
    for before, message in [*REQUESTS, ASK_TRIP]:
        assert Play(before, **EVERY_WAY).refuses(f"{message} time=+11") == "request_too_early"
