"""Numbered checks of the installation. `bcs serve` runs them; docs/deploying.md lists them."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.core.checks import CheckMessage, Error, Tags, register
from django.core.checks import Warning as Caution
from django.db import DatabaseError, connection

from bcs.catalogue.upgrade_tasks import shortfalls
from bcs.network.models import Operator
from bcs.records import keys, triggers
from bcs.records.schema import is_up_to_date, lacks_database_file

_SHORTEST_METRICS_TOKEN = 20


@register(Tags.database)
def check_database(databases: Sequence[str] | None = None, **kwargs: Any) -> list[CheckMessage]:
    if not databases or not is_up_to_date():
        return []
    found: list[CheckMessage] = []
    if missing := triggers.missing():
        problem = f"The database does not guard the records: it lacks {', '.join(missing)}."
        hint = "Run `bcs verify`, then `bcs init` to put the triggers back."
        found.append(Error(problem, hint, id="bcs.E001"))
    if keys.belongs_to_another_key():
        found.append(Error(keys.OTHER_KEY, keys.OTHER_KEY_HINT, id="bcs.E002"))
    elif not keys.signing_key_file().exists():
        problem = f"{keys.signing_key_file()} is missing, so checkpoints cannot be signed."
        hint = "Copy keys/ from another host of this installation, or run `bcs init` for a new key."
        found.append(Caution(problem, hint, id="bcs.W003"))
    if connection.vendor == "postgresql" and (relaxed := _relaxed_durability()):
        problem = f"PostgreSQL has {relaxed} off, so a crash can lose confirmed messages."
        found.append(Caution(problem, "Turn it on in postgresql.conf.", id="bcs.W004"))
    if settings.BCS_PUBLIC_URL and Operator.objects.filter(is_demo=True, is_active=True).exists():
        hint = "Disable them in the admin, or start from `bcs init` without --demo."
        found.append(Caution("Demo accounts are active.", hint, id="bcs.W005"))
    return found


@register()
def check_catalogue(**kwargs: Any) -> list[CheckMessage]:
    """Without the database tag, so that a plain `bcs check` says it too."""
    if lacks_database_file():
        return []
    try:
        found = list(shortfalls()) if is_up_to_date() else []
    except DatabaseError:
        return []
    return [Caution(each, "See Administration, Catalogue.", id="bcs.W009") for each in found]


@register(Tags.security)
def check_secrets(**kwargs: Any) -> list[CheckMessage]:
    found: list[CheckMessage] = []
    folder = settings.BCS_DATA_DIR
    files = [file for file in (folder / "secret_key", *folder.glob("keys/**/*")) if file.is_file()]
    if exposed := [file for file in files if file.stat().st_mode & 0o077]:
        problem = f"Other users of this computer may read {exposed[0]}."
        found.append(Caution(problem, f"Run `chmod -R go= {folder}`.", id="bcs.W006"))
    if 0 < len(settings.BCS_METRICS_TOKEN) < _SHORTEST_METRICS_TOKEN:
        hint = "Make one with `openssl rand -hex 24`."
        found.append(Caution("BCS_METRICS_TOKEN is short enough to guess.", hint, id="bcs.W007"))
    return found


@register(Tags.security, deploy=True)
def check_public_url(**kwargs: Any) -> list[CheckMessage]:
    if settings.BCS_PUBLIC_URL.startswith("https://"):
        return []
    hint = "Serve behind TLS and set BCS_PUBLIC_URL=https://…; that also ends Django's warnings."
    return [Caution("Passwords and messages travel unencrypted.", hint, id="bcs.W008")]


def _relaxed_durability() -> str:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM pg_settings "
            "WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off'"
        )
        return " and ".join(name for (name,) in cursor.fetchall())
