"""What the traction sentences say is what they do to the state of the links."""

from datetime import UTC, datetime

import pytest
from django.core.management import call_command

from bcs.core.errors import Rejected

POWER = "hodos-szombathely"
NOON = datetime(2026, 3, 11, 11, 0, tzinfo=UTC)


@pytest.fixture(autouse=True)
def traction_link(desks):
    call_command("load", "traction", demo=True)


def test_closing_both_switches_in_turn_shows_the_power_as_back(desks):
    def report(number, switch):
        desks.send("hodos", number, link=POWER, switch=switch, time="12:00", now=NOON)
        return [item.values["switch"] for item in desks.state(POWER).power_off]

    report("6404", "s")
    assert report("6404", "m1") == ["s", "m1"]
    assert report("6416", "s") == ["m1"]
    assert report("6408", "m1") == []


def test_the_sentence_that_forbids_trains_can_be_sent_only_where_it_holds_them(desks):
    switched = {"voltage": "3kv", "time": "12:00", "now": NOON}
    with pytest.raises(Rejected):
        desks.send("hodos", "6301", link=POWER, **switched)

    desks.send("hodos", "6417", link=POWER, **switched)
    assert desks.state(POWER).single_voltage
    assert not desks.state().single_voltage

    desks.send("hodos", "6301", **switched)
    assert desks.state().single_voltage
