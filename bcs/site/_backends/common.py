"""No commit begins after its deadline, and one that has begun counts as stored unless refused."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from django.db import Error
from django.db.backends.base.base import BaseDatabaseWrapper

from bcs.core._deadline import Deadline, in_force

T = TypeVar("T")
_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE|WITH)\b", re.IGNORECASE)


class KeepsDeadline(BaseDatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._execute_in_time)

    def limit_waiting(self, deadline: Deadline | None) -> None:
        """Called before each statement outside a transaction."""

    def before_exit(self) -> None:
        """Called as the server stops, which it does without closing its threads' connections."""

    def has_refused(self, error: Error) -> bool:
        """Whether this error of a commit is the database's own word that nothing was stored."""
        raise NotImplementedError

    def commit(self) -> None:
        self._commit_in_time(super().commit)

    def _execute_in_time(self, execute: Callable[..., T], sql: Any, *rest: Any) -> T:
        deadline = in_force.get()
        if self.autocommit:
            self.limit_waiting(deadline)
        if deadline is None:
            return execute(sql, *rest)
        if self.autocommit and _WRITE.match(str(sql)):  # it is its own commit
            result = self._commit_in_time(lambda: execute(sql, *rest))
        else:
            result = execute(sql, *rest)
        deadline.has_been_answered = True
        return result

    def _commit_in_time(self, commit: Callable[[], T]) -> T:
        deadline = in_force.get()
        if deadline is None:
            return commit()
        before = deadline.may_have_stored
        deadline.begin_commit()
        try:
            return commit()
        except Error as error:
            if self.has_refused(error):
                deadline.may_have_stored = before
            raise
