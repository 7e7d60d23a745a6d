"""Who is choosing a password. Django's forms and commands call `set_password` without saying."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

COMMAND_LINE = ""  # which is no one's user name
chooser: ContextVar[str | None] = ContextVar("chooser", default=None)


@contextmanager
def passwords_chosen_by(username: str) -> Iterator[None]:
    """A password that the block sets for any other user must be changed at the next sign-in."""
    token = chooser.set(username)
    try:
        yield
    finally:
        chooser.reset(token)
