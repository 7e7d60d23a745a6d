"""What only a real server shows: races, the framing of bodies, and generated requests."""

import json
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from uuid import uuid4

import pytest

from tests.support.server import ROOT, Installation, Server

LINK = "hodos-oriszentpeter"
MESSAGES = f"/links/{LINK}/messages"


@pytest.fixture(scope="module")
def server(demo_template, tmp_path_factory):
    with Server(demo_template.copy(tmp_path_factory.mktemp("api") / "data")) as running:
        yield running


def last_seq(server):
    return server.client("hodos").get(f"/links/{LINK}").json()["seq"]


def race_opposing_grants(server, rounds=8):
    """Both desks have asked, and both grant at the same moment."""
    for round_ in range(rounds):
        trains = {"hodos": str(200 + 2 * round_), "oriszentpeter": str(201 + 2 * round_)}
        neighbour = {"hodos": "oriszentpeter", "oriszentpeter": "hodos"}
        for user, train in trains.items():
            assert server.send(user, LINK, "2101", train=train).status_code == 201
        start = threading.Barrier(2)

        def grant(user, train, start=start):
            start.wait()
            return server.send(user, LINK, "2201", train=train).status_code

        with ThreadPoolExecutor(2) as pool:
            statuses = list(pool.map(grant, neighbour.values(), trains.values()))
        assert sorted(statuses) == [201, 409]

        winner = list(trains)[statuses.index(201)]
        loser = neighbour[winner]
        for sender, receiver in ((winner, loser), (loser, winner)):
            steps = [(receiver, "2201")] * (sender == loser) + [
                (sender, "2401"),
                (receiver, "2504"),
            ]
            for user, number in steps:
                response = server.send(user, LINK, number, train=trains[sender])
                assert response.status_code == 201, response.text


def test_of_two_opposing_grants_exactly_one_is_stored_on_sqlite(server):
    race_opposing_grants(server)


def test_of_two_opposing_grants_exactly_one_is_stored_by_two_workers_on_postgresql(
    postgres, redis_server, tmp_path
):
    env = {"DATABASE_URL": postgres.create_database(), "REDIS_URL": redis_server.url}
    installation = Installation(tmp_path / "data", env | {"BCS_METRICS_TOKEN": "m" * 24})
    installation.run("init", "--demo")
    with Server(installation, "serve", "--workers", "2") as server:
        race_opposing_grants(server)

        def health():
            response = server.client().get(f"{server.url}/healthz")
            return response.status_code, response.json()["status"]

        scrape = {"Authorization": f"Bearer {'m' * 24}"}
        metrics = server.client().get(f"{server.url}/metrics", headers=scrape).text
        assert 'bcs_requests_total{route="api:send_message",status="409"} 8.0' in metrics
        assert health() == (200, "ready")
        redis_server.stop()
        assert health() == (200, "degraded")
        postgres.stop()
        assert health() == (503, "down")
    assert postgres.password not in server.log


def test_the_same_message_sent_many_times_at_once_is_stored_once(server):
    body = {"id": str(uuid4()), "type": "1201", "fields": {"train": "246", "minutes": "7"}}
    client = server.client("hodos")
    with ThreadPoolExecutor(6) as pool:
        answers = pool.map(lambda _: client.post(MESSAGES, json=body).status_code, range(6))
        assert sorted(answers) == [200] * 5 + [201]


def test_a_chunked_body_is_read_like_any_other(server):
    body = {"id": str(uuid4()), "type": "1201", "fields": {"train": "246", "minutes": "7"}}
    text = json.dumps(body).encode()
    response = server.client("hodos").post(MESSAGES, content=iter([text[:9], text[9:]]))
    assert response.request.headers["Transfer-Encoding"] == "chunked"
    assert response.status_code == 201


@pytest.mark.parametrize(
    ("parts", "is_chunked", "status", "code"),
    [
        ([b'{"id":', b" "], True, 400, "bad_request"),
        ([b" " * 1024] * 65, True, 413, "too_large"),
        ([b" " * 2**20] * 25, True, 413, "too_large"),
        ([b" " * 2**20] * 25, False, 413, "too_large"),
    ],
    ids=["broken", "just over", "far over", "far over, declared"],
)
def test_a_broken_or_oversized_body_stores_nothing(server, parts, is_chunked, status, code):
    before = last_seq(server)
    content = iter(parts) if is_chunked else b"".join(parts)
    response = server.client("hodos").post(MESSAGES, content=content)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert last_seq(server) == before


def open_request(server, head):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=20)
    connection.sendall(head + b"\r\nHost: 127.0.0.1\r\n\r\n")
    return connection


@pytest.mark.parametrize(
    ("head", "status"),
    [
        (b"POST /api/v1/duty HTTP/1.1\r\nContent-Length: 999999999\r\nExpect: 100-continue", 413),
        (b"POST /api/v1/duty HTTP/1.1\r\nContent-Length: -1", 400),
        (b"GET /api/v1/links HTTP/1.1\r\nContent-Type: a/b; charset*=nothing''x%41", 401),
    ],
)
def test_a_bad_head_is_refused_without_waiting_for_a_body(server, head, status):
    with open_request(server, head) as connection:
        assert int(connection.recv(100).split()[1]) == status


def test_senders_who_stall_in_mid_body_hold_up_nobody(server, settings):
    with ExitStack() as stalled:
        for _ in range(settings.BCS_HTTP_THREADS + 1):
            head = b"POST /api/v1/duty HTTP/1.1\r\nContent-Length: 70000"
            stalled.enter_context(open_request(server, head))
        assert server.client("hodos").get("/links", timeout=20).status_code == 200


def test_generated_requests_find_no_server_error(server, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\nlink = "{LINK}"\n')
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", ROOT / "docs/openapi.json"),
        *("--url", server.url, "--max-redirects=0"),
        *("--phases=examples,fuzzing", "--max-examples=6"),
        *("--header", f"Authorization: Bearer {server.installation.token('hodos')}"),
        "--checks=not_a_server_error,status_code_conformance,response_schema_conformance",
        "--request-timeout=60",  # a busy machine is no failure
        "--exclude-operation-id=leave_duty",  # every later request would be refused for it
        *("--seed=1", "--generation-database=none", "--suppress-health-check=all", "--no-color"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr + server.log[-3000:]
