"""Types that the JSON of several packages shares.

The markers tell pydantic how to describe a value in the OpenAPI file, without importing it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from typing_extensions import TypedDict  # before Python 3.12, pydantic can read only this one


@dataclass(frozen=True)
class _Format:
    name: str

    def __get_pydantic_json_schema__(
        self, schema: object, describe: Callable[[object], dict[str, object]]
    ) -> dict[str, object]:
        return describe(schema) | {"format": self.name}


@dataclass(frozen=True)
class DescribedAs:
    """For a value that Python passes on unread, and whose type is made at run time."""

    described: object

    def __get_pydantic_core_schema__(
        self, source: object, describe: Callable[[object], object]
    ) -> object:
        return describe(self.described)


Instant = Annotated[str, _Format("date-time")]
Id = Annotated[str, _Format("uuid")]
ByLanguage = dict[str, str]
Values = dict[str, str]  # by field name

# `from` is a keyword, so no class can declare it.
Sent = TypedDict("Sent", {"from": str})


class Wording(TypedDict):
    """A sentence as it was said, and where each language's text came from."""

    text: ByLanguage
    origin: ByLanguage
