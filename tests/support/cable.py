"""A way to a server that can fall silent, as when a machine loses its power or its network."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from tests.support.processes import LOOPBACK

_IP_MINTTL = 21  # Linux drops a packet with a lower TTL, and neither acknowledges nor resets


class Cable:
    """Relays a loopback port. A killed server would close its connections; this closes nothing."""

    def __init__(self, server_port: int) -> None:
        self._server_port = server_port
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port: int = self._listener.getsockname()[1]
        self._lock = threading.Lock()
        self._live: set[socket.socket] = set()
        self._dead: set[socket.socket] = set()

    def __enter__(self) -> Self:
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            _close(self._listener, *self._live, *self._dead)

    def leading_to(self, url: str) -> str:
        """The server's URL, by way of this cable."""
        return url.replace(f"{LOOPBACK}:{self._server_port}", f"{LOOPBACK}:{self.port}")

    @contextmanager
    def pulled(self) -> Iterator[None]:
        """Afterwards new connections work. The old ones never answer again: the worse case."""
        with self._lock:
            for each in (self._listener, *self._live):
                each.setsockopt(socket.IPPROTO_IP, _IP_MINTTL, 255)
            self._dead |= self._live
            self._live.clear()
        try:
            yield
        finally:
            self._listener.setsockopt(socket.IPPROTO_IP, _IP_MINTTL, 0)

    def _accept(self) -> None:
        with suppress(OSError):  # the listener is closed
            while True:
                self._join(self._listener.accept()[0])

    def _join(self, client: socket.socket) -> None:
        try:
            server = socket.create_connection((LOOPBACK, self._server_port))
        except OSError:
            return _close(client)
        for each in (client, server):  # first, since either thread may close both
            each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with self._lock:
            self._live |= {client, server}
        for source, target in ((client, server), (server, client)):
            threading.Thread(target=self._carry, args=(source, target), daemon=True).start()
        return None

    def _carry(self, source: socket.socket, target: socket.socket) -> None:
        with suppress(OSError):
            while (data := source.recv(65536)) and source in self._live:
                target.sendall(data)
        with self._lock:
            if source in self._live:
                self._live -= {source, target}
                _close(source, target)


def _close(*sockets: socket.socket) -> None:
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)  # wakes the thread that waits on it
        each.close()
