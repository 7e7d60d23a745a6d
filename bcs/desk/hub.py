"""A server process's one listener on the channel layer, and its one heartbeat.

Sockets are not members of the layer themselves, so a restart of Redis closes none of them.
"""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, Protocol

from channels.layers import get_channel_layer
from django.conf import settings

from bcs.desk.admitting import Admission
from bcs.desk.surveying import Survey, survey
from bcs.desk.threads import in_thread
from bcs.journal import notifying

logger = logging.getLogger(__name__)

_REJOIN_SECONDS = 30  # group membership expires, and does not survive a restart of Redis
_RETRY_SECONDS = 1


class Watcher(Protocol):
    admission: Admission

    def wake(self) -> None: ...

    def beat(self, found: Survey | None) -> None: ...


class Hub:
    def __init__(self) -> None:
        self.watchers: defaultdict[str, set[Watcher]] = defaultdict(set)  # by station
        self._tasks: list[asyncio.Task[None]] = []

    def start(self) -> None:
        notifying.use_loop(asyncio.get_running_loop())
        self._tasks = [asyncio.create_task(self._listen()), asyncio.create_task(self._pulse())]

    async def stop(self) -> None:
        notifying.use_loop(None)
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def join(self, watcher: Watcher) -> None:
        self.watchers[_station_of(watcher)].add(watcher)

    def leave(self, watcher: Watcher) -> None:
        self.watchers[_station_of(watcher)].discard(watcher)

    def _wake(self, message: Mapping[str, Any]) -> None:
        woken = [each for station in message["stations"] for each in self.watchers[station]]
        # The link that has grown goes first; the others only have a tab to mark.
        for watcher in sorted(woken, key=lambda each: each.admission.link.slug != message["link"]):
            watcher.wake()

    async def _listen(self) -> None:
        layer: Any = get_channel_layer()
        channel = await layer.new_channel()
        while True:
            try:
                await layer.group_add(notifying.GROUP, channel)
                async with asyncio.timeout(_REJOIN_SECONDS):
                    while True:
                        self._wake(await layer.receive(channel))
            except TimeoutError:
                continue
            except Exception as error:  # whatever it is, the heartbeat carries the desks meanwhile
                logger.warning("The channel layer failed: %r", error)
                await asyncio.sleep(_RETRY_SECONDS)

    async def _pulse(self) -> None:
        while True:
            await asyncio.sleep(settings.BCS_HEARTBEAT_SECONDS)
            watchers = [each for group in self.watchers.values() for each in group]
            if not watchers:
                continue
            try:
                found = await asyncio.wait_for(
                    in_thread(survey, [each.admission for each in watchers]),
                    settings.BCS_HEARTBEAT_SECONDS + 1,
                )
            except Exception as error:  # the desks must hear of it, so the pulse goes on
                logger.error("The database cannot be used: %r", error)
                found = None
            for watcher in watchers:
                watcher.beat(found)


def _station_of(watcher: Watcher) -> str:
    return watcher.admission.operator.desk or watcher.admission.link.station_a_id


hub = Hub()


async def lifespan(
    scope: Mapping[str, Any],
    receive: Callable[[], Awaitable[Mapping[str, Any]]],
    send: Callable[[Mapping[str, Any]], Awaitable[None]],
) -> None:
    await receive()
    hub.start()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await hub.stop()
    await send({"type": "lifespan.shutdown.complete"})
