"""The blanks of a sentence, and the clock that gives a typed time its day."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, NotRequired, Self
from zoneinfo import ZoneInfo

from typing_extensions import TypedDict


class FieldType(StrEnum):
    TRAIN = "train"
    TIME = "time"
    DATE = "date"
    POSITION = "position"
    NUMBER = "number"
    CHOICE = "choice"
    REFERENCE = "reference"
    TEXT = "text"
    PARAGRAPH = "paragraph"
    PHONE = "phone"  # may always be left empty, and is never stored with its message


class FieldJson(TypedDict):
    """A blank of a sentence. An attribute that has its default value is left out."""

    name: str
    type: str
    label: NotRequired[dict[str, str]]  # by language
    options: NotRequired[dict[str, dict[str, str]]]  # each option's labels, by language
    default: NotRequired[str]
    minimum: NotRequired[int]
    maximum: NotRequired[int]
    optional: NotRequired[bool]
    spoken: NotRequired[bool]


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType
    label: Mapping[str, str] = dataclasses.field(default_factory=dict, hash=False)
    options: Mapping[str, Mapping[str, str]] = dataclasses.field(default_factory=dict, hash=False)
    default: str = ""
    minimum: int | None = None
    maximum: int | None = None
    optional: bool = False
    # An unspoken field has a value for the rules but no placeholder: "Nein, warten!"
    spoken: bool = True

    def option_label(self, key: str, language: str) -> str:
        labels = self.options.get(key, {})
        return labels.get(language) or labels.get("en") or key

    def to_json(self) -> FieldJson:
        data = FieldJson(name=self.name, type=str(self.type))
        if self.label:
            data["label"] = dict(self.label)
        if self.options:
            data["options"] = {key: dict(labels) for key, labels in self.options.items()}
        if self.default:
            data["default"] = self.default
        if self.minimum is not None:
            data["minimum"] = self.minimum
        if self.maximum is not None:
            data["maximum"] = self.maximum
        if self.optional:
            data["optional"] = True
        if not self.spoken:
            data["spoken"] = False
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`. Raises ValueError for a missing or unknown key or type."""
        try:
            default = data.get("default")
            converted: dict[str, Any] = {
                "type": FieldType(data["type"]),
                "default": "" if default is None else str(default),
            }
            return cls(**{**data, **converted})
        except (KeyError, TypeError) as error:
            raise ValueError(f"Not a field: {error}") from error


def stated_date(field: Field, fields: Sequence[Field], values: Mapping[str, str]) -> str:
    """The date that a message gives for a time: the last one before it, or else the first."""
    dates = [other for other in fields if other.type == FieldType.DATE]
    earlier = [other for other in dates if fields.index(other) < fields.index(field)]
    return values.get((earlier[-1] if earlier else dates[0]).name, "") if dates else ""


@dataclass(frozen=True)
class Clock:
    now: datetime
    zone: ZoneInfo

    def __post_init__(self) -> None:
        if self.now.utcoffset() is None:
            raise ValueError("A clock needs a time with its offset.")
