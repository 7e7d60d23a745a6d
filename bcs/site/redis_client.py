"""Redis for the small things that must never hold a request up: rate counts and health."""

from functools import cache

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

_PATIENCE_SECONDS = 0.5


@cache
def client(url: str) -> Redis:
    return Redis.from_url(
        url,
        socket_timeout=_PATIENCE_SECONDS,
        socket_connect_timeout=_PATIENCE_SECONDS,
        retry=Retry(NoBackoff(), 1),  # a pooled connection is dead after a restart
    )


def is_up() -> bool:
    try:
        return bool(client(settings.REDIS_URL).ping())
    except RedisError:
        return False
