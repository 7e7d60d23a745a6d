import csv
import io
from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from bcs.register._chart import Chart
from bcs.register._plan_words import at_arrival, at_departure
from bcs.register._planned import compare
from bcs.register._punctuality import Tally, summarise
from bcs.register.graph import SHEET, Graph, busy_hours
from bcs.register.rows import register_rows
from bcs.timetable._paths import Timetable
from bcs.timetable._versions import replace
from tests.register.conftest import ZONE
from tests.timetable.trains import planned

DAY = date(2025, 3, 11)
BORDER = {"cancelled_from": "Hodoš", "cancelled_to": "Őriszentpéter"}


def timetable(line, *trains, made="2025-03-01"):
    replace(line.link, "table", trains, datetime.fromisoformat(made).replace(tzinfo=ZONE))


def leave(line, train, time, day="2025-03-11", arrival="2501"):
    """Reported at once, and reported in eight minutes later."""
    line.at(f"{day} {time}").now -= timedelta(minutes=2)
    line.permit(train)
    line.send("hodos", "2402", train=train, time=time)
    line.now += timedelta(minutes=7)
    if arrival:
        line.send("oriszentpeter", arrival, train=train)


def compared(line, day="2025-03-11"):
    traffic = line.traffic(day)
    return traffic, compare(traffic, Timetable.of(line.link))


def rows(line, day="2025-03-11"):
    return [row for row in register_rows(*compared(line, day)) if row.kind == "run"]


def delays(line, day="2025-03-11"):
    shown = [row.timing and row.timing.delay for row in rows(line, day)]
    return [each and f"{at_departure(each)} {at_arrival(each)}".strip() for each in shown]


def table(response):
    text = b"".join(response.streaming_content).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text), delimiter=";"))


def test_a_delay_is_measured_by_the_last_time_that_a_report_names(line):
    timetable(line, *(planned(str(n), f"{n}:00") for n in (8, 9, 10, 11)), planned("8", "15:00"))
    leave(line, "8", "08:12")
    leave(line, "9", "08:56")
    leave(line, "10", "10:20", arrival="2504")
    leave(line, "11", "11:10", arrival=None)
    line.send("hodos", "2402", train="11", time="11:13")
    line.send("oriszentpeter", "2501", train="11")
    leave(line, "8", "15:00")
    assert delays(line) == ["+12 (≤ +13)", "\u22124 (≤ \u22123)", "+20", "+13 (≤ +12)", "0 (≤ +1)"]


@pytest.mark.parametrize(
    ("granted", "reported", "shown"),
    [
        ("07:55", "08:06", "on time"),
        ("07:55", "08:40", "?"),
        ("08:05", "08:06", "?"),
        ("07:30", "07:35", "?"),
    ],
)
def test_on_time_is_taken_at_its_word_unless_the_journal_speaks_against_it(
    line, granted, reported, shown
):
    timetable(line, planned("246", "8:00", kind="passenger"))
    line.at(f"2025-03-11 {granted}").now -= timedelta(minutes=1)
    line.permit("246")
    line.at(f"2025-03-11 {reported}").send("hodos", "2401", train="246")
    assert delays(line) == [shown]


def test_a_delay_is_elapsed_time_across_midnight_and_a_change_of_the_clocks(line):
    timetable(line, planned("1", "23:55"), planned("2", "1:50"))
    leave(line, "1", "00:10", day="2025-03-30")
    leave(line, "2", "03:05", day="2025-03-30")
    assert delays(line, "2025-03-30") == ["+15 (≤ +16)", "+15 (≤ +16)"]
    now = timezone.now()
    assert summarise(line.link, date(2025, 3, 30), date(2025, 3, 30), now).total.late == 1


def test_a_number_that_runs_again_does_not_get_the_first_runs_path(line):
    timetable(line, planned("246", "8:00"))
    leave(line, "246", "08:00")
    leave(line, "246", "09:00")
    line.at("2025-03-11 10:00").permit("246")
    assert delays(line) == ["0 (≤ +1)", None, None]


def test_a_recorded_departure_counts_at_its_own_time(line):
    timetable(line, planned("246", "8:00"))
    line.at("2025-03-11 08:05").permit("246")
    line.at("2025-03-11 08:30").record("hodos", "2402", train="246", time="8.09")
    assert delays(line) == ["+9"]


def test_a_run_far_from_any_path_of_its_number_is_given_no_delay(line):
    timetable(line, planned("246", "20:00"))
    leave(line, "246", "09:00")
    assert delays(line) == ["?"]


def test_no_run_is_judged_by_a_timetable_that_came_later(line):
    leave(line, "246", "08:30")
    timetable(line, planned("246", "8:00"), made="2025-03-12")
    assert delays(line) == [None]
    assert not compared(line)[1]
    assert summarise(line.link, DAY, DAY, timezone.now()).total == Tally(unplanned=1)


def test_a_renumbered_train_keeps_its_path_and_a_trip_has_none(line):
    timetable(line, planned("246", "8:00"), planned("300", "9:00"))
    line.at("2025-03-11 07:30").send(
        "hodos", "1406", train="246", other_train="9246", station="Hodoš"
    )
    leave(line, "9246", "08:03")
    line.at("2025-03-11 09:00").send(
        "hodos", "3101", train="300", time="9.05", km="68.900", return_time="9.30"
    )
    renumbered, trip = rows(line)
    assert renumbered.timing.delay.departure == 3
    assert [each.text for each in renumbered.remarks] == ["in the timetable as 246"]
    assert trip.timing is None


def test_train_data_stays_with_its_run_and_overlength_is_pointed_out(line):
    line.link.settings = {**line.link.settings, "longest_train_metres": 600}
    line.link.save()
    timetable(line, planned("42020", "8:00"))
    data = {"weight": "1500", "wagons": "30", "locomotive": "541-001"}
    for day, length in [("2025-03-11", "601"), ("2025-03-12", "600")]:
        line.at(f"{day} 07:00").send("hodos", "1405", train="42020", length=length, **data)
        leave(line, "42020", "08:00", day)
    leave(line, "42020", "08:00", "2025-03-13")
    [first], [second], [third] = (rows(line, f"2025-03-{day}") for day in (11, 12, 13))
    assert "601 m" in first.remarks[0].text
    assert "600 m" in second.remarks[0].text
    assert not third.remarks
    assert (first.warning, second.warning) == ("too long: 601 m, limit 600 m", "")


def test_train_data_needs_no_timetable(line):
    data = {"length": "520", "weight": "1500", "wagons": "30", "locomotive": "541-001"}
    line.at("2025-03-10 23:50").send("hodos", "1405", train="42020", **data)
    leave(line, "42020", "00:10", "2025-03-11")
    [run] = rows(line, "2025-03-11")
    assert "520 m" in run.remarks[0].text


@pytest.fixture
def mixed_day(line):
    timetable(
        line,
        planned("1", "6:00", kind="passenger"),
        planned("2", "7:00", kind="passenger"),
        planned("3", "8:00", kind="freight"),
        planned("4", "9:00", kind="passenger"),
        planned("5", "12:00", "oriszentpeter", kind="freight"),
        planned("6", "18:00", kind="freight"),
    )
    line.at("2025-03-11 05:00").send("hodos", "1103", cancelled_train="6", **BORDER)
    leave(line, "1", "06:04")
    leave(line, "2", "07:05")
    leave(line, "3", "08:14")
    line.at("2025-03-11 09:00").run("4")
    leave(line, "77", "10:00")
    return line


def test_the_summary_counts_by_the_rulebooks_thresholds_and_names_what_it_leaves_out(mixed_day):
    summary = summarise(mixed_day.link, DAY, DAY, timezone.now())
    assert summary.total == Tally(
        punctual=3, stated=1, late=1, late_minutes=5, cancelled=1, missing=1, unplanned=1
    )
    assert (summary.total.share, summary.kinds["passenger"].share) == (75, 66)
    assert summary.origins["oriszentpeter"] == Tally(missing=1)
    at_eleven = summarise(
        mixed_day.link, DAY, DAY + timedelta(3), mixed_day.at("2025-03-11 11:00").now
    )
    assert (list(at_eleven.days), at_eleven.total.missing) == ([DAY], 0)
    [bar] = Chart(summary.days).bars()
    heights = {box.style: box.height for box in bar.strokes}
    assert heights["punctual"] == pytest.approx(3 * heights["late"], abs=3)


def test_a_train_that_was_set_back_counts_once_by_its_second_departure(line):
    timetable(line, planned("246", "8:00"))
    leave(line, "246", "08:00", arrival=None)
    line.send("hodos", "2505", train="246")
    leave(line, "246", "08:50")
    assert summarise(line.link, DAY, DAY, timezone.now()).total == Tally(late=1, late_minutes=50)


@pytest.mark.any_database
def test_the_pages_and_downloads_carry_the_plan(mixed_day):
    line, days = mixed_day, {"first": "2025-03-11", "last": "2025-03-11"}
    page = line.get(day="2025-03-11").text
    assert "07:00–07:07" in page
    assert "<b>+5</b>" in page
    assert "<s>6</s>" in page
    assert page.index('class="graph-plan') < page.index('class="graph-path')
    assert "12:00–12:07" in line.get(day="2999-01-01").text
    _heading, _one, two, _three, four, unplanned = table(line.get("/export.csv", **days))
    times = ["2025-03-11 07:00+01:00", "2025-03-11 07:07+01:00"]
    assert two[12:] == [*times, "5", "time reported", "6"]
    assert (four[14:16], unplanned[12:]) == (["0", "on time"], [""] * 5)
    assert "Punctual at departure: 3 of 4" in line.get("/punctuality", **days).text
    _heading, *groups = table(line.get("/punctuality.csv", **days))
    assert ["Passenger trains", "3", "2", "1", "1", "66"] in [each[2:8] for each in groups]
    too_long = line.get("/punctuality", first="2025-03-01", last="2025-06-01")
    assert "at most 92 days" in too_long.text
    assert line.get("/punctuality.csv", first="2025-03-12", last="2025-03-11").status_code == 400


@pytest.mark.any_database
def test_without_a_timetable_nothing_is_added(line):
    line.run("246")
    page = line.get(day="2025-03-11").text
    assert not any(word in page for word in ("Timetable", "planned", "Punctuality"))
    assert len(table(line.get("/export.csv", first="2025-03-11"))[0]) == 12
    assert "has no timetable" in line.get("/punctuality").text


def test_the_graph_has_planned_paths_and_announced_closures(line):
    timetable(line, planned("246", "6:00", minutes=360), planned("6", "18:00"))
    line.at("2025-03-11 05:00").send("hodos", "1103", cancelled_train="6", **BORDER)
    places = {"between": "Hodoš", "and": "Őriszentpéter"}
    line.send("hodos", "1303", date="2025-03-11", from_time="12.00", to_time="15.00", **places)
    traffic, plan = compared(line)
    graph = Graph(traffic, SHEET, traffic.period, plan=plan)
    running, cancelled = graph.planned_paths()
    [way] = running.strokes
    assert (way.x1, way.y1, way.x2, way.y2) == (25, graph.top, 50, graph.bottom)
    assert (running.label.text, running.style, cancelled.style) == ("246", "", "cancelled")
    [band] = graph.bands()
    assert (band.style, band.strokes[0].x1, band.strokes[0].width) == ("announced", 50, 12.5)
    assert line.at("2025-03-11 18:07").now in busy_hours(traffic, plan)


@pytest.mark.any_database
def test_the_desks_graph_looks_ahead(line):
    def ahead(train, minutes):
        then = timezone.now() + timedelta(minutes=minutes)
        return planned(train, f"{then:%H:%M}", feed_zone="UTC")

    timetable(line, ahead("111", 60), ahead("222", 120))
    fragment = line.get("/graph", hours=3).text
    assert ">111<" in fragment
    assert ">222<" not in fragment
    assert "planned path</li>" in fragment
