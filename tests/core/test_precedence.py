import threading
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context

from bcs.core import _precedence
from bcs.core._precedence import can_wait, give_way, going_first


def as_an_export():
    can_wait.set(True)
    give_way()


def test_an_export_pauses_until_the_last_message_is_done_and_nothing_else_does(monkeypatch):
    monkeypatch.setattr(_precedence, "_LONGEST_PAUSE_SECONDS", threading.TIMEOUT_MAX)
    monkeypatch.setattr(_precedence._precedence, "_no_pause_until", 0)
    with ThreadPoolExecutor(2) as threads:
        with going_first():
            with going_first():
                export = threads.submit(Context().run, as_an_export)
            threads.submit(give_way).result(30)
            assert not export.done()
        export.result(30)


def test_a_message_that_is_stuck_does_not_stop_an_export():
    with ThreadPoolExecutor(1) as threads, going_first():
        assert threads.submit(as_an_export).exception(30) is None
