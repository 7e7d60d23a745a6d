"""Throwaway PostgreSQL, Redis and mail servers on free loopback ports. Use each in a `with`."""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from email import message_from_bytes, policy
from email.message import EmailMessage
from pathlib import Path
from typing import Any, Self

import psycopg
import redis
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, Envelope, Session
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.support.processes import LOOPBACK, Daemon, find_program, free_port, wait_until


class Postgres(Daemon):
    """A new cluster. `durable=False` trades crash safety for speed."""

    stop_signal = signal.SIGINT  # SIGTERM would wait for every client to leave.

    def __init__(self, *, durable: bool = True) -> None:
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self.programs = Path(find_program("initdb", also_in=debian)).resolve().parent
        self.durable = durable
        self.password = secrets.token_hex(16)
        # Not under pytest's own folder, which only its owner may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="bcs-postgres-"))
        super().__init__(self.folder / "log")

    @property
    def url(self) -> str:
        return self._url("postgres")

    def create_database(self) -> str:
        """Make an empty database and return its URL."""
        name = f"bcs_{secrets.token_hex(4)}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def start(self) -> None:
        if not (self.folder / "data").exists():
            self._create_cluster()
        super().start()

    def close(self) -> None:
        super().close()
        shutil.rmtree(self.folder)

    def command(self) -> list[str]:
        return [
            str(self.programs / "postgres"),
            *("-D", "data", "-h", LOOPBACK, "-p", str(self.port)),
            "--unix_socket_directories=",
            # Shared memory in files goes with the folder, even after a kill.
            "--dynamic_shared_memory_type=mmap",
            f"--fsync={'on' if self.durable else 'off'}",
        ]

    def process_options(self) -> dict[str, Any]:
        if os.geteuid() != 0:
            return {"cwd": self.folder}
        user = pwd.getpwnam("nobody")  # PostgreSQL refuses to run as root.
        return {"cwd": self.folder, "user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}

    def is_ready(self) -> bool:
        try:
            psycopg.connect(self.url, connect_timeout=2).close()
        except psycopg.OperationalError:
            return False
        return True

    def _url(self, database: str) -> str:
        return f"postgres://bcs:{self.password}@{LOOPBACK}:{self.port}/{database}"

    def _create_cluster(self) -> None:
        options = self.process_options()
        (self.folder / "password").write_text(self.password)
        for path in (self.folder, self.folder / "password"):
            os.chown(path, options.get("user", -1), options.get("group", -1))
        command = [
            str(self.programs / "initdb"),
            *("--pgdata=data", "--username=bcs", "--pwfile=password", "--auth=scram-sha-256"),
            *("--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"),
        ]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **options)


class Redis(Daemon):
    """Keeps nothing on disk, so a restart forgets everything."""

    def __init__(self) -> None:
        self.program = find_program("redis-server", "valkey-server")
        self.folder = Path(tempfile.mkdtemp(prefix="bcs-redis-"))
        super().__init__(self.folder / "log")

    @property
    def url(self) -> str:
        return f"redis://{LOOPBACK}:{self.port}/0"

    def close(self) -> None:
        super().close()
        shutil.rmtree(self.folder)

    def command(self) -> list[str]:
        return [self.program, "--bind", LOOPBACK, "--port", str(self.port), "--save", ""]

    def process_options(self) -> dict[str, Any]:
        return {"cwd": self.folder}

    def is_ready(self) -> bool:
        try:
            with redis.Redis(LOOPBACK, self.port, retry=Retry(NoBackoff(), 0)) as client:
                return bool(client.ping())
        except redis.RedisError:
            return False


class Mailbox:
    """An SMTP server that keeps what it is sent. Set `reply` to make it refuse."""

    ACCEPTED = "250 OK"

    def __init__(self) -> None:
        self.port = free_port()
        self.reply = self.ACCEPTED
        self.messages: list[EmailMessage] = []
        self.recipients: list[list[str]] = []
        self._controller: Controller | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    @property
    def url(self) -> str:
        return f"smtp://{LOOPBACK}:{self.port}"

    def start(self) -> None:
        self._controller = Controller(
            self, hostname=LOOPBACK, port=self.port, server_hostname="localhost", ready_timeout=30
        )
        self._controller.start()

    def stop(self) -> None:
        if self._controller is not None:
            self._controller.stop()
            self._controller = None

    def wait_for(self, count: int = 1) -> list[EmailMessage]:
        wait_until(lambda: len(self.messages) >= count, f"{count} mail(s)")
        return self.messages

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:
        if self.reply == self.ACCEPTED:
            content = envelope.original_content or b""
            self.recipients.append(envelope.rcpt_tos)
            self.messages.append(message_from_bytes(content, policy=policy.default))
        return self.reply
