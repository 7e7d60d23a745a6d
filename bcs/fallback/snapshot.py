"""A copy of the network and the editions in the data folder, for when the database is gone."""

import json
import logging
import threading
import time
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TypedDict
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import Error as DatabaseFailure
from django.db import connections
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.core.files import write_private
from bcs.fallback import keys
from bcs.network.as_json import LinkJson, describe_link
from bcs.network.models import Link, Station
from bcs.network.route import Place, Route

logger = logging.getLogger(__name__)

REFRESH_SECONDS = 30


class _KeptEdition(TypedDict):
    number: int
    effective_at: str
    document: str  # JSON, exactly as the edition has it


@dataclass(frozen=True)
class Snapshot:
    links: dict[str, LinkJson]  # by slug
    editions: list[_KeptEdition]  # the newest first

    def catalogue_at(self, now: datetime) -> Catalogue:
        in_force = (e for e in self.editions if datetime.fromisoformat(e["effective_at"]) <= now)
        edition = next(in_force, self.editions[-1])
        return Catalogue.from_document(json.loads(edition["document"]), edition["number"])

    def route(self, link: str, sender: str) -> Route:
        described = self.links[link]
        a, b = (Place(end["slug"], end["name"], end["names"]) for end in described["stations"])
        return Route(a, b, sender, ZoneInfo(described["zone"]), described.get("end_names", {}))


def snapshot_file() -> Path:
    return Path(settings.BCS_DATA_DIR) / "fallback.json"


def read_snapshot() -> Snapshot:
    try:
        return Snapshot(**json.loads(snapshot_file().read_bytes()))
    except (OSError, ValueError, TypeError):
        detail = _("%(file)s is missing or damaged. Run `bcs init` while the database is up.")
        raise Rejected(503, "no_snapshot", detail % {"file": snapshot_file()}) from None


def editions_ahead(now: datetime) -> list[Edition]:
    """The edition in force and those that will follow it, the newest first."""
    if not Edition.objects.exists():
        return []
    return list(Edition.objects.filter(number__gte=current_edition(now).edition))


def refresh() -> None:
    """Bring the copy up to date, and give a key to each station that has none."""
    for slug, name in Station.objects.values_list("slug", "name"):
        keys.ensure_key(slug, name)
    editions: list[_KeptEdition] = [
        {"number": e.number, "effective_at": e.effective_at.isoformat(), "document": e.document}
        for e in editions_ahead(timezone.now())
    ]
    if not editions:
        return
    links = {link.slug: describe_link(link) for link in Link.objects.with_stations()}
    content = json.dumps({"links": links, "editions": editions}, ensure_ascii=False).encode()
    file = snapshot_file()
    if not file.exists() or file.read_bytes() != content:
        write_private(file, content)


def try_refresh() -> None:
    try:
        refresh()
    except (DatabaseFailure, OSError) as error:
        logger.warning("The copy for `bcs form` could not be refreshed: %s", error)


def keep_fresh() -> None:
    """From now on, follow what is changed through other hosts. Call it once, before serving."""

    def follow() -> None:
        while True:
            try_refresh()
            connections.close_all()
            time.sleep(REFRESH_SECONDS)

    threading.Thread(target=follow, name="snapshot", daemon=True).start()
