"""The server's side of the workers: starting, feeding, timing and replacing them."""

import atexit
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from multiprocessing import Pipe
from typing import Any

from bcs.printing.errors import PrintingError

MAX_JOBS = 500
MAX_MEGABYTES = 500
# Starting and importing are not charged to the job, which did nothing to make them slow.
START_SECONDS = 60
# Long enough to outlast a hung job ahead in the queue.
QUEUE_SECONDS = 60
_PLACES = 10  # in each lane: more than the server has threads that use it
_GLANCE_SECONDS = 0.1
_BETWEEN_PAUSES_SECONDS = 0.025  # so that a job has most of the time, however many messages pass

# Once this event is set, nobody awaits the caller's job any more, and it is cancelled.
unwanted: ContextVar[threading.Event | None] = ContextVar("unwanted", default=None)


class Worker:
    """A plain subprocess: multiprocessing would fork a threaded server or rerun its main module."""

    def __init__(self) -> None:
        self.jobs = 0
        self.megabytes = 0
        self._is_working = False
        self._paused_at = 0.0
        self._connection, theirs = Pipe()
        self._scratch = tempfile.mkdtemp(prefix="bcs-printing-")
        path = os.pathsep.join(entry or os.curdir for entry in sys.path)
        with theirs:
            try:
                self._process = subprocess.Popen(
                    [
                        sys.executable,
                        "-Pm",
                        "bcs.printing.worker",
                        str(theirs.fileno()),
                        self._scratch,
                    ],
                    stdin=subprocess.PIPE,  # never written to: the worker ends when it closes
                    stdout=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    env={**os.environ, "PYTHONPATH": path, "TMPDIR": self._scratch},
                )
            except OSError:
                shutil.rmtree(self._scratch)
                raise

    @property
    def is_spent(self) -> bool:
        worn = self.jobs >= MAX_JOBS or self.megabytes > MAX_MEGABYTES
        return worn or self._process.poll() is not None

    def run(self, job: bytes, timeout: float) -> bytes:
        self.jobs += 1
        with self._limit(START_SECONDS):
            self._connection.send_bytes(job)
            self._await_answer()
            self._connection.recv_bytes()
        self._is_working = True
        with self._limit(timeout):
            self._await_answer()
            answer: tuple[bytes, int] = self._connection.recv()
        self._is_working = False
        outcome, self.megabytes = answer
        return outcome

    def pause(self) -> None:
        """Only amid a job: the signal would end a worker that is still starting."""
        now = time.monotonic()
        if self._is_working and now - self._paused_at > _BETWEEN_PAUSES_SECONDS:
            self._paused_at = now
            self._process.send_signal(signal.SIGUSR1)

    def stop(self) -> None:
        with self._process, self._connection:
            self._process.kill()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _await_answer(self) -> None:
        while not self._connection.poll(_GLANCE_SECONDS):
            _stop_if_unwanted()

    @contextmanager
    def _limit(self, seconds: float) -> Iterator[None]:
        """Killing the worker also ends a read or write that it left half done."""
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            self._process.kill()

        timer = threading.Timer(seconds, expire)
        timer.daemon = True
        timer.start()
        try:
            yield
        except (EOFError, OSError) as error:
            if not expired.is_set():
                raise PrintingError("crashed", "the worker ended without an answer") from error
        finally:
            timer.cancel()
            timer.join()
        if expired.is_set():
            raise PrintingError("timeout", f"no answer in {seconds:g} s")


class Lane:
    """One job at a time, on a worker that is started when first needed."""

    def __init__(self, places: threading.Semaphore) -> None:
        self._places = places
        self._lock = threading.Lock()
        self._worker: Worker | None = None

    def run(self, function: Callable[..., Any] | str, args: tuple[Any, ...], timeout: float) -> Any:
        _stop_if_unwanted()
        if not self._places.acquire(blocking=False):
            raise PrintingError("busy")
        try:
            return self._run(pickle.dumps((function, args, timeout)), timeout)
        finally:
            self._places.release()

    def _run(self, job: bytes, timeout: float) -> Any:
        if not self._lock.acquire(timeout=max(QUEUE_SECONDS, timeout)):
            raise PrintingError("busy")
        try:
            outcome = self._fit_worker().run(job, timeout)
        except BaseException:
            self.stop()  # or the next job might be handed this one's late answer
            raise
        else:
            self._retire_spent_worker()
        finally:
            self._lock.release()
        result, error = pickle.loads(outcome)
        if error is not None:
            raise error
        return result

    def stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.stop()

    def pause(self) -> None:
        if worker := self._worker:
            worker.pause()

    def _retire_spent_worker(self) -> None:
        if self._worker and self._worker.is_spent:
            self.stop()

    def _fit_worker(self) -> Worker:
        self._retire_spent_worker()
        try:
            self._worker = worker = self._worker or Worker()
        except OSError as error:
            raise PrintingError("failed", f"cannot start a worker: {error}") from error
        return worker


def _stop_if_unwanted() -> None:
    if (event := unwanted.get()) and event.is_set():
        raise PrintingError("cancelled")


_lanes: dict[str, Lane] = {}


def get(name: str) -> Lane:
    return _lanes.setdefault(name, Lane(threading.Semaphore(_PLACES)))


def pause_workers() -> None:
    """For a moment. Even at a lower priority, a job keeps its core until its time slice ends."""
    for lane in list(_lanes.values()):
        lane.pause()


@atexit.register
def stop_workers() -> None:
    """Ends every worker now. The next job starts a new one."""
    for lane in list(_lanes.values()):
        lane.stop()
