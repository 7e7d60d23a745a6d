import os
import select
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path

import pytest

from bcs.printing import PrintingError, lanes, run_isolated
from tests.support.processes import wait_until

run = partial(run_isolated, lane="test")


@pytest.fixture(autouse=True, scope="module")
def stop_the_worker():
    yield
    lanes.get("test").stop()


def code_of(function, *args, **options):
    with pytest.raises(PrintingError) as caught:
        run(function, *args, **options)
    return caught.value.code


def test_jobs_share_one_other_process_of_lower_priority():
    assert run(os.getpid) == run(os.getpid) != os.getpid()
    assert run(os.nice, 0) > os.nice(0) or os.nice(0) == 19


def test_what_a_job_raises_is_raised_in_the_caller_and_the_worker_lives_on():
    worker = run(os.getpid)
    with pytest.raises(ValueError, match="invalid literal"):
        run(int, "x")
    assert run(os.getpid) == worker


def test_an_exception_that_cannot_be_pickled_still_fails_the_job():
    assert code_of(exec, "raise ValueError(lambda: 0)") == "failed"


def test_a_hung_job_fails_alone_and_leaves_no_files():
    scratch = Path(run(tempfile.gettempdir))
    assert code_of(time.sleep, 60, timeout=0.1) == "timeout"
    assert not scratch.exists()
    assert run(abs, -1) == 1


def test_a_crashed_job_fails_alone():
    assert code_of(signal.raise_signal, signal.SIGKILL) == "crashed"
    assert run(abs, -1) == 1


def test_a_worker_that_died_while_idle_fails_nothing():
    worker = run(os.getpid)
    os.kill(worker, signal.SIGKILL)
    os.waitid(os.P_PID, worker, os.WEXITED | os.WNOWAIT)
    assert run(os.getpid) != worker


@pytest.mark.parametrize("limit", ["MAX_JOBS", "MAX_MEGABYTES"])
def test_a_worn_worker_is_replaced(monkeypatch, limit):
    worker = run(os.getpid)
    monkeypatch.setattr(lanes, limit, 1)
    assert run(os.getpid) != worker


def test_each_of_many_threads_gets_its_own_answer():
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda size: run(bytes, size), range(0, 400_000, 10_000)))
    assert [len(answer) for answer in answers] == list(range(0, 400_000, 10_000))


def test_a_long_job_holds_up_its_own_lane_and_no_other(tmp_path, monkeypatch):
    monkeypatch.setattr(lanes, "QUEUE_SECONDS", 0)
    os.mkfifo(pipe := tmp_path / "pipe")
    export = threading.Thread(target=run, args=[Path.read_bytes, pipe])
    export.start()
    with pipe.open("wb"):  # opens once the job is reading, and holds it until closed
        assert run_isolated(abs, -1) == 1
        assert code_of(abs, -1, timeout=0.01) == "busy"
    export.join()


def test_a_busy_worker_ends_when_its_server_is_killed():
    job = "import os, time; os.write(2, b'working'); time.sleep(60)"
    script = f"import bcs.printing as p; p.run_isolated(exec, {job!r}, timeout=60)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as server:
        assert server.stderr.read(7) == b"working"
        server.kill()
        # The worker shares this pipe, which therefore closes only when both have gone.
        assert select.select([server.stderr], [], [], 30)[0]
        assert server.stderr.read() == b""


def test_a_lane_that_is_full_takes_no_place_from_another(monkeypatch):
    release, crowd = threading.Event(), 12
    monkeypatch.setattr(lanes.Lane, "_run", lambda self, job, timeout: release.wait(timeout))
    with ThreadPoolExecutor(crowd) as pool:
        exports = [pool.submit(run_isolated, abs, timeout=60, lane="exports") for _ in range(crowd)]
        try:
            assert next(as_completed(exports, timeout=30)).exception().code == "busy"
            assert run_isolated(abs, timeout=0, lane="uploads") is False
        finally:
            release.set()


def test_pausing_reaches_a_job_and_harms_no_worker_that_is_starting():
    lanes.get("test").stop()
    job = "import signal; signal.pause()"  # ends only once a signal has been handled
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(run, exec, job)
        wait_until(lambda: lanes.pause_workers() or waiting.done(), "the job to be paused")
    assert waiting.exception() is None
