"""A small disk that can really fill: a tmpfs in a private mount namespace, needing no root."""

import errno
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.support.processes import MissingProgram, find_program

_HOLD = 'mount -t tmpfs -o "size=$2m" tmpfs "$1" && echo mounted && read -r until_closed'
_READ = """
import sqlite3, sys
rows = sqlite3.connect(sys.argv[1], timeout=60).execute("SELECT * FROM django_migrations")
print("reading", flush=True)
sys.stdin.read()
"""


@dataclass(frozen=True)
class SmallDisk:
    prefix: tuple[str, ...]  # runs a command where the disk is mounted
    outside: Path  # how every other process reaches it

    @contextmanager
    def full(self) -> Iterator[None]:
        filler = self.outside / "filler"
        try:
            with filler.open("wb", buffering=0) as file:
                while True:
                    file.write(bytes(1 << 20))
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
        try:
            yield
        finally:
            filler.unlink()

    @contextmanager
    def reading(self, database: Path) -> Iterator[None]:
        """Another program is in the middle of a query, as a browser of databases often is."""
        command = [*self.prefix, sys.executable, "-Sc", _READ, str(database)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
            if not (reader.stdout and reader.stdout.readline()):
                raise RuntimeError(f"{database} could not be read.")
            yield


@contextmanager
def small_disk(mount_point: Path, megabytes: int) -> Iterator[SmallDisk]:
    mount_point.mkdir()
    private = [find_program("unshare"), "--map-root-user", "--mount"]
    command = [*private, "sh", "-c", _HOLD, "sh", str(mount_point), str(megabytes)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not (holder.stdout and holder.stdout.readline()):
            raise MissingProgram("A disk that can fill needs user namespaces, which are off here.")
        enter = (find_program("nsenter"), "--preserve-credentials", "--user", "--mount")
        outside = Path(f"/proc/{holder.pid}/root{mount_point}")
        yield SmallDisk((*enter, f"--target={holder.pid}"), outside)
