import random
from datetime import date, timedelta
from itertools import combinations

import pytest

from bcs.timetable._reading import BadValue, calendars, values
from bcs.timetable._reading.days import read_days
from tests.timetable.trains import clock, planned

DAYS = {
    "12345": "1-5|1 – 5|12345|12345.0|1,2,3,4,5|1 2 3 4 5|1.-5.|1..5|12345--|1111100|①-⑤|Mo-Fr|"
    "Mo.-Fr.|Mon to Fri|Montag bis Freitag|H-P|hétfőtől péntekig|hétfő–péntek|pon-pet|"
    "od ponedeljka do petka|weekdays|täglich außer Sa, So|naponta, kivéve Szo és V|"
    "M-F|MTWTF--|XXXXX..|MoTuWeThFr|not Sat, Sun",
    "1234567": "|daily|Every day|täglich|tgl.|naponta|minden nap|vsak dan|1-7|Mo-So|H-V|1111111",
    "67": "6,7|67|6-7|Sa+So|Sat & Sun|Szo, V|sob in ned|so, ne|weekends|hétvégén|.....67|0000011",
    "135": "1,3,5|135|1-3-5--|1.3.5..|Mo/Mi/Fr|H, Sze, P|pon, sre, pet",
    "1567": "5-1|Fr-Mo|P-H|5671",
    "123457": "1-5,7|1-5; 7|except Sat|vsak dan razen sobote",
    "4": "4|4.0|Do|Cs|čet|Thursdays only|v četrtek",
    "7": "V|ned|Sun|sonntags",
    "": "-",
}


@pytest.mark.parametrize("days", DAYS)
def test_running_days_are_read_as_people_write_them(days):
    read = {text: read_days(text) for text in DAYS[days].split("|")}
    assert read == dict.fromkeys(read, frozenset(map(int, days)))


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("different days", "So|P|Sz|H-Sz|daily except So"),
        ("holidays", "werktags|munkanap|ob delavnikih|Mo-Fr außer Feiertag|Sun and holidays|7†"),
        ("cannot be read", "0|8|0-4|1-8|11|46157|1-May|1-3-5|Mo-Pet|1-|x|TRUE|0000000|except|and"),
    ],
)
def test_doubtful_running_days_are_refused(cause, texts):
    for text in texts.split("|"):
        with pytest.raises(BadValue, match=cause):
            read_days(text)


def test_a_language_settles_a_word_that_two_have():
    assert [read_days("So", "de"), read_days("So", "sl"), read_days("P", "hu")] == [{7}, {6}, {5}]
    with pytest.raises(BadValue):
        read_days("P", "sl")


def write_days(days):
    """1-5,7: the same in every language."""
    runs = "".join(each if int(each) in days else " " for each in "1234567").split()
    return ",".join(f"{run[0]}-{run[-1]}" if run[2:] else ",".join(run) for run in runs) or "-"


def test_written_days_are_read_back():
    for days in (set(each) for size in range(8) for each in combinations(range(1, 8), size)):
        assert read_days(write_days(days)) == days
    assert write_days({1, 2, 3, 4, 6, 7}) == "1-4,6,7"


@pytest.mark.parametrize(
    ("written", "texts"),
    [
        ("08:05", "8:05|08:05:00|8.05|8,05|0805|805|8h05|8.05 Uhr|8:05 AM|8:05:00 a.m."),
        ("20:05", "20:05|8:05 PM"),
        ("00:05", "0:05|12:05 am"),
        ("12:05:30", "12:05:30|12:05:30 PM"),
        ("24:05", "24:05|2405|0:05+1|0:05 (+1)"),
    ],
)
def test_times(written, texts):
    assert {values.write_time(values.read_time(text)) for text in texts.split("|")} == {written}


@pytest.mark.parametrize(
    ("read", "texts"),
    [
        (values.read_time, "8|8.5|123|8:60|48:00|13:00 PM|0.34375|now|+5|8:05Z|8:05+01:00|-8:05"),
        (values.read_date, "today|+3|11.3.|11 March|03/04/2026|46092|2026-02-30|2026-03-11 8:00"),
        (values.read_dates, "2026-05-02..2026-05-01|2026-01-01..2099-01-01|1.5., 2.5.2026|1 2"),
        (values.read_train, "246/247|246,247|4.2E+04|42.02|42.000|0|Total"),
        (values.read_kind, "G"),
        (values.read_remarks, "\x1b[2J|" + "x" * 501),
    ],
)
def test_what_is_doubtful_is_refused(read, texts):
    for text in texts.split("|"):
        with pytest.raises(BadValue):
            read(text)


def test_an_arrival_may_be_after_midnight_but_never_before_the_departure():
    for departs, arrives, meant in [
        ("23:58", "0:05", "24:05"),
        ("23:58", "24:05", "24:05"),
        ("24:05", "0:12", "24:12"),
    ]:
        assert values.arrival_after(clock(departs), clock(arrives)) == clock(meant)
    for departs, arrives in [("8:17", "8:10"), ("0:05", "23:58"), ("0:05", "24:12")]:
        with pytest.raises(BadValue, match="cannot arrive"):
            values.arrival_after(clock(departs), clock(arrives))


def test_dates():
    texts = "2026-03-11|20260311|11. 3. 2026|2026. 03. 11.|11 Mar 2026|2026-03-11 00:00:00"
    assert set(map(values.read_date, texts.split("|"))) == {date(2026, 3, 11)}


@pytest.mark.parametrize(
    "text",
    [
        "2026-05-01..2026-05-03, 2026-12-25",
        "1. 5. 2026 – 3. 5. 2026; 25. 12. 2026",
        "2026.05.01.-2026.05.03.\n2026.12.25.",
        "1.5.2026 2.5.2026 3.5.2026 25.12.2026",
        "2026-05-01 to 2026-05-03, December 25, 2026",
    ],
)
def test_lists_of_dates(text):
    assert values.write_dates(values.read_dates(text)) == "2026-05-01..2026-05-03, 2026-12-25"


def test_trains_and_kinds():
    texts = ["42020", "42020.0", "42020,0", "42 020", "42.020", "042020"]
    assert set(map(values.read_train, texts)) == {"42020"}
    for kind, texts in {
        "passenger": ["Passenger", "potniški vlak", "személyvonat", "Reisezug"],
        "freight": ["freight train", "tovorni", "Teher", "Güterzug"],
        "other": ["other", "drugo", "egyéb", "Sonstige"],
    }.items():
        assert set(map(values.read_kind, texts)) == {kind}


def test_a_pattern_has_exactly_the_days_that_it_was_made_from():
    chance = random.Random(17)
    year = [date(2026, 1, 1) + timedelta(count) for count in range(365)]
    for _round in range(30):
        odds = [chance.choice([0, 0.1, 0.5, 0.9, 1]) for _day in range(7)]
        days = {day for day in year[9:-9] if chance.random() < odds[day.weekday()]} | {year[50]}
        schedule = planned("1", "8:00", **calendars.pattern(calendars.single(days)))
        assert {day for day in year if schedule.runs_on(day)} == days
        assert list(calendars.dates(calendars.of_schedule(schedule))) == sorted(days)
