"""What a long journal costs: daily work must not notice it, and whole passes must stay linear."""

import asyncio
import subprocess
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AsyncExitStack
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple
from uuid import uuid4

from benchmarks import memory
from benchmarks.report import Row, compared
from benchmarks.traffic import (
    PAUSE_SECONDS,
    Desk,
    Line,
    browser_session,
    days_ago,
    export_path,
    open_line,
)
from tests.support import rig
from tests.support.rig import FIRST_TRAIN

_FLAT = 1.2  # the most that peak memory may grow and still be called flat
_HISTORY = 200  # the entries that the desk's page asks its socket for
_WARM_UP = 8
_ALL_DAYS = 3100


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(quick: bool) -> Iterator[Row]:
    small, tenth, large = (2000, 2000, 20_000) if quick else (10_000, 100_000, 1_000_000)
    with rig.scratch() as folder:
        sites = [
            rig.set_up(folder / f"{n}", entries=size)
            for n, size in enumerate((small, tenth, large))
        ]
        yield from _daily_work(sites[0], sites[2], f"{large:,} entries against {small:,}", quick)
        yield from _whole_passes(sites[1], sites[2], f"{large:,} entries against {tenth:,}")


def measure_on_postgresql(quick: bool) -> Iterator[Row]:
    sizes = (2000, 20_000) if quick else (10_000, 1_000_000)
    with rig.scratch() as folder, rig.services() as services:
        small, large = (
            rig.set_up(folder / f"{size}", services.environment(), entries=size) for size in sizes
        )
        name = f"{sizes[1]:,} entries against {sizes[0]:,} (PostgreSQL)"
        yield from _daily_work(small, large, name, quick)


def _daily_work(small: rig.Site, large: rig.Site, sizes: str, quick: bool) -> Iterator[Row]:
    with rig.serving(small.installation) as one, rig.serving(large.installation) as other:
        servers = {one.url: small, other.url: large}
        times = asyncio.run(_take_turns(servers, 10 if quick else 80))
    for task in _TASKS:
        base, value = (median(times[task, url][_WARM_UP:]) for url in servers)
        yield compared(f"{task}, {sizes}", value, base, 1.2)


async def _take_turns(
    servers: dict[str, rig.Site], samples: int
) -> dict[tuple[str, str], list[float]]:
    times = defaultdict(list)
    async with AsyncExitStack() as stack:
        lines = [
            await stack.enter_async_context(open_line(url, site.links[0]))
            for url, site in servers.items()
        ]
        for name, task in _TASKS.items():
            for _ in range(_WARM_UP + samples):
                for line in lines:
                    await asyncio.sleep(PAUSE_SECONDS)
                    times[name, line.url].append(await task(line))
                lines.reverse()
    return times


async def _send(line: Line) -> float:
    return (await line.pass_message()).entry


async def open_desk(line: Line) -> float:
    """The page, and all that it asks of the server but static files."""
    desk = Desk(line.desks[0].http, line.desks[0].seat)
    started = time.perf_counter()
    await desk.get(f"/desk/{desk.seat.link}")
    await desk.get("/api/v1/catalogue")
    await desk.get(f"/register/{desk.seat.link}/graph?hours=3")
    async with desk.listening(line.url, after=line.desks[0].seq - _HISTORY):
        return time.perf_counter() - started


async def _page(path: str, line: Line) -> float:
    started = time.perf_counter()
    await line.desks[0].get(f"/register/{line.desks[0].seat.link}{path}")
    return time.perf_counter() - started


_TASKS: dict[str, Callable[[Line], Awaitable[float]]] = {
    "Open the desk": open_desk,
    "Show a day's register": partial(_page, f"?day={days_ago(3)}"),
    "Find a train": partial(_page, f"/search?train={FIRST_TRAIN}"),
    "Send": _send,  # last, so that the others find the journals as they were built
}


def _whole_passes(tenth: rig.Site, large: rig.Site, sizes: str) -> Iterator[Row]:
    passes = {"`bcs verify`": _verify, "`bcs backup`": _backup, "CSV export": _export}
    for name, run in passes.items():
        before, cost, after = run(tenth), run(large), run(tenth)
        base = Cost(*map(mean, zip(before, after, strict=True)))
        yield compared(f"{name}, {sizes}", cost.seconds, base.seconds, 11, "s")
        yield compared(f"{name}, peak memory", cost.megabytes, base.megabytes, _FLAT, "MB")


def _verify(site: rig.Site) -> Cost:
    return _command(site, "verify")


def _backup(site: rig.Site) -> Cost:
    file = site.installation.folder.parent / f"{uuid4()}.backup"
    cost = _command(site, "backup", file)
    file.unlink()
    return cost


def _command(site: rig.Site, *args: str | Path) -> Cost:
    command, env = [*site.installation.program, *args], site.installation.environment()
    started, megabytes = time.perf_counter(), 0.0
    with subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            megabytes = max(megabytes, memory.peak(process.pid))
            time.sleep(0.02)
    if process.returncode:
        raise RuntimeError(f"bcs {args[0]} failed.")
    return Cost(time.perf_counter() - started, megabytes)


def _export(site: rig.Site) -> Cost:
    """Of every entry, from a new server, whose peak is then the export's."""
    seat = site.links[0][0]

    async def download(url: str) -> None:
        async with browser_session(url, seat) as http:
            await Desk(http, seat).get(export_path(seat.link, "csv", "entries", _ALL_DAYS))

    with rig.serving(site.installation) as server:
        started = time.perf_counter()
        asyncio.run(download(server.url))
        return Cost(time.perf_counter() - started, memory.peak(rig.workers_of(server)[0].pid))
