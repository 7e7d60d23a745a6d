import pytest

from bcs.journal import messages
from bcs.journal.models import Kind
from bcs.register import reading
from bcs.register.graph import SHEET, Graph
from bcs.register.rows import register_rows
from bcs.rules import acts_where, engine
from tests.register.test_exports import csv_rows, workbook

HODOS, ORI = "hodos", "oriszentpeter"
ONE_DAY = {"first": "2025-03-11", "last": "2025-03-11"}
FIELDS = {"train": "246", "km": "68.7", "km_from": "68.7", "km_to": "68.9", "speed": "50"}


def outcomes(line, day="2025-03-11", kind="emergency"):
    return [[remark.text for remark in row.remarks] for row in line.rows(day, kind)]


def graph_of(line, day="2025-03-11"):
    traffic = line.traffic(day)
    return Graph(traffic, SHEET, traffic.period)


def test_every_act_that_is_not_quiet_is_in_the_register(line, monkeypatch):
    """Even with nothing to answer or end, and with nothing irregular about it."""
    monkeypatch.setattr("bcs.journal.appending.Journal.decide", lambda *args: engine.Accepted())
    wanted = acts_where(lambda spec: not spec.quiet)
    for act in sorted(wanted):
        data = {"act": "notice", "effect": act, "rules": 2, "variant": "", "text": {"en": act}}
        line.note(Kind.MESSAGE, data | {"fields": FIELDS | {"order": "214"}}, train="246")
    shown = {step.act for row in register_rows(line.traffic()) for step in row.steps}
    assert shown == wanted


def test_a_danger_is_red_on_every_day_until_its_own_station_ends_it(line, monkeypatch):
    monkeypatch.setattr(reading, "MARGIN", 0)
    danger = line.at("2025-03-11 06:00").send(HODOS, "7101")
    line.send(ORI, "7116")
    line.at("2025-03-13 18:00").send(HODOS, "7113", time="18.00")
    assert outcomes(line, "2025-03-12") == [["ended"], ["still in force"]]
    assert outcomes(line, "2025-03-13")[2] == [
        "ends the emergency of",
        "does not end the emergency of",
    ]
    [band] = graph_of(line, "2025-03-12").bands()
    assert (band.strokes[0].width, len(band.title.splitlines())) == (100, 2)
    assert "</strong>: ended" in line.get(f"/{danger.seq}").text
    assert "Emergency" not in line.get("/slow-orders", **ONE_DAY).text
    line.correct(lift_restrictions=True)
    assert outcomes(line, "2025-03-13")[1] == ["ended by a correction"]
    assert outcomes(line, "2025-03-14") == []


def test_only_what_holds_the_section_is_a_band_and_other_emergencies_are_marks(line):
    line.send(HODOS, "7102", train="246")
    line.send(ORI, "7303", train="246", km="68.700")
    line.send(HODOS, "7101")
    line.send(HODOS, "5201", time="8.03")
    graph = graph_of(line)
    assert [(band.style, band.label.text) for band in graph.bands()] == [
        ("closure", "Closed"),
        ("danger", "Danger"),
    ]
    assert [mark.label.text for mark in graph.marks()] == ["Emergency", "Emergency"]


def test_an_emergency_is_red_and_named_wherever_it_is_shown(line):
    line.depart("246")
    failure = line.send(HODOS, "7303", train="246", km="68.700")
    for page in (line.get(day="2025-03-11"), line.get("/search", words="emergency")):
        assert page.text.count('<tr class="emergency">') == page.text.count(">emergency<") == 1
    assert "<strong>Emergency</strong>" in line.get(f"/{failure.seq}").text
    for table in ("trains", "entries"):
        *routine, last = csv_rows(line, table=table)
        assert ({row["Marks"] for row in routine}, last["Marks"]) == ({""}, "emergency")
        *_rows, before, last = workbook(line, table=table).active.rows
        assert (before[0].font.color, last[0].font.color.rgb) == (None, "FFAD1A1A")


def test_entries_of_the_first_rules_hold_nothing_reopen_nothing_and_correct_nothing(
    line, monkeypatch
):
    monkeypatch.setattr(messages, "RULES_VERSION", 1)
    monkeypatch.setattr(engine, "marks_of", lambda case: ())
    line.depart("246")
    line.send(HODOS, "2402", train="246", time="8.01", irregular="Earlier")
    line.send(ORI, "2504", train="246")
    line.send(ORI, "2502", train="246")
    line.send(HODOS, "7101")
    assert line.times() == ["246 08:00 08:01 08:02 08:04"]
    assert (outcomes(line), outcomes(line, "2025-03-12")) == ([[]], [])
    assert list(graph_of(line).bands()) == []


@pytest.mark.parametrize(
    ("positions", "owner"), [(["403+24"], "Őriszentpéter"), (["403+24", "68.700"], "both stations")]
)
def test_a_closure_says_whose_it_is_and_lasts_until_each_owner_has_lifted_it(
    line, positions, owner
):
    for km in positions:
        line.send(HODOS, "7107", km=km)
    line.at("2025-03-11 09:00").send(HODOS, "5201", time="9.00")
    line.send(HODOS, "7113", time="9.01")
    assert outcomes(line, kind="closure") == [[f"to be lifted by {owner}", "still in force"]]
    line.send(ORI, "5202", time="9.02")
    if len(positions) == 2:
        half = ["lifted by Őriszentpéter only", "still in force"]
        assert outcomes(line, "2025-03-12", "closure")[0][1:] == half
        assert half[0] in line.get("/closures", **ONE_DAY).text
        line.send(HODOS, "5202", time="9.03")
    assert line.rows(kind="closure")[-1].text == "Unplanned closure: lifted"
    assert line.rows("2025-03-12", "closure") == []


def test_recorded_news_that_this_line_is_closed_is_a_closure(line):
    line.record(ORI, "1301", time="7.50", between="Hodoš", **{"and": "Őriszentpéter"})
    [row] = line.rows("2025-03-12", "closure")
    assert (f"{row.at:%H:%M}", row.is_irregular) == ("06:50", True)


def test_a_form_says_what_was_on_it(line):
    text = {"en": "Train 246 departed on time."}
    made = line.note(Kind.FORM_MADE, {"form": "a", "text": text}, number="2401")
    line.note(Kind.FORM_SETTLED, {"form": "a", "discarded": True}, number="2401", about=made.seq)
    first, second = line.rows(kind="note")
    assert text["en"] in first.text
    assert "discarded" in second.text
    assert line.get("/search", words="form 246").context["results"].entries == [made]


def test_a_closure_gains_the_side_of_a_danger_that_is_recorded_later(line):
    line.at("2025-03-11 08:05").send(HODOS, "5201", time="8.05")
    line.at("2025-03-11 08:00").record(HODOS, "7103", incident="obstacle", km="403+24")
    assert outcomes(line, kind="closure") == [["to be lifted by both stations", "still in force"]]


def test_the_end_of_a_danger_stands_after_it_within_one_minute(line):
    line.at("2025-03-11 08:00:10").send(HODOS, "7116")
    line.at("2025-03-11 08:00:40").send(HODOS, "7113", time="8.00")
    assert outcomes(line) == [["ended"], ["ends the emergency of"]]
