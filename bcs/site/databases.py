"""How BCS connects to each of its two databases."""

from collections.abc import Mapping
from typing import Any

from environ import Env

from bcs.site import environment

Options = dict[str, str | int]  # for the driver

# A machine that loses its power or its cable closes nothing. Left to itself, the other end would
# wait for two hours: a worker for its answer, and PostgreSQL with a link's lock held.
_SILENCE_MS = 5000
_CLIENT = {"keepalives_idle": 2, "keepalives_interval": 1, "tcp_user_timeout": _SILENCE_MS}
_SERVER = {
    "tcp_keepalives_idle": 2,
    "tcp_keepalives_interval": 1,
    "tcp_user_timeout": _SILENCE_MS,
    "lock_timeout": _SILENCE_MS,  # or requests that have given up would use up its connections
}
# The time limit is for each host, and the shortest that the driver allows.
_FAILOVER: Options = {"target_session_attrs": "read-write", "connect_timeout": 2}


def from_url(url: str) -> dict[str, Any]:
    """Of several hosts, the one that takes writes is used: after a failover, the former standby."""
    servers = [Env.db_url_config(each) for each in environment.one_for_each_host(url)]
    database: dict[str, Any] = servers[0]
    if len(servers) > 1:
        for key in ("HOST", "PORT"):
            database[key] = ",".join(str(each[key]) for each in servers)
        database["OPTIONS"] = _FAILOVER | database.get("OPTIONS", {})
    return database


def tuned(database: Mapping[str, Any]) -> dict[str, object]:
    """An entry for DATABASES.

    The server's threads are few and long-lived, so each keeps its connection. A pool would pause
    after each dead one that it finds, and so refuse sends after the database has restarted.
    """
    is_sqlite = database["ENGINE"].endswith("sqlite3")
    return {
        **database,
        "ENGINE": f"bcs.site._backends.{'sqlite3' if is_sqlite else 'postgresql'}",
        "CONN_MAX_AGE": None,
        "CONN_HEALTH_CHECKS": not is_sqlite,
        "OPTIONS": _sqlite() if is_sqlite else _postgresql(database.get("OPTIONS", {})),
    }


def _sqlite() -> Options:
    return {
        "transaction_mode": "IMMEDIATE",  # stands in for select_for_update
        "timeout": 20,  # for commands; a request has its deadline
    }


def _postgresql(given: Options) -> Options:
    """What the URL gives comes last, and so wins."""
    on_server = [f"-c {name}={value}" for name, value in _SERVER.items()]
    on_server.append(str(given.get("options") or environment.text("PGOPTIONS")))
    return {
        "connect_timeout": 3,
        **_CLIENT,
        # Planning a send's queries takes longer than running them, so each is planned once.
        "server_side_binding": True,
        "prepare_threshold": 2,
        **given,
        "options": " ".join(on_server).strip(),
    }
