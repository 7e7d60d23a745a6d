"""Each kind of request has threads of its own, so that no kind can hold up another.

A request waits for its turn on the event loop, where it costs no thread and no connection.
"""

import asyncio
import re
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakValueDictionary

from django.conf import settings
from django.urls import Resolver404, resolve

from bcs.core._precedence import going_first
from bcs.printing.lanes import pause_workers


class Pool:
    """With `places`, a request is turned away when so many are running or waiting."""

    def __init__(self, name: str, threads: int, places: int | None = None) -> None:
        self.threads = min(threads, settings.BCS_HTTP_THREADS)
        self.places = places
        self.taken = 0
        self.executor = ThreadPoolExecutor(self.threads, thread_name_prefix=f"http-{name}")

    @property
    def is_full(self) -> bool:
        return self.places is not None and self.taken >= self.places


MESSAGES = Pool("messages", 4)
DESKS = Pool("desks", 3)
HEALTH = Pool("health", 1)
PAGES = Pool("pages", 3)
SIGN_INS = Pool("sign-ins", 1, places=50)  # checking a password is slow on purpose
PROVIDERS = Pool("providers", 4, places=12)  # they wait for a railway's sign-in provider
# These three mostly wait for a process that does one job at a time, so more threads gain nothing.
FORMS = Pool("forms", 2, places=20)
UPLOADS = Pool("uploads", 1, places=6)
BOOKLETS = Pool("booklets", 1, places=4)
MAIL = Pool("mail", 4, places=4)  # none waits: it would leave after its sender has given up
# Exports take turns, a piece each. A piece of a PDF takes seconds, which a table need not await.
TABLES = Pool("tables", 1)
PRINTOUTS = Pool("printouts", 1)
IMPORTS = Pool("imports", 1, places=4)  # of timetables

_THREADS_A_LINK = 2  # its writes take turns anyway, and a stuck link must leave threads for others

_JOURNAL_WRITES = (
    *("api:send_message", "api:acknowledge", "api:take_duty", "api:leave_duty", "desk:duty"),
    *("api:propose_correction", "api:answer_correction", "api:declare_outage"),
    *("api:confirm_state", "api:record_message", "api:log_phrase"),
    *("orders:handover", "orders:confirm", "orders:cancel"),
)
_AT_A_DESK = (
    *("sign-in", "sign-out", "demo-sign-in", "desk:home", "desk:first", "desk:console"),
    "new-password",
    *("desk:duty", "desk:keep-alive", "api:catalogue", "api:links", "api:link_state"),
    *("api:entries", "api:try_message", "api:list_forms", "api:discard_form"),
    *("fallback:home", "fallback:link", "fallback:message", "fallback:record"),
    "fallback:party-mail",
    *("orders:home", "orders:link", "orders:new", "orders:order", "orders:draft", "orders:forms"),
)
_PRINTED = (
    *("api:stored_form", "api:composed_form"),
    *("orders:pdf", "orders:form-pdf", "orders:voltage-pdf", "orders:card"),
    "register:sheet",
)
# By route name. Whatever is not here is one of the PAGES.
READING = {
    **dict.fromkeys(_AT_A_DESK, DESKS),
    **dict.fromkeys(_PRINTED, FORMS),
    "api:find_outcome": MESSAGES,  # it waits for the link's lock
    **dict.fromkeys(("sign-on", "sign-on-return"), PROVIDERS),
    "healthz": HEALTH,
    "fallback:booklet": BOOKLETS,
    "register:download": TABLES,
    "register:punctuality-download": TABLES,
    "register:punctuality": TABLES,  # it reads weeks of the journal
    "api:journal_file": TABLES,
}
WRITING = {
    **READING,
    **dict.fromkeys(_JOURNAL_WRITES, MESSAGES),
    **dict.fromkeys(("fallback:link", "fallback:message"), FORMS),
    "fallback:party-mail": MAIL,
    "api:scan_forms": UPLOADS,
    **dict.fromkeys(("timetable:import", "timetable:confirm"), IMPORTS),
    **dict.fromkeys(("sign-in", "admin:login", "new-password"), SIGN_INS),
}
_MAIL_BUTTON = re.compile(rb'(^|&)action=mail(&|$)|name="action"\r\n\r\nmail\r\n')


class Place(NamedTuple):
    pool: Pool
    link: str = ""


def place_for(method: str, path: str, body: bytes | None) -> Place:
    """`body` is None if it is too large for anything but an upload."""
    if path.startswith(settings.STATIC_URL):
        return Place(DESKS)
    route, link = _route(path)
    pool = (READING if method in ("GET", "HEAD") else WRITING).get(route, PAGES)
    if body is None:
        return Place(pool if pool in (UPLOADS, IMPORTS, MAIL) else PAGES)
    if pool is TABLES and path.endswith(".pdf"):
        return Place(PRINTOUTS)
    if pool is FORMS and _MAIL_BUTTON.search(body):
        return Place(MAIL)
    return Place(pool, link)


_turns: WeakValueDictionary[str, asyncio.Semaphore] = WeakValueDictionary()


@asynccontextmanager
async def turn_at(place: Place) -> AsyncIterator[None]:
    if place.pool is not MESSAGES:
        yield
        return
    # Duty names no link, and may wait for one that is stuck.
    threads = _THREADS_A_LINK if place.link else 1
    async with _turns.setdefault(place.link, asyncio.Semaphore(threads)):
        pause_workers()
        with going_first():
            yield


@lru_cache(256)
def _route(path: str) -> tuple[str, str]:
    """Its name, and the link that it is about."""
    try:
        match = resolve(path)
    except Resolver404:
        return "", ""
    return match.view_name, match.kwargs.get("link") or match.kwargs.get("slug", "")
