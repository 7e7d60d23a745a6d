"""Released names that BCS no longer uses, and that have no successor of the same shape.

Programs reach them by their old paths, through `_moved.py`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, Literal
from uuid import UUID, uuid4

from pydantic import BaseModel, ConfigDict

from bcs.core.files import write_private
from bcs.phrasing import APPROVED_ORIGINS
from bcs.rules import Headline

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
