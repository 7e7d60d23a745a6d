"""Waking the sockets. A lost wake-up costs a heartbeat, never a message."""

import asyncio
import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer
from django.conf import settings
from django.db import transaction

from bcs.journal.models import Entry

logger = logging.getLogger(__name__)

GROUP = "journals"  # each server process joins once, on behalf of all its sockets
PROCESS = uuid4().hex  # marks a wake-up, so that the process that sent it can pass it over
_PATIENCE_SECONDS = 2
# Only one thread runs Python at a time, and the entry is more urgent than the sender's answer.
_RIGHT_OF_WAY_SECONDS = 0.002


@dataclass(frozen=True, slots=True)
class Appended:
    """What one transaction has committed, and the hash of the entry before it."""

    previous_hash: str
    entries: Sequence[Entry]


Listener = Callable[[Sequence[str], str, Appended | None], None]
_server: tuple[asyncio.AbstractEventLoop, Listener] | None = None
_sending: set[asyncio.Task[None]] = set()  # the loop itself would let a task be collected


def listen_here(listener: Listener | None) -> None:
    """Have this process's wake-ups passed to `listener`, on the running loop. None ends it."""
    global _server
    _server = (asyncio.get_running_loop(), listener) if listener else None


def wake_after_commit(
    stations: Sequence[str], link: str = "", appended: Appended | None = None
) -> None:
    """Tell these stations' sockets that `link` has grown, or that something else has changed.

    Only this process's own sockets are handed the entries. The others read them from the journal,
    so nothing that comes out of Redis is ever shown to a desk.
    """
    message = {"type": "wake", "stations": list(stations), "link": link, "process": PROCESS}

    def wake_from_the_loop(listener: Listener, has_sent: threading.Event) -> None:
        listener(stations, link, appended)
        if settings.REDIS_URL:
            task = asyncio.create_task(_send(message))
            _sending.add(task)
            task.add_done_callback(_sending.discard)
            task.add_done_callback(lambda task: has_sent.set())
        else:
            asyncio.get_running_loop().call_soon(has_sent.set)

    def wake() -> None:
        if server := _server:
            loop, listener = server
            has_sent = threading.Event()
            loop.call_soon_threadsafe(wake_from_the_loop, listener, has_sent)
            has_sent.wait(_RIGHT_OF_WAY_SECONDS)
        elif settings.REDIS_URL:
            async_to_sync(_send)(message)

    transaction.on_commit(wake, robust=True)


async def _send(message: dict[str, Any]) -> None:
    layer: Any = get_channel_layer()
    try:
        async with asyncio.timeout(_PATIENCE_SECONDS):
            await layer.group_send(GROUP, message)
    except Exception as error:  # the entry is committed, whatever the layer raises
        logger.warning("Desks will learn of an entry by heartbeat: %r", error)
