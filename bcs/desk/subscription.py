"""Hearing the wake-ups of other processes, however often Redis goes away."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from channels.layers import get_channel_layer

from bcs.journal import notifying

logger = logging.getLogger(__name__)

_PROBE_SECONDS = 2
_SILENCE_SECONDS = 3 * _PROBE_SECONDS
_RETRY_SECONDS = 1


class Listener:
    """A subscription can die without a word, so it sends itself probes and minds a silence."""

    def __init__(self, wake: Callable[[Sequence[str], str], None]) -> None:
        self._wake = wake
        self._layer: Any = get_channel_layer()
        self._is_failing = False
        self._heard_at = 0.0

    async def run(self) -> None:
        while not _is_cancelled():
            try:
                await self._listen()
            except Exception as error:  # whatever it is, the heartbeat carries the desks meanwhile
                if not self._is_failing:
                    logger.warning("The channel layer failed: %r", error)
                self._is_failing = True
                with suppress(Exception):
                    async with asyncio.timeout(_SILENCE_SECONDS):
                        await self._layer.flush()  # only this process's own connections
                await asyncio.sleep(_RETRY_SECONDS)

    async def _listen(self) -> None:
        channel = await self._layer.new_channel()
        await self._layer.group_add(notifying.GROUP, channel)
        self._heard_at = time.monotonic()
        receiving = asyncio.create_task(self._receive(channel))
        try:
            while not _is_cancelled():
                if time.monotonic() - self._heard_at > _SILENCE_SECONDS:
                    raise TimeoutError("No probe has come back.")
                await self._layer.send(channel, {"type": "probe"})
                await asyncio.sleep(_PROBE_SECONDS)
        finally:
            receiving.cancel()

    async def _receive(self, channel: str) -> NoReturn:
        while True:
            message = await self._layer.receive(channel)
            self._heard_at, self._is_failing = time.monotonic(), False
            if message["type"] == "wake" and message.get("process") != notifying.PROCESS:
                self._wake(message["stations"], message["link"])


def _is_cancelled() -> bool:
    """The layer and redis-py both swallow a cancellation now and then."""
    task = asyncio.current_task()
    return task is not None and task.cancelling() > 0
