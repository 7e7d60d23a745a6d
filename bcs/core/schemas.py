"""What the routers of the API share."""

from typing import Annotated

import ninja
from pydantic import BaseModel, ConfigDict, Field

Seq = Annotated[int, Field(ge=0, le=2**53)]  # the largest whole number that JSON keeps exact

# ninja makes a model for each status of each route, which only the OpenAPI document ever uses.
ninja.Schema.model_config["defer_build"] = True


class Schema(ninja.Schema):
    model_config = ConfigDict(defer_build=False)  # or it would have no signature until first used


class Body(BaseModel):
    """A request body. A misspelt key is refused, so that it cannot be dropped in silence."""

    model_config = ConfigDict(extra="forbid")


class Instead(Schema):
    type: str
    fields: dict[str, str]


class Error(Schema):
    """A stable code, and the reason in the caller's language. docs/api.md lists the codes."""

    code: str
    detail: str
    fields: dict[str, str] = Field(default={}, description="The reason for each bad value.")
    may_insist: bool = Field(default=False, description="Whether `irregular` would let it pass.")
    instead: Instead | None = Field(default=None, description="What to send in its place.")


def responses(*statuses: int, schema: object = dict[str, object]) -> dict[object, object]:
    """A route's documented answers: these statuses, and the errors that any route may give."""
    errors = frozenset({400, 401, 403, 404, 409, 413, 422, 429, 503})
    return dict.fromkeys(statuses, schema) | {errors: Error}
