"""Many links with every desk open, against one link, on two workers with PostgreSQL and Redis."""

import asyncio
import resource
import time
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from random import Random
from statistics import median

from benchmarks import memory, rig
from benchmarks.report import Row, capped, compared, p99
from benchmarks.traffic import Line, open_line
from tests.support.server import Server

_RATE = 20  # messages a second
_OPENING_AT_ONCE = 10
_SETTLING_SECONDS = 7  # two heartbeats, by which every desk knows that its neighbour is there


@dataclass
class Figures:
    one: list[float] = field(default_factory=list)
    many: list[float] = field(default_factory=list)
    sent: int = 0
    seconds: float = 0
    bytes_per_socket: list[float] = field(default_factory=list)


def measure(quick: bool, receipts: bool = False) -> Iterator[Row]:
    """With `receipts`, each message is also delivered and acknowledged: three entries, not one."""
    links, rounds, seconds = (25, 1, 3) if quick else (500, 1, 30)
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    with rig.scratch() as folder, rig.services() as services:
        site = rig.set_up(folder / "data", services.environment(), links=links)
        with rig.serving(site.installation, workers=2) as server:
            figures = asyncio.run(_take_turns(server, site.links, rounds, seconds, receipts))
            peak = max(memory.peak(worker.pid) for worker in rig.workers_of(server))
    rate = figures.sent / figures.seconds
    name = f"{links} links, {2 * links:,} sockets, {rate:.0f} messages a second"
    lost = figures.sent - len(figures.many)
    yield Row(f"{name}: lost", f"{lost} of {figures.sent:,}", "none", lost == 0)
    yield compared(f"{name}: median against one link", median(figures.many), median(figures.one), 2)
    yield Row(f"{name}: p99", f"{p99(figures.many) * 1000:.0f} ms")
    yield capped("Peak memory of the larger of those workers", peak, 150, "MB")
    # Later rounds would reuse the memory that the first has taken.
    yield capped("Memory per idle socket", figures.bytes_per_socket[0] / 1000, 100, "kB")


async def _take_turns(
    server: Server, links: Sequence[rig.Pair], rounds: int, seconds: int, receipts: bool
) -> Figures:
    figures = Figures()
    progress: dict[rig.Seat, int] = {}

    async def opened(stack: AsyncExitStack, seats: rig.Pair) -> Line:
        line = open_line(server.url, seats, progress.get(seats[0], 0))
        return await stack.enter_async_context(line)

    for _round in range(rounds):
        async with AsyncExitStack() as stack:
            lines = [await opened(stack, links[0])]
            await _work(lines, seconds=2)  # to warm up
            figures.one += await _work(lines, seconds / 2)
            before = _memory_of(server)
            for start in range(1, len(links), _OPENING_AT_ONCE):
                batch = links[start : start + _OPENING_AT_ONCE]
                lines += await asyncio.gather(*(opened(stack, seats) for seats in batch))
            await asyncio.sleep(_SETTLING_SECONDS)
            figures.bytes_per_socket.append((_memory_of(server) - before) / (2 * len(lines) - 2))

            sent, started = sum(line.sent for line in lines), time.monotonic()
            figures.many += await _work(lines, seconds, receipts)
            figures.sent += sum(line.sent for line in lines) - sent
            figures.seconds += time.monotonic() - started
            progress = {line.desks[0].seat: line.sent for line in lines}
    return figures


async def _work(lines: Sequence[Line], seconds: float, receipts: bool = True) -> list[float]:
    """Start messages by the clock, each on a random link that has finished its last one."""
    random, free, times = Random(1), list(lines), []

    async def work(line: Line) -> None:
        try:
            times.append((await line.pass_message(receipts)).entry)
        except TimeoutError:
            return  # it counts as lost
        free.append(line)

    started = time.monotonic()
    async with asyncio.TaskGroup() as tasks:
        for tick in range(int(seconds * _RATE)):
            await asyncio.sleep(started + tick / _RATE - time.monotonic())
            if free:
                tasks.create_task(work(free.pop(random.randrange(len(free)))))
    return times


def _memory_of(server: Server) -> float:
    return 1e6 * sum(memory.resident(worker.pid) for worker in rig.workers_of(server))
