"""Many links with every desk open, against one link, on two workers with PostgreSQL and Redis.

A link's desks are on different workers, so every message crosses Redis.
"""

import asyncio
import resource
import time
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from random import Random
from statistics import median

from benchmarks import memory
from benchmarks.report import Row, capped, compared, p99
from benchmarks.traffic import Line, Passage, open_line
from tests.support import rig
from tests.support.server import Server

_RATE = 20  # messages a second
_OPENING_AT_ONCE = 10
_SETTLING_SECONDS = 7  # two heartbeats, by which every desk knows that its neighbour is there


@dataclass
class Round:
    sent: int = 0
    passages: list[Passage] = field(default_factory=list)


@dataclass
class Figures:
    one: list[Passage] = field(default_factory=list)
    plain: Round = field(default_factory=Round)
    with_receipts: Round = field(default_factory=Round)
    bytes_per_socket: float = 0


def measure(quick: bool) -> Iterator[Row]:
    # Two minutes, so that the states that the clock outdates are part of the load.
    links, seconds = (25, 3) if quick else (500, 120)
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    with rig.scratch() as folder, rig.services() as services:
        site = rig.set_up(folder / "data", services.environment(), links=links)
        with rig.worker(site.installation) as west, rig.worker(site.installation) as east:
            figures = asyncio.run(_take_turns(west, east, site.links, seconds))
            peak = max(memory.peak(pid) for pid in _pids(west, east))
    one = median(each.entry for each in figures.one)
    rate = figures.plain.sent / seconds
    name = f"{links} links, {2 * links:,} sockets, {rate:.0f} messages a second"
    yield from _rows(name, figures.plain, one)
    name = "The same with receipts, three entries a message"
    yield from _rows(name, figures.with_receipts, one)
    yield capped("Peak memory of the larger of those workers", peak, 140, "MB")
    yield capped("Memory per idle socket", figures.bytes_per_socket / 1000, 100, "kB")


def _rows(name: str, many: Round, one: float) -> Iterator[Row]:
    entries, states = [each.entry for each in many.passages], [each.state for each in many.passages]
    lost = many.sent - len(entries)
    yield Row(f"{name}: lost", f"{lost} of {many.sent:,}", "none", lost == 0)
    yield compared("Its median against one link", median(entries), one, 2)
    yield Row("Its p99", f"{p99(entries) * 1000:.0f} ms")
    yield Row(
        "Until the state frame: median and p99",
        f"{median(states) * 1000:.0f} ms and {p99(states) * 1000:.0f} ms",
    )


async def _take_turns(
    west: Server, east: Server, links: Sequence[rig.Pair], seconds: int
) -> Figures:
    """One link, all of them, and the one again."""

    async def opened(stack: AsyncExitStack, seats: rig.Pair) -> Line:
        return await stack.enter_async_context(open_line(west.url, seats, east.url))

    def resident() -> float:
        return 1e6 * sum(memory.resident(pid) for pid in _pids(west, east))

    figures = Figures()
    async with open_line(west.url, links[0], east.url) as alone:
        await _work([alone], seconds=2)  # to warm up
        figures.one += (await _work([alone], seconds / 8)).passages
        before = resident()
        async with AsyncExitStack() as stack:
            lines = [alone]
            for start in range(1, len(links), _OPENING_AT_ONCE):
                batch = links[start : start + _OPENING_AT_ONCE]
                lines += await asyncio.gather(*(opened(stack, seats) for seats in batch))
            await asyncio.sleep(_SETTLING_SECONDS)
            figures.bytes_per_socket = (resident() - before) / (2 * len(lines) - 2)

            figures.with_receipts = await _work(lines, seconds)
            figures.plain = await _work(lines, seconds, receipts=False)
        figures.one += (await _work([alone], seconds / 8)).passages
    return figures


async def _work(lines: Sequence[Line], seconds: float, receipts: bool = True) -> Round:
    """Start messages by the clock, each on a random link that has finished its last one."""
    random, free, done = Random(1), list(lines), Round()

    async def work(line: Line) -> None:
        done.sent += 1
        try:
            done.passages.append(await line.pass_message(receipts))
        except TimeoutError:
            return  # it counts as lost
        free.append(line)

    started = time.monotonic()
    async with asyncio.TaskGroup() as tasks:
        for tick in range(int(seconds * _RATE)):
            await asyncio.sleep(started + tick / _RATE - time.monotonic())
            if free:
                tasks.create_task(work(free.pop(random.randrange(len(free)))))
    return done


def _pids(*servers: Server) -> list[int]:
    return [worker.pid for server in servers for worker in rig.workers_of(server)]
