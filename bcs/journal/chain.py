"""The hash chain. What goes into a hash is a stored format, and must never change."""

import hashlib
import json
from datetime import UTC, datetime

from bcs.journal.models import Entry


def hash_of(entry: Entry, link_slug: str, previous: str) -> str:
    content = hashed_values(entry, link_slug, previous)
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def hashed_values(entry: Entry, link_slug: str, previous: str) -> list[object]:
    return [
        previous,
        link_slug,
        entry.seq,
        str(entry.uuid),
        entry.kind,
        entry.sender,
        entry.receiver,
        entry.username,
        entry.operator,
        _instant(entry.at),
        _instant(entry.happened_at),
        entry.about,
        entry.number,
        entry.train,
        entry.data,
    ]


def _instant(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
