"""Database work for sockets, off the event loop and off Channels' single shared thread.

Each kind of work has its own lane, so that an entry never queues behind a slower kind.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import ParamSpec, TypeVar

from django.db import InterfaceError, OperationalError, connection

from bcs.core._deadline import Deadline, under

P = ParamSpec("P")
T = TypeVar("T")


class Lane:
    def __init__(self, name: str, threads: int, *, is_strict: bool = False) -> None:
        self._is_strict = is_strict
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix=f"socket-{name}")

    async def run(self, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """`function` must be safe to repeat. Its deadline counts from now."""

        @under(Deadline(is_strict=self._is_strict))
        def work() -> T:
            # The thread keeps its connection, and learns only here that the database has restarted.
            if connection.connection is not None:
                try:
                    return function(*args, **kwargs)
                except (OperationalError, InterfaceError):
                    connection.close()
            return function(*args, **kwargs)

        return await asyncio.get_running_loop().run_in_executor(self._pool, work)


admissions = Lane("admissions", 2)
deliveries = Lane("deliveries", 2, is_strict=True)  # these wait for their link's lock
entries = Lane("entries", 2)
states = Lane("states", 1)  # mostly computing, which more threads would not speed up
surveys = Lane("surveys", 1)
