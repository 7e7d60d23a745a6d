"""A server process's one listener on the channel layer, and its one heartbeat.

Sockets are not members of the layer themselves, so a restart of Redis closes none of them.
"""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Mapping
from typing import Any, Protocol

from django.conf import settings

from bcs.desk import threads
from bcs.desk.admission import Admission
from bcs.desk.heartbeat import Survey, survey
from bcs.desk.subscription import Listener
from bcs.journal import notifying

logger = logging.getLogger(__name__)

_SURVEY_SECONDS = 3  # a database that takes longer is of no use to a desk
_BEATS_AT_ONCE = 10


class Watcher(Protocol):
    admission: Admission

    def wake(self, link: str, appended: notifying.Appended | None) -> None: ...

    def beat(self, found: Survey | None) -> None: ...


class Hub:
    def __init__(self) -> None:
        self.watchers: defaultdict[str, set[Watcher]] = defaultdict(set)  # by station
        self.sockets = 0  # as of the last heartbeat
        self._tasks: list[asyncio.Task[None]] = []

    async def start(self) -> None:
        notifying.listen_here(self._wake)
        duties = (Listener(self._wake).run(), self._pulse())
        self._tasks = [asyncio.create_task(each) for each in duties]

    async def stop(self) -> None:
        notifying.listen_here(None)
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def join(self, watcher: Watcher) -> None:
        self.watchers[_station_of(watcher)].add(watcher)

    def leave(self, watcher: Watcher) -> None:
        for group in self.watchers.values():  # an admin may have given its link another station
            group.discard(watcher)

    def _wake(
        self, stations: Iterable[str], link: str, appended: notifying.Appended | None = None
    ) -> None:
        for station in stations:
            for watcher in self.watchers.get(station, ()):
                watcher.wake(link, appended)

    async def _pulse(self) -> None:
        period = settings.BCS_HEARTBEAT_SECONDS
        while True:
            await asyncio.gather(self._beat(period), asyncio.sleep(period))

    async def _beat(self, period: float) -> None:
        watchers = [each for group in self.watchers.values() for each in group]
        self.sockets = len(watchers)
        if not watchers:
            return
        try:
            async with asyncio.timeout(_SURVEY_SECONDS):
                found = await threads.surveys.run(survey, [each.admission for each in watchers])
        except Exception as error:  # the desks must hear of it, so the pulse goes on
            logger.error("The database cannot be used: %r", error)
            found = None
        # Many sockets are served a few at a time, so that an entry can pass between them.
        for count, watcher in enumerate(watchers, start=1):
            watcher.beat(found)
            if count % _BEATS_AT_ONCE == 0:
                await asyncio.sleep(period / 2 * _BEATS_AT_ONCE / len(watchers))


def _station_of(watcher: Watcher) -> str:
    return watcher.admission.operator.desk or watcher.admission.link.station_a_id


hub = Hub()


async def lifespan(
    scope: Mapping[str, Any],
    receive: Callable[[], Awaitable[Mapping[str, Any]]],
    send: Callable[[Mapping[str, Any]], Awaitable[None]],
) -> None:
    await receive()
    await hub.start()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await hub.stop()
    await send({"type": "lifespan.shutdown.complete"})
