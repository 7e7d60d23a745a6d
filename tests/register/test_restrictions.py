from django.db import transaction

from bcs.register import reading

SLOW = {"km_from": "68.700", "km_to": "68.950", "speed": "50"}


def closures(line, day):
    return [row.text for row in line.rows(day, "closure")]


def test_a_closure_is_on_every_day_from_its_beginning_to_its_end(line, monkeypatch):
    monkeypatch.setattr(reading, "MARGIN", 0)
    line.send("hodos", "5101", order="214", time="8.00")
    title = "Planned closure under order 214"
    assert closures(line, "2025-04-01") == [title]
    line.at("2025-04-20 12:00").send("hodos", "5102", order="214", time="12.00")
    assert closures(line, "2025-03-10") == closures(line, "2025-04-21") == []
    assert closures(line, "2025-04-01") == [title]
    assert closures(line, "2025-04-20") == [title, f"{title}: lifted"]


def test_an_old_closure_is_a_row_with_its_date_and_a_band_across_the_graph(line):
    line.send("hodos", "5201", time="8.00")
    page = line.get(day="2025-04-01").text
    assert '<tr class="closure">' in page
    assert ">2025-03-11 08:00<" in page
    assert '<rect x="0%" width="100%"' in page


def test_overlapping_closures_end_one_by_one(line):
    line.send("hodos", "5201", time="8.00")
    line.send("oriszentpeter", "5201", time="8.01")
    line.send("hodos", "5202", time="8.02")
    assert [row.operators for row in line.rows("2025-03-12", "closure")] == [
        ("", "Demo Forgalmista")
    ]


def test_a_correction_that_lifts_restrictions_ends_a_closure(line):
    line.send("hodos", "5201", time="8.00")
    line.correct(lift_restrictions=True)
    assert closures(line, "2025-03-11")[-1] == "Unplanned closure: ended by a correction"
    assert closures(line, "2025-03-12") == []


def test_a_closure_may_leave_a_slow_order_behind(line):
    line.send("hodos", "5201", time="8.00")
    line.send("hodos", "5203", time="8.01", **SLOW)
    days = {"first": "2025-05-01", "last": "2025-05-31"}
    page = line.get("/slow-orders", **days).text
    assert "Slow order: 50 km/h from km 68.700 to km 68.950" in page
    assert "still in force" in page
    assert "Unplanned closure" not in line.get("/closures", **days).text
    assert "Unplanned closure" in line.get("/closures", first="2025-03-11", last="2025-03-11").text


def test_a_slow_order_applies_from_the_date_that_it_names(line):
    line.send("hodos", "4101", date="14.3.2025", time="6.00", **SLOW)
    line.at("2025-03-20 10:00").send("hodos", "4201", date="20.3.2025", time="9.30", **SLOW)
    page = line.get("/slow-orders", first="2025-03-15", last="2025-03-15").text
    assert ">2025-03-14 06:00<" in page
    assert ">2025-03-20 09:30<" in page


def test_a_slow_order_for_later_stands_beside_todays(line):
    line.send("hodos", "4101", date="11.3.2025", time="8.00", **SLOW)
    line.send("hodos", "4101", date="14.3.2025", time="6.00", **SLOW)
    line.send("hodos", "4201", date="11.3.2025", time="8.02", **SLOW)
    line.send("hodos", "4201", date="11.3.2025", time="8.03", **SLOW)
    outcomes = [row.remarks[-1].text for row in line.rows(kind="slow-order")[:2]]
    assert outcomes == ["lifted", "lifted before it began"]


def test_what_was_remembered_of_a_journal_is_dropped_when_that_is_restored(line):
    with transaction.atomic():
        line.send("hodos", "5201", time="8.00")
        assert closures(line, "2025-03-11") == ["Unplanned closure"]
        transaction.set_rollback(True)
    line.send("hodos", "1901", text="The same seq, with another hash")
    assert closures(line, "2025-03-11") == []
