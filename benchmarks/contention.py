"""Sending while every slow job is at its cap, against sending on the same server idle."""

import asyncio
import socket
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from statistics import median

import aiohttp

from benchmarks import memory
from benchmarks.report import Row, capped, compared, p99
from benchmarks.traffic import PAUSE_SECONDS, Desk, Line, browser_session, export_path, open_line
from tests.support import rig
from tests.support.processes import LOOPBACK

_A_MONTH = 10_300  # entries
_EXPORTS = (("csv", "entries"), ("xlsx", "entries"), ("csv", "trains"), ("pdf", "trains"))
_FORMS, _UPLOADS, _MAILS = 20, 6, 4  # the caps of docs/deploying.md
_MAIL_SECONDS = 5  # after which BCS gives the mail server up
_RAMP_SECONDS = 3
_GIVE_ADDRESSES = "Station.objects.update(email='fax@example.org')"
Job = Callable[[], Awaitable[aiohttp.ClientResponse]]


def measure(quick: bool) -> Iterator[Row]:
    # The mail server is a port whose connections nobody accepts.
    with rig.scratch() as folder, socket.create_server((LOOPBACK, 0), backlog=1000) as silent:
        site = rig.set_up(folder / "data", entries=_A_MONTH // (10 if quick else 1))
        site.installation.run("shell", "-c", _GIVE_ADDRESSES)
        mail = {
            "EMAIL_URL": f"smtp://{LOOPBACK}:{silent.getsockname()[1]}",
            "BCS_EMAIL_TIMEOUT": str(_MAIL_SECONDS),
        }
        with rig.serving(site.installation, env=mail) as server:
            rounds, samples = (2, 50) if quick else (4, 125)
            idle, busy, made = asyncio.run(_take_turns(server.url, site, rounds, samples))
            peak = memory.peak(rig.workers_of(server)[0].pid)
    yield compared(
        "Send, p99, with every slow job at its cap, against idle", p99(busy), p99(idle), 3
    )
    yield Row(
        "The same, median", f"{median(busy) * 1e3:.1f} ms against {median(idle) * 1e3:.1f} ms"
    )
    yield Row("Answered meanwhile", ", ".join(f"{count} {kind}" for kind, count in made.items()))
    yield capped("Peak memory of that server", peak, 150, "MB")


async def _take_turns(
    url: str, site: rig.Site, rounds: int, samples: int
) -> tuple[list[float], list[float], Counter[str]]:
    idle, busy = [], []
    made: Counter[str] = Counter()
    async with open_line(url, site.links[0]) as line:
        desk = line.desks[0]
        seq = desk.seq + 1  # of the first message, which this desk sends
        await _sample(line, 20)
        async with browser_session(url, desk.seat) as http:
            jobs = await _slow_jobs(http, desk, seq)
            for _ in range(rounds):
                idle += await _sample(line, samples)
                async with asyncio.TaskGroup() as load:
                    clients = [load.create_task(_repeat(kind, job, made)) for kind, job in jobs]
                    await asyncio.sleep(_RAMP_SECONDS)
                    busy += await _sample(line, samples)
                    for client in clients:
                        client.cancel()
                await asyncio.sleep(_MAIL_SECONDS + 1)  # a mail that has begun is not cancelled
    return idle, busy, made


async def _slow_jobs(http: aiohttp.ClientSession, desk: Desk, seq: int) -> list[tuple[str, Job]]:
    """One for each client."""
    link, form = desk.seat.link, partial(http.get, f"{desk.api}/messages/{seq}/form.pdf")
    async with form(raise_for_status=True) as response:
        pdf = await response.read()

    def upload() -> Awaitable[aiohttp.ClientResponse]:
        body = aiohttp.FormData()
        body.add_field("file", pdf, filename="form.pdf")
        return http.post(f"{desk.api}/form-scans", data=body)

    page = f"/fallback/{link}/messages/{seq}"
    mail = partial(http.post, page, data={"action": "mail"}, allow_redirects=False)
    exports = [partial(http.get, export_path(link, *each, days=31)) for each in _EXPORTS]
    return [
        *[("forms", form)] * _FORMS,
        *[("uploads", upload)] * _UPLOADS,
        *[("mails", mail)] * _MAILS,
        *(("exports", export) for export in exports),
    ]


async def _repeat(kind: str, job: Job, made: Counter[str]) -> None:
    """One after another with no pause, so that every sample meets the load."""
    while True:
        started = time.monotonic()
        async with await job() as response:
            if response.status not in (200, 302):
                raise RuntimeError(f"One of the {kind} was answered {response.status}.")
            async for _piece in response.content.iter_any():
                pass
        if kind == "mails" and time.monotonic() - started < _MAIL_SECONDS:
            raise RuntimeError("A mail did not wait for the mail server.")
        made[kind] += 1


async def _sample(line: Line, count: int) -> list[float]:
    times = []
    for _ in range(count):
        await asyncio.sleep(PAUSE_SECONDS)
        times.append((await line.pass_message()).entry)
    return times
