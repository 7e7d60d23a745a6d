"""A server's clock that steps back."""

import csv
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.utils import timezone

from bcs.catalogue.editions import current_edition, latest_edition, store_edition
from bcs.catalogue.publishing import review_draft
from bcs.fallback.snapshot import editions_ahead
from bcs.journal.models import ClockStep, Entry, Head
from bcs.journal.verifying import Damage, verify
from bcs.records.auditing import audit
from bcs.register import search
from bcs.register.rows import register_rows

FLAG = "The server's clock stepped back"


def exported(line, table, first="2025-03-11", last="2025-03-11"):
    response = line.get("/export.csv", table=table, first=first, last=last)
    text = b"".join(response.streaming_content).decode("utf-8-sig")
    return list(csv.DictReader(text.splitlines(), delimiter=";"))


def order(line, day="2025-03-11"):
    return [row.train or row.kind for row in register_rows(line.traffic(day))]


def test_a_step_back_keeps_the_order_and_is_flagged(line, monkeypatch):
    line.run("246")
    line.permit("248")
    line.at("2025-03-11 07:30").send("hodos", "2401", train="248", irregular="The clock is wrong")
    line.send("oriszentpeter", "2501", train="248")
    line.at("2025-03-11 08:01").send("hodos", "2101", train="250")
    assert order(line) == ["246", "248", "clock", "250"]

    trains, entries = exported(line, "trains"), exported(line, "entries")
    assert [row["Entry"] for row in trains] == ["1", "5", "7", "9"]
    assert "entry 7 is dated 2025-03-11 07:30" in trains[2]["Run or event"]
    assert [int(row["Entry"]) for row in entries] == list(range(1, 10))
    assert [row["Entry"] for row in entries if FLAG in row["Marks"]] == ["7"]
    for page in (line.get(day="2025-03-11"), line.get("/7"), line.get("/search")):
        assert "clock stepped back" in page.text

    monkeypatch.setattr(search, "RESULTS", 2)
    found, results = [], search.Results([], None)
    while not found or results.reached:
        results = search.search(line.link, search.Query(), results.reached)
        found += [entry.seq for entry in results.entries]
    assert found == list(range(9, 0, -1))

    report = []
    assert audit({}, report.append) == []
    assert "clock stepped back at entry 7, from 2025-03-11T07:05:00+00:00 to" in report[1]
    steps = list(ClockStep.objects.values_list("seq", "before", "after"))
    ClockStep.objects.all().delete()
    with pytest.raises(Damage, match="entry 7 disagrees with the list of the clock's steps"):
        verify(line.link)

    Head.objects.update(at=None)  # as an earlier release left it
    import_module("bcs.journal.migrations.0004_past").read_the_clock(apps, None)
    assert list(ClockStep.objects.values_list("seq", "before", "after")) == steps


def test_a_jump_far_ahead_does_not_hold_later_entries_there(line, monkeypatch):
    line.run("246")
    line.at("2035-06-01 12:00").run("248")
    line.send("hodos", "5201", time=line.now.isoformat())
    request = line.at("2025-03-11 08:10").send("hodos", "1201", train="250", minutes="9")
    assert request.at.year == 2025
    monkeypatch.setattr(timezone, "now", lambda: line.now)
    assert order(line) == ["246", "closure", "clock"]
    assert order(line, "2035-06-01") == ["248", "closure", "clock"]
    for table, seqs in (("trains", [1, 5, 9, 10]), ("entries", list(range(1, 11)))):
        rows = exported(line, table, last="2035-06-01")
        assert [int(row["Entry"]) for row in rows] == seqs


def test_what_is_recorded_after_a_step_stands_where_it_happened(line):
    line.at("2025-03-11 09:00").run("246")
    line.at("2025-03-11 08:30").run("248")
    line.at("2025-03-11 08:00").record("hodos", "2101", train="244")
    assert order(line) == ["244", "246", "clock", "248"]
    assert [int(row["Entry"]) for row in exported(line, "entries")] == [9, *range(1, 9)]


def test_hosts_that_differ_by_milliseconds_raise_no_flag(desks):
    now = timezone.now()
    for train, lag in (("246", 0), ("248", 40), ("250", 900)):
        moment = now - timedelta(milliseconds=lag)
        desks.send("hodos", "1201", train=train, minutes="9", now=moment)
    assert {entry.at for entry in Entry.objects.all()} == {now}
    assert not ClockStep.objects.exists()


@pytest.fixture
def set_clock(monkeypatch):
    start = timezone.now()
    return lambda **by: monkeypatch.setattr(timezone, "now", lambda: start + timedelta(**by))


def edition_sent(desks):
    return desks.send("hodos", "1201", train="246", minutes="9").edition


@pytest.mark.parametrize("back_to", [{"hours": 1}, {"days": -1}])
def test_an_edition_published_for_now_stays_in_force(desks, set_clock, back_to):
    set_clock(days=3650)
    store_edition(latest_edition().read())
    set_clock(**back_to)
    assert (current_edition().edition, edition_sent(desks)) == (2, 2)
    assert current_edition(timezone.now() - timedelta(minutes=5)).edition == 2
    assert [each.number for each in editions_ahead(timezone.now())] == [2]
    assert not review_draft().overtakes


def test_a_scheduled_edition_stays_in_force_once_it_has_been_used(desks, set_clock):
    store_edition(latest_edition().read(), effective_at=timezone.now() + timedelta(hours=5))
    set_clock(days=3650)
    assert current_edition().edition == 2
    set_clock(hours=4)
    assert edition_sent(desks) == 1
    set_clock(hours=6)
    assert edition_sent(desks) == 2
    assert current_edition(timezone.now() - timedelta(hours=2)).edition == 1  # for a recording
    set_clock(hours=4)
    assert (current_edition().edition, edition_sent(desks)) == (2, 2)
