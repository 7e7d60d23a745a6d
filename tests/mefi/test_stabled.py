"""A daily through train that is stabled at Szokolya, as the day's plan shows it."""

from datetime import timedelta

import pytest

from bcs.timetable._advice import link_state
from bcs.timetable._versions import replace
from tests.mefi.line import CONTROLLER, VAC
from tests.timetable.trains import planned


def shunt(line, *, to_the_siding):
    line.say(CONTROLLER, "key-release", "103")
    if to_the_siding:
        line.send(CONTROLLER, "stabled", "103")
    line.send(CONTROLLER, "key-release-ended", "103", name="Demo Tolató")


@pytest.fixture
def line(line):
    trains = [planned("103", "08:05", origin=CONTROLLER)]
    replace(line.link, "table", trains, line.now - timedelta(hours=1))
    line.day = line.now.date()
    line.bring_in("103", CONTROLLER)
    shunt(line, to_the_siding=True)
    return line


def rows(line):
    """Each run's status, by the days since the stabled run. None may be called late."""
    state = link_state(line.link, line.users[CONTROLLER], line.now)
    trains = state["plan"]["trains"]
    assert not any(each["overdue_minutes"] for each in trains)
    assert "departure_overdue" not in [each["code"] for each in state["reminders"]]
    days = {str(line.day + timedelta(days=each)): each for each in (0, 1, 2)}
    assert not any(each["departs"][:10] in days for each in state["plan"]["missed"])
    return {days[each["departs"][:10]]: each["status"] for each in trains}


@pytest.mark.parametrize("minutes", [0, 30, 180, 715])
def test_it_is_listed_as_stabled_and_is_neither_due_nor_overdue(line, minutes):
    line.now += timedelta(minutes=minutes)
    assert rows(line)[0] == "stabled"
    train = link_state(line.link, line.users[CONTROLLER], line.now)["plan"]["trains"][0]
    assert (train["is_due"], train["request"]) == (False, None)
    assert train["notes"][0].startswith("It was stabled on the way at 08:")


@pytest.mark.parametrize("hours", [0.5, 7, 20])
def test_it_goes_on_as_itself_and_leaves_the_next_days_train_alone(line, hours):
    line.now += timedelta(hours=hours)
    line.check_in("103", "Szokolya")
    shunt(line, to_the_siding=False)
    assert rows(line) == {0: "stabled", 1: "planned"}
    line.agree("103", CONTROLLER)
    assert rows(line) == {0: "granted", 1: "planned"}
    line.say(CONTROLLER, "authority", "103", station="Vác")
    assert rows(line) == {0: "running", 1: "planned"}
    line.send(VAC, "arrived", "103")
    assert rows(line) == {1: "planned"}


def test_stabled_again_at_night_it_is_not_the_mornings_train(line):
    line.now += timedelta(hours=20)
    line.check_in("103", "Szokolya")
    shunt(line, to_the_siding=True)
    assert rows(line) == {0: "stabled", 1: "planned"}


def test_left_there_it_does_not_take_the_next_days_run(line):
    line.now += timedelta(hours=23, minutes=50)
    line.dispatch("103", CONTROLLER)
    assert rows(line)[1] == "running"


def test_going_back_it_is_not_shown_as_stabled(line):
    line.now += timedelta(minutes=30)
    line.check_in("103", "Szokolya")
    shunt(line, to_the_siding=False)
    line.send_on("103", CONTROLLER)
    assert rows(line) == {1: "planned"}
