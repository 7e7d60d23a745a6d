"""The titles of the catalogue's groups. A group that an editor adds shows its own name."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

GROUPS: Mapping[str, StrOrPromise] = {
    "notices": _("Notices"),
    "trains": _("Trains"),
    "work": _("Work and shunting"),
    "slow-orders": _("Slow orders"),
    "closures": _("Closures"),
    "traction": _("Traction"),
    "incidents": _("Incidents"),
    "general": _("General"),
    "normal": _("Normal working"),
    "degraded": _("Degraded working"),
    "emergency": _("Emergency"),
}
