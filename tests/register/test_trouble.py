"""Runs that go wrong: trains found on the line, assistance, corrected and revoked steps."""

from datetime import timedelta

import pytest

from bcs.journal import receipts
from bcs.register import reading, words
from bcs.register.graph import SHEET, Graph
from bcs.register.run import RUN_ACTS

HODOS, ORI = "hodos", "oriszentpeter"
NEXT_DAY = "2025-03-12"
AT_KM = {"train": "246", "km": "68.700"}


@pytest.fixture(autouse=True)
def _no_margin(monkeypatch):
    """So that whatever lies on another day must be found through the indexes."""
    monkeypatch.setattr(reading, "MARGIN", 0)


def remarks(row):
    return [remark.text for remark in row.remarks]


def offer_help(line):
    line.depart("246")
    line.send(HODOS, "7303", **AT_KM)
    line.send(ORI, "7402", time="8.10", **AT_KM)


def test_every_step_of_a_run_has_a_label():
    assert words.STEP_LABELS.keys() >= RUN_ACTS


def test_a_mistaken_clear_is_overruled_on_both_days_and_the_real_arrival_joins(line):
    line.at("2025-03-11 23:56").depart("246")
    clear = line.send(ORI, "2504", train="246")
    line.send(ORI, "2502", train="246")
    [row] = line.rows()
    assert (row.times[3], row.progress, row.is_irregular) == (None, "on the line", True)
    assert remarks(row) == ["overruled: block reported clear", "found on the line: not yet arrived"]
    line.send(ORI, "2501", train="246")
    assert line.times() == line.times(NEXT_DAY) == ["246 23:56 23:57 23:58 00:01"]
    assert "overruled" in line.get(f"/{clear.seq}").text


@pytest.mark.parametrize("between", ["another train", "a day"])
def test_a_report_does_not_reopen_a_run_that_is_long_over(line, between):
    line.at("2025-03-11 23:50").run("246")
    if between == "a day":
        line.now += timedelta(hours=23)
    else:
        line.run("247")
    line.now += timedelta(minutes=10)
    line.send(HODOS, "7301", **AT_KM)
    assert line.times()[0] == "246 23:50 23:51 23:52 23:53"
    assert line.times(NEXT_DAY) == ["246 - - - -"]


def test_a_departure_that_answers_a_finished_runs_grant_is_a_new_run(line):
    grant = line.permit("246")
    line.correct()
    departure = line.send(HODOS, "2401", train="246", irregular="It had left")
    assert departure.about == grant.seq
    assert [row.progress for row in line.rows()] == ["", "on the line"]


def test_a_train_found_on_its_unused_permission_is_that_run(line):
    line.at("2025-03-11 23:58").permit("246")
    line.send(HODOS, "7301", **AT_KM)
    assert [row.progress for row in line.rows(NEXT_DAY)] == ["on the line"]
    line.send(HODOS, "2402", train="246", time="23.59")
    line.send(ORI, "2501", train="246")
    assert line.times() == line.times(NEXT_DAY) == ["246 23:58 23:59 23:59 00:02"]


def test_a_train_out_of_nowhere_has_no_direction_and_comes_in_anywhere(line):
    line.send(HODOS, "7301", **AT_KM)
    assert [(row.text, row.progress) for row in line.rows()] == [
        ("Direction unknown", "on the line")
    ]
    line.send(ORI, "2501", train="246")
    assert [(row.text, row.progress) for row in line.rows()] == [("? → Őriszentpéter", "")]


def test_a_train_whose_banker_is_out_is_put_back_too(line):
    line.send(HODOS, "2102", train="246")
    line.send(ORI, "2202", train="246")
    line.send(HODOS, "2401", train="246")
    line.send(ORI, "2501", train="246")
    line.send(ORI, "7203", train="246")
    assert [row.progress for row in line.rows()] == ["on the line"]
    line.send(ORI, "7202", train="246")
    line.send(ORI, "2501", train="246")
    assert line.times() == ["246 08:00 08:01 08:02 08:06"]
    assert line.rows()[0].progress == "banker still out"


def test_reports_of_trouble_join_by_train_across_days_and_an_emergency_has_its_own_row(line):
    line.at("2025-03-11 23:57").depart("246")
    line.send(HODOS, "7303", **AT_KM)
    line.at("2025-03-13 00:00").send(ORI, "7302", train="246", time="0.00")
    line.send(ORI, "2501", train="246")
    for day in ("2025-03-11", NEXT_DAY, "2025-03-13"):
        assert [remarks(row) for row in line.rows(day)] == [
            ["reported unable to continue (km 68.700)", "reported moving again"]
        ]
    [emergency] = line.rows(NEXT_DAY, "emergency")
    assert "cannot continue" in emergency.text


def test_a_train_that_a_correction_found_takes_its_later_reports(line):
    line.at("2025-03-11 23:58").correct(train="246", origin=HODOS)
    line.send(HODOS, "7301", **AT_KM)
    line.at("2025-03-13 00:00").send(ORI, "2501", train="246")
    assert line.times(NEXT_DAY) == ["246 - - - 00:00"]


@pytest.mark.parametrize(("station", "name"), [(HODOS, "Hodoš"), (ORI, "Őriszentpéter")])
def test_an_assisting_locomotive_is_a_run_that_ends_at_either_station(line, station, name):
    offer_help(line)
    line.send(HODOS, "7403", **AT_KM)
    line.send(ORI, "7404", train="246", time="8.06")
    line.send(station, "7405", train="246", time="8.07")
    assert line.times() == ["246 08:00 08:01 08:02 -", "Assistance 08:04 08:05 08:06 08:07"]
    assert line.rows()[1].text == f"Őriszentpéter → train 246 → {name}"
    graph = Graph(traffic := line.traffic(), SHEET, traffic.period)
    train, assistant = graph.paths()
    assert train.strokes[-1].y1 == train.strokes[-1].y2 == assistant.strokes[-1].y1
    assert assistant.strokes[-1].y2 == (graph.top if station == HODOS else graph.bottom)


@pytest.mark.parametrize(
    ("station", "number", "remark"),
    [
        (ORI, "2303", "request withdrawn"),
        (ORI, "7407", "request withdrawn"),
        (ORI, "2501", "offer lapsed"),
        (HODOS, "2302", "permission revoked"),
        (HODOS, "7406", "permission revoked"),
    ],
)
def test_what_ends_an_offer_of_help_stands_in_its_row(line, station, number, remark):
    offer_help(line)
    if remark == "permission revoked":
        line.send(HODOS, "7403", **AT_KM)
    line.send(station, number, train="246")
    train, assistant = line.rows()
    assert (len(train.remarks), remarks(assistant)) == (1, ["assisting locomotive", remark])


def test_a_second_departure_report_corrects_the_time_and_a_mere_repeat_does_not(line):
    line.at("2025-03-11 23:50").permit("246")
    line.at("2025-03-11 23:57").send(HODOS, "2401", train="246")
    line.send(HODOS, "2402", train="246", time="23.53")
    line.send(HODOS, "2401", train="246", irregular="Asked to repeat")
    line.send(ORI, "2501", train="246")
    assert line.times() == line.times(NEXT_DAY) == ["246 23:50 23:51 23:53 00:00"]
    assert remarks(line.rows()[0]) == ["departure time corrected from", "departure reported again"]


@pytest.mark.parametrize("is_end_reported", [False, True])
def test_revoked_shunting_ends_once_that_is_acknowledged_or_its_end_reported(line, is_end_reported):
    shunt = {"km": "68.900", "from_time": "23.58", "to_time": "0.30"}
    line.at("2025-03-11 23:57").send(HODOS, "3201", **shunt)
    line.send(ORI, "3202", **shunt)
    revocation = line.send(ORI, "3206")
    assert [row.progress for row in line.rows(NEXT_DAY)] == ["revocation not acknowledged"]
    if is_end_reported:
        line.send(HODOS, "3203", time="0.00")
    else:
        receipts.acknowledge(line.link, line.desks.user(HODOS), revocation.seq, line.tick())
    [row] = line.rows()
    assert (remarks(row), row.progress) == (["permission revoked"], "")
    assert bool(row.times[3]) == is_end_reported


def test_a_train_that_derails_before_its_departure_is_reported_keeps_its_run(line):
    line.permit("246")
    line.send(ORI, "7103", incident="derailment", **AT_KM)
    arrival = line.send(ORI, "2501", train="246")
    (row,) = line.rows()
    assert remarks(row) == ["found on the line: involved in an incident (km 68.700)"]
    assert (row.times[3].seq, row.progress) == (arrival.seq, "")
    assert len(line.rows(kind="emergency")) == 1
