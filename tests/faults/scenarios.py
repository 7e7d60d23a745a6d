"""The two set-ups, and what is done to each."""

import asyncio
import shutil
import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from tests.faults import checking
from tests.faults.disk import small_disk
from tests.faults.running import Fault, Plan, Run
from tests.support import rig
from tests.support.cable import Cable
from tests.support.processes import Daemon, wait_until
from tests.support.server import MANAGE, Installation

_WORKERS = 2


@dataclass(frozen=True)
class Outcome:
    tally: Counter[str]
    struck: Counter[str]
    problems: list[str]


def clustered(plan: Plan, env: Mapping[str, str] | None = None) -> Outcome:
    """Two workers on PostgreSQL and Redis."""
    run = Run(plan)
    with (
        rig.scratch() as folder,
        rig.services() as services,
        Cable(services.postgres.port) as to_postgres,
        Cable(services.redis.port) as to_redis,
    ):
        site = rig.set_up(folder / "data", services.environment(), links=plan.links)
        database = site.installation.env["DATABASE_URL"]
        afar = {
            "DATABASE_URL": to_postgres.leading_to(database),
            "REDIS_URL": to_redis.leading_to(services.redis.url),
        }
        with rig.serving(site.installation, _WORKERS, {**afar, **(env or {})}) as server:

            def kill_a_worker() -> None:
                wait_until(lambda: len(rig.workers_of(server)) == _WORKERS, "both workers")
                run.random.choice(rig.workers_of(server)).kill()

            def restart_postgres() -> None:
                services.postgres.stop()
                time.sleep(plan.outage_seconds)
                services.postgres.start()

            faults = {
                "worker killed": kill_a_worker,
                "Redis killed": _crash(services.redis, plan.outage_seconds),
                "PostgreSQL killed": _crash(services.postgres, 0),
                "PostgreSQL restarted": restart_postgres,
                "Redis cut off": _cut_off(to_redis, plan.outage_seconds),
                "PostgreSQL cut off": _cut_off(to_postgres, plan.outage_seconds),
            }
            testimonies = asyncio.run(run.play(server.url, site.links, faults))
        return _judge(run, site.installation, database, testimonies)


def embedded(plan: Plan, env: Mapping[str, str] | None = None) -> Outcome:
    """One process on SQLite."""
    run = Run(plan)
    with rig.scratch() as folder, small_disk(folder / "disk", megabytes=200) as disk:
        site = rig.set_up(folder / "data", links=plan.links)
        shutil.copytree(site.installation.folder, disk.outside, dirs_exist_ok=True)
        on_disk = replace(site.installation, folder=folder / "disk", program=disk.prefix + MANAGE)
        with rig.serving(on_disk, env=env) as server:

            def fill_the_disk() -> None:
                refused = run.tally["answered 503"]
                with disk.full():
                    wait_until(lambda: run.tally["answered 503"] > refused, "a send to be refused")
                    time.sleep(plan.outage_seconds)

            def kill_on_a_full_disk() -> None:
                with disk.full():
                    time.sleep(plan.outage_seconds)
                    server.kill()
                server.start()

            faults = {
                "server killed": _crash(server, 0),
                "disk full": fill_the_disk,
                "server killed on a full disk": kill_on_a_full_disk,
            }
            testimonies = asyncio.run(run.play(server.url, site.links, faults))
        after = shutil.copytree(disk.outside, folder / "after")
        return _judge(run, Installation(after), after / "bcs.sqlite3", testimonies)


def _crash(daemon: Daemon, seconds: float) -> Fault:
    def crash() -> None:
        daemon.kill()
        time.sleep(seconds)
        daemon.start()

    return crash


def _cut_off(cable: Cable, seconds: float) -> Fault:
    def cut_off() -> None:
        with cable.pulled():
            time.sleep(seconds)

    return cut_off


def _judge(
    run: Run,
    installation: Installation,
    database: str | Path,
    testimonies: list[checking.Testimony],
) -> Outcome:
    problems = checking.problems(checking.read_journals(database), testimonies)
    verified = installation.run("verify", check=False)
    if verified.returncode:
        problems.append(f"bcs verify: {verified.stderr.strip()}")
    return Outcome(run.tally, run.struck, problems)
