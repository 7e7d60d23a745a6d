"""A hasty operator: acts on a state that may be stale, and repeats until the outcome is known."""

import asyncio
import json
import socket
import time
from collections import Counter
from contextlib import suppress
from itertools import count
from random import Random
from typing import Any
from uuid import UUID

import aiohttp

from tests.faults import checking
from tests.faults.checking import Mark, Testimony
from tests.support.rig import Seat

Json = dict[str, Any]
_RETRY_SECONDS = 0.2
_HASTE_SECONDS = 0.5  # with no news for so long, a desk acts on the state that it has
_PATIENCE_SECONDS = 90
_GIVING_UP = 0.5  # the chance, each time that a message is answered as not stored
_FINAL = (200, 201, 409)


class Operator:
    def __init__(
        self, url: str, seat: Seat, first_train: int, random: Random, tally: Counter[str]
    ) -> None:
        self.http = aiohttp.ClientSession(url, headers={"Authorization": f"Bearer {seat.token}"})
        self.api = f"/api/v1/links/{seat.link}"
        self.seat, self.random, self.tally = seat, random, tally
        self.testimony = Testimony(seat.link, seat.station)
        self.stalled_until = 0.0
        self._trains = count(first_train, 2)
        self._state: Json = {}
        self._has_news = asyncio.Event()
        self._socket: aiohttp.ClientWebSocketResponse[bool] | None = None

    async def listen(self) -> None:
        """Keep a socket open, each time from the last entry received."""
        while True:
            last = (self.testimony.received or [Mark(0, "", "")])[-1]
            path = f"/ws/v1/links/{self.seat.link}?after={last.seq}&hash={last.hash}"
            with suppress(aiohttp.ClientError, OSError):
                async with self.http.ws_connect(path) as self._socket:
                    self.tally["sockets opened"] += 1
                    await self._read(self._socket)
            await asyncio.sleep(_RETRY_SECONDS)

    def drop_socket(self) -> None:
        if self._socket and (connection := self._socket.get_extra_info("socket")):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    async def work(self, finished: asyncio.Event) -> None:
        while not finished.is_set():
            with suppress(TimeoutError):
                await asyncio.wait_for(self._seen_own_message(), _HASTE_SECONDS)
            if self._state:
                await self._acknowledge()
                await self._send(*self._choose())

    async def last_seq(self) -> int:
        return int((await self._ask("GET", ""))["seq"])

    async def _seen_own_message(self) -> None:
        last = max((mark.seq for mark in self.testimony.confirmed[-1:]), default=0)
        while not self._has_news.is_set() or self._state["seq"] < last:
            self._has_news.clear()
            await self._has_news.wait()
        self._has_news.clear()

    async def _read(self, connection: aiohttp.ClientWebSocketResponse[bool]) -> None:
        async for message in connection:
            if message.type is not aiohttp.WSMsgType.TEXT:
                return
            frame = json.loads(message.data)
            if frame["event"] == "entry":
                self.testimony.received.append(_mark(frame["entry"]))
            elif frame["event"] == "state":
                self._state = frame
                self._has_news.set()
            elif frame["event"] == "reset":
                raise RuntimeError(f"{self.seat.station} holds entries that the journal has lost.")
            await asyncio.sleep(self.stalled_until - time.monotonic())

    async def _acknowledge(self) -> None:
        me, state = self.seat.station, self._state
        waiting = [each["seq"] for each in state["waiting"] if each["to"] == me]
        due = [each["revocation"] for each in state["line"]["permissions"] if each["station"] == me]
        if waiting and self._socket and self.random.random() < 0.1:
            with suppress(aiohttp.ClientError, OSError):
                await self._socket.send_json({"delivered": waiting[-2:]})
            due.append(waiting[0])
        for seq in filter(None, due):
            await self._ask("POST", f"/messages/{seq}/ack")

    def _choose(self) -> tuple[str, dict[str, str]]:
        """The run's next step, mostly; but also a grant or a departure that must be refused."""
        me, line = self.seat.station, self._state["line"]
        options: list[tuple[float, str, dict[str, str]]] = [
            (0.5, checking.DELAYED, {"train": "246", "minutes": "15"})
        ]
        has_closed = any(each["station"] == me for each in line["closures"])
        options.append((8 if has_closed else 0.05, checking.CLOSED, {"time": self._state["now"]}))
        if has_closed:
            options.append((10, checking.REOPENED, {"time": self._state["now"]}))
        if not any(each["station"] == me for each in line["requests"]):
            options.append((3, checking.REQUEST, {"train": str(next(self._trains))}))
        for each in line["requests"]:
            if each["station"] != me:
                weight = 10 if self._state["section"] == "free" else 0.1
                options.append((weight, checking.GRANT, {"train": each["train"]}))
        for each in line["permissions"]:
            if each["station"] == me:
                options.append((10, checking.DEPARTED, {"train": each["train"]}))
            else:
                weight = 10 if each["void"] else 0.1
                options.append((weight, checking.REVOKE, {"train": each["train"]}))
        for each in line["movements"]:
            if each["destination"] == me:
                options.append((10, checking.ARRIVED, {"train": each["train"]}))
        return self.random.choices(options, [option[0] for option in options])[0][1:]

    async def _send(self, number: str, fields: dict[str, str]) -> None:
        """After "not stored" it may give up; but never while an earlier attempt is in doubt."""
        key = str(UUID(int=self.random.getrandbits(128), version=4))
        body = {"id": key, "type": number, "fields": fields}
        is_in_doubt = False
        async with asyncio.timeout(_PATIENCE_SECONDS):
            status, answer = await self._try("POST", "/messages", body)
            while status not in _FINAL:
                is_in_doubt |= not status or answer["code"] == "outcome_unknown"
                await asyncio.sleep(_RETRY_SECONDS)
                if not is_in_doubt and self.random.random() < _GIVING_UP:
                    self.testimony.denied.append(key)
                    self.tally["given up as not stored"] += 1
                    return
                status, answer = await self._try("POST", "/messages", body)
        # 200 says that an earlier attempt stored it, though each may have said that it had not.
        if status == 409 or (status == 200 and not is_in_doubt):
            self.testimony.denied.append(key)
        if status == 409:
            self.tally["refused by the rules"] += 1
            return
        self.testimony.confirmed.append(_mark(answer))
        self.tally["confirmed"] += 1
        self.tally["confirmed only on repeating"] += status == 200
        self.tally["trains arrived"] += number == checking.ARRIVED

    async def _ask(self, method: str, path: str) -> Json:
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while (attempt := await self._try(method, path))[0] not in _FINAL:
                await asyncio.sleep(_RETRY_SECONDS)
        return attempt[1]

    async def _try(self, method: str, path: str, body: Json | None = None) -> tuple[int, Json]:
        """The status is 0 if no answer came."""
        started = time.monotonic()
        try:
            async with self.http.request(method, self.api + path, json=body) as response:
                if response.status not in (*_FINAL, 429, 503):
                    raise RuntimeError(f"{response.status}: {await response.text()}")
                status, answer = response.status, await response.json()
        except aiohttp.ClientError:
            self.tally["unanswered"] += 1
            return 0, {}
        if status not in _FINAL:
            self.tally[f"answered {status}"] += 1
            self.tally["answered as not known"] += answer["code"] == "outcome_unknown"
        if status == 503 and method == "POST":
            self.testimony.failures.append(time.monotonic() - started)
        return status, answer


def _mark(entry: Json) -> Mark:
    return Mark(entry["seq"], entry["id"], entry["hash"])
