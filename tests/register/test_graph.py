from datetime import timedelta

import pytest
from django.utils import timezone

from bcs.register.graph import SHEET, Graph, busy_hours


def whole_day(line, day="2025-03-11"):
    traffic = line.traffic(day)
    return Graph(traffic, SHEET, traffic.period)


def test_a_train_runs_from_its_departure_at_one_station_to_its_arrival_at_the_other(line):
    line.at("2025-03-11 05:58").depart("246", "oriszentpeter")
    line.at("2025-03-11 12:00").send("hodos", "2501", train="246")
    graph = whole_day(line)
    [path] = graph.paths()
    [run] = [stroke for stroke in path.strokes if stroke.style == "run"]
    assert (run.x1, run.y1, run.x2, run.y2) == (25, graph.bottom, 50, graph.top)
    assert path.label.text == "246"


def test_a_train_without_an_arrival_never_reaches_the_other_station(line):
    line.depart("246")
    graph = whole_day(line)
    [path] = graph.paths()
    assert path.strokes[-1].style == "run unsure"
    assert graph.top < path.strokes[-1].y2 < graph.bottom


def test_a_closure_is_a_band_for_as_long_as_it_lasts(line):
    line.at("2025-03-11 06:00").send("hodos", "5201", time="6.00")
    line.at("2025-03-11 18:00").send("hodos", "5202", time="18.00")
    [band] = whole_day(line).bands()
    assert (band.strokes[0].x1, band.strokes[0].width) == (25, 50)


@pytest.mark.parametrize(
    ("day", "times"), [("2025-03-30", 0), ("2025-03-11", 1), ("2025-10-26", 2)]
)
def test_two_o_clock_is_on_the_axis_as_often_as_the_day_has_it(line, day, times):
    assert [tick.text for tick in whole_day(line, day).ticks()].count("02:00") == times


def test_the_days_graph_leaves_out_only_hours_without_traffic(line):
    first = line.at("2025-03-11 06:00").run("1")
    last = line.at("2025-03-11 15:00").run("2")
    hours = busy_hours(line.traffic())
    assert first.at - timedelta(minutes=3) in hours
    assert last.at in hours
    assert hours.end - hours.start < timedelta(hours=10)


def test_the_fragment_has_the_last_hours_and_writes_points_in_any_language(line):
    for train, hours in [("111", 5), ("222", 1)]:
        line.now = timezone.now() - timedelta(hours=hours)
        line.run(train)
    fragment = line.get("/graph", user="oriszentpeter", hours=3).text
    assert fragment.strip().startswith('<div class="graph">')
    assert ">222<" in fragment
    assert ">111<" not in fragment
    assert 'x1="95.238%"' in fragment  # the present, with a twentieth to spare
