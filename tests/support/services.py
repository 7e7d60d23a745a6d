"""Throwaway PostgreSQL, Redis and mail servers on free loopback ports. Use each in a `with`."""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from email.message import EmailMessage
from pathlib import Path
from typing import Any, Self

import psutil
import psycopg
import redis
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, Envelope, Session
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.support.processes import LOOPBACK, Daemon, find_program, free_port, wait_until

_STANDBY = "bcs_standby"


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
        self._ask(f"CREATE DATABASE {name}")
        return self._url(name)

    def follow(self, primary: "Postgres") -> None:
        """Start afresh as a copy of the primary, whose commits from then on wait for this one."""
        self.password = primary.password
        shutil.rmtree(self.folder / "data", ignore_errors=True)
        source = f"--dbname={primary.url}?application_name={_STANDBY}"
        options = ("--pgdata=data", "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
        self._run("pg_basebackup", source, *options, "--no-manifest")
        self.start()
        primary._await_commits_on(_STANDBY)
        is_in_step = "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'"
        wait_until(lambda: primary._ask(f"{is_in_step} AND state = 'streaming'"), "the standby")

    def promote(self) -> None:
        self._await_commits_on("")
        self._ask("SELECT pg_promote()")

    def cut_idle_connections(self) -> int:
        """Says how many, once they are closed: the server only signals each one to end."""
        cut = "SELECT pid, pg_terminate_backend(pid) FROM pg_stat_activity WHERE state = 'idle'"
        with psycopg.connect(self.url, autocommit=True) as connection:
            pids = [pid for pid, _ in connection.execute(cut)]
        wait_until(lambda: not any(map(psutil.pid_exists, pids)), "the connections to close")
        return len(pids)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Its kernel still accepts connections and acknowledges what they send."""
        assert self.process is not None
        self.process.send_signal(signal.SIGSTOP)  # first, so that it starts no further child
        try:
            self._signal_children(signal.SIGSTOP)
            yield
        finally:
            self._signal_children(signal.SIGCONT)
            self.process.send_signal(signal.SIGCONT)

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

    def _ask(self, statement: str) -> bool:
        """Whether it gives any row."""
        with psycopg.connect(self.url, autocommit=True) as connection:
            return connection.execute(statement).rowcount > 0

    def _await_commits_on(self, standby: str) -> None:
        self._ask(f"ALTER SYSTEM SET synchronous_standby_names = '{standby}'")
        self._ask("SELECT pg_reload_conf()")

    def _signal_children(self, how: signal.Signals) -> None:
        for child in self.children():
            with suppress(psutil.NoSuchProcess):
                child.send_signal(how)

    def _create_cluster(self) -> None:
        (self.folder / "password").write_text(self.password)
        self._run(
            "initdb",
            *("--pgdata=data", "--username=bcs", "--pwfile=password", "--auth=scram-sha-256"),
            *("--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"),
        )

    def _run(self, program: str, *arguments: str) -> None:
        options = self.process_options()
        for path in (self.folder, *self.folder.glob("password")):
            os.chown(path, options.get("user", -1), options.get("group", -1))
        command = [str(self.programs / program), *arguments]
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
