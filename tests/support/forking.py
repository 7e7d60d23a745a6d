"""Python scripts started as forks of a process that has already imported the libraries.

That halves what a `bcs` command costs. Settings and all of BCS's own code are still loaded anew.
"""

import atexit
import gc
import os
import runpy
import signal
import socket
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import IO, Any

# None of these may read a setting or an environment variable when it is imported.
LIBRARIES = (
    *("django.contrib.admin", "django.core.management.commands.migrate", "django.core.wsgi"),
    *("django.core.mail", "django.template.defaulttags", "django.test", "django_stubs_ext"),
    *("babel.messages", "cryptography.x509", "psycopg", "pydantic.main", "pydantic.json_schema"),
    *("redis.asyncio", "uvicorn", "uvloop", "websockets.server", "yaml"),
)
_READ_BY_THE_INTERPRETER = ("PYTHON", "LANG", "LC_")


class Fork:
    """The part of `subprocess.Popen` that the tests use."""

    def __init__(self, reports: Connection) -> None:
        self._reports = reports
        self.pid: int = reports.recv()
        self.returncode: int | None = None

    def poll(self) -> int | None:
        if self.returncode is None and self._reports.poll():
            with self._reports:
                self.returncode = self._reports.recv()
        return self.returncode

    def wait(self, timeout: float | None = None) -> int:
        while (status := self.poll()) is None:
            if not self._reports.poll(timeout):
                raise subprocess.TimeoutExpired(f"process {self.pid}", timeout or 0)
        return status

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self) -> None:
        self.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


def fork(argv: Sequence[str], env: Mapping[str, str], streams: Sequence[IO[Any]]) -> Fork:
    """Like `python ARGV`, with these files as its standard input, output and error."""
    fixed = frozenset(item for item in env.items() if item[0].startswith(_READ_BY_THE_INTERPRETER))
    ours, theirs = Pipe()
    with theirs:
        socket.send_fds(_fork_server(fixed), [b"."], [it.fileno() for it in (theirs, *streams)])
    ours.send((argv, env, Path.cwd()))
    return Fork(ours)


@cache
def _fork_server(fixed: frozenset[tuple[str, str]]) -> socket.socket:
    """One for each way of starting Python. It ends with this process, when the socket closes."""
    env = {k: v for k, v in os.environ.items() if not k.startswith(_READ_BY_THE_INTERPRETER)}
    ours, theirs = socket.socketpair()
    with theirs:
        command = [sys.executable, "-P", __file__]
        server = subprocess.Popen(command, stdin=theirs, env=env | dict(fixed))
    atexit.register(server.wait)
    atexit.register(ours.close)
    return ours


def _serve() -> None:
    for name in LIBRARIES:
        import_module(name)
    gc.freeze()
    gc.set_threshold(50_000)  # Loading Django makes many objects and no garbage.
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    requests = socket.socket(fileno=os.dup(0))
    while descriptors := socket.recv_fds(requests, 1, 4)[1]:
        if os.fork() == 0:
            requests.close()
            return _run_and_report(Connection(descriptors[0]), descriptors[1:])
        for each in descriptors:
            os.close(each)
        while os.waitpid(-1, os.WNOHANG)[0]:  # clears away those that have ended
            pass
    return None


def _run_and_report(caller: Connection, streams: list[int]) -> None:
    """Only a parent learns how a process has ended, so this one stays behind to tell."""
    sys.argv, env, folder = caller.recv()
    if pid := os.fork():
        try:
            caller.send(pid)
            caller.send(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
        finally:
            os._exit(0)
    caller.close()
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    sys.path.insert(0, str(Path(sys.argv[0]).parent))
    runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    _serve()
