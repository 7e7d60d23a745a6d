"""Reading a real server's socket, frame by frame."""

import json
import time
from contextlib import contextmanager

from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

LINK = "hodos-oriszentpeter"
QUICK = {"DJANGO_SETTINGS_MODULE": "tests.desk.heartbeat_settings", "TEST_HEARTBEAT_SECONDS": "0.3"}
NO_HEARTBEAT = QUICK | {"TEST_HEARTBEAT_SECONDS": "3600"}
PATIENCE = 30


class Reader:
    def __init__(self, socket):
        self.socket = socket
        self.frames = []

    def until(self, event, condition=lambda frame: True, patience=PATIENCE):
        """The next frame of this kind that meets the condition. All are kept in `frames`."""
        deadline = time.monotonic() + patience
        while True:
            frame = json.loads(self.socket.recv(deadline - time.monotonic()))
            self.frames.append(frame)
            if frame["event"] == event and condition(frame):
                return frame

    def entry(self, seq):
        return self.until("entry", lambda frame: frame["entry"]["seq"] == seq)["entry"]

    def state(self, seq):
        return self.until("state", lambda frame: frame["seq"] >= seq)

    def beats(self, count):
        return [self.until("heartbeat") for _ in range(count)]

    def close_code(self):
        try:
            self.until("nothing")
        except ConnectionClosed as closed:
            return closed.rcvd.code

    def events(self):
        return [frame["event"] for frame in self.frames]

    def seqs(self):
        return [frame["entry"]["seq"] for frame in self.frames if frame["event"] == "entry"]


@contextmanager
def reading(server, user=None, *, link=LINK, headers=None, **query):
    headers = dict(headers or {})
    if user:
        headers["Authorization"] = f"Bearer {server.installation.token(user)}"
    cursor = "&".join(f"{name}={value}" for name, value in query.items())
    url = f"ws://127.0.0.1:{server.port}/ws/v1/links/{link}?{cursor}"
    with connect(url, additional_headers=headers, proxy=None, max_queue=None) as socket:
        yield Reader(socket)


def handshake_status(server, user=None, **options):
    try:
        with reading(server, user, **options):
            return 101
    except InvalidStatus as refusal:
        return refusal.response.status_code


def notice(server, user="hodos", link=LINK):
    """Send a message that the state never forbids."""
    response = server.send(user, link, "1201", train="246", minutes="7")
    assert response.status_code == 201, response.text
    return response.json()


def last_seq(server):
    return server.client("hodos").get(f"/links/{LINK}").json()["seq"]
