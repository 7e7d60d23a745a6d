"""A write is committed in time or never, and its answer says which is known."""

import asyncio
import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import pytest
from django.contrib.sessions.backends.db import SessionStore
from django.db import IntegrityError, OperationalError, connection
from django.db.utils import ConnectionHandler
from django.urls import reverse

from bcs.core._deadline import Deadline, TooLate, in_force, under
from bcs.site import _capacity, _deadlines, databases
from bcs.site._backends.sqlite3 import base as sqlite
from tests.desk.sockets import LINK, last_seq, notice, reading
from tests.support.processes import wait_until


@contextmanager
def another_program(file, begin):
    with closing(sqlite3.connect(file, timeout=30, isolation_level=None)) as other:
        other.execute(begin)
        other.execute("SELECT * FROM sqlite_master").fetchall()
        yield other


def health(server):
    response = server.client().get(f"{server.url}/healthz")
    return response.status_code, response.json()["status"]


def test_while_the_database_is_held_every_write_is_refused_for_good(server):
    seq = notice(server)["seq"]
    hodos, oris = server.client("hodos"), server.client("oriszentpeter")
    with (
        reading(server, "oriszentpeter", after=seq) as desk,
        another_program(server.installation.folder / "bcs.sqlite3", "BEGIN IMMEDIATE"),
        ThreadPoolExecutor(40) as pool,
    ):
        desk.socket.send(json.dumps({"delivered": [seq]}))
        probe = pool.submit(health, server)
        writes = [
            pool.submit(oris.post, f"/links/{LINK}/messages/{seq}/ack"),
            pool.submit(hodos.post, f"/links/{LINK}/corrections", json={"reason": "lost"}),
            pool.submit(hodos.delete, "/duty"),
            # More than there are threads: the time in the queue counts.
            *(pool.submit(server.send, "hodos", LINK, "1901", text="lost") for _ in range(30)),
        ]
        answers = {(each.result().status_code, each.result().json()["code"]) for each in writes}
        assert answers == {(503, "database_down")}
        assert probe.result() == (503, "down")
        wait_until(lambda: "A delivery was not stored" in server.log, "the delivery to be dropped")
    assert notice(server)["seq"] == last_seq(server) == seq + 1


def test_a_reader_holds_up_no_send_and_a_stop_leaves_it_in_the_database_file(server, tmp_path):
    with another_program(server.installation.folder / "bcs.sqlite3", "BEGIN"):
        seq = notice(server)["seq"]
        assert health(server)[0] == 200
    server.stop()
    copy = shutil.copy(server.installation.folder / "bcs.sqlite3", tmp_path)
    with another_program(copy, "BEGIN") as database:
        assert database.execute("SELECT max(seq) FROM journal_entry").fetchone() == (seq,)


def test_the_outcome_of_an_id_is_its_entry_on_that_link_or_nothing(desks):
    hodos = desks.api("hodos")
    sent = hodos.send("1901", text="there").json()
    assert hodos.get(f"/links/{LINK}/outcomes/{sent['id']}").json() == {"entry": sent}
    assert hodos.get(f"/links/{LINK}/outcomes/{uuid4()}").json() == {"entry": None}
    assert hodos.get(f"/links/hodos-sopron/outcomes/{sent['id']}").json() == {"entry": None}


@pytest.mark.parametrize(
    ("has_committed", "code"), [(False, "database_down"), (True, "outcome_unknown")]
)
def test_a_failure_after_the_view_does_not_deny_its_commit(desks, monkeypatch, has_committed, code):
    def fail(*args, **kwargs):
        in_force.get().may_have_stored = has_committed
        raise OperationalError("gone")

    browser = desks.browser("hodos")
    monkeypatch.setattr(SessionStore.get_model_class(), "save", fail)
    answer = browser.post("/keep-alive", headers={"Accept": "application/json"})
    assert (answer.status_code, answer.json()["code"]) == (503, code)


def test_without_the_database_a_page_still_speaks_the_operators_language(desks, monkeypatch):
    def fail(*args):
        raise OperationalError("gone")

    browser = desks.browser("oriszentpeter")
    browser.get("/help")
    monkeypatch.setattr("bcs.accounts.sessions.SessionStore.load", fail)
    page = browser.post("/duty").text
    assert "nem éri el az adatbázisát" in page
    assert "letöltött offline csomagot" in page


@pytest.mark.parametrize(
    ("is_committing", "code"), [(False, "database_down"), (True, "outcome_unknown")]
)
async def test_a_write_whose_thread_is_stuck_is_answered_for_it(settings, is_committing, code):
    settings.BCS_WRITE_SECONDS = -2
    sent, is_answered = [], asyncio.Event()

    async def send(message):
        sent.append(message)
        is_answered.set()

    async def stuck(scope, receive, send):
        scope["bcs.deadline"].may_have_stored = is_committing
        await is_answered.wait()
        await send({"type": "http.response.start", "status": 201})

    scope = {"type": "http", "method": "DELETE", "path": "/api/v1/duty", "headers": []}
    await _deadlines.answer_in_time(stuck)(scope, None, send)
    head, body = sent
    assert (head["status"], json.loads(body["body"])["code"]) == (503, code)


@pytest.mark.parametrize(("has_failed", "may_begin"), [(False, True), (True, False)])
def test_a_form_that_has_queued_behind_a_failure_does_not_wait_in_its_turn(
    rf, settings, has_failed, may_begin
):
    settings.BCS_WRITE_SECONDS = 0
    request = rf.post(f"/api/v1/links/{LINK}/form.pdf")
    request.META["asgi.scope"] = {"bcs.deadline": _deadlines._RequestDeadline("POST", request.path)}
    if has_failed:
        _deadlines.database_failure(OperationalError("locked"))
    begins = _deadlines.keep_the_deadline(lambda request: not in_force.get().has_given_up)
    assert begins(request) is may_begin


@pytest.fixture
def own(db, tmp_path):
    """A connection that really commits, of the suite's kind, to an empty table `note`."""
    entry = {"ENGINE": "sqlite3", "NAME": tmp_path / "own.sqlite3"}
    entry = databases.tuned(entry) if connection.vendor == "sqlite" else connection.settings_dict
    temporary = "" if connection.vendor == "sqlite" else "TEMPORARY"
    with closing(ConnectionHandler({"default": entry})["default"]) as wrapper:
        wrapper.cursor().execute(f"CREATE {temporary} TABLE note (text TEXT UNIQUE)")
        yield wrapper


def add_note(own, text, before_commit=lambda: None):
    own.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
    own.cursor().execute("INSERT INTO note VALUES (%s)", [text])
    before_commit()
    own.commit()
    own.set_autocommit(True)


def test_a_write_that_queues_for_a_passwords_check_may_take_longer_than_a_send():
    slow = [name for name, pool in _capacity.WRITING.items() if pool is _capacity.SIGN_INS]
    strict = [
        name
        for name in (*slow, "desk:duty")
        if _deadlines._RequestDeadline("POST", reverse(name)).is_strict
    ]
    assert strict == ["desk:duty"]


def test_no_commit_begins_after_the_deadline(own):
    deadline = Deadline(is_strict=True)
    with under(deadline), pytest.raises(TooLate):
        add_note(own, "late", lambda: setattr(deadline, "commit_by", 0))
    own.rollback()
    with own.cursor() as cursor:
        cursor.execute("SELECT * FROM note")
        assert (cursor.fetchall(), deadline.may_have_stored) == ([], False)


def test_a_lone_statement_counts_as_a_commit_unless_it_is_refused(own):
    stored, refused = Deadline(is_strict=True), Deadline(is_strict=True)
    with under(stored):
        own.cursor().execute("INSERT INTO note VALUES ('once')")
    with under(refused), pytest.raises(IntegrityError):
        own.cursor().execute("INSERT INTO note VALUES ('once')")
    assert (stored.may_have_stored, refused.may_have_stored) == (True, False)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="SQLite's log")
def test_the_log_is_emptied_only_by_checkpoints_that_no_commit_can_pass(own, monkeypatch):
    file, connect, could_write = own.settings_dict["NAME"], sqlite._connect, []

    def try_to_write(statement):
        if "wal_checkpoint" in statement:
            with closing(connect(file)) as writer, suppress(sqlite3.OperationalError):
                could_write.append(False)
                writer.execute("BEGIN IMMEDIATE")
                could_write[-1] = True

    def watched(name):
        opened = connect(name)
        opened.set_trace_callback(try_to_write)
        return opened

    monkeypatch.setattr(sqlite, "_connect", watched)
    pragmas = ("journal_mode", "synchronous", "wal_autocheckpoint")
    found = [own.connection.execute(f"PRAGMA {each}").fetchone()[0] for each in pragmas]
    assert found == ["wal", 2, 0]
    log = Path(f"{file}-wal")
    with another_program(file, "BEGIN"):
        add_note(own, "x" * sqlite.LOG_BYTES)
        add_note(own, "beside the reader")
        assert log.stat().st_size > sqlite.LOG_BYTES
    for text in ("copies the log", "starts it anew"):
        add_note(own, text)
    assert log.stat().st_size <= sqlite.LOG_BYTES
    assert set(could_write) == {False}
