"""Waking the sockets. A lost wake-up costs a heartbeat, never a message."""

import asyncio
import logging
from collections.abc import Sequence
from typing import Any

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer
from django.conf import settings
from django.db import transaction

logger = logging.getLogger(__name__)

GROUP = "journals"  # each server process joins once, on behalf of all its sockets
_PATIENCE_SECONDS = 2
_server_loop: asyncio.AbstractEventLoop | None = None


def use_loop(loop: asyncio.AbstractEventLoop | None) -> None:
    """Send from the server's loop: the in-memory layer does not wake it from another thread."""
    global _server_loop
    _server_loop = loop


def wake_after_commit(stations: Sequence[str], link: str = "") -> None:
    """Tell these stations' sockets that `link` has grown, or that something else has changed.

    The first station is served first.
    """
    message = {"type": "wake", "stations": list(stations), "link": link}

    def wake() -> None:
        if _server_loop is not None:
            asyncio.run_coroutine_threadsafe(_send(message), _server_loop)
        elif settings.REDIS_URL:
            async_to_sync(_send)(message)

    transaction.on_commit(wake, robust=True)


async def _send(message: dict[str, Any]) -> None:
    layer: Any = get_channel_layer()
    try:
        await asyncio.wait_for(layer.group_send(GROUP, message), _PATIENCE_SECONDS)
    except Exception as error:  # the entry is committed, whatever the layer raises
        logger.warning("Desks will learn of an entry by heartbeat: %r", error)
