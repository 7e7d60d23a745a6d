"""Two desks that work trains as fast as they are told to, and time each message's passage."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any
from uuid import uuid4

import aiohttp

from tests.support.rig import RUN, Pair, Seat

PATIENCE_SECONDS = 60
PAUSE_SECONDS = 0.01  # before each sample, so that no server is measured while another is busy
_CSRF_TOKEN = "benchmark".ljust(32, "0")
Frame = dict[str, Any]


@dataclass(frozen=True)
class Passage:
    """Seconds from the start of a send until the neighbour's socket had each frame."""

    entry: float
    state: float


class Desk:
    """What a browser does: a session cookie for HTTP, and a socket that is always read."""

    def __init__(self, http: aiohttp.ClientSession, seat: Seat) -> None:
        self.http, self.seat = http, seat
        self.api = f"/api/v1/links/{seat.link}"
        self.seq = 0
        self.state_seq = -1
        self.state_at = 0.0
        self.arrivals: dict[str, float] = {}  # by message id
        self._news = asyncio.Event()

    async def get(self, path: str) -> int:
        """Fetch all of it, and return its size."""
        async with self.http.get(path, allow_redirects=False) as response:
            if response.status != 200:
                raise RuntimeError(f"{path} answered {response.status}.")
            return sum([len(chunk) async for chunk in response.content.iter_any()])

    async def post(self, path: str, body: Frame) -> Frame:
        async with self.http.post(self.api + path, json=body) as response:
            if response.status != 201:
                raise RuntimeError(f"{path} answered {response.status}: {await response.text()}")
            stored: Frame = await response.json()
            return stored

    async def until(self, condition: Callable[[], object]) -> None:
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not condition():
                self._news.clear()
                await self._news.wait()

    async def has_state(self, seq: int) -> None:
        await self.until(lambda: self.state_seq >= seq)

    @asynccontextmanager
    async def listening(self, url: str, after: int | None = None) -> AsyncIterator[None]:
        """From this cursor, or from the journal's end; entered once the state has come."""
        if after is None:
            async with self.http.get(self.api, raise_for_status=True) as response:
                after = int((await response.json())["seq"])
        self.seq = after
        path = f"/ws/v1/links/{self.seat.link}?after={after}"
        # As in a browser, a socket gets a connection of its own.
        async with (
            browser_session(url, self.seat) as own,
            own.ws_connect(path, origin=url) as self.socket,
        ):
            reader = asyncio.create_task(self._read())
            try:
                await self.has_state(self.seq)
                yield
            finally:
                if reader.done():
                    reader.result()
                reader.cancel()

    async def _read(self) -> None:
        async for message in self.socket:
            now, frame = time.perf_counter(), json.loads(message.data)
            if frame["event"] == "entry":
                self.seq += 1
                if frame["entry"]["seq"] != self.seq:
                    raise RuntimeError(f"{self.seat.station} missed entry {self.seq}.")
                self.arrivals[frame["entry"]["id"]] = now
            elif frame["event"] == "state":
                self.state_seq, self.state_at = frame["seq"], now
            self._news.set()
        raise RuntimeError(f"The socket of {self.seat.station} closed: {self.socket.close_code}.")


class Line:
    """A link with both desks open."""

    def __init__(self, url: str, desks: list[Desk]) -> None:
        self.url, self.desks = url, desks
        self.sent = 0

    async def pass_message(self, receipts: bool = True) -> Passage:
        """Time the next message; then deliver and acknowledge it, and let the server finish."""
        train, step = divmod(self.sent, len(RUN))
        number, end = RUN[step]
        self.sent += 1
        sender, receiver = self.desks[(train + end) % 2], self.desks[(train + end + 1) % 2]
        body = {"id": (key := str(uuid4())), "type": number, "fields": {"train": f"{9000 + train}"}}
        started = time.perf_counter()
        seq = (await sender.post("/messages", body))["seq"]
        await receiver.has_state(seq)
        passage = Passage(receiver.arrivals[key] - started, receiver.state_at - started)
        if not receipts:
            return passage

        await receiver.socket.send_json({"delivered": [seq]})
        await receiver.until(lambda: receiver.seq > seq)
        if step:  # the grant acknowledges the request
            await receiver.post(f"/messages/{seq}/ack", {})
        for desk in self.desks:
            await desk.has_state(seq + (2 if step else 1))
        return passage


def days_ago(days: int) -> date:
    return datetime.now(UTC).date() - timedelta(days=days)


def export_path(link: str, extension: str, table: str, days: int) -> str:
    """Of so many days, up to yesterday."""
    period = f"first={days_ago(days)}&last={days_ago(1)}"
    return f"/register/{link}/export.{extension}?table={table}&{period}"


def browser_session(url: str, seat: Seat) -> aiohttp.ClientSession:
    headers = {
        "Cookie": f"sessionid={seat.session}; csrftoken={_CSRF_TOKEN}",
        "X-CSRFToken": _CSRF_TOKEN,
    }
    timeout = aiohttp.ClientTimeout(total=15 * PATIENCE_SECONDS)
    return aiohttp.ClientSession(url, headers=headers, timeout=timeout)


@asynccontextmanager
async def open_line(url: str, seats: Pair, far_url: str = "") -> AsyncIterator[Line]:
    """With `far_url`, the second desk works on that server."""
    async with AsyncExitStack() as stack:
        desks = []
        for seat, own_url in zip(seats, (url, far_url or url), strict=True):
            desk = Desk(await stack.enter_async_context(browser_session(own_url, seat)), seat)
            await stack.enter_async_context(desk.listening(own_url))
            desks.append(desk)
        yield Line(url, desks)
