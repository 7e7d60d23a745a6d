"""Starting uvicorn, once the installation is fit to serve."""

import argparse
import socket

import uvicorn
from django.conf import settings
from django.core.management import CommandError
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def require_installation() -> None:
    if not (settings.BCS_DATA_DIR / "secret_key").exists():
        raise CommandError(f"{settings.BCS_DATA_DIR} holds no installation. Run `bcs init`.")
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CommandError("The data is from an earlier release. Run `bcs init` to upgrade it.")


def require_free_port(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise CommandError(
            f"Cannot listen on {host}:{port} ({error.strerror}). Choose another with --port."
        ) from error


def serve(host: str, port: int, workers: int = 1) -> None:
    connections.close_all()
    uvicorn.run(
        "bcs.site.asgi:application",
        host=host,
        port=port,
        workers=workers,
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=settings.BCS_MAX_FRAME_BYTES,
        ws_per_message_deflate=False,  # compression would cost each socket far more memory
        timeout_graceful_shutdown=3,
    )
