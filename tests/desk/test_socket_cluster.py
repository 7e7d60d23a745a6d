"""Sockets on two workers that share PostgreSQL and Redis, and what they do when either fails."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime
from types import SimpleNamespace

import psycopg
import pytest
import redis

from tests.desk.sockets import LINK, QUICK, handshake_status, last_seq, notice, reading
from tests.support.plugin import skip_if_missing
from tests.support.processes import wait_until
from tests.support.server import Installation, Server
from tests.support.services import Postgres, Redis

GROUP = "asgi__group__journals"
CUT_IDLE_CONNECTIONS = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE state = 'idle'"
SCHEDULE_AN_EDITION = """
import json
from datetime import timedelta
from django.utils import timezone
from bcs.catalogue.editions import store_edition
from bcs.catalogue.models import Edition
document = json.loads(Edition.objects.first().document)
edition = store_edition(document, effective_at=timezone.now() + timedelta(seconds=2))
print(edition.number, edition.effective_at.isoformat())
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Each worker has its own port, so a test knows which one it is talking to."""
    with ExitStack() as stack:
        with skip_if_missing():
            postgres = stack.enter_context(Postgres(durable=False))
            layer = stack.enter_context(Redis())
        env = QUICK | {"DATABASE_URL": postgres.url, "REDIS_URL": layer.url}
        installation = Installation(tmp_path_factory.mktemp("cluster") / "data", env)
        installation.run("init", "--demo")
        one, two = (stack.enter_context(Server(installation)) for _ in range(2))
        yield SimpleNamespace(one=one, two=two, postgres=postgres, redis=layer)


def members(cluster):
    with redis.Redis.from_url(cluster.redis.url) as client:
        return client.pubsub_numsub(GROUP)[0][1]


def is_woken(cluster, desk):
    """Whether entries arrive between heartbeats. One that a heartbeat finds is sent with it."""
    for _ in range(5):
        desk.entry(notice(cluster.one)["seq"])
        desk.frames.clear()
        desk.until("heartbeat")
        if "state" in desk.events():  # which follows its entry after a pause
            return True
    return False


def test_a_message_sent_to_one_worker_wakes_a_socket_on_the_other(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        assert is_woken(cluster, desk)


def test_presence_is_seen_across_workers(cluster):
    def neighbour_is(connected):
        return lambda state: state["duty"]["oriszentpeter"]["connected"] is connected

    with reading(cluster.one, "hodos") as desk:
        desk.until("state", neighbour_is(False))
        with reading(cluster.two, "oriszentpeter"):
            desk.until("state", neighbour_is(True))
        desk.until("state", neighbour_is(False))


def test_a_scheduled_edition_reaches_both_workers_and_neither_early(cluster):
    with reading(cluster.one, "hodos") as here, reading(cluster.two, "oriszentpeter") as there:
        shell = cluster.one.installation.run("shell", "-v0", "-c", SCHEDULE_AN_EDITION)
        number, effective_at = shell.stdout.split()
        for desk in (here, there):
            state = desk.until("state", lambda state: state["edition"] == int(number))
            assert datetime.fromisoformat(state["now"]) >= datetime.fromisoformat(effective_at)
    assert notice(cluster.two)["edition"] == int(number)


def test_workers_that_redis_has_cut_off_miss_nothing_and_join_again(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        wait_until(lambda: members(cluster) == 2, "both workers to join")
        with redis.Redis.from_url(cluster.redis.url) as client:
            assert client.client_kill_filter(_type="pubsub") == 2
        desk.entry(notice(cluster.one)["seq"])
        wait_until(lambda: members(cluster) == 2, "both workers to rejoin")
        assert is_woken(cluster, desk)


def test_with_redis_down_sending_works_and_the_next_heartbeat_delivers(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        desk.until("state")
        cluster.redis.kill()
        try:
            sent = notice(cluster.one)
            stored = time.time()
            desk.entry(sent["seq"])
        finally:
            cluster.redis.start()
        beats = [frame for frame in desk.frames if frame["event"] == "heartbeat"]
        without_it = [b for b in beats if datetime.fromisoformat(b["now"]).timestamp() > stored]
        assert len(without_it) <= 1  # whose look at the database had begun before the commit
        wait_until(lambda: members(cluster) == 2, "both workers to rejoin")
        wait_until(lambda: is_woken(cluster, desk), "wake-ups to resume", timeout=15)


def test_a_socket_replaces_its_dead_connections_unnoticed(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        desk.state(notice(cluster.one)["seq"])
        with psycopg.connect(cluster.postgres.url, autocommit=True) as database:
            assert database.execute(CUT_IDLE_CONNECTIONS).rowcount > 2
        desk.state(notice(cluster.one)["seq"])
        desk.beats(2)
    assert all(frame.get("database", True) for frame in desk.frames)


def test_with_the_database_down_the_heartbeat_says_so_until_it_is_back(cluster):
    seq = last_seq(cluster.one)
    with reading(cluster.two, "oriszentpeter", after=seq) as desk:
        desk.until("state")
        cluster.postgres.stop()
        try:
            with ThreadPoolExecutor() as meanwhile:
                sending = meanwhile.submit(cluster.one.send, "hodos", LINK, "1901", text="lost")
                joining = meanwhile.submit(handshake_status, cluster.one, "hodos")
                desk.until("heartbeat", lambda beat: not beat["database"])
        finally:
            cluster.postgres.start()
        assert (sending.result().status_code, joining.result()) == (503, 503)
        assert sending.result().json()["code"] == "database_down"
        desk.until("heartbeat", lambda beat: beat["database"])
        wait_until(cluster.one.is_ready, "the other worker to recover")
        desk.entry(notice(cluster.one)["seq"])
    assert desk.seqs() == [seq + 1]
