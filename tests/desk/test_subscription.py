"""A process's subscription to the wake-ups of the others, on a real Redis."""

import asyncio
from contextlib import asynccontextmanager, suppress

import pytest
from channels.layers import get_channel_layer
from channels_redis.pubsub import RedisPubSubChannelLayer

from bcs.desk import subscription
from bcs.journal import notifying
from tests.desk.sockets import PATIENCE


@pytest.fixture(autouse=True)
def quick_layer(settings, monkeypatch, redis_server):
    monkeypatch.setattr(subscription, "_PROBE_SECONDS", 0.05)
    monkeypatch.setattr(subscription, "_SILENCE_SECONDS", 1)
    monkeypatch.setattr(subscription, "_RETRY_SECONDS", 0.05)
    backend = "channels_redis.pubsub.RedisPubSubChannelLayer"
    config = {"hosts": [redis_server.url]}
    settings.CHANNEL_LAYERS = {"default": {"BACKEND": backend, "CONFIG": config}}


@asynccontextmanager
async def listener(redis_server):
    """Gives `hear`, which repeats a wake-up until it is heard, and returns all that were."""
    heard = []
    other = RedisPubSubChannelLayer(hosts=[redis_server.url])

    async def hear(link, *, first_from=None):
        wake = {"type": "wake", "stations": ["hodos"], "link": link, "process": "another"}
        async with asyncio.timeout(PATIENCE):
            while link not in heard:
                if first_from:
                    echo = wake | {"link": "echo", "process": first_from}
                    await other.group_send(notifying.GROUP, echo)
                await other.group_send(notifying.GROUP, wake)
                await asyncio.sleep(0.02)
        return set(heard)

    task = asyncio.create_task(subscription.Listener(lambda _, link: heard.append(link)).run())
    try:
        yield hear
    finally:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)
        for layer in (other, get_channel_layer()):
            await asyncio.wait_for(layer.flush(), 1)


async def test_it_passes_over_its_own_wake_ups_and_outlasts_a_quiet_time(redis_server, caplog):
    async with listener(redis_server) as hear:
        await hear("first")
        await asyncio.sleep(1.2)
        assert await hear("second", first_from=notifying.PROCESS) == {"first", "second"}
    assert caplog.messages == []


async def test_it_begins_without_redis_and_says_so_once(redis_server, caplog):
    redis_server.kill()
    async with listener(redis_server) as hear:
        await asyncio.sleep(0.3)
        await asyncio.to_thread(redis_server.start)
        assert await hear("later") == {"later"}
    (warning,) = (each for each in caplog.records if each.name == subscription.__name__)
    assert "ConnectionError" in warning.message


async def test_a_subscription_that_has_died_without_a_word_is_replaced(redis_server):
    async with listener(redis_server) as hear:
        await hear("before")
        (shard,) = get_channel_layer()._shards
        shard._receive_task.cancel()  # as deaf as behind a firewall that has dropped it
        assert await hear("after") == {"before", "after"}


async def test_it_ends_although_the_layer_swallows_its_cancellation(monkeypatch):
    async def swallow(*_):
        task.cancel()
        with suppress(asyncio.CancelledError):
            await asyncio.sleep(0)

    monkeypatch.setattr(get_channel_layer(), "send", swallow)
    task = asyncio.create_task(subscription.Listener(print).run())
    await asyncio.wait([task], timeout=PATIENCE)
    assert task.done()
    await asyncio.wait_for(get_channel_layer().flush(), 1)
