"""What every page's frame needs."""

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from bcs.network.models import Operator


def installation(request: HttpRequest) -> dict[str, object]:
    return {"is_demo": settings.BCS_DEMO, "menu": lambda: _menu(request)}


def _menu(request: HttpRequest) -> list[dict[str, object]]:
    user = request.user
    if not isinstance(user, Operator):
        return []
    reads = bool(user.desk) or user.role == Operator.Role.SUPERVISOR
    items = [
        ("desk:home", _("Desk"), user.desk),
        ("register:home", _("Register"), reads),
        ("desk:first", _("Desk"), reads and not user.desk),
        ("orders:home", _("Written orders"), user.desk),
        ("orders:phrasebook", _("Phrasebook"), user.desk),
        ("fallback:home", _("Fallback"), user.desk),
        ("records:home", _("Checkpoint"), user.role == Operator.Role.SUPERVISOR),
        ("audit", _("Audit log"), user.reads_audit_log),
        ("admin:index", _("Administration"), user.is_staff),
        ("desk:help", _("Help"), True),
    ]
    urls = {reverse(name): label for name, label, is_shown in items if is_shown}
    current = max((url for url in urls if request.path.startswith(url)), key=len, default="")
    if current == "/" and not request.path.startswith("/desk/"):
        current = ""
    return [{"url": url, "label": urls[url], "is_current": url == current} for url in urls]
