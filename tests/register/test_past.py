"""History keeps the names of its time, and a change to a link is an entry."""

import json
from copy import deepcopy
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.management import call_command
from django.utils import timezone, translation
from lxml import html

from bcs.core.errors import Rejected
from bcs.desk import frames
from bcs.fallback import issuing
from bcs.journal._change_words import describe_change
from bcs.journal._past import Past
from bcs.journal.messages import Draft
from bcs.journal.models import Entry, Head
from bcs.journal.verifying import Damage, verify
from bcs.network._description import read_description
from bcs.network.hooks import CITABLE
from bcs.network.models import Link, Railway, Rulebook, Station
from bcs.orders import papers
from bcs.orders.history import history_of
from bcs.paths import FIXTURES
from bcs.register._then import day_of, days_then
from bcs.register.exports import pdf
from tests.catalogue.editors import Editor
from tests.conftest import HODOS_LINK
from tests.orders.conftest import Office

DAY = "2025-03-11"
UNSPELLED = {f"name_{code}": "" for code in ("sl", "hu", "de", "en")}


@pytest.fixture
def edit(desks):
    admin = Editor("admin")

    def edit(model, key, **changes):
        assert admin.open(f"/admin/network/{model}/{key}/change/").submit(**changes).errors == []

    return edit


def swap_names(edit):
    edit("station", "hodos", name="Őriszentpéter", **UNSPELLED)
    edit("station", "oriszentpeter", name="Hodoš", **UNSPELLED)


def change(instance, **values):
    vars(instance).update(values)
    instance.save()


def summaries(desks):
    entries = desks.api("supervisor").get(f"/links/{HODOS_LINK}/entries").json()["entries"]
    return [each["summary"] for each in entries if each["kind"] == "link_changed"]


def text_of(response, xpath):
    found = html.fromstring(response.content.decode()).xpath(xpath)
    return [" ".join(each.text_content().split()) for each in found]


def csv_of(line, table, first=DAY, last=DAY):
    response = line.get("/export.csv", table=table, first=first, last=last)
    return b"".join(response.streaming_content).decode()


def test_no_edit_reaches_what_is_shown_of_the_past(line, desks, edit, monkeypatch):
    line.run("246")
    line.send("hodos", "5201", time=line.now.isoformat())
    line.correct(train="248", origin="hodos", lift_restrictions=True)
    printed = []
    monkeypatch.setattr(pdf, "rendered", printed.append)
    monkeypatch.setattr(pdf, "run_isolated", lambda *given, **options: None)
    monkeypatch.setattr(pdf.Joiner, "add", lambda joiner, part: b"")

    def shown():
        printed.clear()
        for table in ("trains", "entries"):
            b"".join(line.get("/export.pdf", table=table, first=DAY).streaming_content)
        days = {"first": DAY, "last": DAY}
        return [
            text_of(line.get(day=DAY), "//hgroup | //div[@id='live']"),
            text_of(line.get("/search", words="Hodoš", **days), "//div[@id='found']"),
            text_of(line.get("/closures", **days), "//table"),
            text_of(line.get("/3"), "//hgroup | //section"),
            [csv_of(line, table) for table in ("trains", "entries", "closures")],
            [each.partition("</footer>")[2] for each in printed],
            issuing.stored_slip(desks.link(), line.link.entry_set.get(seq=1)),
        ]

    before = shown()
    assert all(before)
    assert "Hodoš → Őriszentpéter" in before[0][1]
    swap_names(edit)
    edit("link", line.link.pk, zone="Europe/Lisbon", language_1="hu", language_2="sl")
    edit("operator", desks.user("hodos").pk, last_name="Another")
    assert shown() == before
    assert verify(desks.link()) == 10


def test_a_day_with_a_change_shows_each_run_under_its_own_names(line, desks, edit, monkeypatch):
    line.run("246")
    with monkeypatch.context() as patch:
        patch.setattr(timezone, "now", lambda: line.now)
        change(Station.objects.get(slug="hodos"), name="Šalovci", names={})
        change(desks.link(), zone="Europe/Lisbon")
    line.run("248")
    page = line.get(day=DAY)
    first, *_changes, second = text_of(page, "//tbody/tr")
    assert first.startswith("246 Hodoš → Őriszentpéter 08:00")
    assert second.startswith("248 Šalovci → Őriszentpéter 07:04")
    assert f"{desks.user('hodos').full_name} (Šalovci)" in second
    assert text_of(page, "//div[@class='graph-stations']/span")[0] == "Hodoš (Šalovci)"
    table = csv_of(line, "trains")
    assert "2025-03-11 08:00+01:00" in table
    assert "2025-03-11 07:04+00:00" in table

    # The hour between the two zones' midnights is in one day's register.
    past = Past.of(desks.link())
    for hours in range(14, 19):
        moment = line.now + timedelta(hours=hours)
        day = day_of(past, moment)
        assert moment in days_then(past, day, day).period


def test_papers_and_the_desks_log_keep_their_names(desks, edit, monkeypatch):
    monkeypatch.setattr(papers, "render_pdf", lambda html: html)
    order, hodos = Office(desks, "hodos").issue(), desks.user("hodos")
    draft = Draft("2101", {"train": "246"}, uuid4())
    issuing.issue_composed(desks.link(), hodos, draft)

    def printed():
        link = desks.link()
        return papers.order_pdf(link, history_of(link, order)), issuing.composed_slip(
            link, hodos, draft
        )

    before = printed()
    swap_names(edit)
    assert printed() == before
    desks.send("hodos", "2101", train="248")
    admission = type("Admission", (), {"link": desks.link(), "operator": hodos})
    log = frames.read_entries(admission, frames.Cursor(), 100, is_history=True)
    assert log[0]["link_then"]["stations"][0]["name"] == "Hodoš"
    assert "link_then" not in log[-1]


def test_each_change_is_an_entry_with_its_author_and_both_values(desks, edit):
    link = desks.link()
    assert desks.send("hodos", "2101", train="246").seq == 1
    edit("station", "hodos")
    call_command("load", str(FIXTURES / "network.yaml"))
    assert summaries(desks) == []
    edit("station", "hodos", name="Šalovci")
    edit("railway", link.station_a.railway_id, must_approve="on")
    edit("rulebook", "hodos", setting_overdue_minutes="7", cite_danger="12.3")
    edit("link", link.pk, setting_running_minutes="17", zone="Europe/Lisbon")
    admin = desks.user("admin").full_name
    renamed, approving, ruled, moved = summaries(desks)
    assert renamed == f"{admin} has changed the link. Hodoš, name: was “Hodoš”, is now “Šalovci”."
    assert "Šalovci, railway, approves catalogue changes: was no, is now yes." in approving
    assert "Rulebook, A train is overdue after a further (min): was " in ruled
    assert "is now 17; Time zone: was “Europe/Ljubljana”, is now “Europe/Lisbon”." in moved
    assert Entry.objects.get(link=link, seq=2).username == "admin"
    assert verify(desks.link()) == 5
    others = Link.objects.at("hodos").exclude(pk=link.pk)
    assert all(each.entry_set.filter(kind="link_changed").exists() for each in others)
    assert not desks.link("sopron-baumgarten").entry_set.exists()


def test_a_change_names_positions_and_citations_in_words(desks):
    link = desks.link()
    given = read_description(link.pk)
    bare, moved = deepcopy(given), deepcopy(given)
    del bare["settings"]["reach"]
    moved["settings"]["reach"]["hodos"][0] = "68.000"
    moved["rulebook"]["citations"] |= dict.fromkeys(CITABLE, "99")
    for before, after in ((bare, given), (given, bare), (given, moved)):
        with translation.override("hu"):
            words = describe_change({"operator": "X", "before": before, "after": after}, link)
        assert "Az állomásoktól a határig, Hodoš: " in words
        assert [key for key in ("reach", "hodos", *CITABLE) if f" {key}:" in words] == []


def test_a_fixture_and_a_program_are_recorded_too(desks, tmp_path):
    desks.send("hodos", "2101", train="246")
    railway = desks.link().station_a.railway_id
    row = {"model": "network.railway", "pk": railway, "fields": {"name": "Another"}}
    (tmp_path / "railway.json").write_text(json.dumps([row]))
    call_command("loaddata", tmp_path / "railway.json", verbosity=0)
    change(desks.link(), station_a_id="oriszentpeter", station_b_id="hodos")
    assert [each.split(" has ")[0] for each in summaries(desks)] == ["bcs loaddata", "Python"]
    for values in ({"slug": "another"}, {"station_a_id": "sopron"}):
        with pytest.raises(Rejected, match="keeps its identifier"):
            change(desks.link(), **values)
    assert verify(desks.link()) == 3


@pytest.mark.parametrize(
    ("model", "values", "named"),
    [
        (Station, {"name": "Another"}, "station_a.name as 'Hodoš', but the database has 'Another'"),
        (Railway, {"name": "Another"}, "station_a.railway.name"),
        (Rulebook, {"settings": {}}, "rulebook.settings."),
        (Link, {"station_a": "oriszentpeter", "station_b": "hodos"}, "station_a."),
        (Link, {"zone": "Europe/Lisbon"}, "zone"),
    ],
)
def test_verify_notices_a_change_behind_the_journals_back(desks, model, values, named):
    desks.send("hodos", "2101", train="246")
    model.objects.update(**values)
    with pytest.raises(Damage, match=f"entry 1 gives {named}"):
        verify(desks.link())


def test_such_a_change_does_not_reach_history_and_is_not_put_down_to_the_next_admin(
    line, desks, edit
):
    line.run("246")
    Station.objects.filter(slug="hodos").update(name="Another", names={})
    assert "Hodoš → Őriszentpéter" in csv_of(line, "trains")
    edit("station", "hodos", name="Hodoš")
    found, corrected = summaries(desks)
    assert found.startswith("The link was changed outside BCS")
    assert corrected.endswith("was “Another”, is now “Hodoš”.")
    assert verify(desks.link()) == 6

    Head.objects.update(described_in=[])
    Station.objects.filter(slug="hodos").update(name="Another")
    desks.send("hodos", "2101", train="248")
    with pytest.raises(Damage, match="entry 7 shows a change to the link that was not recorded"):
        verify(desks.link())
