"""A request's deadline, from its arrival, and what it is told when the database fails it."""

import asyncio
import io
import json
import logging
import math
import re
import time
from collections import deque
from contextlib import suppress
from uuid import UUID

from django.conf import settings
from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from bcs.core._deadline import Deadline, in_force, under
from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.site import health
from bcs.site.gate import Application, Message, Receive, Send

logger = logging.getLogger(__name__)

PROFILE_LANGUAGE = "profile_language"  # a cookie, for when the profile cannot be read
_SCOPE_KEY = "bcs.deadline"
_READING = ("GET", "HEAD", "OPTIONS")
# These print, mail, read a file or check a password, and their sender waits however long it takes.
_SLOW_BY_NATURE = re.compile(
    r"/admin/|/fallback/|/(sign-in|new-password|profile)$|/api/.*/form(\.pdf|-scans)$"
)
_LAST_WORD_SECONDS = 0.4  # after the thread should have answered by itself

_ids_in_doubt: deque[int] = deque(maxlen=10_000)
_last_failure = -math.inf


class _RequestDeadline(Deadline):
    def __init__(self, method: str, path: str) -> None:
        is_prompt_write = method not in _READING and not _SLOW_BY_NATURE.match(path)
        super().__init__(is_strict=is_prompt_write or path == "/healthz")
        self.arrived = time.monotonic()
        self.body = b""

    def give_up_if_queued_behind_a_failure(self) -> None:
        """Or each slow job in a queue would wait for the database in its turn."""
        if _last_failure > self.arrived and time.monotonic() >= self.commit_by:
            self.has_given_up = True

    def id_sent(self) -> int | None:
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            return UUID(str(json.loads(self.body)["id"])).int
        return None


def answer_in_time(application: Application) -> Application:
    """Start the deadline. Answer for a write that is still queueing, or stuck, when it ends."""

    async def timing(scope: Message, receive: Receive, send: Send) -> None:
        deadline = scope[_SCOPE_KEY] = _RequestDeadline(scope["method"], scope["path"])
        if not deadline.is_strict:
            return await application(scope, receive, send)
        last_word: list[asyncio.Task[None]] = []

        async def keeping_the_body() -> Message:
            message = await receive()
            if len(deadline.body) < settings.BCS_MAX_BODY_BYTES:
                deadline.body += message.get("body", b"")
            return message

        async def unless_answered(message: Message) -> None:
            timer.cancel()
            if not last_word:
                await send(message)

        timer = asyncio.get_running_loop().call_later(
            deadline.answer_by + _LAST_WORD_SECONDS - time.monotonic(),
            lambda: last_word.append(asyncio.create_task(_answer_late(scope, deadline, send))),
        )
        try:
            return await application(scope, keeping_the_body, unless_answered)
        finally:
            timer.cancel()
            for task in last_word:
                await task

    return timing


async def _answer_late(scope: Message, deadline: Deadline, send: Send) -> None:
    logger.error("A request was not served in time: %s", scope["path"][:200])
    request = ASGIRequest(scope, io.BytesIO())
    with translation.override(remembered_language(request) or settings.LANGUAGE_CODE):
        if scope["path"] == "/healthz":
            response: HttpResponse = health.report({"database": False})
        else:
            response = respond(request, _outcome(deadline))
    response["Cache-Control"], response["Connection"] = "no-store", "close"
    headers = [(name.lower().encode(), value.encode()) for name, value in response.items()]
    await send({"type": "http.response.start", "status": 503, "headers": headers})
    await send({"type": "http.response.body", "body": response.content})


def keep_the_deadline(get_response: Handler) -> Handler:
    """A streamed answer is written after this returns, and so is never cut off."""

    def middleware(request: HttpRequest) -> HttpResponse:
        begun = request.META.get("asgi.scope", {}).get(_SCOPE_KEY)
        deadline = begun or _RequestDeadline(request.method or "", request.path)
        deadline.give_up_if_queued_behind_a_failure()
        with under(deadline):
            return get_response(request)

    return middleware


def remembered_language(request: HttpRequest) -> str | None:
    language = request.COOKIES.get(PROFILE_LANGUAGE)
    return language if language in dict(settings.LANGUAGES) else None


def database_failure(error: BaseException) -> Rejected:
    global _last_failure
    _last_failure = time.monotonic()
    logger.error("The database cannot be used: %s", error)
    return _outcome(in_force.get())


def _outcome(deadline: Deadline | None) -> Rejected:
    id = deadline.id_sent() if isinstance(deadline, _RequestDeadline) else None
    # A repeat stores nothing itself, but its first attempt still may.
    if id in _ids_in_doubt or (deadline and deadline.may_have_stored):
        if id is not None:
            _ids_in_doubt.append(id)
        detail = _("It is not known whether this was stored. Check that before you rely on it.")
        return Rejected(503, "outcome_unknown", detail)
    detail = _("The server cannot use its database. Use the fallback form.")
    return Rejected(503, "database_down", detail)
