import gzip
import json
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from django.core.management import CommandError

from bcs.records import archive
from bcs.records.restoring import restore
from tests.support.processes import wait_until
from tests.support.server import Installation, Server

LINK = "hodos-oriszentpeter"


def contents(path):
    """A backup's files, and its tables' rows in a form that does not depend on their order."""
    found = {}
    for item in archive.read_contents(path):
        if isinstance(item, archive.File):
            found[item.file] = item.content
        elif isinstance(item, archive.Table):
            rows = found[item.table] = set()
        else:
            rows.add(json.dumps(item, sort_keys=True))
    return found


def rewritten(source, target, change):
    """A backup with other content and a sound checksum."""
    target.write_bytes(gzip.compress(change(gzip.decompress(source.read_bytes())), 1))
    return target


def dump(installation):
    with closing(sqlite3.connect(installation.folder / "bcs.sqlite3")) as database:
        return list(database.iterdump()), (installation.folder / "secret_key").read_text()


def with_a_bad_last_row(text):
    return text.replace(b'{"end"', b'[1]\n{"end"')


def notice(server, user="hodos"):
    response = server.send(user, LINK, "1201", train="246", minutes="7")
    assert response.status_code == 201, response.text
    return response.json()


def back_up_under_traffic(server, file):
    """Returns the entries that were confirmed before the backup began."""
    confirmed, is_done = [], threading.Event()

    def keep_sending():
        while not is_done.wait(0.01):
            confirmed.append(notice(server))

    with ThreadPoolExecutor() as pool:
        sender = pool.submit(keep_sending)
        try:
            wait_until(lambda: len(confirmed) > 3 or sender.done(), "some messages")
            before = list(confirmed)
            server.installation.run("backup", file)
        finally:
            is_done.set()
        sender.result()
    return before


@pytest.fixture(scope="module")
def taken(demo_template, tmp_path_factory):
    folder = tmp_path_factory.mktemp("backup")
    source = demo_template.copy(folder / "data")
    with Server(source) as server:
        server.send("hodos", LINK, "2101", train="42020")
        server.client("hodos").get("/checkpoint")
        return source, folder / "backup", back_up_under_traffic(server, folder / "backup")


@pytest.fixture
def backup(taken):
    return taken[1]


def test_a_backup_is_private_and_holds_the_keys(backup):
    assert backup.stat().st_mode & 0o777 == 0o600
    assert {"secret_key", "keys/checkpoints.pem", "keys/hodos.pem"} < contents(backup).keys()


def test_a_backup_taken_under_traffic_moves_to_postgresql_and_back(taken, postgres, tmp_path):
    source, backup, confirmed = taken
    env = {"DATABASE_URL": postgres.create_database()}
    moved = Installation(tmp_path / "moved", env, dict(source.tokens))
    bad = rewritten(backup, tmp_path / "bad", with_a_bad_last_row)
    assert "is damaged" in moved.run("restore", bad, check=False).stderr
    with psycopg.connect(env["DATABASE_URL"]) as database:
        assert database.execute("SELECT * FROM pg_stat_user_tables").fetchall() == []
    assert "checkpoints that agree: 1" in moved.run("restore", backup).stdout
    moved.run("backup", tmp_path / "unused")
    assert contents(tmp_path / "unused") == contents(backup)

    with Server(moved) as server:
        assert server.client().get(f"{server.url}/healthz").json()["status"] == "ready"
        entries = server.client("hodos").get(f"/links/{LINK}/entries").json()["entries"]
        assert entries[1 : len(confirmed) + 1] == confirmed
        assert notice(server)["seq"] == len(entries) + 1  # the sequences have been moved on
        back_up_under_traffic(server, tmp_path / "from-postgresql")

    back = Installation(tmp_path / "back")
    back.run("init")  # initialised and never used still counts as empty
    before = dump(back)
    assert "is damaged" in back.run("restore", bad, check=False).stderr
    assert dump(back) == before
    assert "intact" in back.run("restore", tmp_path / "from-postgresql").stdout
    back.run("backup", tmp_path / "again")
    assert contents(tmp_path / "again") == contents(tmp_path / "from-postgresql")


def test_an_installation_in_use_is_left_as_it_was(backup, installation):
    before = (installation.folder / "bcs.sqlite3").read_bytes()
    refused = installation.run("restore", backup, check=False)
    assert refused.returncode == 1
    assert "Restore into an empty one" in refused.stderr
    assert (installation.folder / "bcs.sqlite3").read_bytes() == before


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: b"not a backup",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-1],
        lambda data: data[:5000] + bytes([data[5000] ^ 1]) + data[5001:],
        lambda data: gzip.compress(gzip.decompress(data).removesuffix(b'{"end":true}\n'), 1),
    ],
    ids=["empty", "other", "half", "last byte", "one bit", "no end"],
)
def test_a_damaged_file_is_refused_before_anything_is_touched(backup, tmp_path, damage):
    (tmp_path / "damaged").write_bytes(damage(backup.read_bytes()))
    with pytest.raises(CommandError, match="is damaged"):
        archive.read_manifest(tmp_path / "damaged")


def test_a_restore_that_fails_at_the_last_row_leaves_nothing_behind(backup, tmp_path):
    bad = rewritten(backup, tmp_path / "bad", with_a_bad_last_row)
    refused = Installation(tmp_path / "new").run("restore", bad, check=False)
    assert refused.stderr == f"Error: {archive.damaged(bad)}\n"
    assert not (tmp_path / "new").exists()


def test_a_backup_from_a_later_release_is_refused(backup, tmp_path):
    def later(text):
        return text.replace(b'"migrations":[', b'"migrations":[["journal","9999_later"],', 1)

    file = rewritten(backup, tmp_path / "later", later)
    with pytest.raises(CommandError, match="from a later release"):
        restore(file)


def test_a_backup_from_before_a_migration_is_restored_and_upgraded(tmp_path):
    def earlier(text):
        manifest, rest = text.split(b"\n", 1)
        older = json.loads(manifest)
        older["migrations"].remove(["journal", "0002_lasting_index"])
        return archive.line(older) + rest

    first_release = Path(__file__).parent / "releases/1.0.0/backup.gz"
    file = rewritten(first_release, tmp_path / "earlier", earlier)
    assert "intact" in Installation(tmp_path / "new").run("restore", file).stdout


@pytest.mark.parametrize("name", ["../x", "/keys/x", "keys/../../x", "keys", "bcs.sqlite3"])
def test_a_backup_cannot_name_a_file_outside_the_keys(name):
    with pytest.raises(ValueError, match="not a file of an installation"):
        archive.File(file=name, base64="")
