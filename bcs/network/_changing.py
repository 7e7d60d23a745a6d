"""Every change to what describes a link passes through here, so that its journal records it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar, NamedTuple

from django.db import models, transaction


class Author(NamedTuple):
    username: str
    name: str


# Each is entered round a change, given the condition that selects the links concerned.
WATCHERS: list[Callable[[models.Q, Author], AbstractContextManager[None]]] = []

_PROGRAM = Author("", "Python")
_author = ContextVar("author", default=_PROGRAM)


@contextmanager
def changed_by(author: Author) -> Iterator[None]:
    token = _author.set(author)
    try:
        yield
    finally:
        _author.reset(token)


@contextmanager
def changing(links: models.Q) -> Iterator[None]:
    with transaction.atomic(), ExitStack() as watching:
        for watcher in WATCHERS:
            watching.enter_context(watcher(links, _author.get()))
        yield


class PartOfLink(models.Model):
    reached_by: ClassVar[tuple[str, ...]]  # the lookups that lead from a link to this model

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk is None or options.get("force_insert"):  # no link has it yet
            super().save(*args, **options)
            return
        with changing(models.Q(_connector=models.Q.OR, **dict.fromkeys(self.reached_by, self.pk))):
            super().save(*args, **options)
