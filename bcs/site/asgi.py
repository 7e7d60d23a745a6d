"""Sockets run on the event loop; HTTP runs in fixed pools of threads.

Every view is synchronous. Django's ASGI handler would give each request a new thread and database
connection, and hop threads for each middleware.
"""

import ctypes
import gc
import os
import sys
from collections.abc import Awaitable, Callable
from importlib import import_module
from typing import Any

from channels.routing import ProtocolTypeRouter, URLRouter
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import re_path

# A send waits its turn after each query. At Python's usual 5 ms, an export would hold it up.
sys.setswitchinterval(0.0002)
# glibc would give each thread a heap of its own, though only one of them runs Python at a time.
_M_ARENA_MAX = -8
if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
    mallopt(_M_ARENA_MAX, 1)
# channels_redis would load this for an encryption that BCS does not use, and manages without it.
sys.modules.setdefault("cryptography.fernet", None)  # type: ignore[arg-type]
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
_http: Any = get_wsgi_application()

from bcs.desk.hub import lifespan  # noqa: E402 - these need the models loaded
from bcs.desk.socket import LinkSocket  # noqa: E402
from bcs.site import gate, metrics  # noqa: E402
from bcs.site._bridge import in_threads  # noqa: E402
from bcs.site._deadlines import answer_in_time  # noqa: E402


async def _lifespan(scope: gate.Message, receive: gate.Receive, send: Any) -> None:
    await lifespan(scope, receive, send)
    database: Any = connection
    database.before_exit()


_socket: Any = LinkSocket.as_asgi()
_sockets: list[Any] = [
    re_path(r"^ws/v1/links/(?P<link>[-a-zA-Z0-9_]+)$", _socket),
    re_path(r"", _socket, {"link": ""}),  # refused like any unknown link
]
_served = gate.read_body_first(in_threads(gate.with_that_body(_http)))
_router: Any = URLRouter(_sockets)
_protocols: dict[str, Callable[..., Awaitable[None]]] = {
    "http": gate.allow_own_address(answer_in_time(_served)),
    "websocket": gate.allow_own_address(metrics.count_sockets(_router)),
    "lifespan": _lifespan,
}
application = ProtocolTypeRouter(_protocols)

# A full collection stops every thread. Keep it short, by sparing it all the code, and rare.
import_module(settings.ROOT_URLCONF)
gc.collect()
gc.freeze()
gc.set_threshold(5000)
