"""Limits on requests: they stop a runaway script, and never an operator's message."""

import json
import threading
import time
from collections import Counter
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from bcs.accounts import lockout
from bcs.catalogue.editions import current_edition
from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.network.tokens import bearer_token, digest_of
from bcs.rules import ACTS, Kind
from bcs.rules.acts import REVOCATIONS
from bcs.site import redis_client
from bcs.site._bridge import TURNED_AWAY
from bcs.site.middleware import speak_the_token_owners_language

WINDOW_SECONDS = 60
_BATCHES = 50  # a worker tells the others each time it has seen this fraction of a limit
_SIGN_IN_SHARE = 25  # checking a password is slow on purpose, so sign-ins get a lower limit
_SIGN_INS = ("sign-in", "admin:login")
_NEVER_LIMITED = ("healthz", "sign-out", "api:acknowledge", "api:take_duty")


class Tally:
    """Requests in this minute, by caller.

    Workers share their counts through Redis in batches, so ordinary use never waits for it.
    Without Redis there is one worker; with Redis down, each worker goes on counting alone.
    """

    def __init__(self, redis_url: str = "") -> None:
        self._redis_url = redis_url
        self._lock = threading.Lock()
        self._window = 0
        self._here: Counter[str] = Counter()
        self._elsewhere: dict[str, int] = {}
        self._shared: Counter[str] = Counter()
        self._redis_failed = False

    def admits(self, caller: str, limit: int, now: float) -> bool:
        window = int(now // WINDOW_SECONDS)
        with self._lock:
            if window != self._window:
                self._window, self._redis_failed = window, False
                self._here, self._shared, self._elsewhere = Counter(), Counter(), {}
            if self._here[caller] + self._elsewhere.get(caller, 0) >= limit:
                return False
            self._here[caller] += 1
            here, elsewhere = self._here[caller], self._elsewhere
            batch = here - self._shared[caller]
            if not self._redis_url or self._redis_failed or batch < limit // _BATCHES:
                return True
            self._shared[caller] = here
        total = self._share(f"bcs:rate:{window}:{caller}", batch)
        elsewhere[caller] = max(total - here, 0)
        return total <= limit

    def _share(self, key: str, batch: int) -> int:
        from redis import RedisError

        try:
            pipeline = redis_client.client(self._redis_url).pipeline()
            pipeline.incrby(key, batch)
            pipeline.expire(key, 2 * WINDOW_SECONDS)
            return int(pipeline.execute()[0])
        except RedisError:
            self._redis_failed = True
            return 0


class RateLimitMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.tally = Tally(settings.REDIS_URL)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if request.META.get(TURNED_AWAY):
            return _busy(request)
        route = request.resolver_match.view_name if request.resolver_match else ""
        if not settings.BCS_RATE_LIMIT or route in _NEVER_LIMITED:
            return None
        now = time.time()
        if self.tally.admits(*_allowance(request, route), now):
            return None
        if route == "api:send_message" and _is_protective(request):
            return None
        speak_the_token_owners_language(request)
        seconds = WINDOW_SECONDS - int(now % WINDOW_SECONDS)
        detail = _("Too many requests. Try again in %(seconds)s s.") % {"seconds": seconds}
        response = respond(request, Rejected(429, "too_many_requests", detail))
        response["Retry-After"] = str(seconds)
        return response


def _busy(request: HttpRequest) -> HttpResponse:
    speak_the_token_owners_language(request)
    detail = _("The server is busy with other such jobs. Nothing was done: try again in a moment.")
    return respond(request, Rejected(503, "busy", detail))


def _allowance(request: HttpRequest, route: str) -> tuple[str, int]:
    """Whom to count the request against. A token never uses up its owner's desk's allowance."""
    limit = settings.BCS_RATE_LIMIT
    use = "read" if request.method in ("GET", "HEAD") else "write"
    address = lockout.client_address(request)
    if use == "write" and route in _SIGN_INS:
        known = ",".join(lockout.known_users(request))
        return f"sign-in:{address}:{known}", max(limit // _SIGN_IN_SHARE, 1)
    token = bearer_token(request.headers.get("Authorization", ""))
    if token and route.startswith("api:"):
        return f"{use}:token:{digest_of(token)[:16]}", limit
    if request.user.is_authenticated:
        return f"{use}:user:{request.user.pk}", limit
    return f"{use}:address:{address}", limit


def _is_protective(request: HttpRequest) -> bool:
    with suppress(ValueError, LookupError, TypeError, RecursionError, Rejected, DatabaseError):
        act = current_edition().find(str(json.loads(request.body)["type"])).act
        return act in REVOCATIONS or ACTS[act].kind is Kind.PROTECTIVE
    return False
