from datetime import timedelta

import pytest

from bcs.journal import receipts
from bcs.register import reading


@pytest.fixture(params=[reading.MARGIN, 0], ids=["with margin", "by about alone"])
def any_margin(request, monkeypatch):
    monkeypatch.setattr(reading, "MARGIN", request.param)


def remarks(row):
    return [remark.text for remark in row.remarks]


def test_a_run_is_one_row_with_four_times_and_both_operators(line):
    line.run("IC 246")
    assert line.times() == ["IC 246 08:00 08:01 08:02 08:03"]
    [row] = line.rows()
    assert row.text == "Hodoš → Őriszentpéter"
    assert row.operators == ("Demo Prometnik", "Demo Forgalmista")


def test_the_same_number_twice_in_a_day_gives_two_rows(line):
    line.run("246")
    line.run("246")
    assert line.times() == ["246 08:00 08:01 08:02 08:03", "246 08:04 08:05 08:06 08:07"]


def test_requests_for_one_number_from_both_ends_stay_apart(line):
    line.send("hodos", "2101", train="246")
    line.run("246", "oriszentpeter")
    assert line.times() == ["246 08:00 - - -", "246 08:01 08:02 08:03 08:04"]
    assert [row.progress for row in line.rows()] == ["not yet granted", ""]


def test_the_departure_is_the_time_that_the_report_names(line):
    line.permit("246")
    line.at("2025-03-11 08:09").send("hodos", "2402", train="246", time="8.05")
    assert line.times() == ["246 08:00 08:01 08:05 -"]


def test_a_run_across_midnight_is_whole_on_both_days(line, any_margin):
    line.at("2025-03-11 23:58").run("246")
    assert line.times("2025-03-11") == line.times("2025-03-12") == ["246 23:58 23:59 00:00 00:01"]
    assert line.times("2025-03-10") == line.times("2025-03-13") == []


def test_a_train_that_is_out_all_day_is_on_that_day_too(line):
    line.depart("246")
    line.at("2025-03-13 06:00").send("oriszentpeter", "2501", train="246")
    assert line.times("2025-03-12") == ["246 08:00 08:01 08:02 06:00"]


def test_a_train_still_out_is_on_every_day_since(line, any_margin):
    line.depart("246")
    assert [row.progress for row in line.rows("2025-06-01")] == ["on the line"]


@pytest.mark.parametrize(
    ("day", "after"), [("2025-03-30", "2025-03-31"), ("2025-10-26", "2025-10-27")]
)
def test_the_days_on_which_the_clocks_change_end_at_midnight(line, day, after):
    line.at(f"{day} 00:00").run("1")
    line.at(f"{day} 23:56").run("2")
    line.at(f"{after} 00:00").run("3")
    assert [row.train for row in line.rows(day)] == ["1", "2"]


def test_the_repeated_hour_keeps_its_order_and_names_its_zone(line):
    line.at("2025-10-26 02:40+02:00").run("1")
    line.at("2025-10-26 02:10+01:00").run("2")
    page = line.get(day="2025-10-26").text
    assert [row.train for row in line.rows("2025-10-26")] == ["1", "2"]
    assert page.index(">02:40 CEST<") < page.index(">02:10 CET<")
    assert "this day has 25 hours" in page


def test_a_wait_stays_in_the_row_of_its_request(line):
    line.send("hodos", "2101", train="246")
    line.send("oriszentpeter", "2301", train="246")
    line.send("oriszentpeter", "2201", train="246")
    assert line.times() == ["246 08:00 08:02 - -"]
    assert remarks(line.rows()[0]) == ["told to wait"]


def test_withdrawn_and_revoked_runs_end_and_the_next_request_begins_a_row(line):
    line.send("hodos", "2101", train="246")
    line.send("hodos", "2303", train="246")
    line.permit("246")
    revocation = line.send("oriszentpeter", "2302", train="246")
    receipts.acknowledge(line.link, line.desks.user("hodos"), revocation.seq, line.tick())
    line.run("246")
    rows = line.rows()
    assert [remarks(row) for row in rows] == [["request withdrawn"], ["permission revoked"], []]
    assert [row.progress for row in rows] == ["", "", ""]


def test_a_train_that_left_despite_a_revocation_is_on_the_line(line):
    line.permit("246")
    line.send("oriszentpeter", "2302", train="246")
    line.send("hodos", "2401", train="246", irregular="It had left")
    [row] = line.rows()
    assert (row.progress, row.is_irregular) == ("on the line", True)


def test_a_banker_keeps_its_run_open_until_it_is_back(line, any_margin):
    line.at("2025-03-11 23:56").send("hodos", "2102", train="47610")
    line.send("oriszentpeter", "2202", train="47610")
    line.send("hodos", "2401", train="47610")
    line.send("oriszentpeter", "2501", train="47610")
    assert line.rows()[0].progress == "banker still out"
    line.send("hodos", "2503", train="47610")
    [row] = line.rows()
    assert (remarks(row), row.progress) == (["with banker", "banker returned"], "")


def test_a_trip_comes_back_to_its_station(line):
    trip = {"train": "90412", "vehicle": "work", "km": "69.500"}
    line.send("hodos", "3101", time="8.02", return_time="9.00", **trip)
    line.send("oriszentpeter", "3102", **trip)
    line.send("hodos", "2402", train="90412", vehicle="work", time="8.02")
    line.send("hodos", "2501", train="90412", vehicle="work")
    [row] = line.rows()
    assert line.times() == ["90412 08:00 08:01 08:02 08:03"]
    assert row.text == "Hodoš to km 69.500 and back"
    assert remarks(row) == ["work vehicle", "past the border"]


def test_shunting_has_a_row(line):
    shunt = {"km": "68.900", "from_time": "8.02", "to_time": "8.30"}
    line.send("hodos", "3201", **shunt)
    line.send("oriszentpeter", "3202", **shunt)
    line.at("2025-03-11 08:25").send("hodos", "3203", time="8.20")
    assert line.times() == ["Shunting 08:00 08:01 - 08:20"]


def test_a_departure_without_permission_is_an_irregular_row(line):
    line.send("hodos", "2101", train="246")
    line.send("hodos", "2401", train="246", irregular="Passed the signal")
    line.send("oriszentpeter", "2501", train="246")
    assert line.times() == ["246 08:00 - 08:01 08:02"]
    assert "! irregular" in line.get(day="2025-03-11").text


def test_an_irregular_arrival_frees_nothing_and_so_ends_no_run(line):
    line.permit("246")
    line.send("oriszentpeter", "2501", train="246", irregular="It is here")
    [row] = line.rows()
    assert (remarks(row), row.progress) == (["arrival reported"], "not yet departed")


def test_recorded_messages_stand_where_they_happened_under_who_signed_them(line):
    line.record("hodos", "2101", train="246")
    line.record("oriszentpeter", "2201", train="246")
    [row] = line.rows()
    assert line.times() == ["246 08:00 08:01 - -"]
    assert row.operators[1] == "Kovács"
    assert "* recorded afterwards" in line.get(day="2025-03-11").text


def test_a_correction_ends_a_run_even_weeks_later(line, any_margin):
    line.depart("246")
    line.now += timedelta(weeks=3)
    line.correct()
    [row] = line.rows()
    assert (remarks(row), row.progress) == (["state corrected"], "")


def test_a_later_correction_leaves_alone_a_run_that_arrived_the_next_day(line, any_margin):
    line.at("2025-03-11 23:57").run("246")
    line.correct()
    assert [remarks(row) for row in line.rows()] == [[]]


def test_a_train_that_a_correction_finds_on_the_line_gets_a_row(line, any_margin):
    line.at("2025-03-11 23:58").correct(train="246", origin="oriszentpeter")
    line.send("hodos", "2501", train="246")
    assert line.times("2025-03-11") == line.times("2025-03-12") == ["246 - - - 00:00"]


def test_an_obb_run_keeps_its_announcement_and_read_back(line):
    for station, number, fields in [
        ("sopron", "8101", {}),
        ("baumgarten", "8102", {}),
        ("sopron", "8201", {"time": "8.03"}),
        ("sopron", "8202", {"time": "8.03"}),
        ("baumgarten", "8301", {}),
        ("sopron", "8302", {}),
    ]:
        line.send(station, number, link="sopron-baumgarten", train="7712", **fields)
    line.link = line.desks.link("sopron-baumgarten")
    assert line.times() == ["7712 08:00 08:01 08:03 08:04"]
    assert remarks(line.rows()[0]) == ["departure announced", "read back"]
