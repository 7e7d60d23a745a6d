"""How long a request may wait for the database, and whether it may have stored anything.

The database backends keep the deadline that is in force. A command has none.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.db import OperationalError

# A commit that began in time has this long to be confirmed.
_CONFIRMING_SECONDS = 1.0
# What has only queued for a thread has this long to find that the database works.
_FIRST_ANSWER_SECONDS = 1.0


class TooLate(OperationalError):
    def __init__(self) -> None:
        super().__init__("the request's deadline has passed")


class Deadline:
    """Counted from now. A strict one is for a write that someone is waiting to see confirmed.

    Otherwise the work may take any time, so long as the database answers each statement.
    """

    def __init__(self, *, is_strict: bool) -> None:
        self.is_strict = is_strict
        self.commit_by = time.monotonic() + settings.BCS_WRITE_SECONDS
        self.answer_by = self.commit_by + _CONFIRMING_SECONDS
        self.may_have_stored = False
        self.has_been_answered = False
        self.has_given_up = False

    def seconds_to_wait(self) -> float:
        """For the next statement or connection. Raises TooLate if there are none."""
        now = time.monotonic()
        if self.is_strict:
            seconds = (self.answer_by if self.may_have_stored else self.commit_by) - now
        elif self.has_been_answered:
            seconds = settings.BCS_WRITE_SECONDS + _CONFIRMING_SECONDS
        else:
            seconds = max(self.answer_by - now, _FIRST_ANSWER_SECONDS)
        if self.has_given_up or seconds <= 0:
            raise TooLate
        return seconds

    def begin_commit(self) -> None:
        # Marked before the clock is read, so that another thread that finds the deadline past and
        # no mark knows that no commit can follow.
        before, self.may_have_stored = self.may_have_stored, True
        if self.is_strict and time.monotonic() >= self.commit_by:
            self.may_have_stored = before
            raise TooLate


in_force: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def under(deadline: Deadline) -> Iterator[None]:
    token = in_force.set(deadline)
    try:
        yield
    finally:
        in_force.reset(token)
