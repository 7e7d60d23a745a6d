"""Messages that are recorded late or out of order, beside what is open now."""

from itertools import permutations

from tests.rules.playing import BANKED, GRANTED, RUNNING, SHUNTING, SLOW, Play

THROUGH = f"{RUNNING}; east arrived train=246"
SPELLS = [
    (SHUNTING, "west shunting_ended", "shunting"),
    ("west planned_closure order=7", "west planned_closure_ended order=7", "closures"),
    ("west unplanned_closure", "west unplanned_closure_ended", "closures"),
    (f"west slow_order {SLOW}", f"west slow_order_lifted {SLOW}", "slow_orders"),
    ("west gang_out km=69.000", "west gang_back km=69.000", "gangs"),
    ("west order_requested train=8", "east order_delivered train=8 order=1", "orders_requested"),
    ("west single_voltage voltage=3kv", "west normal_voltage", "single_voltage"),
    ("west power_off", "west power_on", "power_off"),
    ("west service_break", "west service_resumed", "service_breaks"),
    ("west block_failed", "west block_restored", "block_failure"),
    (RUNNING, "east arrived train=246", "movements"),
]


def record(play, log, ago):
    for index, text in enumerate(log.split("; ")):
        play.submit(play.message(f"{text} recorded ago={ago - index}"))


def open_seqs(play, name):
    items = getattr(play.state, name) or ()
    return [item.seq for item in (items if isinstance(items, tuple) else [items])]


def test_an_old_log_leaves_what_is_open_today_as_it_is():
    for today, log, name in [
        ("west request train=246", THROUGH, "requests"),
        (GRANTED, THROUGH, "permissions"),
        (GRANTED, f"{GRANTED}; east revoke train=246", "permissions"),
        *((begin, f"{begin}; {end}", name) for begin, end, name in SPELLS),
    ]:
        play = Play(today)
        before = open_seqs(play, name)
        record(play, log, ago=300)
        assert open_seqs(play, name) == before, log


def test_an_old_grant_is_no_permission_for_todays_request():
    play = Play("west request train=246")
    verdict = play.submit(play.message("east grant train=246 recorded ago=300"))
    assert (verdict.conflict.code, verdict.about) == ("recorded_out_of_order", None)
    assert play.state.section == "granted"
    assert play.refuses("west departed train=246") == "permission_void"


def test_an_end_recorded_last_does_not_end_a_second_beginning():
    for begin, end, name in SPELLS:
        last_step = begin.split("; ")[-1]
        for log in permutations([(begin, 90), (end, 60), (last_step, 30)]):
            play = Play()
            for text, ago in log:
                record(play, text, ago)
            assert open_seqs(play, name), log


def test_a_run_recorded_again_as_a_plain_one_keeps_its_banker():
    granted = BANKED.removesuffix("; west departed train=45")
    play = Play(granted)
    record(play, "west request train=45", ago=0)
    record(play, "east grant train=45", ago=0)
    play.confirm().send("west departed train=45; east arrived train=45")
    assert play.state.section == "occupied"


def test_a_banker_is_not_lost_when_its_train_is_found_on_two_runs():
    night = {
        "west moving_again train=246": 20,
        "east grant_banker train=246": 12,
        "east moving_again train=246": 5,
    }
    for order in permutations(night):
        play = Play()
        for text in order:
            record(play, text, night[text])
        record(play, "east arrived train=246", 2)
        assert [each.banker for each in play.state.movements] == [True], order
