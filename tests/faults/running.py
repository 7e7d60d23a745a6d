"""Desks at work while faults strike, each at its turn in a seeded order."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass
from random import Random

from tests.faults.checking import ANSWER_SECONDS, Testimony
from tests.faults.desks import Operator
from tests.support.processes import wait_until
from tests.support.rig import Pair

Fault = Callable[[], None]  # blocks until the fault is over
_RECOVERY_SECONDS = 120
_CATCH_UP_SECONDS = 30


@dataclass(frozen=True)
class Plan:
    seed: int
    messages: int  # at least this many are confirmed
    links: int
    rounds: int  # how often each fault strikes
    outage_seconds: float
    stall_seconds: float
    hold_seconds: float  # how long the database is held up: longer than a write's deadline
    answer_seconds: float = ANSWER_SECONDS
    is_durable: bool = True  # a process that is killed loses nothing without fsync either
    left_out: tuple[str, ...] = ()


class Run:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.random = Random(plan.seed)
        self.tally: Counter[str] = Counter()
        self.struck: Counter[str] = Counter()
        self._operators: list[Operator] = []

    async def play(
        self, url: str, links: Sequence[Pair], faults: Mapping[str, Fault]
    ) -> list[Testimony]:
        faults = {**faults, "sockets dropped": self._drop_sockets, "reader stalled": self._stall}
        finished = asyncio.Event()
        async with AsyncExitStack() as sessions, asyncio.TaskGroup() as tasks:
            for seats in links:
                for end, seat in enumerate(seats):
                    random = Random(f"{self.plan.seed} {seat.station}")
                    self._operators.append(Operator(url, seat, 1000 + end, random, self.tally))
                    await sessions.enter_async_context(self._operators[-1].http)
            listening = [tasks.create_task(each.listen()) for each in self._operators]
            working = [tasks.create_task(each.work(finished)) for each in self._operators]
            await self._strike(faults)
            finished.set()
            await asyncio.wait(working)
            with suppress(TimeoutError):  # the checker names whoever is still behind
                await asyncio.wait_for(self._catch_up(), _CATCH_UP_SECONDS)
            for task in listening:
                task.cancel()
        return [each.testimony for each in self._operators]

    def await_more(self, counted: str, count: int = 1) -> None:
        """For a fault, in its thread."""
        wanted = self.tally[counted] + count
        wait_until(lambda: self.tally[counted] >= wanted, f"{count} more {counted}")

    async def _strike(self, faults: Mapping[str, Fault]) -> None:
        order = [name for name in faults if name not in self.plan.left_out] * self.plan.rounds
        self.random.shuffle(order)
        share = -(-self.plan.messages // (len(order) + 1))
        for turn, name in enumerate(order, start=1):
            await self._confirmed(turn * share)
            await asyncio.to_thread(faults[name])
            self.struck[name] += 1
        await self._confirmed(self.plan.messages)

    async def _confirmed(self, total: int) -> None:
        """Wait for this many messages, and for one more from each desk: all have recovered."""
        before = [
            (each.testimony.confirmed, len(each.testimony.confirmed)) for each in self._operators
        ]
        async with asyncio.timeout(_RECOVERY_SECONDS):
            while self.tally["confirmed"] < total or any(len(now) == n for now, n in before):
                await asyncio.sleep(0.02)

    async def _catch_up(self) -> None:
        for operator in self._operators:
            operator.testimony.last_look = await operator.last_seq()
        for operator in self._operators:
            while len(operator.testimony.received) < operator.testimony.last_look:
                await asyncio.sleep(0.1)

    def _drop_sockets(self) -> None:
        for operator in self.random.sample(self._operators, len(self._operators) // 2):
            operator.drop_socket()

    def _stall(self) -> None:
        """The reader stays stalled through the faults that follow."""
        operator = self.random.choice(self._operators)
        operator.stalled_until = time.monotonic() + self.plan.stall_seconds
