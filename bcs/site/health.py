"""/healthz: ready, degraded (messages still pass) or down."""

import shutil

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.records import triggers
from bcs.site import redis_client

LOW_DISK_BYTES = 100 * 1024 * 1024


def examine() -> dict[str, bool]:
    """Whether each part is sound."""
    try:
        current_edition()
        _commit_something()
        parts = {"database": True, "triggers": not triggers.missing()}
    except (DatabaseError, Rejected):
        parts = {"database": False}
    if settings.REDIS_URL:
        parts["redis"] = redis_client.is_up()
    try:
        parts["disk"] = shutil.disk_usage(settings.BCS_DATA_DIR).free >= LOW_DISK_BYTES
    except OSError:
        parts["disk"] = False
    return parts


def _commit_something() -> None:
    """A database that can be read may be locked, full, read-only or waiting for its standby."""
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("LOCK journal_entry, journal_head IN ROW EXCLUSIVE MODE")
        # One key for all, so that at most one probe is left waiting for a standby.
        Session.objects.create(session_key="healthz", expire_date=timezone.now()).delete()


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    return report(examine())


def report(parts: dict[str, bool]) -> JsonResponse:
    if not parts["database"]:
        return JsonResponse({"status": "down", "parts": parts}, status=503)
    # Degraded is still 200: a balancer that dropped the server would stop the messages.
    return JsonResponse({"status": "ready" if all(parts.values()) else "degraded", "parts": parts})
