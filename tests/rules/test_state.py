import json

import pytest

from bcs.rules import Act, Line, Outage, Proposal, State
from bcs.rules.table import RULES
from tests.rules.playing import BANKED, GRANTED, SHUNT, SLOW, WEST, Play, obb


def test_every_act_has_a_rule():
    assert set(RULES) == set(Act)


def test_a_new_link_starts_from_empty_json():
    assert State.from_json({}) == State()


def test_the_stored_form_of_a_permission_is_stable():
    assert Play(GRANTED).stored()["permissions"] == [
        {
            "seq": 2,
            "station": "west",
            "since": "2026-03-11T09:00:20+00:00",
            "act": "grant",
            "variant": "",
            "train": "246",
            "values": {"train": "246"},
            "banker": False,
            "trip": False,
            "past_border": False,
            "needs_arrival_report": False,
            "grantor": "east",
            "waits_for": "",
            "void": False,
            "revocation": None,
            "revoked_at": None,
        }
    ]


def test_every_part_of_the_state_survives_json():
    play = Play(f"{BANKED}; east arrived train=45")
    play.submit(play.message("west grant train=7 recorded"))
    for act in (
        *("grant_shunting", "request", "request_shunting", "unplanned_closure", "slow_order"),
        *("gang_out", "order_requested", "service_break", "single_voltage", "block_failed"),
        *("power_off", "pre_advice", "pre_advice_confirmed", "expected_departure", "bulletin"),
    ):
        play.submit(play.message(f"west {act} train=8 time=+5 {SHUNT} {SLOW} recorded"))
    play.send("west revoke train=7")
    play.do(Proposal, WEST)
    play.do(Outage, WEST)
    assert all(play.stored().values())
    assert State.from_json(play.stored()) == play.state


def test_the_state_stays_small_when_nobody_tidies_up():
    play, sizes = obb(), []
    for train in range(100, 300):
        play.later(10).send(
            f"west request train={train}; east grant train={train}; west departed train={train}; "
            f"east arrived train={train}; west bulletin; west block_failed; west power_off; "
            f"west pre_advice train=9{train} time=+5; west expected_departure train=9{train}; "
            f"west slow_order {SLOW}; west single_voltage voltage=3kv; west normal_voltage"
        )
        sizes.append(len(json.dumps(play.stored())))
    assert sizes[-1] == sizes[120] < 6000


def test_repeating_a_protective_message_does_not_grow_the_state():
    play = Play()
    script = "west gang_out km=69.000; west order_requested train=9"
    for _ in range(30):
        play.send(script)
    counts = {name: len(part) for name, part in play.stored().items() if part}
    assert counts == {"gangs": 1, "orders_requested": 1}


@pytest.mark.parametrize(
    "settings",
    [
        {"runing_minutes": 7},
        {"stations": ["a", "b"]},
        {"running_minutes": "7"},
        {"running_minutes": -1},
        {"running_minutes": True},
        {"running_minutes": 10**12},
        {"block": "yes"},
        {"line_speed": 99.5},
        {"open_requests": 0},
        {"running_signal_lead_minutes": 11},
        {"bulletin_hours": [6, 25]},
        {"bulletin_hours": 6},
        {"reach": ["68.304", "69.178"]},
        {"reach": {"c": ["68.304", "69.178"]}},
        {"reach": {"a": [68.304, 69.178]}},
        {"reach": {"a": ["68.304"]}},
        {"reach": {"a": ["68.304", "68.304"]}},
        {"reach": {"a": ["here", "there"]}},
        {"reach": {"a": ["1", "NaN"]}},
    ],
    ids=str,
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(ValueError, match=f"^{next(iter(settings))}: "):
        Line.build(("a", "b"), "Europe/Vienna", settings)


@pytest.mark.parametrize("zone", ["Europe/Nowhere", "", "../etc", "Europe"])
def test_a_bad_zone_is_named(zone):
    with pytest.raises(ValueError, match=r"^zone: "):
        Line.build(("a", "b"), zone, {})


def test_a_railway_may_count_towards_the_border_or_away_from_it():
    line = Line.build(("a", "b"), "UTC", {"reach": {"a": ["12.000", "10.000"]}})
    assert [line.past_border("a", km) for km in ("9.999", "10.000", "12.500")] == [
        True,
        False,
        False,
    ]
    assert line.behind_station("a", "12.500")
    assert not line.past_border("b", "500.000")
