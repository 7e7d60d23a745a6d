"""PostgreSQL, given up on at the deadline.

A paused server keeps its connections alive and runs none of its own timeouts, so the limit is kept
at this end. Closing the connection undoes its transaction, unless COMMIT has been sent. A statement
is never cancelled instead: a commit that waits for the standby would then succeed without it.
"""

import select
import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import psycopg
from django.db import Error
from django.db.backends.postgresql import base

from bcs.core._deadline import Deadline, TooLate, in_force
from bcs.site._backends.common import KeepsDeadline

_FRESH_SECONDS = 0.5
_last_reached: tuple[str, str] | None = None  # a host and its port, as in the URL


class _Connection(psycopg.Connection[Any]):
    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        """Every exchange with the server passes through here."""
        deadline = in_force.get()
        if deadline is None:
            return super().wait(gen, *args, **kwargs)
        try:
            return super().wait(gen, *args, **kwargs | {"timeout": deadline.seconds_to_wait()})
        except (TooLate, psycopg.OperationalError) as error:
            if getattr(error, "sqlstate", None) or self.closed:
                raise
            deadline.has_given_up = True
            self.close()
            raise psycopg.OperationalError(f"no answer in time: {error}") from error


class _Driver:
    """psycopg, with another way to connect."""

    def __getattr__(self, name: str) -> Any:
        return getattr(psycopg, name)

    def connect(self, **parameters: Any) -> _Connection:
        deadline = in_force.get()
        if deadline is None:
            return _connect(parameters)
        seconds = deadline.seconds_to_wait()
        # The driver's own limit is for each host, is at least 2 s, and leaves out the name lookup.
        helper = ThreadPoolExecutor(1, thread_name_prefix="connecting")
        attempt = helper.submit(_connect, parameters)
        helper.shutdown(wait=False)
        try:
            return attempt.result(seconds)
        except TimeoutError:
            deadline.has_given_up = True
            attempt.add_done_callback(_close_unused)
            raise TooLate from None


def _close_unused(attempt: Future[_Connection]) -> None:
    if not attempt.exception():
        attempt.result().close()


def _connect(parameters: dict[str, Any]) -> _Connection:
    """The host that answered last is tried first, so that a dead one delays only one attempt."""
    global _last_reached
    hosts, ports = (str(parameters.get(key, "")).split(",") for key in ("host", "port"))
    if len(hosts) == 1 or len(hosts) != len(ports) or "hostaddr" in parameters:
        return _Connection.connect(**parameters)
    failures = []
    for host, port in sorted(zip(hosts, ports, strict=True), key=lambda it: it != _last_reached):
        parameters.update(host=host, port=port)
        try:
            connection = _Connection.connect(**parameters)
        except psycopg.OperationalError as error:
            failures.append(f"{host}: {error}")
        else:
            _last_reached = host, port
            return connection
    raise psycopg.OperationalError("\n".join(failures))


class DatabaseWrapper(KeepsDeadline, base.DatabaseWrapper):
    Database: Any = _Driver()
    _checked_at = 0.0

    def limit_waiting(self, deadline: Deadline | None) -> None:
        if deadline:
            deadline.seconds_to_wait()  # what is too late already need not cost the connection

    def has_refused(self, error: Error) -> bool:
        return not self.connection.closed

    def is_usable(self) -> bool:
        """A connection in steady use is spared the query, unless its server has hung up."""
        if self.connection is None or self.connection.closed:
            return False
        poll = select.poll()
        poll.register(self.connection, select.POLLIN)
        before, self._checked_at = self._checked_at, time.monotonic()
        is_fresh = self._checked_at - before < _FRESH_SECONDS
        return (is_fresh and not poll.poll(0)) or super().is_usable()
