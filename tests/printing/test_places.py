import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

from bcs.printing import PrintingError, lanes, run_isolated


def test_waiting_jobs_never_take_all_of_the_servers_threads(settings, monkeypatch):
    release, threads = threading.Event(), settings.BCS_HTTP_THREADS
    monkeypatch.setattr(lanes.Lane, "_run", lambda *args: release.wait(30))
    with ThreadPoolExecutor(2 * threads) as pool:
        names = ["forms"] * threads + ["exports", "uploads"] * (threads // 2)
        jobs = [pool.submit(run_isolated, abs, -1, lane=name) for name in names]
        finished = as_completed(jobs, timeout=20)
        turned_away = [next(finished).exception() for _ in range(threads + 2)]
        release.set()
    assert all(isinstance(each, PrintingError) and each.code == "busy" for each in turned_away)
    assert sum(job.exception() is None for job in jobs) == threads - 2
    assert run_isolated(abs, -1) is True
