"""The socket of an embedded server. The tests share one, and start from where its journal ends."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta

import httpx
import pytest

from bcs.network.tokens import digest_of
from tests.desk.sockets import (
    LINK,
    NO_HEARTBEAT,
    QUICK,
    handshake_status,
    last_seq,
    notice,
    reading,
)
from tests.support.server import Server


@pytest.fixture(scope="module")
def server(demo_template, tmp_path_factory):
    installation = demo_template.copy(tmp_path_factory.mktemp("socket") / "data")
    with Server(installation, "demo", "--empty", env=QUICK) as running:
        yield running
    assert "Traceback" not in running.log


def database_of(server):
    path = server.installation.folder / "bcs.sqlite3"
    return closing(sqlite3.connect(path, timeout=30, isolation_level=None))


def execute(server, statement, *values):
    with database_of(server) as database:
        assert database.execute(statement, values).rowcount == 1


@pytest.fixture
def signed_in(server):
    with httpx.Client(base_url=server.url, trust_env=False) as client:
        client.get("/demo/oriszentpeter")
        yield client


def cookie_headers(client, origin):
    cookie = {"Cookie": f"sessionid={client.cookies['sessionid']}"}
    return cookie | ({"Origin": origin} if origin else {})


def test_a_socket_gets_what_follows_its_cursor_then_the_state_then_heartbeats(server):
    first, second, third = (notice(server) for _ in range(3))
    with reading(server, "oriszentpeter", after=first["seq"], hash=first["hash"]) as desk:
        state = desk.until("state")
        beat = desk.until("heartbeat")
    assert [frame["entry"] for frame in desk.frames if "entry" in frame] == [second, third]
    assert (state["seq"], state["station"]) == (third["seq"], "oriszentpeter")
    assert (beat["seq"], beat["database"]) == (third["seq"], True)
    assert datetime.fromisoformat(beat["now"]) > datetime.fromisoformat(third["at"])


def test_reconnecting_in_the_midst_of_traffic_leaves_no_gap_and_no_repeat(server):
    start = last_seq(server)
    end, received = start + 210, []
    with ThreadPoolExecutor(2) as senders:
        sent = senders.map(lambda user: notice(server, user), ["hodos", "oriszentpeter"] * 105)
        for stop in range(start + 30, end + 1, 30):
            with reading(server, "oriszentpeter", after=(received or [start])[-1]) as desk:
                desk.entry(stop)
            received += desk.seqs()
        assert received == sorted(entry["seq"] for entry in sent)
    with reading(server, "hodos", after=start) as late:  # more than it reads at a time
        assert late.until("state")["seq"] == end
    assert late.seqs() == received


def test_every_state_is_the_one_after_the_last_entry_sent(server):
    seq = last_seq(server)
    with reading(server, "oriszentpeter", after=seq) as desk:
        last = [notice(server) for _ in range(25)][-1]
        desk.state(last["seq"])
    for frame in desk.frames:
        seq = frame["entry"]["seq"] if frame["event"] == "entry" else seq
        assert frame.get("seq", seq) == seq


def test_a_request_is_followed_by_a_state_that_offers_its_grant(server):
    with reading(server, "oriszentpeter", after=last_seq(server)) as desk:
        request = server.send("hodos", LINK, "2101", train="42020").json()
        offers = desk.state(request["seq"])["offers"]
    server.send("hodos", LINK, "2303", train="42020").raise_for_status()
    assert ("2201", request["seq"]) in [(offer["type"], offer["about"]) for offer in offers]


def test_a_message_on_another_link_is_marked_but_not_sent(server):
    with reading(server, "hodos", after=last_seq(server)) as desk:
        assert desk.until("state")["waiting_elsewhere"] == {}
        notice(server, "sopron", "hodos-sopron")
        desk.until("state", lambda state: "hodos-sopron" in state["waiting_elsewhere"])
    assert desk.seqs() == []


def test_a_quiet_link_sends_heartbeats_alone(server):
    with reading(server, "baumgarten", link="sopron-baumgarten") as desk:
        desk.until("state", lambda state: state["duty"]["baumgarten"]["connected"])
        desk.frames.clear()
        desk.beats(3)
    assert desk.events() == ["heartbeat"] * 3


def test_a_reminder_arrives_when_it_falls_due_with_no_new_entry(server):
    link = "oriszentpeter-sopron"
    settings = json.dumps({"undelivered_seconds": 2})
    execute(server, "UPDATE network_link SET settings = ? WHERE slug = ?", settings, link)
    with reading(server, "sopron", link=link) as desk:
        sent = notice(server, "sopron", link)
        state = desk.until("state", lambda state: state["reminders"])
    assert [(each["code"], each["about"]) for each in state["reminders"]] == [
        ("undelivered", sent["seq"])
    ]
    waited = datetime.fromisoformat(state["now"]) - datetime.fromisoformat(sent["at"])
    assert waited >= timedelta(seconds=2)


def test_the_receivers_delivery_frame_is_stored_once_and_the_senders_never(server):
    sent = notice(server)
    report = json.dumps({"delivered": [sent["seq"], 999_999]})
    with reading(server, "hodos", after=sent["seq"]) as sender:
        sender.socket.send(report)
        assert sender.beats(2)[-1]["seq"] == sent["seq"]
        with reading(server, "oriszentpeter", after=sent["seq"]) as receiver:
            receiver.socket.send(report)
            receiver.socket.send(report)
            delivery = sender.entry(sent["seq"] + 1)
            assert sender.beats(2)[-1]["seq"] == delivery["seq"]
    assert (delivery["kind"], delivery["about"]) == ("delivery", sent["seq"])
    assert delivery["from"] == "oriszentpeter"


@pytest.mark.parametrize(("ahead", "digest"), [(1, ""), (0, "0" * 64)])
def test_a_cursor_from_another_history_is_told_to_reset(server, ahead, digest):
    notice(server)
    with reading(server, "hodos", after=last_seq(server) + ahead, hash=digest) as desk:
        assert desk.close_code() == 4409
    assert desk.events() == ["reset"]


@pytest.mark.parametrize("after", ["-1", "abc", "1.5", "9" * 30])
def test_a_malformed_cursor_is_refused(server, after):
    assert handshake_status(server, "hodos", after=after) == 400


def test_only_a_links_own_readers_get_in(server):
    assert handshake_status(server, "hodos") == 101
    assert handshake_status(server) == 403
    assert handshake_status(server, headers={"Authorization": "Bearer wrong"}) == 403
    assert handshake_status(server, "sopron") == 403
    assert handshake_status(server, "hodos", link="no-such-link") == 403
    assert handshake_status(server, "hodos", link="not/a/link") == 403


@pytest.mark.parametrize(
    ("origin", "status"),
    [
        ("http://127.0.0.1:{port}", 101),
        ("https://127.0.0.1:{port}", 403),
        ("http://127.0.0.1:1", 403),
        ("http://127.0.0.1", 403),
        ("http://example.org:{port}", 403),
        ("null", 403),
        ("", 403),
    ],
)
def test_a_cookie_counts_only_from_the_servers_whole_origin(server, signed_in, origin, status):
    headers = cookie_headers(signed_in, origin.format(port=server.port))
    assert handshake_status(server, headers=headers) == status


def test_signing_out_closes_the_socket(server, signed_in):
    headers = cookie_headers(signed_in, server.url)
    with reading(server, headers=headers, after=last_seq(server)) as desk:
        desk.beats(1)
        signed_in.post("/sign-out", headers={"X-CSRFToken": signed_in.cookies["csrftoken"]})
        assert desk.close_code() == 4401
    assert handshake_status(server, headers=headers) == 403


def test_revoking_a_token_closes_its_socket_and_no_other(server):
    token = server.installation.run("token", "hodos").stdout.strip()
    headers, seq = {"Authorization": f"Bearer {token}"}, last_seq(server)
    with (
        reading(server, headers=headers, after=seq) as revoked,
        reading(server, "hodos", after=seq) as other,
    ):
        revoked.beats(1)
        execute(server, "DELETE FROM network_token WHERE digest = ?", digest_of(token))
        assert revoked.close_code() == 4401
        assert other.entry(notice(server)["seq"])


@pytest.mark.parametrize(
    ("column", "changed", "usual"), [("is_active", 0, 1), ("station_id", "hodos", "baumgarten")]
)
def test_disabling_or_moving_a_user_closes_their_socket(server, column, changed, usual):
    update = f"UPDATE network_operator SET {column} = ? WHERE username = 'baumgarten'"
    with reading(server, "baumgarten", link="sopron-baumgarten") as desk:
        desk.beats(1)
        execute(server, update, changed)
        code = desk.close_code()
    execute(server, update, usual)
    assert code == 4401


@pytest.mark.parametrize(
    ("frame", "code"),
    [
        ("{", 4400),
        ("[]", 4400),
        ('{"delivered": "all"}', 4400),
        ('{"delivered": [-1]}', 4400),
        ('{"delivered": [1e40]}', 4400),
        (json.dumps({"delivered": [1] * 101}), 4400),
        (b"\0", 4400),
        (" " * 100_000, 1009),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_frame_closes_the_socket_and_stores_nothing(server, frame, code):
    seq = last_seq(server)
    with reading(server, "oriszentpeter", after=seq) as desk:
        desk.socket.send(frame)
        assert desk.close_code() == code
    assert last_seq(server) == seq


def test_a_call_that_waits_for_the_database_stalls_no_other_socket(server):
    sent = notice(server)
    with (
        reading(server, "oriszentpeter", after=sent["seq"]) as waiting,
        database_of(server) as database,
    ):
        database.execute("BEGIN IMMEDIATE")
        waiting.socket.send(json.dumps({"delivered": [sent["seq"]]}))
        with reading(server, "hodos", after=sent["seq"] - 1) as other:
            assert other.until("state")["seq"] == sent["seq"]
        database.execute("ROLLBACK")
        assert waiting.entry(sent["seq"] + 1)["kind"] == "delivery"


def test_a_send_wakes_a_socket_without_any_heartbeat(installation):
    with Server(installation, env=NO_HEARTBEAT) as server, reading(server, "oriszentpeter") as desk:
        desk.until("state")
        desk.state(notice(server)["seq"])
    assert desk.events() == ["state", "entry", "state"]
