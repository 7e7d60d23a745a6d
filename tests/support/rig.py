"""Throwaway installations, and the services under them."""

import json
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

import psutil

from tests.support.server import ROOT, Installation, Server
from tests.support.services import Postgres, Redis

# Request, grant, departure, block clear; each with its sender, where 0 is the train's origin.
RUN = (("2101", 0), ("2201", 1), ("2401", 0), ("2504", 1))
FIRST_TRAIN = 246
_UNLIMITED = {"BCS_RATE_LIMIT": "1000000"}  # requests are still counted, but never refused


@dataclass(frozen=True)
class Seat:
    """One end of a link, and the credentials of the operator on duty there."""

    link: str
    station: str
    token: str
    session: str


Pair = tuple[Seat, Seat]


@dataclass(frozen=True)
class Site:
    installation: Installation
    links: list[Pair]


@dataclass(frozen=True)
class Services:
    postgres: Postgres
    redis: Redis

    def environment(self) -> dict[str, str]:
        """The settings of a further installation, with a database of its own."""
        return {"DATABASE_URL": self.postgres.create_database(), "REDIS_URL": self.redis.url}


@contextmanager
def services(*, durable: bool = True) -> Iterator[Services]:
    with Postgres(durable=durable) as postgres, Redis() as redis:
        yield Services(postgres, redis)


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="bcs-bench-") as folder:
        yield Path(folder)


def set_up(
    folder: Path,
    env: dict[str, str] | None = None,
    *,
    links: int = 1,
    entries: int = 0,
    template: Installation | None = None,
) -> Site:
    """A new installation with this many staffed links, the first with a history."""
    installation = Installation(folder, _UNLIMITED | (env or {}))
    if template:
        template.copy(folder)
    else:
        installation.run("init")
    script = f"from tests.support.seeding.__main__ import main; main({links}, {entries})"
    seeded = installation.run("shell", "--no-imports", "-c", script, timeout=None)
    return Site(installation, [(Seat(**a), Seat(**b)) for a, b in json.loads(seeded.stdout)])


@contextmanager
def serving(
    installation: Installation, workers: int = 1, env: Mapping[str, str] | None = None
) -> Iterator[Server]:
    with Server(installation, "serve", "--workers", str(workers), env=env) as server:
        try:
            yield server
        except Exception as error:
            error.add_note(f"The end of the server's log:\n{server.log[-4000:]}")
            raise


def worker(installation: Installation) -> AbstractContextManager[Server]:
    program = (sys.executable, "-m", "tests.support.worker")
    return serving(replace(installation, program=program), env={"PYTHONPATH": str(ROOT)})


def workers_of(server: Server) -> list[psutil.Process]:
    """The processes that serve: neither their supervisor nor those that print."""
    assert server.process is not None
    if server.args[-1] == "1":
        return [psutil.Process(server.process.pid)]
    workers = []
    for child in server.children():
        with suppress(psutil.NoSuchProcess):
            if "--multiprocessing-fork" in child.cmdline():
                workers.append(child)
    return workers
