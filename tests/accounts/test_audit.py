import gzip
import json
from datetime import timedelta
from io import StringIO

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.hashers import MD5PasswordHasher
from django.contrib.auth.models import Group
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client, RequestFactory
from django.utils import timezone

from bcs.accounts import _audit, _audit_page
from bcs.accounts._audit import coming_from, record, record_failure
from bcs.accounts.models import AuditEntry, Event
from bcs.network.models import Operator, Station
from bcs.network.tokens import digest_of, issue_token
from tests.accounts.signing_in import PASSWORD, give_password, guess, sign_in
from tests.catalogue.editors import Editor, Page


@pytest.fixture(autouse=True)
def empty_log(db):
    give_password("hodos")
    AuditEntry.objects.all().delete()


def logged(*columns, **which):
    return list(AuditEntry.objects.filter(**which).order_by("pk").values_list(*columns))


def everything(model):
    return str(list(model.objects.values()))


def rows(client, **query):
    return Page(client, client.get("/audit", query)).texts("//tbody/tr")


def test_an_entry_is_read_by_the_railways_of_its_subject(desks):
    record(Event.CHANGED, desks.link())
    railways = ("sz", "SZ", "s", "mav", "gysev")
    assert [each for each in railways if AuditEntry.objects.concerning(each)] == ["sz", "mav"]


def test_sign_ins_failures_and_locks_are_logged_with_their_address(settings):
    settings.AXES_FAILURE_LIMIT = 2
    guess(4)
    call_command("axes_reset", stdout=StringIO())
    client = Client()
    sign_in(client, at="192.0.2.7")
    client.post("/sign-out", REMOTE_ADDR="192.0.2.7")
    assert logged("event", "address", "times", subject="hodos", railways=" sz ") == [
        ("failed", "192.0.2.1", 4),
        ("locked", "192.0.2.1", 1),
        ("unlocked", "", 1),
        ("signed_in", "192.0.2.7", 1),
        ("signed_out", "192.0.2.7", 1),
    ]


def test_a_password_typed_as_the_name_is_kept_nowhere():
    sign_in(username=PASSWORD, password="hodos")
    assert logged("event", "subject") == [("failed", "")]
    assert AccessAttempt.objects.count() == 1
    assert PASSWORD not in everything(AuditEntry) + everything(AccessAttempt)


def test_a_flood_of_failures_is_counted_in_few_entries(desks, monkeypatch):
    monkeypatch.setattr(_audit, "FAILURES_AN_HOUR", 3)
    account = desks.user("hodos")

    def flood():
        for number in range(10):
            request = RequestFactory().post("/", REMOTE_ADDR=f"2001:db8::{number}")
            request.user = desks.user("sopron")
            with coming_from(request):
                record_failure(Event.FAILED, account if number % 2 else None)

    flood()
    assert logged("subject", "times", address="") == [("hodos", 4), ("", 3)]
    AuditEntry.objects.update(at=F("at") - timedelta(hours=2))
    flood()
    assert logged("subject", "times", address="") == [("hodos", 8), ("", 6)]
    assert logged("actor") == [("",)] * (3 + 3 + 2)


def test_changes_by_any_road_have_old_and_new_values_and_no_secret(desks):
    root = Editor("admin")
    root.open(f"/admin/network/link/{desks.link().pk}/change/").submit(setting_running_minutes="9")
    desk = desks.browser("hodos")
    desk.post("/profile", {"form": "preferences", "language": "hu", "theme": "auto"})
    new = dict.fromkeys(("new_password1", "new_password2"), "quite another phrase")
    desk.post("/profile", {"form": "password", "old_password": PASSWORD, **new})
    assert logged("actor", "changes", event="changed") == [
        ("admin", [{"field": "settings.running_minutes", "old": 7, "new": 9}]),
        ("hodos", [{"field": "language", "old": "sl", "new": "hu"}]),
        ("hodos", [{"field": "password"}]),
    ]

    account = desks.user("hodos")
    token = issue_token(account)
    call_command("token", "hodos", revoke="all", stdout=StringIO())
    tokens = logged("event", "railways", model="network.token")
    assert tokens == [("added", " sz "), ("deleted", " sz ")]
    log = everything(AuditEntry)
    assert not [each for each in (token, digest_of(token), account.password) if each in log]


def test_a_move_is_told_to_both_railways_and_a_deletion_keeps_the_last_values():
    station = Station.objects.create(slug="x", name="X", railway_id="sz")
    station.railway_id = "mav"
    station.save()
    station.save()
    station.delete()
    assert logged("event", "railways") == [
        ("added", " sz "),
        ("changed", " mav sz "),
        ("deleted", " mav "),
    ]
    assert {"field": "name", "old": "X", "new": None} in AuditEntry.objects.last().changes


def test_what_a_border_file_adds_is_logged(tmp_path):
    (tmp_path / "x.yaml").write_text("stations: [{slug: x, name: X, railway: sz}]")
    call_command("load", str(tmp_path / "x.yaml"), stdout=StringIO())
    assert logged("event", "subject", "railways") == [("added", "X", " sz ")]


def test_a_fixture_and_granted_groups_are_logged(desks, tmp_path):
    group = Group.objects.create(name="night")
    fields = {"username": "x", "password": "hash", "station": "hodos", "groups": [group.pk]}
    fixture = [
        {"model": "network.token", "fields": {"operator": 900, "created_at": "2026-01-01T00:00Z"}},
        {"model": "network.operator", "pk": 900, "fields": fields},
    ]
    (tmp_path / "x.json").write_text(json.dumps(fixture))
    call_command("loaddata", tmp_path / "x.json", verbosity=0)
    group.user_set.clear()
    assert logged("model", event="added") == [("network.token",), ("network.operator",)]
    assert logged("changes", event="changed") == [
        ([{"field": "groups", "old": [], "new": ["night"]}],),
        ([{"field": "groups", "old": ["night"], "new": []}],),
    ]


def test_storing_the_same_password_under_a_newer_hash_is_no_change():
    outdated = MD5PasswordHasher().encode(PASSWORD, "short")
    Operator.objects.filter(username="hodos").update(password=outdated)
    sign_in()
    assert not Operator.objects.filter(password=outdated)
    assert logged("event") == [("signed_in",)]


def test_a_supervisor_reads_their_railways_entries_in_their_language(desks):
    for name in ("oriszentpeter", "hodos"):
        account = desks.user(name)
        account.role, account.last_name = "editor", "<b>"
        account.save()
    guess(1, username="nobody")
    Operator.objects.filter(username="supervisor").update(language="hu")
    own_sign_in, change = rows(desks.browser("supervisor"))
    assert "Bejelentkezés supervisor" in own_sign_in
    assert "„Forgalmista” → „<b>”" in change
    assert "Forgalmi szolgálattevő → Szerkesztő" in change
    assert len(rows(desks.browser("admin"))) == 5


def test_the_log_is_filtered_and_paged(desks, monkeypatch):
    monkeypatch.setattr(_audit_page, "PAGE", 2)
    client = desks.browser("supervisor")
    for number in range(3):
        record(Event.UNLOCKED, desks.user("oriszentpeter"), note=f"n{number}")
    AuditEntry.objects.filter(note="n0").update(at="2020-01-01T23:30Z")  # the 2nd, in Ljubljana
    first = Page(client, client.get("/audit", {"event": "unlocked"}))
    second = Page(client, client.get("/audit" + first.tree.xpath("//a[@rel='next']/@href")[0]))
    assert [page.texts("//tbody//div") for page in (first, second)] == [["n2", "n1"], ["n0"]]
    assert len(rows(client, name="SUPER")) == 1
    assert len(rows(client, first="2020-01-02", last="2020-01-02")) == 1
    for bad in ({"last": "9999-12-31"}, {"before": "9" * 30}, {"event": "x"}):
        assert Page(client, client.get("/audit", bad)).errors
    assert client.post("/audit").status_code == 405


def test_erasing_is_itself_logged_for_good(desks):
    def erase(day):
        call_command("audit", erase_before=str(day), stdout=StringIO())

    today = timezone.localdate()
    for _ in range(2):
        record(Event.SIGNED_IN, desks.user("hodos"))
        AuditEntry.objects.update(at=F("at") - timedelta(days=9))
        record(Event.SIGNED_OUT, desks.user("hodos"))
        erase(today - timedelta(days=2))
    assert logged("event", "times") == [("erased", 1), ("signed_out", 1), ("erased", 2)]
    assert "Entries before" in rows(desks.browser("supervisor"))[1]
    for bad in ("yesterday", today + timedelta(days=2)):
        with pytest.raises(CommandError):
            erase(bad)


@pytest.mark.any_database
def test_a_commands_changes_bear_its_name_and_travel_in_a_backup(installation, tmp_path):
    installation.run("backup", tmp_path / "backup")
    with gzip.open(tmp_path / "backup", "rt") as backup:
        assert [line for line in backup if '"added","","bcs init","","network.link"' in line]
