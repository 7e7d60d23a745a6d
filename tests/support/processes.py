"""What every throwaway server needs: its program, a port, and a process that ends when told."""

import atexit
import os
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, Self

import psutil

from tests.support.forking import Fork

LOOPBACK = "127.0.0.1"
Process = subprocess.Popen[bytes] | Fork


class MissingProgram(Exception):
    """A system package that the tests need is not installed."""


def find_program(*names: str, also_in: Iterable[Path] = ()) -> str:
    """The first of `names` found on PATH or in the further folders."""
    search_path = os.pathsep.join([*os.get_exec_path(), *map(str, also_in)])
    for name in names:
        if found := shutil.which(name, path=search_path):
            return found
    raise MissingProgram(f"{names[0]} is not installed; `make test` sets it up.")


def free_port() -> int:
    """One that no other test takes before its server has started, or while that restarts.

    It is below those that the system hands out, and this process keeps its UDP twin as a claim.
    """
    for port in range(20_000, 32_768):
        with suppress(OSError), ExitStack() as attempt, socket.socket() as probe:
            attempt.enter_context(socket.socket(type=socket.SOCK_DGRAM)).bind((LOOPBACK, port))
            probe.bind((LOOPBACK, port))
            atexit.register(attempt.pop_all().close)
            return port
    raise OSError("No port is free.")


def wait_until(condition: Callable[[], object], what: str, timeout: float = 60) -> None:
    deadline = time.monotonic() + timeout
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} s in vain for {what}.")
        time.sleep(0.05)


class Daemon:
    """A server process that can be stopped, killed and started again on the same port."""

    stop_signal = signal.SIGTERM

    def __init__(self, log_path: Path) -> None:
        self.port = free_port()
        self.log_path = log_path
        self.process: Process | None = None

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def log(self) -> str:
        return self.log_path.read_text(encoding="utf-8", errors="replace")

    def command(self) -> list[str]:
        raise NotImplementedError

    def process_options(self) -> dict[str, Any]:
        return {}

    def is_ready(self) -> bool:
        raise NotImplementedError

    def launch(self, log: IO[bytes]) -> Process:
        options = self.process_options()
        return subprocess.Popen(
            self.command(), stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options
        )

    def start(self) -> None:
        """Start, and return once it answers."""
        if self.process is not None:
            raise RuntimeError(f"{type(self).__name__} is already started.")
        with self.log_path.open("ab") as log:
            process = self.process = self.launch(log)
        try:
            wait_until(lambda: process.poll() is not None or self.is_ready(), "an answer")
            if process.returncode is not None:
                raise ChildProcessError(f"Exited with status {process.returncode}.")
        except (TimeoutError, ChildProcessError) as error:
            self.kill()
            raise RuntimeError(f"{type(self).__name__} did not start:\n{self.log}") from error

    def stop(self) -> None:
        """Shut down in good order."""
        self._end(self.stop_signal)

    def kill(self) -> None:
        """Crash it: SIGKILL for the process and all its children."""
        self._end(signal.SIGKILL)

    def restart(self) -> None:
        self.stop()
        self.start()

    def close(self) -> None:
        """Stop for good, and remove what was made for it."""
        self.stop()

    def children(self) -> list[psutil.Process]:
        if self.process is None or self.process.poll() is not None:
            return []
        return psutil.Process(self.process.pid).children(recursive=True)

    def _end(self, how: signal.Signals) -> None:
        if self.process is None:
            return
        children = self.children()
        process, self.process = self.process, None
        process.send_signal(how)
        try:
            process.wait(20)
        finally:
            process.kill()
            process.wait()
            for child in children:
                with suppress(psutil.NoSuchProcess):
                    child.kill()
            wait_until(lambda: not any(map(_is_alive, children)), "child processes to end")


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
