"""A folder of dated backups and checkpoints, and which backups it can do without."""

import fcntl
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from django.core.management import CommandError
from django.utils.crypto import salted_hmac

from bcs.records import archive

CHECKPOINT, PLAIN, ENCRYPTED = ".checkpoint.json", ".gz", ".gz.age"
_DATED = r"(?P<day>\d{4}-\d\d-\d\d)T\d{6}Z(-\d+)?"


class DailyFolder:
    def __init__(self, path: Path, now: datetime) -> None:
        self.path, self._now = path, now.astimezone(UTC)
        # Another installation, or this one set up anew by mistake, must not rotate these files.
        self._prefix = f"bcs-{salted_hmac('bcs.daily', '', algorithm='sha256').hexdigest()[:8]}-"

    @contextmanager
    def held(self) -> Iterator[None]:
        """For one run at a time, which clears away the drafts of any that was killed."""
        self.path.mkdir(mode=0o700, exist_ok=True)
        lock = os.open(self.path / f".{self._prefix}lock", os.O_WRONLY | os.O_CREAT, 0o600)
        try:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise CommandError(f"Another `bcs daily` is writing to {self.path}.") from None
            for draft in self.path.glob(f".{self._prefix}*.part"):
                draft.unlink()
            yield
        finally:
            os.close(lock)

    def new_name(self) -> str:
        """Without its ending."""
        first = f"{self._prefix}{self._now:%Y-%m-%dT%H%M%SZ}"
        names = (first if number == 1 else f"{first}-{number}" for number in count(1))
        return next(name for name in names if not any(self.path.glob(f"{name}.*")))

    def outdated(self, days: int) -> list[Path]:
        """Backups from before the latest `days` days that have any.

        Only such days count, so neither a long stop nor a jump of the clock empties the folder.
        """
        own = re.compile(rf"{self._prefix}{_DATED}\.gz(\.age)?")
        today = f"{self._now:%Y-%m-%d}"
        day_of = {
            file: name["day"]
            for file in sorted(self.path.iterdir())
            if (name := own.fullmatch(file.name)) and name["day"] <= today and _is_backup(file)
        }
        kept = sorted(set(day_of.values()))[-days:]
        return [file for file, day in day_of.items() if day not in kept]


def _is_backup(file: Path) -> bool:
    is_regular = file.is_file() and not file.is_symlink()
    return is_regular and (archive.is_encrypted(file) or archive.is_plain(file))
