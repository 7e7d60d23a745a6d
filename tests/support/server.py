"""This checkout's `bcs` command and its server, run as the separate processes they really are."""

import os
import shutil
import ssl
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from uuid import uuid4

import httpx

from tests.support.forking import fork
from tests.support.processes import LOOPBACK, Daemon, Process

ROOT = Path(__file__).parents[2]
MANAGE = (sys.executable, str(ROOT / "manage.py"))
BCS = (str(Path(sys.executable).with_name("bcs")),)
ONE_CLICK = {"DJANGO_SETTINGS_MODULE": "tests.support.demo_settings"}
SERVICE_VARIABLES = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL")
# These servers speak plain HTTP, and httpx would load every authority anew for each client.
_NO_AUTHORITIES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def clean_environment() -> dict[str, str]:
    """The environment without any setting of the test run or of the developer's own BCS."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in SERVICE_VARIABLES and not name.startswith(("BCS_", "DJANGO_"))
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # it adds a third to each command's time
    return environment


def launch(command: Sequence[str], env: Mapping[str, str], *streams: IO[Any]) -> Process:
    """In a test, MANAGE is forked. Other programs, such as BCS, and all benchmarks start afresh."""
    if tuple(command[:2]) == MANAGE and "PYTEST_CURRENT_TEST" in os.environ:
        return fork(command[1:], env, streams)
    stdin, stdout, stderr = streams
    return subprocess.Popen(command, env=env, stdin=stdin, stdout=stdout, stderr=stderr)


@dataclass
class Installation:
    """A data folder, and the settings in `env` that go with it."""

    folder: Path
    env: dict[str, str] = field(default_factory=dict)
    tokens: dict[str, str] = field(default_factory=dict)
    program: tuple[str, ...] = MANAGE

    def environment(self, extra: Mapping[str, str] | None = None) -> dict[str, str]:
        return {
            **clean_environment(),
            "BCS_DATA_DIR": str(self.folder),
            "PYTHONUNBUFFERED": "1",
            **self.env,
            **(extra or {}),
        }

    def run(
        self,
        *args: str | Path,
        env: Mapping[str, str] | None = None,
        stdin: str = "",
        check: bool = True,
        timeout: float | None = 120,
    ) -> subprocess.CompletedProcess[str]:
        """Run `bcs ARGS`. With `check=False` a failure is returned instead of raised."""
        done = _run([*self.program, *map(str, args)], self.environment(env), stdin, timeout)
        if check and done.returncode:
            raise RuntimeError(f"bcs {args[0]} failed:\n{done.stdout}{done.stderr}")
        return done

    def copy(self, folder: Path) -> "Installation":
        """Only for an embedded installation that is not being served."""
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return Installation(folder, dict(self.env), dict(self.tokens), self.program)

    def token(self, user: str) -> str:
        if user not in self.tokens:
            self.tokens[user] = self.run("token", user).stdout.strip()
        return self.tokens[user]


def _run(
    command: list[str], env: Mapping[str, str], stdin: str, timeout: float | None
) -> subprocess.CompletedProcess[str]:
    with (
        TemporaryFile("w+", encoding="utf-8") as given,
        TemporaryFile("w+", encoding="utf-8") as output,
        TemporaryFile("w+", encoding="utf-8") as errors,
    ):
        given.write(stdin)
        given.seek(0)
        process = launch(command, env, given, output, errors)
        try:
            status = process.wait(timeout)
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        errors.seek(0)
        return subprocess.CompletedProcess(command, status, output.read(), errors.read())


class Server(Daemon):
    """`with Server(installation, "demo")`, or `Server(installation, "serve", "--workers", "2")`."""

    def __init__(
        self, installation: Installation, *args: str, env: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(installation.folder.parent / f"server-{uuid4().hex[:8]}.log")
        self.installation = installation
        self.args = args or ("serve",)
        self.env = env
        self._clients: dict[str | None, httpx.Client] = {}

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK}:{self.port}"

    def sign_in_url(self, user: str) -> str:
        """The address that `bcs demo` prints for a desk."""
        return f"http://{user}.localhost:{self.port}/demo/{user}"

    def client(self, user: str | None = None) -> httpx.Client:
        """A client for paths under /api/v1, with the user's token; anonymous without a user."""
        if user not in self._clients:
            headers = {"Authorization": f"Bearer {self.installation.token(user)}"} if user else {}
            self._clients[user] = httpx.Client(
                base_url=f"{self.url}/api/v1",
                headers=headers,
                timeout=60,
                trust_env=False,
                verify=_NO_AUTHORITIES,
            )
        return self._clients[user]

    def send(self, user: str, link: str, number: str, /, **fields: str) -> httpx.Response:
        """Send a message. `irregular="reason"` is passed on as that, not as a field."""
        body: dict[str, Any] = {"id": str(uuid4()), "type": number, "fields": fields}
        if "irregular" in fields:
            body["irregular"] = fields.pop("irregular")
        return self.client(user).post(f"/links/{link}/messages", json=body)

    def close(self) -> None:
        while self._clients:
            self._clients.popitem()[1].close()
        super().close()

    def command(self) -> list[str]:
        return [*self.installation.program, *self.args, "--port", str(self.port)]

    def launch(self, log: IO[bytes]) -> Process:
        with Path(os.devnull).open("rb") as nothing:
            return launch(
                self.command(), self.installation.environment(self.env), nothing, log, log
            )

    def is_ready(self) -> bool:
        try:
            return self.client().get(f"{self.url}/healthz", timeout=5).is_success
        except httpx.TransportError:
            return False
