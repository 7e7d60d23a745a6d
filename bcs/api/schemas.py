"""The answers' guaranteed parts, for the OpenAPI file. Answers carry more; see docs/api.md."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, ConfigDict

from bcs.rules import Headline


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
