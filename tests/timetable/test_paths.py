from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from bcs.timetable._paths import Timetable
from bcs.timetable._versions import replace
from tests.timetable.trains import planned

ZONE = ZoneInfo("Europe/Ljubljana")


def noon(month, day):
    return datetime(2026, month, day, 12, tzinfo=ZONE)


def trains_on(link, month, day):
    return [path.train for path in Timetable.of(link).on(date(2026, month, day))]


@pytest.mark.parametrize(
    ("departs", "feed_zone", "day", "expected"),
    [
        ("24:30", "", "2026-03-12", "2026-03-12T00:30+01:00"),
        ("02:30", "", "2026-03-29", "2026-03-29T03:30+02:00"),
        ("02:30", "", "2026-10-25", "2026-10-25T02:30+02:00"),
        ("27:30", "", "2026-10-25", "2026-10-25T03:30+01:00"),
        ("01:30", "Europe/Budapest", "2026-03-29", "2026-03-29T00:30+01:00"),
        ("01:30", "Europe/Budapest", "2026-10-25", "2026-10-25T02:30+02:00"),
        ("22:08", "America/Los_Angeles", "2026-07-17", "2026-07-17T07:08+02:00"),
    ],
)
def test_a_planned_time_is_one_instant(departs, feed_zone, day, expected):
    schedule = planned("246", departs, feed_zone=feed_zone)
    [(_, departure)] = schedule.departures_on(date.fromisoformat(day), ZONE)
    assert departure.astimezone(ZONE).isoformat(timespec="minutes") == expected


def test_an_import_replaces_its_own_source_and_leaves_past_days(desks):
    link = desks.link()
    replace(link, "feed", [planned("246", "10:00")], noon(3, 1))
    replace(link, "table", [planned("42020", "11:00")], noon(3, 1))
    replace(link, "table", [planned("42022", "09:00")], noon(3, 10))
    assert trains_on(link, 3, 9) == ["246", "42020"]
    assert trains_on(link, 3, 10) == ["42022", "246"]


def test_a_past_day_without_a_plan_takes_the_first_that_covers_it(desks):
    link = desks.link()
    replace(link, "table", [planned("1", "10:00", first=date(2026, 3, 1))], noon(3, 1))
    replace(link, "table", [planned("2", "10:00", first=date(2026, 2, 1))], noon(3, 10))
    replace(link, "table", [planned("3", "10:00")], noon(3, 20))
    days = [(1, 15), (2, 15), (3, 5), (3, 15)]
    assert [trains_on(link, *day) for day in days] == [["3"], ["2"], ["1"], ["2"]]
    assert [path.is_backdated for path in Timetable.of(link).on(date(2026, 1, 15))] == [True]
