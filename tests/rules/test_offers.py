"""Offers, from the message types of the shipped catalogue."""

import pytest
import yaml

from bcs.rules import Act, Signature, missing_acts, offers
from tests.rules.playing import (
    BANKED,
    EAST,
    GRANTED,
    ROOT,
    RULEBOOKS,
    RUNNING,
    SHUNT,
    SHUNTING,
    SLOW,
    TRIP_GRANTED,
    WEST,
    Play,
)

NOW = "2026-03-11T10:00:00+01:00"


@pytest.fixture(scope="module")
def signatures():
    """By rulebook, with each type's number as its key."""
    types = [
        each
        for path in sorted((ROOT / "fixtures/catalogue").glob("[1-8]-*.yaml"))
        for each in yaml.load(path.read_text("utf-8"), yaml.CSafeLoader)["types"]
    ]
    return {
        slug: [
            Signature(
                each["number"],
                Act(each.get("act", "notice")),
                each.get("variant", ""),
                frozenset(each.get("fields", ())),
            )
            for each in types
            if slug in each.get("rulebooks", [slug])
        ]
        for slug in RULEBOOKS
    }


@pytest.fixture
def offered(signatures):
    def offered(script, station, rulebook="hodos", later=0):
        play = Play(script, rulebook).later(later)
        found = offers(play.line, play.state, station, signatures[rulebook], play.now)
        return {offer.key: offer for offer in found}

    return offered


@pytest.mark.parametrize(
    ("script", "station", "numbers"),
    [
        ("", WEST, []),
        ("west request train=246", EAST, ["2201", "2301"]),
        ("west request train=246", WEST, ["2303"]),
        ("west request train=246; east wait train=246", EAST, ["2201"]),
        ("west request train=246; west unplanned_closure", EAST, ["2301"]),
        ("west request train=246 variant=consignment time=+5", EAST, ["2203", "2301"]),
        (GRANTED, WEST, ["2401", "2402", "2405"]),
        (GRANTED, EAST, ["2302"]),
        (f"{GRANTED}; east revoke train=246", WEST, []),
        (RUNNING, EAST, ["2504", "2501"]),
        (RUNNING, WEST, []),
        (f"{RUNNING}; west block_failed", EAST, ["2501", "2602"]),
        (BANKED, WEST, []),
        (f"{BANKED}; east arrived train=45", WEST, ["2503"]),
        (TRIP_GRANTED, WEST, ["2402", "2405"]),
        (f"west request_shunting {SHUNT}", EAST, ["3202", "3204"]),
        (SHUNTING, WEST, ["3203"]),
        ("west planned_closure order=7", WEST, ["5102", "5103"]),
        ("west planned_closure order=7", EAST, []),
        ("west planned_closure order=7; east emergency", EAST, ["5201", "7113"]),
        ("east emergency; east unplanned_closure", EAST, ["7113"]),
        (f"west slow_order {SLOW}", WEST, ["4201"]),
        (f"west slow_order {SLOW} track=3", WEST, ["4202"]),
        (
            "east gang_out km=400+00; west pre_advice train=246 time=+5",
            EAST,
            ["2404", "3303", "3302"],
        ),
        ("east order_requested train=246 variant=coasting-entry", WEST, ["6201"]),
    ],
)
def test_a_desk_is_offered_its_next_messages_the_most_routine_first(
    offered, script, station, numbers
):
    assert list(offered(script, station)) == numbers


def test_offers_carry_the_values_that_the_state_knows(offered):
    assert offered(GRANTED, WEST)["2402"].values == {
        "train": "246",
        "vehicle": "train",
        "time": NOW,
    }
    assert offered(TRIP_GRANTED, WEST)["2402"].values["vehicle"] == "work"
    ending = offered("west planned_closure order=7 time=-90", WEST)["5102"]
    assert (ending.values, ending.about) == ({"order": "7", "time": NOW}, 1)
    assert offered(f"west slow_order {SLOW}", WEST)["4201"].values["date"] == "2026-03-11"


def test_taking_back_and_ending_are_never_routine_and_come_last(offered):
    found = offered(f"east request train=247; {GRANTED}; east slow_order {SLOW}", EAST)
    assert [(key, offer.routine) for key, offer in found.items()] == [
        ("4201", False),
        ("2303", False),
        ("2302", False),
    ]
    found = offered(f"west request train=248; {GRANTED}", EAST)
    assert [(key, offer.routine) for key, offer in found.items()] == [
        ("2301", True),
        ("2302", False),
    ]


def test_an_overdue_train_may_be_reported_missing_or_set_back(offered):
    assert list(offered(RUNNING, EAST, later=12)) == ["2504", "2501", "2502"]
    assert list(offered(RUNNING, WEST, later=12)) == ["2505"]


def test_a_confirmed_pre_advice_offers_the_request(offered):
    script = "east gang_out km=400+00; west pre_advice train=246 time=+5"
    assert list(offered(script, WEST)) == []
    assert list(offered(f"{script}; east pre_advice_confirmed train=246", WEST)) == ["2101"]


def test_sopron_is_offered_its_own_messages(offered):
    assert list(offered(GRANTED, WEST, "obb-v3")) == ["8202", "8201"]
    assert list(offered(f"{RUNNING}; east arrived train=246", WEST, "obb-v3")) == ["8302"]
    following = f"{RUNNING}; west request_conditional train=7 after_train=246 variant=following"
    assert list(offered(following, EAST, "obb-v3")) == ["8301", "8109", "8105"]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_shipped_catalogue_can_finish_whatever_it_begins(signatures, rulebook):
    available = {(each.act, each.variant) for each in signatures[rulebook]}
    assert missing_acts(Play(rulebook=rulebook).line, available) == []


@pytest.mark.parametrize(
    ("rulebook", "lacking"),
    [
        ("hodos", (Act.GRANT, "consignment")),
        ("hodos", (Act.ARRIVED, "")),
        ("hodos", (Act.REVOKE, "")),
        ("hodos", (Act.BANKER_RETURNED, "")),
        ("hodos", (Act.SHUNTING_ENDED, "")),
        ("hodos", (Act.PLANNED_CLOSURE_ENDED, "")),
        ("hodos", (Act.PRE_ADVICE_CONFIRMED, "")),
        ("hodos", (Act.ORDER_DELIVERED, "general")),
        ("obb-v3", (Act.READ_BACK, "")),
        ("traction", (Act.POWER_ON, "")),
    ],
)
def test_a_catalogue_that_could_lock_the_line_is_told_what_it_lacks(signatures, rulebook, lacking):
    available = {(each.act, each.variant) for each in signatures[rulebook]} - {lacking}
    assert missing_acts(Play(rulebook=rulebook).line, available) == [lacking]


def test_a_link_without_track_needs_no_answer_to_a_request():
    assert missing_acts(Play(rulebook="coordination").line, {(Act.REQUEST, "")}) == []
