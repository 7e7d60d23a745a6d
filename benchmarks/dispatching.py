"""What a send costs on a link with a passing place, against one on a plain link."""

import asyncio
import json
import time
from collections.abc import Iterator
from itertools import count
from statistics import median
from uuid import uuid4

from benchmarks.report import Row, compared
from benchmarks.traffic import PAUSE_SECONDS, Line, Passage, open_line
from tests.support import rig

_LINK = "vac-diosjeno"
_OUTER, _CONTROLLER = 0, 1
_READ_BACK = "1503"
_WARM_UP = 24
_LIMIT = 1.2
_Message = tuple[int, str, dict[str, str]]  # its desk, its number and its fields


def measure(quick: bool) -> Iterator[Row]:
    with rig.scratch() as folder:
        site = rig.set_up(folder)
        site.installation.run("load", "mefi")
        script = f"from tests.support.seeding.network import staff; staff({_LINK!r})"
        outer, controller = json.loads(
            site.installation.run("shell", "--no-imports", "-c", script).stdout
        )
        seats = rig.Seat(**outer), rig.Seat(**controller)
        with rig.serving(site.installation) as server:
            turns = _take_turns(server.url, site.links[0], seats, 48 if quick else 480)
            plain, dispatched = asyncio.run(turns)
    for task, part in (("Send", "entry"), ("Send until the state frame", "state")):
        value, base = (median(getattr(it, part) for it in each) for each in (dispatched, plain))
        row = compared(f"{task}, with a passing place against a plain link", value, base, _LIMIT)
        yield row if part == "entry" else Row(row.measure, row.result)


def _crossing(first: str, second: str) -> Iterator[_Message]:
    def to_driver(desk: int, number: str, **fields: str) -> Iterator[_Message]:
        yield desk, number, fields
        yield desk, _READ_BACK, {}

    place = {"station": "Szokolya"}
    for train, desk, start in ((first, _OUTER, "Vác"), (second, _CONTROLLER, "Diósjenő")):
        driver = {"train": train, "phone": "+36 1 000 0000"}
        yield _CONTROLLER, "9501", {**driver, "name": "Demo", "home_station": "Vác", "place": start}
        yield _CONTROLLER, "9502", driver
        yield desk, "9503", {"train": train}
    yield _OUTER, "9511", {"train": first, **place}
    yield _CONTROLLER, "9512", {"train": first, "limit": "station", **place}
    yield from to_driver(_OUTER, "9521", train=first, limit="station", **place)
    yield from to_driver(_CONTROLLER, "9521", train=second, limit="signal", **place)
    yield _CONTROLLER, "9522", {"train": second, **place}
    yield _CONTROLLER, "9524", {"train": first, **place}
    yield from to_driver(_CONTROLLER, "9523", train=second, **place)
    yield _CONTROLLER, "9524", {"train": second, **place}
    yield _CONTROLLER, "9511", {"train": second, "station": "Vác"}
    yield _OUTER, "9512", {"train": second, "station": "Vác", "limit": "station"}
    for train, desk, end in ((first, _CONTROLLER, "Diósjenő"), (second, _OUTER, "Vác")):
        yield from to_driver(_CONTROLLER, "9521", train=train, station=end, limit="station")
        yield desk, "9513", {"train": train}


async def _pass(line: Line, desk: int, number: str, fields: dict[str, str]) -> Passage:
    sender, receiver = line.desks[desk], line.desks[1 - desk]
    body = {"id": (key := str(uuid4())), "type": number, "fields": fields}
    started = time.perf_counter()
    stored = await sender.post("/messages", body)
    await receiver.has_state(seq := stored["seq"])
    passage = Passage(receiver.arrivals[key] - started, receiver.state_at - started)
    if "direction" not in stored:
        seq = (await receiver.post(f"/messages/{seq}/ack", {}))["seq"]
    for each in line.desks:
        await each.has_state(seq)
    return passage


async def _take_turns(
    url: str, plain_seats: rig.Pair, seats: rig.Pair, samples: int
) -> tuple[list[Passage], list[Passage]]:
    messages = (it for train in count(100, 2) for it in _crossing(f"{train}", f"{train + 1}"))
    plain, dispatched = [], []
    async with open_line(url, plain_seats) as plain_line, open_line(url, seats) as line:
        for _ in range(_WARM_UP + samples):
            await asyncio.sleep(PAUSE_SECONDS)
            plain.append(await plain_line.pass_message())
            await asyncio.sleep(PAUSE_SECONDS)
            dispatched.append(await _pass(line, *next(messages)))
    return plain[_WARM_UP:], dispatched[_WARM_UP:]
