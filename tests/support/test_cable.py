import socket

import pytest

from tests.support.cable import Cable
from tests.support.processes import LOOPBACK

PATIENCE = 10


@pytest.fixture
def far_end():
    with socket.create_server((LOOPBACK, 0)) as listener:
        listener.settimeout(PATIENCE)
        yield listener


@pytest.fixture
def cable(far_end):
    with Cable(far_end.getsockname()[1]) as cable:
        yield cable


def connect(cable):
    return socket.create_connection((LOOPBACK, cable.port), timeout=PATIENCE)


def assert_carries(cable, far_end):
    with connect(cable) as client, far_end.accept()[0] as server:
        server.sendall(b"x")
        assert client.recv(1) == b"x"


def test_it_outlasts_connections_that_close_at_once(cable, far_end):
    for _ in range(200):
        connect(cable).close()
        far_end.accept()[0].close()
    assert_carries(cable, far_end)


def test_after_a_pull_only_new_connections_answer(cable, far_end):
    with connect(cable) as client, far_end.accept()[0] as server:
        server.sendall(b"x")
        assert client.recv(1) == b"x"
        with cable.pulled():
            pass
        server.sendall(b"y")
        client.settimeout(0.2)
        with pytest.raises(TimeoutError):
            client.recv(1)
        assert_carries(cable, far_end)
