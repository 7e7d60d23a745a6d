"""No kind of request can hold up another, and nothing is done for a client that has gone.

The server is the real one, but its view only waits, streams or fails, as the query tells it to.
"""

import json
import os
import socket
import threading
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path

import httpx
import psutil
import pytest
import uvicorn
from django.http import HttpResponse, QueryDict, StreamingHttpResponse
from django.utils import translation

from bcs.printing import lanes, run_isolated
from bcs.site import _capacity, gate
from bcs.site._bridge import TURNED_AWAY, in_threads
from tests.site.routes import ROUTES
from tests.support.processes import LOOPBACK, wait_until

API = "/api/v1/links/a-b"
SEND = ("POST", f"{API}/messages", "")
FOR_A_DESK = [
    SEND,
    ("POST", f"{API}/messages/1/ack", ""),
    ("POST", "/api/v1/duty", ""),
    ("POST", f"{API}/trials", ""),
    ("GET", "/desk/a-b", ""),
    ("GET", "/static/ui/bcs.css", ""),
    ("GET", "/healthz", ""),
]
SLOW = {
    "form": ("POST", "/fallback/a-b/messages/1", "action=pdf"),
    "mail": ("POST", "/fallback/a-b/messages/1", "csrfmiddlewaretoken=x&action=mail"),
    "upload": ("POST", f"{API}/form-scans", ""),
    "booklet": ("GET", "/fallback/a-b/booklet.pdf", ""),
    "table": ("GET", "/register/a-b/export.csv", ""),
    "printout": ("GET", "/register/a-b/export.pdf", ""),
    "sign-in": ("POST", "/sign-in", ""),
    "search": ("GET", "/register/a-b/search", ""),
}
EXPORT = SLOW["table"]
MORE_THAN_THE_THREADS = 5


class View:
    def __init__(self):
        self.events = defaultdict(threading.Event)
        self.begun = []

    def __call__(self, environ, start_response):
        query = QueryDict(environ["QUERY_STRING"])
        self.begun.append(query.get("do"))
        translation.activate(query.get("language", "en"))
        response = HttpResponse(status=503 if environ[TURNED_AWAY] else 200)
        if query.get("do") == "wait" and not environ[TURNED_AWAY]:
            self.events["go on"].wait(60)
        elif query.get("do") in ("endless", "failing", "printing", "speaking"):
            response = StreamingHttpResponse(self._pieces(query))
        start_response(f"{response.status_code} X", list(response.items()))
        return response

    def _pieces(self, query):
        try:
            yield b"first"
            while query["do"] == "endless":
                yield bytes(2**20)
            if query["do"] == "failing":
                raise OSError("The database has gone.")
            if query["do"] == "printing":
                job = f"import os; open({query['pipe']!r}, 'w').write(str(os.getpid()))"
                run_isolated(exec, f"{job}; import time; time.sleep(99)", timeout=99, lane="test")
            yield translation.get_language().encode()
        finally:
            self.events["closed"].set()


class Site:
    def __init__(self, port):
        self.port, self.view = port, View()
        self.held = ExitStack()
        self.http = httpx.Client(
            base_url=f"http://{LOOPBACK}:{port}", timeout=30, trust_env=False, verify=False
        )

    def ask(self, request, **query):
        method, path, body = request
        return self.http.request(method, path, content=body, params=query)

    def open(self, request, query):
        """Send it, and read nothing."""
        method, path, body = request
        client = self.held.enter_context(socket.create_connection((LOOPBACK, self.port), 30))
        head = f"{method} {path}?{query} HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}"
        client.sendall(f"{head}\r\n\r\n{body}".encode())
        return client

    def fill(self, request, count=MORE_THAN_THE_THREADS):
        pool = _capacity.place_for(request[0], request[1], request[2].encode()).pool
        clients = [self.open(request, "do=wait") for _ in range(min(count, pool.places or count))]
        wait_until(lambda: pool.taken == len(clients), "the requests to arrive")
        return clients


@pytest.fixture(scope="module")
def running():
    with socket.create_server((LOOPBACK, 0)) as listener:
        site = Site(listener.getsockname()[1])
        application = gate.read_body_first(in_threads(lambda *args: site.view(*args)))
        server = uvicorn.Server(uvicorn.Config(application, lifespan="off", log_config=None))
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        with site.http:
            yield site
        server.should_exit = True
        thread.join()


@pytest.fixture
def site(running):
    running.view = View()
    with running.held:
        yield running
    running.view.events["go on"].set()
    pools = [each for each in vars(_capacity).values() if isinstance(each, _capacity.Pool)]
    wait_until(lambda: not any(pool.taken for pool in pools), "the requests to end")


def test_every_route_that_is_given_threads_exists():
    assert set(_capacity.WRITING) <= {*ROUTES, "admin:login"}


def test_a_desk_works_while_every_other_thread_is_taken(site):
    for request in SLOW.values():
        site.fill(request)
    assert [site.ask(request).status_code for request in FOR_A_DESK] == [200] * len(FOR_A_DESK)


@pytest.mark.parametrize("wanted", ["form", "upload", "table"])
def test_no_slow_job_blocks_one_of_another_kind(site, wanted):
    for name in SLOW.keys() - {wanted}:
        site.fill(SLOW[name])
    assert site.ask(SLOW[wanted]).status_code == 200


def test_a_desks_reading_does_not_hold_up_its_messages_or_the_health_check(site):
    site.fill(("GET", f"{API}/entries", ""))
    assert site.ask(SEND).status_code == site.ask(("GET", "/healthz", "")).status_code == 200


def test_a_large_body_never_gets_a_thread_that_messages_need():
    assert _capacity.place_for("POST", SEND[1], None).pool is _capacity.PAGES


def test_a_stuck_link_leaves_threads_for_the_others(site):
    for _ in range(MORE_THAN_THE_THREADS):
        site.open(SEND, "do=wait")
        site.open(("DELETE", "/api/v1/duty", ""), "do=wait")
    wait_until(lambda: len(site.view.begun) >= 3, "the link to be stuck")
    assert site.ask(("POST", "/api/v1/links/c-d/messages", "")).status_code == 200


def test_a_mail_that_would_have_to_wait_is_turned_away(site):
    site.fill(SLOW["mail"])
    assert site.ask(SLOW["mail"]).status_code == 503


@pytest.mark.django_db
def test_a_request_that_is_turned_away_is_told_why_and_reaches_no_view(client):
    answer = client.post(f"{API}/form-scans?language=hu", **{TURNED_AWAY: True})
    assert (answer.status_code, answer.json()["code"]) == (503, "busy")
    assert "Semmi sem történt" in json.loads(answer.content)["detail"]


def test_readers_who_read_nothing_hold_no_thread(site):
    for _ in range(MORE_THAN_THE_THREADS):
        site.open(EXPORT, "do=endless").recv(1)
    assert site.ask(EXPORT, do="speaking").text == "firsten"


def test_streams_that_share_a_thread_keep_their_own_languages(site):
    clients = {code: site.open(EXPORT, f"do=speaking&language={code}") for code in ("hu", "sl")}
    for code, client in clients.items():
        with client.makefile("rb") as answer:
            lines = list(iter(answer.readline, b"0\r\n"))
        assert lines[-1] == f"{code}\r\n".encode()


def test_a_request_whose_client_left_while_it_waited_is_never_begun(site):
    site.fill(SLOW["upload"], 1)
    with site.open(SLOW["upload"], "do=unwanted") as client:
        wait_until(lambda: _capacity.UPLOADS.taken == 2, "the request to arrive")
        client.shutdown(socket.SHUT_WR)
        assert client.recv(1) == b""
    site.ask(SEND)  # by now the event loop has told everyone
    site.view.events["go on"].set()
    site.ask(SLOW["upload"])
    assert "unwanted" not in site.view.begun


def test_a_cancelled_download_stops(site):
    with site.open(EXPORT, "do=endless") as client:
        client.recv(1)
    assert site.view.events["closed"].wait(30)


def test_a_cancelled_download_ends_its_printing_too(site, tmp_path, caplog):
    os.mkfifo(pipe := tmp_path / "pipe")
    try:
        with site.open(SLOW["printout"], f"do=printing&pipe={pipe}"):
            worker = int(Path(pipe).read_text())
        assert site.view.events["closed"].wait(30)
        assert not psutil.pid_exists(worker)
    finally:
        lanes.get("test").stop()
    assert site.ask(SLOW["printout"]).status_code == 200
    assert not caplog.records


def test_a_download_that_fails_half_way_does_not_end_like_a_whole_one(site):
    with pytest.raises(httpx.RemoteProtocolError, match="incomplete"):
        site.ask(EXPORT, do="failing")
    assert site.view.events["closed"].is_set()


def test_asking_only_for_the_head_makes_no_download(site):
    assert site.ask(("HEAD", *EXPORT[1:]), do="endless").status_code == 200
    assert site.ask(EXPORT).status_code == 200
