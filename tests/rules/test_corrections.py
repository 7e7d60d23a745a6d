"""One desk proposes what is really on the line, and the other confirms it."""

from bcs.rules import Acknowledgement, Proposal, ProposalAnswer
from tests.rules.playing import BANKED, EAST, GRANTED, RUNNING, SHUNTING, SLOW, WEST, Play

RESTRICTED = (
    f"west service_break; west unplanned_closure; east gang_out km=400+00; west slow_order {SLOW}; "
    "east order_requested train=246; west single_voltage voltage=3kv; west block_failed"
)


def proposed(script, **details):
    play = Play(script)
    assert play.do(Proposal, WEST, **details) is None
    return play


def answer(play, desk=EAST, confirmed=True):
    return play.do(ProposalAnswer, desk, about=play.state.correction.seq, confirmed=confirmed)


def test_a_correction_takes_both_desks():
    for script in (GRANTED, RUNNING, BANKED, SHUNTING):
        play = proposed(script)
        assert play.state.section != "free"
        assert play.reminders() == {"correction_waiting": {EAST}}
        assert answer(play, WEST) == "own_correction"
        assert answer(play) is None
        assert play.state == Play().state


def test_either_desk_turns_a_correction_down():
    for desk in (WEST, EAST):
        play = proposed(RUNNING)
        assert play.do(Proposal, EAST) == "correction_pending"
        assert answer(play, desk, confirmed=False) is None
        assert play.state == Play(RUNNING).state
        assert play.do(ProposalAnswer, EAST, about=4, confirmed=True) == "no_correction"


def test_a_correction_can_put_the_right_train_on_the_line():
    assert Play().do(Proposal, WEST, train="264") == "correction_needs_origin"
    play = proposed(RUNNING, train="264", origin=EAST)
    answer(play)
    assert play.refuses("east arrived train=246") == "not_on_line"
    assert play.refuses("west block_clear train=264") == "arrival_report_needed"
    play.send("west arrived train=264")
    assert play.state.section == "free"


def test_a_train_that_is_confirmed_on_the_line_keeps_its_banker():
    for script in (BANKED, BANKED.rpartition("; ")[0]):
        play = proposed(script, train="45", origin=WEST)
        answer(play)
        play.send("east arrived train=45")
        assert play.state.section == "occupied"


def test_a_correction_cannot_be_confirmed_once_the_section_has_changed():
    for news in ("west departed train=246", "east unplanned_closure", "east revoke train=246"):
        play = proposed(GRANTED)
        play.send(news)
        assert answer(play) == "correction_outdated"
        assert play.do(Proposal, EAST) is None


def test_a_correction_stays_outdated_when_the_section_looks_the_same_again():
    play = proposed("")
    play.send(f"{RUNNING}; east arrived train=246")
    assert answer(play) == "correction_outdated"


def test_notices_and_acknowledgements_leave_a_correction_open():
    play = proposed(RUNNING)
    play.send("east delay train=247 minutes=5")
    play.do(Acknowledgement, EAST, about=3)
    assert answer(play) is None


def test_restrictions_are_lifted_only_on_request_and_slow_orders_never():
    play = proposed(RESTRICTED)
    answer(play)
    assert play.state == Play(RESTRICTED).state

    play = proposed(RESTRICTED, lift_restrictions=True)
    answer(play)
    assert [name for name, part in play.stored().items() if part] == [
        "slow_orders",
        "block_failure",
    ]
