import pytest
from django.test import Client

from bcs.journal import receipts
from bcs.journal.models import Entry
from bcs.register import trail

PATHS = ["", "/graph", "/closures", "/slow-orders", "/search", "/export", "/export.csv", "/1"]


@pytest.mark.parametrize("path", PATHS)
def test_only_a_links_stations_and_their_railways_supervisors_read_it(line, path):
    line.send("hodos", "1901", text="Hello")
    readers = ["hodos", "supervisor", "sopron", "admin"]
    assert [line.get(path, user).status_code for user in readers] == [200, 200, 404, 404]
    assert Client().get(line.url + path).url.startswith("/sign-in")
    assert line.desks.browser("hodos").post(line.url + path).status_code == 405


def test_home_leads_to_the_first_link_that_one_may_read(desks):
    assert desks.browser("baumgarten").get("/register").url == "/register/sopron-baumgarten"
    assert desks.browser("admin").get("/register").status_code == 403


@pytest.mark.parametrize(
    ("path", "query", "reason"),
    [
        ("", {"day": "2025-02-30"}, "valid date"),
        ("", {"day": "9999-12-31"}, "between the years"),
        ("/graph", {"hours": "0"}, "greater than or equal to 1"),
        ("/search", {"train": "IC"}, "by its digits"),
        ("/search", {"before": "9" * 30}, "less than or equal"),
        ("/closures", {"first": "2025-03-02", "last": "2025-03-01"}, "before the first"),
        ("/export.csv", {"first": "yesterday"}, "valid date"),
        ("/export.pdf", {"table": "nothing"}, "valid choice"),
    ],
)
def test_bad_input_is_answered_with_its_reason(line, path, query, reason):
    response = line.get(path, **query)
    assert response.status_code == 400
    assert reason in response.text


@pytest.mark.parametrize("seq", [0, 1, 10**30])
def test_an_entry_that_does_not_exist_is_not_found(line, seq):
    assert line.get(f"/{seq}").status_code == 404


def test_the_trail_has_storing_delivery_acknowledgement_replies_hash_and_form(line):
    request = line.send("hodos", "2101", train="246")
    receipts.note_delivery(line.link, line.desks.user("oriszentpeter"), [1], line.tick())
    wait = line.send("oriszentpeter", "2301", train="246")
    grant = line.send("oriszentpeter", "2201", train="246")
    response = line.get("/1")
    assert response.context["trail"].replies == [wait, grant]
    for part in [
        "2025-03-11 08:00:00 · Demo Prometnik",
        "2025-03-11 08:01:00</a> · Demo Forgalmista",
        "2025-03-11 08:02:00</a> · Demo Forgalmista · by replying",
        request.hash,
        "It matches this entry",
        "/api/v1/links/hodos-oriszentpeter/messages/1/form.pdf",
    ]:
        assert part in response.text


def test_an_entry_that_no_longer_fits_its_hash_says_so(line, monkeypatch):
    line.send("hodos", "1901", text="Hello")
    hash_of = trail.hash_of

    def of_changed(entry, *rest):  # the database itself lets nobody change an entry
        entry.operator = "Someone else"
        return hash_of(entry, *rest)

    monkeypatch.setattr(trail, "hash_of", of_changed)
    assert "The hash does not match" in line.get("/1").text


def test_every_kind_of_entry_has_a_page(line):
    line.send("hodos", "2401", train="246", irregular="<b>Passed</b> the signal")
    receipts.acknowledge(line.link, line.desks.user("oriszentpeter"), 1, line.tick())
    line.correct()
    line.record("oriszentpeter", "1901", text="<i>By phone</i>")
    pages = [line.get(f"/{entry.seq}").text for entry in Entry.objects.order_by("seq")]
    expected = ["&lt;b&gt;Passed", "acknowledged", "Agreed", "Correction confirmed", "&lt;i&gt;By"]
    assert all(words in page for words, page in zip(expected, pages, strict=True))


def test_a_link_without_track_lists_its_messages(line):
    line.send("hodos", "1901", link="hodos-sopron", text="Good morning")
    page = line.desks.browser("hodos").get("/register/hodos-sopron?day=2025-03-11").text
    assert "Good morning" in page
    assert "graph-plot" not in page


def test_an_entry_shows_a_reason_only_if_the_operator_gave_one(line):
    line.run("246")
    line.send("hodos", "2401", train="248", irregular="Left on a telephoned permission")
    pages = [line.get("/search", train=train).text for train in ("246", "248")]
    assert ["telephoned" in page for page in pages] == [False, True]
    assert not any("None" in page for page in (*pages, line.get("/2").text))
