"""Released names that BCS no longer uses, and that have no successor of the same shape.

Programs reach them by their old paths, through `_moved.py`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from uuid import UUID, uuid4

from pydantic import BaseModel, ConfigDict

from bcs.core.files import write_private
from bcs.phrasing import APPROVED_ORIGINS
from bcs.rules import Headline, State

# Models are imported where they are used: the other names here work without Django's settings.
if TYPE_CHECKING:
    from bcs.journal.as_json import LinkStateJson
    from bcs.journal.desk_context import DeskContext
    from bcs.journal.models import Head
    from bcs.network.models import Link

BACKED = frozenset(APPROVED_ORIGINS)


def write_privately(file: Path, content: bytes) -> None:
    write_private(file, content)


@contextmanager
def private_draft(file: Path, content: bytes) -> Iterator[Path]:
    """The content on disk beside `file`, ready to take its name."""
    draft = file.with_name(f".draft-{uuid4().hex}")
    write_private(draft, content)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def find_codes(content: bytes) -> list[bytes]:
    from bcs.fallback.jobs import scan_files
    from bcs.fallback.scan_limits import Undecodable

    pages = scan_files([("", content)], float("inf"))
    if flaws := [page.flaw for page in pages if page.flaw]:
        raise Undecodable(flaws[0])
    return list(dict.fromkeys(payload for page in pages for payload in page.payloads))


def scan(content: bytes) -> tuple[list[bytes], bytes | str]:
    from bcs.fallback.qr_reader import is_pdf
    from bcs.fallback.signatures import signer_of

    return find_codes(content), signer_of(content) if is_pdf(content) else "absent"


def overview_in(around: "DeskContext", head: "Head", now: datetime) -> "LinkStateJson":
    from bcs.journal.overview import Overview

    return Overview.at(head, around, now).to_json()


def good_until(link: "Link", state: Any, lateness: timedelta = timedelta()) -> datetime:
    """`heartbeat.outdated_at`, for a caller that has only the state frame."""
    from bcs.catalogue.editions import current_edition
    from bcs.desk.heartbeat import outdated_at
    from bcs.journal import models
    from bcs.journal.desk_context import DeskContext
    from bcs.journal.overview import Overview

    now = datetime.fromisoformat(state["now"])
    waiting = [
        models.Unacknowledged(
            seq=each["seq"],
            entry=models.Entry(sender=each["from"], at=datetime.fromisoformat(each["at"])),
            delivered_at=each["delivered_at"],
        )
        for each in state["waiting"]
    ]
    context = DeskContext(link, None, state["seq"], now, current_edition(now), False, {}, {})
    overview = Overview(context, state["seq"], State.from_json(state["line"]), waiting, now)
    return outdated_at(overview, bool(state["offers"]), lateness)


# Models that check an answer's main keys, and allow any others.


class Open(BaseModel):
    model_config = ConfigDict(extra="allow")


def _add_sender(schema: dict[str, Any]) -> None:
    schema["properties"]["from"] = {"type": "string"}  # no field can have this name
    schema["required"].append("from")


class Entry(Open):
    model_config = ConfigDict(json_schema_extra=_add_sender)

    seq: int
    id: UUID
    kind: str
    to: str
    operator: str
    at: datetime
    happened_at: datetime
    about: int | None
    hash: str


class Message(Entry):
    type: str
    fields: dict[str, str]
    text: dict[str, str]


class Entries(BaseModel):
    entries: list[Entry]


class LinkState(Open):
    link: str
    section: Literal["free", "granted", "occupied", "shunting"] | None
    closed: bool
    headline: Headline | None = None
    seq: int


class Links(BaseModel):
    links: list[LinkState]


class Trial(BaseModel):
    refusal: dict[str, Any] | None


class Catalogue(Open):
    edition: int
    types: list[dict[str, Any]]


class Checkpoint(Open):
    format: int
    made_at: datetime
    made_by: str
    journals: list[dict[str, Any]]
    editions: list[dict[str, Any]]
    public_key: str
    signature: str
