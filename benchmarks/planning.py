"""What a year's timetable costs a send and the opening of a desk."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from contextlib import AsyncExitStack
from datetime import date, timedelta
from statistics import median

from benchmarks.growth import open_desk
from benchmarks.report import Row, compared
from benchmarks.traffic import PAUSE_SECONDS, days_ago, open_line
from tests.support import rig

_TRAINS = 96  # a day, with the numbers and directions that the benchmark's desks send
_WEEKS = 52
_WARM_UP = 8
_LIMIT = 1.1
_SEND, _STATE, _OPEN = "Send", "Send until the state frame", "Open the desk"


def measure(quick: bool) -> Iterator[Row]:
    with rig.scratch() as folder:
        bare, planned = (rig.set_up(folder / name, entries=10_000) for name in ("bare", "planned"))
        table, seats = folder / "year.csv", planned.links[0]
        table.write_text("\n".join(_year(seats, days_ago(180))), encoding="utf-8")
        planned.installation.run("timetable", "import", str(table), "--link", seats[0].link)
        with rig.serving(bare.installation) as one, rig.serving(planned.installation) as other:
            servers = {one.url: bare, other.url: planned}
            times = asyncio.run(_take_turns(servers, 20 if quick else 300))
    for task in (_SEND, _STATE, _OPEN):
        base, value = (median(times[task, url][_WARM_UP:]) for url in servers)
        yield compared(f"{task}, with a year's timetable against none", value, base, _LIMIT)


def _year(seats: rig.Pair, first: date) -> Iterator[str]:
    """Every train has other times each week, so there are about 5,000 rows."""
    yield "train,from,departs,arrives,first,last"
    for week in range(_WEEKS):
        start = first + timedelta(weeks=week)
        for train in range(_TRAINS):
            departs = train * 1440 // _TRAINS + week % 5
            times = (f"{each // 60}:{each % 60:02}" for each in (departs, departs + 7))
            period = f"{start},{start + timedelta(days=6)}"
            yield f"{9000 + train},{seats[train % 2].station},{','.join(times)},{period}"


async def _take_turns(
    servers: dict[str, rig.Site], samples: int
) -> dict[tuple[str, str], list[float]]:
    times = defaultdict(list)
    async with AsyncExitStack() as stack:
        lines = [
            await stack.enter_async_context(open_line(url, site.links[0]))
            for url, site in servers.items()
        ]
        for _ in range(_WARM_UP + samples // 4):
            for line in lines:
                await asyncio.sleep(PAUSE_SECONDS)
                times[_OPEN, line.url].append(await open_desk(line))
            lines.reverse()
        for _ in range(_WARM_UP + samples):
            for line in lines:
                await asyncio.sleep(PAUSE_SECONDS)
                passage = await line.pass_message()
                times[_SEND, line.url].append(passage.entry)
                times[_STATE, line.url].append(passage.state)
            lines.reverse()
    return times
