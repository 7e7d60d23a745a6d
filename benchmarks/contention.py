"""Sending while forms render and a month is exported, against sending on the same server idle."""

import asyncio
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import cycle, repeat
from statistics import median

from benchmarks import memory
from benchmarks.report import Row, capped, compared, p99
from benchmarks.traffic import PAUSE_SECONDS, Desk, Line, export_path, open_line
from tests.support import rig

_A_MONTH = 10_300  # entries
_FORMATS = ("csv", "xlsx", "pdf")


def measure(quick: bool) -> Iterator[Row]:
    with rig.scratch() as folder:
        site = rig.set_up(folder / "data", entries=_A_MONTH // (10 if quick else 1))
        with rig.serving(site.installation) as server:
            rounds, samples = (3, 40) if quick else (3, 100)
            idle, busy, made = asyncio.run(_take_turns(server.url, site, rounds, samples))
            peak = memory.peak(rig.workers_of(server)[0].pid)
    load = f"{made['form']} forms and {made['export']} exports"
    yield compared(f"Send, p99, during {load}, against idle", p99(busy), p99(idle), 3)
    yield Row(
        "The same, median", f"{median(busy) * 1e3:.1f} ms against {median(idle) * 1e3:.1f} ms"
    )
    yield capped("Peak memory of that server", peak, 150, "MB")


async def _take_turns(
    url: str, site: rig.Site, rounds: int, samples: int
) -> tuple[list[float], list[float], Counter[str]]:
    idle, busy = [], []
    made: Counter[str] = Counter()
    async with open_line(url, site.links[0]) as line:
        desk = line.desks[0]
        form = f"{desk.api}/messages/1/form.pdf"
        await desk.get(form)  # these start the printing processes
        await desk.get(export_path(desk.seat.link, "pdf", "trains", days=1))
        await _sample(line, 20)
        for _round, extension in zip(range(rounds), cycle(_FORMATS)):
            idle += await _sample(line, samples)
            tables = ("trains",) if extension == "pdf" else ("entries", "trains")
            exports = cycle(export_path(desk.seat.link, extension, t, days=31) for t in tables)
            finished = asyncio.Event()
            async with asyncio.TaskGroup() as load:
                forms = load.create_task(_fetch_until(finished, desk, repeat(form)))
                months = load.create_task(_fetch_until(finished, desk, exports))
                busy += await _sample(line, samples)
                finished.set()
            made.update(form=forms.result(), export=months.result())
    return idle, busy, made


async def _sample(line: Line, count: int) -> list[float]:
    times = []
    for _ in range(count):
        await asyncio.sleep(PAUSE_SECONDS)
        times.append((await line.pass_message()).entry)
    return times


async def _fetch_until(finished: asyncio.Event, desk: Desk, paths: Iterable[str]) -> int:
    """One after another with no pause, so that every sample meets the load."""
    fetched = 0
    for path in paths:
        if finished.is_set():
            break
        await desk.get(path)
        fetched += 1
    return fetched
