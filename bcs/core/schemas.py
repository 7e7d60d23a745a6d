"""What the routers of the API share."""

from typing import Annotated, Any

from ninja import Schema
from pydantic import BaseModel, ConfigDict, Field

Seq = Annotated[int, Field(ge=0, le=2**53)]  # the largest whole number that JSON keeps exact


class Body(BaseModel):
    """A request body. A misspelt key is refused, so that it cannot be dropped in silence."""

    model_config = ConfigDict(extra="forbid")


class Error(Schema):
    code: str
    detail: str


def responses(*statuses: int, schema: Any = dict[str, Any]) -> dict[Any, Any]:
    """A route's documented answers: these statuses, and the errors that any route may give."""
    errors = frozenset({400, 401, 403, 404, 409, 413, 422, 429, 503})
    return dict.fromkeys(statuses, schema) | {errors: Error}
