"""From the event loop to Django's WSGI handler and back.

A thread makes the answer, or the next piece of a streamed one, and is then free: the event loop
does the sending, so a slow reader holds no thread. Work for a client that has gone is dropped.
"""

import asyncio
import threading
from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from io import BytesIO
from typing import Any
from wsgiref.types import WSGIApplication

from a2wsgi.wsgi import build_environ
from django.conf import settings
from django.db import connections
from django.http import FileResponse

from bcs.core._precedence import can_wait
from bcs.printing.lanes import unwanted
from bcs.site import _capacity
from bcs.site.gate import Application, Message, Receive, Send, small_body

TURNED_AWAY = "bcs.turned_away"  # in the request's META, for a middleware to answer
_FILE_PIECE = 256 * 1024


def in_threads(application: WSGIApplication) -> Application:
    async def answering(scope: Message, receive: Receive, send: Send) -> None:
        body = small_body(scope, settings.BCS_MAX_BODY_BYTES)
        place = _capacity.place_for(scope["method"], scope["path"], body)
        is_turned_away = place.pool.is_full
        if is_turned_away:
            place = _capacity.Place(_capacity.PAGES)
        exchange = _Exchange(application, scope, place.pool, is_turned_away)
        watching = asyncio.create_task(_watch(receive, exchange.abandoned))
        try:
            async with _capacity.turn_at(place):
                piece = await exchange.begin()
            await _deliver(exchange, piece, send)
        finally:
            watching.cancel()
            exchange.end()

    return answering


async def _watch(receive: Receive, abandoned: threading.Event) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
    abandoned.set()


async def _deliver(exchange: "_Exchange", piece: bytes, send: Send) -> None:
    """If a piece fails, uvicorn drops the connection, and so the client knows of the failure."""
    if not exchange.abandoned.is_set():
        await send(exchange.head)
    while not exchange.abandoned.is_set():
        await send({"type": "http.response.body", "body": piece, "more_body": exchange.has_more})
        if not exchange.has_more:
            return
        piece = await exchange.advance()


class _Exchange:
    """One request. Its steps share a context, which holds the reader's language."""

    def __init__(
        self,
        application: WSGIApplication,
        scope: Message,
        pool: _capacity.Pool,
        is_turned_away: bool,
    ) -> None:
        self.abandoned = threading.Event()
        self.head: Message = {}
        self.has_more = False
        self._application, self._pool = application, pool
        self._environ: dict[str, Any] = {
            **build_environ(scope, BytesIO()),  # type: ignore[arg-type]
            TURNED_AWAY: is_turned_away,
        }
        self._response: Iterable[bytes] = ()
        self._pieces: Iterator[bytes] = iter(())
        self._one_step = threading.Lock()
        self._context = copy_context()
        # A form is soon done, and the next one would have to wait for a new worker process.
        if pool not in (_capacity.FORMS, _capacity.MAIL):
            self._context.run(unwanted.set, self.abandoned)
        if pool in (_capacity.TABLES, _capacity.PRINTOUTS, _capacity.IMPORTS):
            self._context.run(can_wait.set, True)

    async def begin(self) -> bytes:
        self._pool.taken += 1
        try:
            return await self._in_a_thread(self._first_piece)
        finally:
            self._pool.taken -= 1

    async def advance(self) -> bytes:
        return await self._in_a_thread(self._next_piece)

    def end(self) -> None:
        self.abandoned.set()
        if self.has_more:
            self._pool.executor.submit(self._step, self._close)

    async def _in_a_thread(self, make: Callable[[], bytes]) -> bytes:
        def if_wanted() -> bytes:
            try:
                return b"" if self.abandoned.is_set() else make()
            except Exception:
                if self.abandoned.is_set():  # cancelling makes the work fail
                    return b""
                raise

        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._pool.executor, self._step, if_wanted)

    def _step(self, work: Callable[[], bytes]) -> bytes:
        with self._one_step:
            return self._context.run(work)

    def _first_piece(self) -> bytes:
        response = self._response = self._application(self._environ, self._start)
        if not getattr(response, "streaming", False):
            return b"".join(response) + self._close()
        if self._environ["REQUEST_METHOD"] == "HEAD":
            return self._close()
        if isinstance(response, FileResponse):
            response.block_size = _FILE_PIECE
        self._pieces, self.has_more = iter(response), True
        return self._next_piece()

    def _next_piece(self) -> bytes:
        piece = next(self._pieces, None)
        return self._close() if piece is None else piece

    def _close(self) -> bytes:
        """Returns the last piece, which is empty."""
        self.has_more = False
        response, self._response = self._response, ()
        if close := getattr(response, "close", None):
            close()
        if self._pool.places:  # slow and rare: not worth one of the database's connections
            connections.close_all()
        return b""

    def _start(
        self, status: str, headers: list[tuple[str, str]], exc_info: object = None, /
    ) -> Callable[[bytes], object]:
        self.head = {
            "type": "http.response.start",
            "status": int(status[:3]),
            "headers": [
                (name.lower().encode("latin-1"), value.strip().encode("latin-1"))
                for name, value in headers
            ],
        }
        return _never_written


def _never_written(data: bytes) -> None:
    raise NotImplementedError("Django returns its answers, and has no use for WSGI's write().")
