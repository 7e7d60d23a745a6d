"""The answers' guaranteed parts, for the OpenAPI file. Answers carry more; see docs/api.md."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, ConfigDict, Field


class Open(BaseModel):
    model_config = ConfigDict(extra="allow")


class Entry(Open):
    seq: int
    id: UUID
    kind: str
    sender: str = Field(alias="from")
    receiver: str = Field(alias="to")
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
    seq: int


class Links(BaseModel):
    links: list[LinkState]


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
