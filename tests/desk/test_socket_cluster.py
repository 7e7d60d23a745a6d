"""Sockets on workers that share PostgreSQL and Redis, and what they do when either fails."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from types import SimpleNamespace
from uuid import uuid4

import psycopg
import pytest
import redis

from tests.desk.sockets import (
    LINK,
    NO_HEARTBEAT,
    QUICK,
    handshake_status,
    last_seq,
    notice,
    reading,
)
from tests.support.cable import Cable
from tests.support.plugin import skip_if_missing
from tests.support.processes import LOOPBACK, free_port, wait_until
from tests.support.server import Installation, Server
from tests.support.services import Postgres, Redis

WORKERS = 3
GROUP = "asgi__group__journals"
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
HOLD_THE_LOCK = f"""
from bcs.journal.appending import writing
from bcs.network.models import Link, Operator
with writing(Link.objects.get(slug="{LINK}"), Operator.objects.get(username="hodos")):
    print("held")
    input()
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
        to_postgres, to_redis = (stack.enter_context(Cable(it.port)) for it in (postgres, layer))
        far_redis = {"REDIS_URL": to_redis.leading_to(layer.url)}
        afar = far_redis | {"DATABASE_URL": to_postgres.leading_to(postgres.url)}
        dead_host_first = postgres.url.replace("@", f"@{LOOPBACK}:{free_port()},")
        yield SimpleNamespace(
            one=stack.enter_context(Server(installation, env={"DATABASE_URL": dead_host_first})),
            two=stack.enter_context(Server(installation, env=afar)),
            unbeating=stack.enter_context(Server(installation, env=far_redis | NO_HEARTBEAT)),
            postgres=postgres,
            redis=layer,
            cable_to_postgres=to_postgres,
            cable_to_redis=to_redis,
        )


@contextmanager
def lock_holder(cluster):
    """A third host, amid a send. Yields its cable to the database."""
    installation = cluster.one.installation
    with (
        Cable(cluster.postgres.port) as cable,
        subprocess.Popen(
            [*installation.program, "shell", "-v0", "-c", HOLD_THE_LOCK],
            env=installation.environment({"DATABASE_URL": cable.leading_to(cluster.postgres.url)}),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as holder,
    ):
        try:
            assert holder.stdout.readline() == b"held\n"
            yield cable
        finally:
            holder.kill()


def members(cluster):
    with redis.Redis.from_url(cluster.redis.url) as client:
        return client.pubsub_numsub(GROUP)[0][1]


def is_woken(cluster):
    """Whether an entry reaches the worker that has no heartbeat to find it by."""
    with reading(cluster.unbeating, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        desk.until("state")
        seq = notice(cluster.one)["seq"]
        with suppress(TimeoutError):
            desk.until("entry", patience=1)
    return seq in desk.seqs()


def test_a_message_sent_to_one_worker_wakes_a_socket_on_another(cluster):
    wait_until(lambda: is_woken(cluster), "a wake-up")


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
        wait_until(lambda: members(cluster) == WORKERS, "all workers to join")
        with redis.Redis.from_url(cluster.redis.url) as client:
            assert client.client_kill_filter(_type="pubsub") == WORKERS
        desk.entry(notice(cluster.one)["seq"])
    wait_until(lambda: members(cluster) == WORKERS, "all workers to rejoin")
    wait_until(lambda: is_woken(cluster), "wake-ups to resume")


def test_with_redis_down_sending_works_and_the_next_heartbeat_delivers(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        desk.until("state")
        cluster.redis.kill()
        try:
            sent = notice(cluster.one)
            stored = time.time()
            desk.entry(sent["seq"])
            assert not is_woken(cluster)
        finally:
            cluster.redis.start()
        beats = [frame for frame in desk.frames if frame["event"] == "heartbeat"]
        without_it = [b for b in beats if datetime.fromisoformat(b["now"]).timestamp() > stored]
        assert len(without_it) <= 1  # whose look at the database had begun before the commit
    wait_until(lambda: members(cluster) == WORKERS, "all workers to rejoin")
    wait_until(lambda: is_woken(cluster), "wake-ups to resume")


def test_a_socket_replaces_its_dead_connections_unnoticed(cluster):
    with reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk:
        desk.state(notice(cluster.one)["seq"])
        assert cluster.postgres.cut_idle_connections() > 2
        desk.state(notice(cluster.one)["seq"])
        desk.beats(2)
    assert all(frame.get("database", True) for frame in desk.frames)


def test_after_the_database_has_restarted_no_send_is_refused(cluster):
    with ThreadPoolExecutor(16) as burst:  # which leaves many connections open
        list(burst.map(notice, [cluster.one] * 64))
    cluster.postgres.restart()
    answers = [cluster.one.send("hodos", LINK, "1901", text="passes") for _ in range(20)]
    assert {each.status_code for each in answers} == {201}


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


def test_a_database_that_falls_silent_counts_as_down_until_it_answers_again(cluster):
    seq = last_seq(cluster.one)
    with reading(cluster.two, "oriszentpeter", after=seq) as desk:
        desk.until("state")
        with cluster.cable_to_postgres.pulled():
            refused = cluster.two.send("hodos", LINK, "1901", text="lost")
            desk.until("heartbeat", lambda beat: not beat["database"])
            missed = notice(cluster.one)
        assert (refused.status_code, refused.json()["code"]) == (503, "database_down")
        desk.entry(missed["seq"])
        desk.until("heartbeat", lambda beat: beat["database"])
        wait_until(cluster.two.is_ready, "the worker to recover")
        desk.entry(notice(cluster.two)["seq"])
    assert desk.seqs() == [seq + 1, seq + 2]


def test_a_paused_database_gets_every_request_a_503_and_stores_nothing_later(cluster):
    seq, hodos = last_seq(cluster.one), cluster.one.client("hodos")
    with ThreadPoolExecutor(30) as pool, cluster.postgres.paused():
        asking = [
            pool.submit(hodos.get, f"{cluster.one.url}/healthz"),
            pool.submit(hodos.get, f"/links/{LINK}"),
            *(pool.submit(cluster.one.send, "hodos", LINK, "1901", text="lost") for _ in range(20)),
        ]
        assert {each.result().status_code for each in asking} == {503}
        assert {each.result().json()["code"] for each in asking[1:]} == {"database_down"}
    wait_until(cluster.one.is_ready, "the worker to recover")
    assert notice(cluster.one)["seq"] == seq + 1


@contextmanager
def standby_missing(postgres):
    def require(names):
        admin.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{names}'")
        admin.execute("SELECT pg_reload_conf()")

    def a_commit_waits():
        with psycopg.connect(postgres.url) as writer:
            writer.execute("SELECT pg_logical_emit_message(true, 'test', '')")
            writer.pgconn.send_query(b"COMMIT")
            time.sleep(0.1)
            waits = admin.execute("SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'")
            writer.close()
            return waits.rowcount

    with psycopg.connect(postgres.url, autocommit=True) as admin:
        require("standby")
        try:
            wait_until(a_commit_waits, "PostgreSQL to take up the setting")
            yield
        finally:
            require("")


def test_a_commit_that_is_not_confirmed_is_not_known_and_neither_is_its_repeat(cluster):
    hodos = cluster.one.client("hodos")
    body = {"id": str(uuid4()), "type": "1901", "fields": {"text": "in doubt"}}
    outcome = f"/links/{LINK}/outcomes/{body['id']}"
    with ThreadPoolExecutor() as pool, standby_missing(cluster.postgres):
        first = hodos.post(f"/links/{LINK}/messages", json=body)
        asking = [pool.submit(hodos.get, each) for each in (outcome, f"{cluster.one.url}/healthz")]
        repeat = hodos.post(f"/links/{LINK}/messages", json=body)
        assert [each.result().status_code for each in asking] == [503, 503]
    for answer in (first, repeat):
        assert (answer.status_code, answer.json()["code"]) == (503, "outcome_unknown")
    assert hodos.get(outcome).json()["entry"]["id"] == body["id"]


def test_a_redis_that_falls_silent_holds_nothing_up_and_is_joined_again(cluster):
    wait_until(lambda: is_woken(cluster), "a wake-up")
    with (
        reading(cluster.two, "oriszentpeter", after=last_seq(cluster.one)) as desk,
        cluster.cable_to_redis.pulled(),
    ):
        for worker in (cluster.one, cluster.two):
            desk.entry(notice(worker)["seq"])
        assert not is_woken(cluster)
    wait_until(lambda: is_woken(cluster), "wake-ups to resume")


def test_a_host_that_vanishes_amid_a_send_loses_the_links_lock(cluster):
    seq = last_seq(cluster.one)
    with lock_holder(cluster) as cable, cable.pulled():
        # PostgreSQL may take longer to notice than a send may wait.
        wait_until(lambda: cluster.one.send("hodos", LINK, "1901", text="on").is_success, "a send")
    assert last_seq(cluster.one) == seq + 1


def test_a_lock_that_is_never_given_up_sends_only_that_link_to_the_fallback(cluster):
    with lock_holder(cluster), ThreadPoolExecutor() as meanwhile:
        sending = meanwhile.submit(cluster.one.send, "hodos", LINK, "1901", text="lost")
        elsewhere = cluster.one.send("sopron", "sopron-baumgarten", "1901", text="passes")
        refused = sending.result()
    assert (refused.status_code, refused.json()["code"]) == (503, "database_down")
    assert elsewhere.status_code == 201
    notice(cluster.one)
