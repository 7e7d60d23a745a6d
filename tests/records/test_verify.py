import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from bcs.catalogue.models import Edition
from bcs.journal import verifying
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.records import checkpoints, keys
from tests.records.tampering import cover_up, drop_triggers, sql

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL enforces types")


def verify(*arguments):
    output = StringIO()
    call_command("verify", *arguments, stdout=output)
    return output.getvalue()


def finding(*arguments):
    with pytest.raises(CommandError) as raised:
        verify(*arguments)
    return str(raised.value)


@pytest.fixture
def checkpoint(link, desks, tmp_path):
    """A railway's copy. The server's own is gone, as it would be after a thorough cover-up."""
    file = tmp_path / "checkpoint.json"
    file.write_bytes(desks.browser("supervisor").get("/checkpoint.json").content)
    for kept in checkpoints.kept_files():
        kept.unlink()
    return file


def test_a_sound_journal_verifies(link):
    assert "hodos-oriszentpeter: 6 entries, intact" in verify()


@pytest.mark.parametrize(
    "change",
    [
        {"train": "247"},
        {"operator": "Someone Else"},
        {"at": timezone.now()},
        {"about": 2},
        {"data": {"text": "other"}},
        {"data": ["not", "an", "object"]},
        {"hash": "0" * 64},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_changed_entry_is_named(link, change):
    drop_triggers()
    Entry.objects.filter(seq=3).update(**change)
    assert finding() == "hodos-oriszentpeter: entry 3 has been changed."


@on_sqlite
@pytest.mark.parametrize(
    "change",
    [
        "uuid = 'garbled'",
        "at = 'garbled'",
        "at = '2026-13-45 25:00:00'",
        "about = 'garbled'",
        "operator = CAST(x'fffe' AS TEXT)",
        "operator = x'00ff'",
        "seq = 'garbled'",
    ],
)
def test_a_garbled_entry_is_named_and_crashes_nothing(link, change):
    drop_triggers()
    sql(f"UPDATE journal_entry SET {change} WHERE seq = 3")
    assert finding().startswith("hodos-oriszentpeter: entry 3 ")


@pytest.mark.parametrize(("gone", "first"), [([1], 1), ([2], 2), ([5, 6], 5), (range(1, 7), 1)])
def test_deleted_and_cut_off_entries_are_named(link, gone, first):
    drop_triggers()
    Entry.objects.filter(seq__in=gone).delete()
    assert finding() == f"hodos-oriszentpeter: entry {first} is missing."


def test_an_entry_past_the_head_is_named(link):
    Head.objects.update(seq=5)
    assert "entry 6 lies past the recorded end" in finding()


@pytest.mark.parametrize("state", [{}, {"movements": "garbled"}, [1]])
def test_a_stored_state_that_replay_does_not_reach_is_found(link, state):
    Head.objects.update(state=state)
    assert "entry 6 does not lead to the stored state" in finding()


@pytest.mark.parametrize(
    ("seq", "change"),
    [
        (6, lambda rows: rows.delete()),
        (6, lambda rows: rows.update(receiver="hodos")),
        (6, lambda rows: rows.update(delivered_at=timezone.now())),
        (6, lambda rows: rows.update(seq=99)),
        (4, lambda rows: rows.update(delivered_at=None)),
        (4, lambda rows: rows.update(delivered_at=timezone.now())),
    ],
)
def test_the_list_of_unacknowledged_messages_must_follow_from_the_journal(link, seq, change):
    change(Unacknowledged.objects.filter(seq=seq))
    assert finding().startswith(f"hodos-oriszentpeter: entry {seq} ")


def test_an_answered_message_that_is_listed_as_waiting_is_found(link):
    entry = Entry.objects.get(seq=1)
    Unacknowledged.objects.create(entry=entry, link=link, seq=1, receiver=entry.receiver)
    assert "entry 1 disagrees" in finding()


def test_a_changed_edition_is_named(link):
    drop_triggers()
    Edition.objects.update(document="{}")
    assert finding() == "Edition 1 has been changed."


def test_damage_to_one_link_does_not_hide_damage_to_another(link, desks):
    desks.send("sopron", "8101", link="sopron-baumgarten", train="7712")
    drop_triggers()
    Entry.objects.filter(seq=1).update(train="1")
    assert finding().endswith("There are 2 findings in all.")


def test_progress_is_reported_and_entries_written_meanwhile_are_checked(link, desks, monkeypatch):
    monkeypatch.setattr(verifying, "_PAGE", 4)
    seen = []

    def progress(seq):
        seen.append(seq)
        desks.send("hodos", "1201", train="250", minutes="5")

    assert verifying.verify(link, progress) == 7
    assert seen == [4]


def test_a_checkpoint_still_agrees_when_the_journal_has_grown(checkpoint, desks):
    desks.send("oriszentpeter", "2504", train="246")
    assert f"{checkpoint}: signed by key {keys.own_fingerprint()}" in verify(
        "--checkpoint", checkpoint
    )


def test_only_a_checkpoint_exposes_a_covered_up_cut(link, checkpoint):
    drop_triggers()
    Entry.objects.filter(seq=6).delete()
    cover_up(link)
    assert "5 entries, intact" in verify()
    assert "entry 6 is missing" in finding("--checkpoint", checkpoint)


def test_only_a_checkpoint_exposes_a_wholly_rewritten_chain(link, checkpoint):
    drop_triggers()
    Entry.objects.filter(seq=3).update(operator="Someone Else")
    cover_up(link)
    assert "6 entries, intact" in verify()
    assert "has been rewritten" in finding("--checkpoint", checkpoint)


def test_the_servers_own_copies_of_checkpoints_are_checked_unasked(link):
    call_command("checkpoint", stdout=StringIO())
    drop_triggers()
    Entry.objects.filter(seq=6).delete()
    cover_up(link)
    assert "entry 6 is missing" in finding()


def test_an_edited_checkpoint_is_refused(checkpoint):
    content = json.loads(checkpoint.read_text())
    content["journals"][0]["seq"] = 5
    checkpoint.write_text(json.dumps(content))
    assert "changed since it was signed" in finding("--checkpoint", checkpoint)


@pytest.mark.parametrize("content", [b"", b"{}", b"[" * 9999, b"\xff\xfe"])
def test_another_file_is_not_taken_for_a_checkpoint(checkpoint, content):
    checkpoint.write_bytes(content)
    assert finding("--checkpoint", checkpoint).endswith("is not a checkpoint.")


def test_a_checkpoint_by_another_key_counts_only_when_trusted(checkpoint, monkeypatch, tmp_path):
    earlier = keys.own_fingerprint()
    monkeypatch.setattr(keys, "signing_key_file", lambda: tmp_path / "new.pem")
    keys.create_signing_key()
    assert "is not this installation's" in finding("--checkpoint", checkpoint)
    assert "agrees" in verify("--checkpoint", checkpoint, "--trust", earlier)


def test_a_checkpoint_covers_only_the_callers_links(link, desks):
    journals = desks.api("baumgarten").get("/checkpoint").json()["journals"]
    assert [each["link"] for each in journals] == ["sopron-baumgarten"]


def test_the_command_never_writes_over_an_older_checkpoint(checkpoint):
    with pytest.raises(CommandError, match="exists"):
        call_command("checkpoint", checkpoint)


def test_a_missing_trigger_is_a_finding(link):
    drop_triggers()
    assert "missing or altered: journal_entry_guard_update," in finding()


@on_sqlite
def test_an_altered_trigger_is_a_finding(link):
    name = "catalogue_edition_guard_delete"
    sql(f"DROP TRIGGER {name}")
    sql(f"CREATE TRIGGER {name} BEFORE DELETE ON catalogue_edition BEGIN SELECT 1; END")
    assert f"missing or altered: {name}." in finding()


def test_a_checkpoint_covers_who_approved_and_published_an_edition_and_when(checkpoint):
    signed, long_ago = checkpoints.read(checkpoint), timezone.now().replace(year=2004)
    drop_triggers()
    as_it_was = Edition.objects.values().get()
    for change in [
        {"published_by": "Someone Else"},
        {"published_at": long_ago},
        {"effective_at": long_ago},
        {"note": "Another note"},
        {"authors": {"types/request": {"text.sl": "Someone Else"}}},
        {"approvals": [{"railway": "MÁV", "by": "Someone Else", "at": long_ago.isoformat()}]},
        {"approvals": "garbled"},
    ]:
        Edition.objects.update(**as_it_was)
        assert not list(checkpoints.contradictions(signed))
        Edition.objects.update(**change)
        assert "Edition 1: its authors, approvals" in finding("--checkpoint", checkpoint), change
