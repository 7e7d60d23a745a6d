"""One-click sign-in opens every demo account to anyone, so it never opens on real data."""

import os

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from bcs.network.models import Operator


def require_demo_installation() -> None:
    """Changes nothing, and so can run before a real installation would be upgraded."""
    kinds = _kinds_of_account()
    if False in kinds:
        raise CommandError(
            "This installation has real accounts, so the demo's one-click sign-in stays shut. "
            "Point BCS_DATA_DIR at an empty folder, and unset DATABASE_URL."
        )
    if os.environ.get("DATABASE_URL") and not kinds:
        raise CommandError(
            "DATABASE_URL names a database without demo accounts. Unset it, or run "
            "`bcs init --demo` first if that database is meant for the demo."
        )


def _kinds_of_account() -> set[bool]:
    """The values of `is_demo` that occur."""
    # In a new installation SQLite has no folder yet to make its file in.
    if not (os.environ.get("DATABASE_URL") or settings.BCS_DATA_DIR.exists()):
        return set()
    if Operator._meta.db_table not in connection.introspection.table_names():
        return set()
    return set(Operator.objects.values_list("is_demo", flat=True))
