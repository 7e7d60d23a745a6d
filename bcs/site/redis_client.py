"""Redis for the small things that must never hold a request up: rate counts and health.

Its library is imported where it is used: 8 MB that the embedded server does not need.
"""

from functools import cache
from typing import TYPE_CHECKING

from django.conf import settings

if TYPE_CHECKING:
    from redis import Redis

_PATIENCE_SECONDS = 0.5


@cache
def client(url: str) -> "Redis":
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    return Redis.from_url(
        url,
        socket_timeout=_PATIENCE_SECONDS,
        socket_connect_timeout=_PATIENCE_SECONDS,
        retry=Retry(NoBackoff(), 1),  # a pooled connection is dead after a restart
    )


def is_up() -> bool:
    from redis import RedisError

    try:
        return bool(client(settings.REDIS_URL).ping())
    except RedisError:
        return False
