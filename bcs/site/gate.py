"""What happens on the event loop before a request is given a thread."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Iterable
from string import punctuation
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

Message = dict[str, Any]  # ASGI's scopes and events, whose keys depend on their type
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Message, Receive, Send], Awaitable[None]]

_BODY = "bcs.body"
_CHUNK = 256 * 1024
_PATIENCE_SECONDS = 30  # between two parts of a body
_FRAMING = (b"content-length", b"transfer-encoding")
_TIMETABLE_UPLOAD = re.compile(r"/admin/timetables/[^/]+/import/")


def body_limit(path: str, content_type: str) -> int:
    is_upload = content_type.lower().startswith("multipart/form-data")
    if is_upload and _TIMETABLE_UPLOAD.fullmatch(path):  # the file, and the form around it
        return settings.BCS_MAX_TIMETABLE_BYTES + settings.BCS_MAX_BODY_BYTES
    is_small = path.startswith("/api/") and not is_upload
    return settings.BCS_MAX_BODY_BYTES if is_small else settings.BCS_MAX_UPLOAD_BYTES


def allow_own_address(application: Application) -> Application:
    """Accept as a host name the address that the connection came in on.

    Allowed hosts guard against foreign names that point here; our own address is never one.
    """

    async def allowing(scope: Message, receive: Receive, send: Send) -> None:
        address = (scope.get("server") or ("127.0.0.1",))[0].removeprefix("::ffff:")
        host = f"[{address}]" if ":" in address else address
        if host not in settings.ALLOWED_HOSTS:
            settings.ALLOWED_HOSTS.append(host)
        await application(scope, receive, send)

    return allowing


def read_body_first(application: Application) -> Application:
    """A slow sender then holds no thread, and a chunked body gets the length that WSGI needs.

    A body past the limit is dropped but its length is passed on, for the middleware to refuse.
    """

    async def reading(scope: Message, receive: Receive, send: Send) -> None:
        _tidy(scope)
        headers = dict(scope["headers"])
        if not any(name in headers for name in _FRAMING):
            return await application(scope, receive, send)
        limit = body_limit(scope["path"], headers.get(b"content-type", b"").decode("latin-1"))
        length = int(headers.get(b"content-length", 0))
        with SpooledTemporaryFile(_CHUNK) as body:
            try:
                if length <= limit or b"expect" not in headers:
                    length = max(length, await _read(receive, body, limit))
                else:
                    receive = _nothing  # to listen would be to ask for the body
            except ConnectionError:
                return None
            except TimeoutError:
                closing = [(b"connection", b"close")]
                await send({"type": "http.response.start", "status": 408, "headers": closing})
                return await send({"type": "http.response.body"})
            others = [header for header in scope["headers"] if header[0] not in _FRAMING]
            scope["headers"] = [*others, (b"content-length", b"%d" % length)]
            body.seek(0)
            return await application(scope | {_BODY: body}, receive, send)

    return reading


def with_that_body(application: WSGIApplication) -> WSGIApplication:
    """The thread reads what `read_body_first` has kept, and need not ask the event loop for it."""

    def handing(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["wsgi.input"] = environ["asgi.scope"].get(_BODY, environ["wsgi.input"])
        return application(environ, start_response)

    return handing


def small_body(scope: Message, limit: int) -> bytes | None:
    """What `read_body_first` has kept, or None if that is longer than the limit."""
    body: IO[bytes] | None = scope.get(_BODY)
    if body is None:
        return b""
    content = body.read(limit + 1)
    body.seek(0)
    return content if len(content) <= limit else None


async def _nothing() -> Message:
    never: asyncio.Future[Message] = asyncio.Future()
    return await never


def _tidy(scope: Message) -> None:
    """Two oddities would raise while the request is being built, before anything can answer."""
    scope["query_string"] = quote(scope["query_string"], safe=punctuation).encode()
    scope["headers"] = [
        # Django decodes a `name*=charset''value` parameter with whatever charset it names.
        (name, value.partition(b";")[0] if name == b"content-type" and b"*" in value else value)
        for name, value in scope["headers"]
    ]


async def _read(receive: Receive, body: IO[bytes], limit: int) -> int:
    length, has_more = 0, True
    # Read on past the limit: a client still writing would see a broken pipe, not the answer.
    while has_more and length <= 2 * max(limit, settings.BCS_MAX_UPLOAD_BYTES):
        async with asyncio.timeout(_PATIENCE_SECONDS):
            message = await receive()
        if message["type"] == "http.disconnect":
            raise ConnectionError
        length += len(message["body"])
        has_more = message.get("more_body", False)
        if length <= limit:
            body.write(message["body"])
    return length
