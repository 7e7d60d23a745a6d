from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.timetable._paths import Timetable
from bcs.timetable._versions import remove, replace, stamp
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
    replace(link, "manual", [planned("9", "9:00")], noon(3, 16), is_by_hand=True)
    replace(link, "table", [planned("2", "10:00", first=date(2026, 2, 1))], noon(3, 10))
    replace(link, "table", [planned("3", "10:00")], noon(3, 20))
    days = [(1, 15), (2, 15), (3, 5), (3, 15)]
    assert [trains_on(link, *day) for day in days] == [["3"], ["2"], ["1"], ["2"]]
    assert [path.is_backdated for path in Timetable.of(link).on(date(2026, 1, 15))] == [True]


def test_the_api_gives_the_trains_that_depart_on_a_calendar_day(desks):
    api, path = desks.api("hodos"), "/links/hodos-oriszentpeter/timetable"
    assert api.get(path, day="2026-03-11").json() == {"trains": []}
    tuesdays = planned("IC 246", "24:30", weekdays=frozenset({2}), last=date.max)
    late = planned("42021", "23:58", "oriszentpeter")
    replace(desks.link(), "table", [late, tuesdays])
    replace(desks.link(), "feed", [late])
    assert api.get(path, day="2026-03-11").json()["trains"] == [
        {
            "train": "IC 246",
            "from": "hodos",
            "departs": "2026-03-11T00:30:00+01:00",
            "arrives": "2026-03-11T00:37:00+01:00",
        },
        {
            "train": "42021",
            "from": "oriszentpeter",
            "departs": "2026-03-11T23:58:00+01:00",
            "arrives": "2026-03-12T00:05:00+01:00",
        },
    ]
    assert api.get(path).json()["trains"][-1]["train"] == "42021"
    for day in ("0001-01-01", "9999-12-31"):
        assert api.get(path, day=day).json() == {"trains": []}
    for day in ("", "0", "2026-02-30", "11.3.2026", "2026-W11-3"):
        assert "2026-03-11" in api.get(path, day=day).json()["detail"]


def test_a_new_zone_moves_the_clock_from_today_on(desks):
    link = desks.link()
    replace(link, "table", [planned("246", "10:00")], datetime(2020, 1, 1, tzinfo=UTC))
    link.zone = "Europe/Lisbon"
    link.save()
    days = (date(2020, 1, 15), date(2999, 1, 15))
    assert [Timetable.of(link).on(day)[0].departs.hour for day in days] == [9, 10]


def test_a_link_changes_its_stations_only_without_its_trains(desks):
    rulebook = desks.link().rulebook
    link = Link.objects.create(
        slug="new", station_a_id="hodos", station_b_id="baumgarten", rulebook=rulebook
    )
    replace(link, "table", [planned("246", "10:00")], datetime(2020, 1, 1, tzinfo=UTC))
    seen = stamp(link)
    link.station_a_id = "oriszentpeter"
    with pytest.raises(Rejected, match="has a timetable"):
        link.save()
    remove(Link.objects.get(slug="new"), "table", seen)
    assert len(Timetable.of(link).on(date(2020, 1, 15))) == 1
    link.save()
    assert not Timetable.of(link)


def test_a_source_that_is_removed_on_the_day_of_its_import_leaves_no_plan(desks, monkeypatch):
    link = desks.link()
    monkeypatch.setattr("django.utils.timezone.now", lambda: noon(3, 10))
    replace(link, "feed", [planned("246", "10:00")], noon(3, 1))
    replace(link, "table", [planned("42020", "11:00")])
    for source in ("feed", "table"):
        remove(link, source, stamp(link))
    assert [trains_on(link, 3, day) for day in (9, 10)] == [["246"], []]
