"""/healthz: ready, degraded (messages still pass) or down."""

import shutil

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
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


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = examine()
    if not parts["database"]:
        return JsonResponse({"status": "down", "parts": parts}, status=503)
    # Degraded is still 200: a balancer that dropped the server would stop the messages.
    return JsonResponse({"status": "ready" if all(parts.values()) else "degraded", "parts": parts})
