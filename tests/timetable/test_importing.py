"""Importing by command, and what it warns of."""

from datetime import UTC, date, datetime
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from bcs.accounts.models import AuditEntry
from bcs.core._tables.cells import BadFile
from bcs.core.errors import Rejected
from bcs.timetable._paths import Timetable
from bcs.timetable._preview import Preview
from bcs.timetable._versions import replace
from bcs.timetable.models import Version
from tests.timetable.trains import planned

LINK = "hodos-oriszentpeter"
TODAY, EARLIER = date(2026, 11, 20), datetime(2026, 1, 5, tzinfo=UTC)
THIS_YEAR = {"first": date(2025, 12, 14), "last": date(2026, 12, 12)}


@pytest.fixture
def link(desks, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2026, 11, 20, 11, tzinfo=UTC))
    return desks.link()


def run(*arguments):
    out = StringIO()
    call_command("timetable", *map(str, arguments), stdout=out, stderr=StringIO())
    return out.getvalue()


def table(file, *rows):
    file.write_text("\n".join(["train,from,departs,arrives,days", *rows]))
    return file


def trains(link):
    return [path.train for path in Timetable.of(link).on(TODAY)]


def test_an_import_shows_its_changes_and_replaces_only_its_own_source(link, tmp_path):
    replace(link, "feed", [planned("246", "06:00")])
    first = table(
        tmp_path / "a.csv", "1,hodos,7:00,7:07,", "2,hodos,8:00,8:07,", "3,hodos,9:00,9:07,"
    )
    run("import", first, "--link", LINK)
    assert "nothing was stored" in run("import", first, "--link", LINK)
    rows = ("1,hodos,7:00,7:07,", "2,hodos,8:10,8:17,1-5", "4,oriszentpeter,23:58,0:05,")
    second = table(tmp_path / "b.csv", *rows)
    shown = run("import", second, "--link", LINK, "--dry-run").splitlines()
    assert shown[1:6] == [
        "changed, was  2  Hodoš  08:00–08:07  daily",
        "changed, now  2  Hodoš  08:10–08:17  Mon–Fri",
        "removed       3  Hodoš  09:00–09:07  daily",
        "added         4  Őriszentpéter  23:58–24:05  daily",
        "Trains added: 1. Changed: 1. Removed: 1. Left as they are: 1.",
    ]
    assert (trains(link), Version.objects.count()) == (["246", "1", "2", "3"], 2)
    run("import", second, "--link", LINK)
    assert trains(link) == ["246", "1", "2", "4"]
    logged = AuditEntry.objects.concerning("mav").last()
    assert (logged.note, [each["field"] for each in logged.changes]) == ("b.csv", ["2", "3", "4"])

    run(
        "import", table(tmp_path / "c.csv", "5,hodos,5:00,5:07,"), "--link", LINK, "--source", "MÁV"
    )
    run("remove", "--link", LINK, "--source", "table")
    assert trains(link) == ["5", "246"]
    assert [line.split()[1] for line in run("list").splitlines()] == ["feed", "máv"]


def test_a_faulty_import_changes_nothing(link, tmp_path):
    file = table(tmp_path / "a.csv", "1,hodos,7:00,7:07,", "2,hodos,soon,8:07,")
    with pytest.raises(BadFile, match="Row 3"):
        run("import", file, "--link", LINK)
    with pytest.raises(BadFile):
        run("import", "--link", LINK, "--stop", "hodos=1", "oriszentpeter=2", file)
    for flags, words in [
        (["--link", "nowhere"], LINK),
        (["--link", LINK, "--stop", "hodos"], "STATION=ID"),
        (["--link", LINK, "--source", " "], "up to 40"),
    ]:
        with pytest.raises((CommandError, Rejected), match=words):
            run("import", file, *flags)
    with pytest.raises(CommandError, match="no source"):
        run("remove", "--link", LINK, "--source", "table")
    assert not Version.objects.exists()


def test_next_periods_timetable_is_warned_of_unless_it_has_its_own_source(link):
    replace(link, "table", [planned("246", "10:00", **THIS_YEAR)], EARLIER)
    coming = [planned("246", "10:05", first=date(2026, 12, 13))]
    emptied, advice = Preview.of(link, "table", coming).warnings()
    assert "2026-11-20 – 2026-12-12" in emptied
    assert "another source name" in advice
    assert Preview.of(link, "next", coming).warnings() == []
    assert (
        Preview.of(link, "table", [planned("246", "10:00", **THIS_YEAR), *coming]).warnings() == []
    )


def test_a_train_that_two_sources_plan_on_one_calendar_day_is_warned_of(link):
    replace(link, "feed", [planned("IC 246", "23:55", **THIS_YEAR)])
    [twice] = Preview.of(
        link, "table", [planned("246", "24:05", first=date(2026, 12, 10))]
    ).warnings()
    assert twice.startswith("“feed” also plans these trains: 246.")
    assert twice.endswith("2026-12-11 – 2026-12-12.")


def test_an_import_warns_of_past_days_and_of_undoing_an_edit(link):
    imported = [planned("246", "10:00"), planned("247", "11:00")]
    replace(link, "table", imported, EARLIER)
    edited = [planned("246", "10:05")]
    Preview.of(link, "table", edited).take()
    undone, past = Preview.of(link, "table", imported).warnings()
    assert undone.endswith("by hand. Trains: 246, 247.")
    assert past.startswith("Past days keep")
    assert Preview.of(link, "table", [*edited, planned("5", "9:00", first=TODAY)]).warnings() == []


def test_of_many_changes_added_trains_are_the_first_to_go_unlisted(link, tmp_path, monkeypatch):
    monkeypatch.setattr("bcs.timetable.management.commands.timetable.TRAINS_SHOWN", 2)
    replace(link, "table", [planned("9", "06:00")])
    file = table(tmp_path / "a.csv", *(f"{train},hodos,7:00,7:07," for train in "123"))
    shown = run("import", file, "--link", LINK, "--dry-run").splitlines()
    assert [line.split()[:2] for line in shown[1:3]] == [["added", "1"], ["removed", "9"]]
    assert shown[3] == "Further trains that are not listed here: 2. --all lists them."
    assert run("import", file, "--link", LINK, "--all").count("\nadded ") == 3


def test_shared_values_are_stored_once_and_every_train_is_read_back_whole(link):
    shared = {"not_on": frozenset([TODAY]), "kind": "freight", **THIS_YEAR}
    trains = [planned("1", "7:00", **shared), planned("2", "7:00"), planned("3", "8:00", **shared)]
    version = replace(link, "table", trains)
    assert set(version.trains) == set(trains)
    assert str(version.schedules).count(str(TODAY)) == 1
    assert (version.first_day, version.last_day) == (None, None)


def test_it_warns_before_a_train_of_todays_register_loses_its_path(link, desks, tmp_path):
    replace(link, "table", [planned("246", "06:00"), planned("248", "08:00")], EARLIER)
    file = table(tmp_path / "new.csv", "250,hodos,9:00,9:07,")
    assert "already names" not in run("import", file, "--link", LINK, "--dry-run")
    desks.send("hodos", "2101", train="246")
    assert "already names these trains: 246." in run("import", file, "--link", LINK, "--dry-run")
