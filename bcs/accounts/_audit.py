"""Writing to the audit log."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time, timedelta
from ipaddress import ip_address

from django.contrib.admin.models import LogEntry
from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.db.models import F, Model
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from bcs.accounts.models import AuditEntry, Change, Event
from bcs.core._http import Handler
from bcs.network._ownership import railways_of
from bcs.network.models import Railway

FAILURES_AN_HOUR = 30  # entries with an address of their own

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
    entry = _entry(event, subject, note, railways)
    entry.changes = list(changes)
    entry.save()


def record_failure(event: Event, account: Model | None, *, note: str = "") -> None:
    """For what anyone can cause without signing in: it is counted, and so cannot fill the disk.

    An entry counts for an hour. Past the hour's allowance, one without an address counts for a day.
    """
    entry = _entry(event, account, note, None)
    entry.actor = ""  # whoever is signed in on that browser need not be who typed
    last_hour = AuditEntry.objects.filter(at__gt=entry.at - timedelta(hours=1))
    alike = {name: getattr(entry, name) for name in ("event", "subject", "railways", "note")}
    earlier = last_hour.filter(**alike, address=entry.address).last()
    failures = last_hour.filter(event__in=(event, Event.FAILED, Event.LOCKED))
    if not earlier and failures.count() >= FAILURES_AN_HOUR:
        entry.address = ""
        last_day = AuditEntry.objects.filter(at__gt=entry.at - timedelta(days=1))
        earlier = last_day.filter(**alike, address="").last()
    if earlier:
        AuditEntry.objects.filter(pk=earlier.pk).update(times=F("times") + 1, last_at=entry.at)
    else:
        entry.save()


@transaction.atomic
def erase(first_kept: date) -> int:
    """Erase what is older, except the entries that tell of erasing."""
    old = AuditEntry.objects.filter(at__lt=start_of(first_kept)).exclude(event=Event.ERASED)
    count, _by_model = old.delete()
    LogEntry.objects.filter(action_time__lt=start_of(first_kept)).delete()  # the admin's history
    everyone = list(Railway.objects.values_list("pk", flat=True))
    entry = _entry(Event.ERASED, None, first_kept.isoformat(), everyone)
    entry.times = count
    entry.save()
    return count


def start_of(day: date) -> datetime:
    return datetime.combine(day, time.min, timezone.get_current_timezone())


def _entry(
    event: Event, subject: Model | None, note: str, railways: Collection[str] | None
) -> AuditEntry:
    if railways is None:
        railways = railways_of(subject) if subject else ()
    entry = AuditEntry(
        at=timezone.now(),
        event=event,
        model=subject._meta.label_lower if subject else "",
        subject=_name_of(subject)[:200] if subject else "",
        railways=f" {' '.join(sorted(railways))} " if railways else "",
        note=note[:200],
    )
    if isinstance(source := _source.get(), str):
        entry.road = source[:60]
    else:
        entry.actor, entry.address = source.user.get_username(), client_address(source) or ""
    return entry


def _name_of(subject: Model) -> str:
    try:
        return str(subject)
    except ObjectDoesNotExist:  # `loaddata` may store a row before those that it refers to
        return str(subject.pk)
