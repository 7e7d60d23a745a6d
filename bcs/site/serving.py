"""Starting uvicorn, once the installation is fit to serve."""

import argparse
import logging
import os
import socket
from contextlib import ExitStack
from tempfile import TemporaryDirectory
from typing import Any

import uvicorn
from django.conf import settings
from django.core import checks
from django.core.management import CommandError
from django.db import connections

from bcs.fallback import snapshot
from bcs.records.schema import is_up_to_date, require_database
from bcs.site.workers import Supervisor

logger = logging.getLogger(__name__)

EVERY_ADDRESS = ("0.0.0.0", "::")


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def require_data() -> None:
    if not (settings.BCS_DATA_DIR / "secret_key").exists():
        raise CommandError(f"{settings.BCS_DATA_DIR} holds no installation. Run `bcs init`.")
    require_database()


def require_installation() -> None:
    require_data()
    if not is_up_to_date():
        raise CommandError("The database is empty or from an earlier release. Run `bcs init`.")


def require_checks_to_pass() -> None:
    for found in checks.run_checks(databases=["default"]):
        line = f"{found.msg} {found.hint or ''} ({found.id})"
        if found.is_serious():
            raise CommandError(line)
        if not found.is_silenced():
            logger.warning(line)


def require_free_port(
    host: str, port: int, advice: str = "Choose another --host or --port."
) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise CommandError(
            f"Cannot listen on {_bracketed(host)}:{port} ({reason}). {advice}"
        ) from error


def allow_host_names(*names: str) -> None:
    settings.ALLOWED_HOSTS.extend(names)
    os.environ["BCS_ALLOWED_HOSTS"] = ",".join(settings.ALLOWED_HOSTS)  # for the workers


def allow_address(host: str, port: int) -> str:
    """Accept the names that a server on this host goes by. Returns the URL to open."""
    name = _bracketed(socket.gethostname() if host in EVERY_ADDRESS else host)
    allow_host_names(name, socket.gethostname())
    return f"{settings.BCS_PUBLIC_URL or f'http://{name}:{port}'}/"


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def serve(host: str, port: int, workers: int = 1) -> None:
    connections.close_all()
    snapshot.keep_fresh()
    with ExitStack() as cleanup:
        if workers > 1:
            folder = cleanup.enter_context(TemporaryDirectory(prefix="bcs-metrics-"))
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        run_uvicorn(host, port, workers)


def run_uvicorn(host: str, port: int, workers: int = 1) -> None:
    options: dict[str, Any] = {  # keyword arguments, for either of uvicorn's two ways to start
        "app": "bcs.site.asgi:application",
        "host": host,
        "port": port,
        "workers": workers,
        "log_config": None,
        "access_log": False,
        "server_header": False,
        "forwarded_allow_ips": settings.BCS_TRUSTED_PROXIES,
        "ws_max_size": settings.BCS_MAX_FRAME_BYTES,
        "ws_per_message_deflate": False,  # compression would cost each socket far more memory
        "ws_ping_interval": 5,  # so that a desk whose cable is pulled soon shows as gone
        "ws_ping_timeout": 10,
        "timeout_keep_alive": 75,  # so that the client hangs up first, and never amid a send
        "timeout_graceful_shutdown": 3,
        "timeout_worker_healthcheck": 30,  # a worker that is only busy must not be killed
    }
    if workers > 1:
        config = uvicorn.Config(**options)
        Supervisor(config, sockets=[config.bind_socket()]).run()
    else:
        uvicorn.run(**options)
