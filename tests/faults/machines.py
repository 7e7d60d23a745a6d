"""Two PostgreSQL machines behind one URL, worked as docs/standby.md describes."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from tests.support.cable import Cable
from tests.support.processes import LOOPBACK
from tests.support.services import Postgres


@dataclass
class Machine:
    postgres: Postgres
    cable: Cable
    _silence: ExitStack = field(default_factory=ExitStack)

    def lose(self) -> None:
        """From now on it closes no connection and refuses none."""
        self._silence.enter_context(self.cable.pulled())
        self.postgres.kill()

    def replace(self) -> None:
        self._silence.close()


@dataclass
class Machines:
    primary: Machine
    spare: Machine

    def url_of(self, database: str) -> str:
        """The URL that BCS is given."""
        parts = urlsplit(database)
        hosts = ",".join(f"{LOOPBACK}:{each.cable.port}" for each in (self.primary, self.spare))
        netloc = f"{parts.netloc.rpartition('@')[0]}@{hosts}"
        return parts._replace(netloc=netloc).geturl()

    def direct_url_of(self, database: str) -> str:
        return urlsplit(self.primary.postgres.url)._replace(path=urlsplit(database).path).geturl()

    def add_standby(self) -> None:
        self.spare.replace()
        self.spare.postgres.follow(self.primary.postgres)

    def promote(self) -> None:
        self.spare.postgres.promote()
        self.primary, self.spare = self.spare, self.primary


@contextmanager
def two_machines(first: Postgres) -> Iterator[Machines]:
    second = Postgres(durable=first.durable)
    try:
        with Cable(first.port) as to_first, Cable(second.port) as to_second:
            machines = Machines(Machine(first, to_first), Machine(second, to_second))
            try:
                yield machines
            finally:
                machines.spare.replace()
    finally:
        second.close()
