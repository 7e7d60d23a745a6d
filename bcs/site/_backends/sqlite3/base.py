"""SQLite with a write-ahead log, so that no reader holds up a write.

Before 3.51.3, a checkpoint that starts while another connection's commit resets the log can
corrupt the database. So the automatic checkpoints are off, and BCS makes each one while it holds
SQLite's write lock, which no commit of any process can pass. SQLite itself makes the only other
one, as the last connection closes, under an exclusive lock.
"""

import logging
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from django.db import Error
from django.db.backends.sqlite3 import base

from bcs.core._deadline import Deadline, in_force
from bcs.site._backends.common import KeepsDeadline

logger = logging.getLogger(__name__)

LOG_BYTES = 4 * 1024 * 1024  # about where SQLite would make a checkpoint
_PRAGMAS = (
    "wal_autocheckpoint=0",
    "journal_mode=WAL",
    "synchronous=FULL",  # with less, a power cut can lose commits
    f"journal_size_limit={LOG_BYTES}",  # so a larger file is a log that awaits its checkpoint
)
# After another error, such as a failed fsync, the commit may be found in the log after a crash.
_REFUSALS = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CONSTRAINT,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_READONLY,
)


class DatabaseWrapper(KeepsDeadline, base.DatabaseWrapper):
    _busy_ms: int | None = None
    _log: Path | None = None  # none for a database in memory

    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        connection: sqlite3.Connection = super().get_new_connection(conn_params)
        self.connection, self._busy_ms = connection, None
        try:
            self.limit_waiting(in_force.get())
            for pragma in _PRAGMAS:
                connection.execute(f"PRAGMA {pragma}")
            file = connection.execute("PRAGMA database_list").fetchone()[2]
            self._log = Path(f"{file}-wal") if file else None
        except BaseException:
            self.connection = None
            connection.close()
            raise
        return connection

    def limit_waiting(self, deadline: Deadline | None) -> None:
        seconds = (
            deadline.seconds_to_wait() if deadline else self.settings_dict["OPTIONS"]["timeout"]
        )
        busy_ms = int(seconds * 10) * 100  # rounded, so that it seldom changes
        if busy_ms != self._busy_ms:
            self.connection.execute(f"PRAGMA busy_timeout={busy_ms}")
            self._busy_ms = busy_ms

    def has_refused(self, error: Error) -> bool:
        return getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF in _REFUSALS

    def commit(self) -> None:
        super().commit()
        if self._log:
            _checkpoint_if_over(LOG_BYTES, self._log)

    def before_exit(self) -> None:
        """So that the database's own file is whole, for whoever copies it."""
        log = Path(f"{Path(self.settings_dict['NAME']).resolve()}-wal")
        if log.exists():
            _checkpoint_if_over(0, log)


def _checkpoint_if_over(size: int, log: Path) -> None:
    """Waits for nobody, and never fails the commit before it: the next one tries again."""
    try:
        if log.stat().st_size <= size:
            return
        file = str(log).removesuffix("-wal")
        with closing(_connect(file)) as lock, closing(_connect(file)) as copier:
            lock.execute("BEGIN IMMEDIATE")
            copier.execute("PRAGMA synchronous=FULL")
            copier.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
    except (OSError, sqlite3.Error) as error:
        if getattr(error, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY:
            logger.warning("SQLite's log could not be copied to its database: %r", error)


def _connect(file: str) -> sqlite3.Connection:
    return sqlite3.connect(file, timeout=0, isolation_level=None)
