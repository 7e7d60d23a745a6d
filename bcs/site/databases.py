"""How BCS connects to each of its two databases."""

from typing import Any

from bcs.site import environment

# A machine that loses its power or its cable closes nothing. Left to itself, the other end would
# wait for two hours: a worker for its answer, and PostgreSQL with a link's lock held.
_SILENCE_MS = 5000
_CLIENT = {"keepalives_idle": 2, "keepalives_interval": 1, "tcp_user_timeout": _SILENCE_MS}
_SERVER = {
    "tcp_keepalives_idle": 2,
    "tcp_keepalives_interval": 1,
    "tcp_user_timeout": _SILENCE_MS,
    "lock_timeout": 2 * _SILENCE_MS,  # or sends on one stuck link would use up every thread
}


def tuned(database: dict[str, Any], threads: int) -> dict[str, Any]:
    """An entry for DATABASES, for a process with so many threads."""
    if database["ENGINE"].endswith("sqlite3"):
        return database | _sqlite()
    return database | _postgresql(database.get("OPTIONS", {}), threads)


def _sqlite() -> dict[str, Any]:
    return {
        "CONN_MAX_AGE": None,  # the server's threads are few and long-lived
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",  # stands in for select_for_update
            "timeout": 20,
            # No WAL: before SQLite 3.51.3 two connections can corrupt it.
            "init_command": "PRAGMA journal_mode=TRUNCATE; PRAGMA synchronous=FULL",
        },
    }


def _postgresql(given: dict[str, Any], threads: int) -> dict[str, Any]:
    """What the URL gives comes last, and so wins."""
    on_server = [f"-c {name}={value}" for name, value in _SERVER.items()]
    on_server.append(given.get("options") or environment.text("PGOPTIONS"))
    return {
        "CONN_MAX_AGE": 0,
        "CONN_HEALTH_CHECKS": True,
        "OPTIONS": {
            "connect_timeout": 3,
            **_CLIENT,
            # Planning a send's queries takes longer than running them, so each is planned once.
            "server_side_binding": True,
            "prepare_threshold": 2,
            "pool": {
                "min_size": 2,
                "max_size": threads,
                "timeout": 4,
                "reconnect_timeout": 2,  # retries back off; the next request should try at once
            },
            **given,
            "options": " ".join(map(str, on_server)).strip(),
        },
    }
