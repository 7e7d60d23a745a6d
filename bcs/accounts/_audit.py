"""Writing to the audit log."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from ipaddress import ip_address

from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from bcs.accounts.models import AuditEntry, Change, Event
from bcs.core._http import Handler
from bcs.network._ownership import railways_of

_source: ContextVar[HttpRequest | str] = ContextVar("source", default="Python")


@contextmanager
def coming_from(source: HttpRequest | str) -> Iterator[None]:
    """Attributes the block's entries to a request's user and address, or to a command."""
    token = _source.set(source)
    try:
        yield
    finally:
        _source.reset(token)


def note_the_request(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with coming_from(request):
            return get_response(request)

    return middleware


def client_address(request: HttpRequest) -> str | None:
    """Uvicorn has already taken it from X-Forwarded-For, if a trusted proxy sent that."""
    try:
        return str(ip_address(request.META.get("REMOTE_ADDR", "").partition("%")[0]))
    except ValueError:
        return None


def record(
    event: Event,
    subject: Model | None = None,
    *,
    changes: Sequence[Change] = (),
    note: str = "",
    railways: Collection[str] | None = None,
) -> None:
    """Add an entry, in the caller's transaction. Never pass a secret, or what a stranger typed.

    The railways that the subject belongs to read it, unless `railways` names others. `note` is
    shown as it is, so it holds a name and not a sentence.
    """
    if railways is None:
        railways = railways_of(subject) if subject else ()
    entry = AuditEntry(
        at=timezone.now(),
        event=event,
        model=subject._meta.label_lower if subject else "",
        subject=str(subject or "")[:200],
        railways=f" {' '.join(sorted(railways))} " if railways else "",
        changes=list(changes),
        note=note[:200],
    )
    if isinstance(source := _source.get(), str):
        entry.road = source[:60]
    else:
        entry.actor, entry.address = source.user.get_username(), client_address(source) or ""
    entry.save()
