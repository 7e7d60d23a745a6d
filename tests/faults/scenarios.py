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
from tests.faults.machines import Machines, two_machines
from tests.faults.running import Fault, Plan, Run
from tests.support import rig
from tests.support.cable import Cable
from tests.support.processes import Daemon, wait_until
from tests.support.server import MANAGE, Installation

_WORKERS = 2
_DISK_MEGABYTES = 50
_A_FEW = 10  # messages: more than can have been under way when a fault began


@dataclass(frozen=True)
class Outcome:
    tally: Counter[str]
    struck: Counter[str]
    problems: list[str]
    slowest_503: float


def clustered(plan: Plan, env: Mapping[str, str] | None = None) -> Outcome:
    """Two workers on PostgreSQL and Redis."""
    run = Run(plan)
    with (
        rig.scratch() as folder,
        rig.services(durable=plan.is_durable) as services,
        two_machines(services.postgres) as machines,
        Cable(services.redis.port) as to_redis,
    ):
        site = rig.set_up(folder / "data", services.environment(), links=plan.links)
        database = site.installation.env["DATABASE_URL"]
        afar = {
            "DATABASE_URL": machines.url_of(database),
            "REDIS_URL": to_redis.leading_to(services.redis.url),
        }
        with rig.serving(site.installation, _WORKERS, {**afar, **(env or {})}) as server:

            def kill_a_worker() -> None:
                wait_until(lambda: len(rig.workers_of(server)) == _WORKERS, "both workers")
                run.random.choice(rig.workers_of(server)).kill()

            faults = {
                "worker killed": kill_a_worker,
                "Redis killed": lambda: _crash(services.redis, plan.outage_seconds),
                "Redis cut off": lambda: _cut_off(to_redis, plan.outage_seconds),
                **_of_postgresql(run, machines),
            }
            testimonies = asyncio.run(run.play(server.url, site.links, faults))
        database = site.installation.env["DATABASE_URL"] = machines.direct_url_of(database)
        return _judge(run, site.installation, database, testimonies)


def _of_postgresql(run: Run, machines: Machines) -> dict[str, Fault]:
    plan = run.plan

    def restart() -> None:
        machines.primary.postgres.stop()
        time.sleep(plan.outage_seconds)
        machines.primary.postgres.start()

    def pause() -> None:
        with machines.primary.postgres.paused():
            time.sleep(plan.hold_seconds)
            run.await_more("answered 503")

    def lose_the_primary() -> None:
        machines.add_standby()
        run.await_more("confirmed", _A_FEW)
        machines.primary.lose()
        time.sleep(plan.outage_seconds)
        machines.promote()

    def lose_both_in_turn() -> None:
        """Whatever the primary confirmed by itself, while its standby was away, is then lost."""
        machines.add_standby()
        run.await_more("confirmed", _A_FEW)
        machines.spare.postgres.kill()
        time.sleep(plan.hold_seconds)
        run.await_more("answered 503")
        machines.primary.lose()
        machines.spare.postgres.start()
        machines.promote()

    return {
        "PostgreSQL killed": lambda: _crash(machines.primary.postgres, 0),
        "PostgreSQL restarted": restart,
        "PostgreSQL cut off": lambda: _cut_off(machines.primary.cable, plan.outage_seconds),
        "PostgreSQL paused": pause,
        "primary lost": lose_the_primary,
        "primary lost while its standby was down": lose_both_in_turn,
    }


def embedded(
    plan: Plan, env: Mapping[str, str] | None = None, template: Installation | None = None
) -> Outcome:
    """One process on SQLite. Copying a template is quicker than `bcs init`."""
    run = Run(plan)
    with rig.scratch() as folder, small_disk(folder / "disk", megabytes=_DISK_MEGABYTES) as disk:
        site = rig.set_up(folder / "data", links=plan.links, template=template)
        shutil.copytree(site.installation.folder, disk.outside, dirs_exist_ok=True)
        on_disk = replace(site.installation, folder=folder / "disk", program=disk.prefix + MANAGE)
        with rig.serving(on_disk, env=env) as server:

            def fill_the_disk() -> None:
                with disk.full():
                    run.await_more("answered 503")
                    time.sleep(plan.outage_seconds)

            def kill_on_a_full_disk() -> None:
                with disk.full():
                    time.sleep(plan.outage_seconds)
                    server.kill()
                server.start()

            def read_for_long() -> None:
                with disk.reading(on_disk.folder / "bcs.sqlite3"):
                    time.sleep(plan.hold_seconds)
                    run.await_more("confirmed", _A_FEW)

            faults = {
                "server killed": lambda: _crash(server, 0),
                "long reader": read_for_long,
                "disk full": fill_the_disk,
                "server killed on a full disk": kill_on_a_full_disk,
            }
            testimonies = asyncio.run(run.play(server.url, site.links, faults))
        after = shutil.copytree(disk.outside, folder / "after")
        return _judge(run, Installation(after), after / "bcs.sqlite3", testimonies)


def _crash(daemon: Daemon, seconds: float) -> None:
    daemon.kill()
    time.sleep(seconds)
    daemon.start()


def _cut_off(cable: Cable, seconds: float) -> None:
    with cable.pulled():
        time.sleep(seconds)


def _judge(
    run: Run,
    installation: Installation,
    database: str | Path,
    testimonies: list[checking.Testimony],
) -> Outcome:
    journals = checking.read_journals(database)
    problems = checking.problems(journals, testimonies, run.plan.answer_seconds)
    verified = installation.run("verify", check=False)
    if verified.returncode:
        problems.append(f"bcs verify: {verified.stderr.strip()}")
    slowest = max((seconds for each in testimonies for seconds in each.failures), default=0)
    return Outcome(run.tally, run.struck, problems, slowest)
