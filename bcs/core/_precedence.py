"""Messages before exports, in a process where only one thread runs Python at a time.

A send lets go of the interpreter at every query, and would have to win it back from an export
each time. So an export calls `give_way` as it goes, and pauses there while a message is under way.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LONGEST_PAUSE_SECONDS = 0.05  # a message that takes longer is waiting for something else

can_wait: ContextVar[bool] = ContextVar("can_wait", default=False)


class _Precedence:
    def __init__(self) -> None:
        self._messages = 0
        self._is_clear = threading.Event()
        self._is_clear.set()
        self._no_pause_until = 0.0

    @contextmanager
    def going_first(self) -> Iterator[None]:
        """For the event loop only."""
        self._messages += 1
        self._is_clear.clear()
        try:
            yield
        finally:
            self._messages -= 1
            if not self._messages:
                self._is_clear.set()

    def give_way(self) -> None:
        """Does nothing unless the caller `can_wait`."""
        if self._is_clear.is_set() or not can_wait.get() or time.monotonic() < self._no_pause_until:
            return
        if not self._is_clear.wait(_LONGEST_PAUSE_SECONDS):
            self._no_pause_until = time.monotonic() + _LONGEST_PAUSE_SECONDS


_precedence = _Precedence()
going_first, give_way = _precedence.going_first, _precedence.give_way
