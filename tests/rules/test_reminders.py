from datetime import datetime

from bcs.rules import Waiting, reminders
from tests.rules.playing import EAST, GRANTED, RUNNING, START, WEST, Play, obb


def at(play, moment):
    play.now = datetime.fromisoformat(moment)
    return play


def test_a_train_is_overdue_five_minutes_after_its_running_time():
    play = Play(f"{GRANTED}; west departed train=246 time=-2")
    assert play.later(9).reminders() == {}
    (reminder,) = reminders(play.line, play.state, [], play.later(1).now)
    assert (reminder.code, reminder.about) == ("train_overdue", 3)
    assert reminder.params == {"train": "246", "station": WEST}
    assert play.send("east not_arrived train=246").about == 3
    assert play.state.section == "occupied"


def test_the_running_time_is_a_setting():
    assert Play(RUNNING, running_minutes=20).later(24).reminders() == {}


def test_the_repeated_autumn_hour_makes_no_train_overdue():
    play = at(obb(), "2026-10-25T02:58:00+02:00")
    play.send(RUNNING)
    assert at(play, "2026-10-25T02:09:00+01:00").reminders() == {}
    assert "train_overdue" in at(play, "2026-10-25T02:10:00+01:00").reminders()


def test_an_undelivered_message_is_the_senders_worry_and_an_unread_one_is_both_desks():
    waiting = [Waiting(1, WEST, START, delivered=False), Waiting(2, EAST, START, delivered=True)]
    play = Play()
    assert play.reminders(waiting) == {}
    assert play.later(0.25).reminders(waiting) == {"undelivered": {WEST}}
    assert play.later(0.75).reminders(waiting)["unacknowledged"] == {WEST, EAST}


def test_a_clock_that_steps_back_does_not_silence_an_undelivered_message():
    waiting = [Waiting(1, WEST, START, delivered=False)]
    assert Play().later(-10).reminders(waiting) == {"undelivered": {WEST}}


def test_each_station_owes_a_bulletin_every_six_hours_of_local_time():
    for due in ("2026-03-11T06:00+01:00", "2026-03-12T00:00+01:00", "2026-03-29T06:00+02:00"):
        play = at(Play(), due).later(-200)
        play.send("west bulletin; east bulletin")
        assert play.later(199).reminders() == {}
        assert play.later(1).reminders() == {"bulletin_due": {WEST, EAST}}
        play.send("west bulletin")
        assert play.later(300).reminders() == {"bulletin_due": {EAST}}


def test_a_bulletin_sent_a_little_early_counts_and_an_old_recorded_one_does_not_undo_it():
    play = at(Play(), "2026-03-11T11:45+01:00")
    play.send("west bulletin; east bulletin; east bulletin recorded ago=400")
    assert "bulletin_due" not in play.later(20).reminders()


def test_a_new_link_owes_no_bulletin_for_the_hours_before_it_and_obb_none_at_all():
    assert "bulletin_due" in at(Play(), "2026-03-11T12:59+01:00").reminders()
    assert at(Play(), "2026-03-11T13:00+01:00").reminders() == {}
    assert at(obb(), "2026-03-11T12:00+01:00").reminders() == {}
