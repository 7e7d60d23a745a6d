"""From a send to the neighbour's socket, against the floor."""

import asyncio
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from uuid import uuid4

import aiohttp

from benchmarks.report import Row, compared
from benchmarks.traffic import PAUSE_SECONDS, Passage, open_line
from tests.support import rig
from tests.support.server import ROOT, Installation, Server

FLOOR = (sys.executable, "-m", "benchmarks.floor")
_WARM_UP = 20
_LIMITS = {1: 1.5, 2: 1.8}  # against the floor, by the number of workers


def measure(quick: bool) -> Iterator[Row]:
    samples = 60 if quick else 400
    with rig.scratch() as folder:
        yield from _against_floor("SQLite", folder, {}, {}, samples, workers=1)
    with rig.services() as services:
        for workers, name in ((1, "one worker"), (2, "across two workers")):
            with rig.scratch() as folder:
                settings = services.environment(), services.environment()
                name = f"PostgreSQL and Redis, {name}"
                yield from _against_floor(name, folder, *settings, samples, workers)


def _against_floor(
    name: str,
    folder: Path,
    env: dict[str, str],
    floor_env: dict[str, str],
    samples: int,
    workers: int,
) -> Iterator[Row]:
    site = rig.set_up(folder / "bcs", env)
    bare = Installation(folder / "floor", floor_env | {"PYTHONPATH": str(ROOT)}, program=FLOOR)
    with ExitStack() as stack:
        servers = [stack.enter_context(rig.worker(site.installation)) for _ in range(workers)]
        floors = [stack.enter_context(Server(bare)) for _ in range(workers)]
        passages, floor_times = asyncio.run(_take_turns(servers, site.links[0], floors, samples))
    entry, state = median(p.entry for p in passages), median(p.state for p in passages)
    floor = median(floor_times)
    yield compared(f"Send, median, against the floor ({name})", entry, floor, _LIMITS[workers])
    yield compared(f"Send until the state frame, against a send ({name})", state, entry, 2)


async def _take_turns(
    servers: Sequence[Server], seats: rig.Pair, floors: Sequence[Server], samples: int
) -> tuple[list[Passage], list[float]]:
    passages, floor_times = [], []
    async with (
        open_line(servers[0].url, seats, servers[-1].url) as line,
        aiohttp.ClientSession(floors[0].url) as http,
        aiohttp.ClientSession(floors[-1].url) as far,
        far.ws_connect("/") as socket,
    ):
        for _ in range(_WARM_UP + samples):
            await asyncio.sleep(PAUSE_SECONDS)
            passages.append(await line.pass_message())
            await asyncio.sleep(PAUSE_SECONDS)
            floor_times.append(await _pass_floor(http, socket))
    return passages[_WARM_UP:], floor_times[_WARM_UP:]


async def _pass_floor(
    http: aiohttp.ClientSession, socket: aiohttp.ClientWebSocketResponse[bool]
) -> float:
    async def arrival() -> float:
        await socket.receive_str()
        return time.perf_counter()

    body = {"id": str(uuid4()), "type": "2101", "fields": {"train": "42020"}}
    arrived = asyncio.create_task(arrival())
    started = time.perf_counter()
    async with http.post("/send", json=body, raise_for_status=True) as response:
        await response.read()
    return await arrived - started
