from collections.abc import Mapping
from dataclasses import dataclass
from zoneinfo import ZoneInfo


@dataclass(frozen=True, slots=True)
class Place:
    slug: str
    name: str
    names: Mapping[str, str]  # where a language spells it differently

    def name_in(self, language: str) -> str:
        return self.names.get(language, self.name)


@dataclass(frozen=True, slots=True)
class Route:
    """A link seen from its sending station: what rendering a sentence needs, as plain data."""

    station_a: Place
    station_b: Place
    sender_slug: str
    zone: ZoneInfo

    @property
    def sender(self) -> Place:
        return self.station_a if self.station_a.slug == self.sender_slug else self.station_b

    @property
    def receiver(self) -> Place:
        return self.station_b if self.station_a.slug == self.sender_slug else self.station_a

    def places(self, language: str) -> dict[str, str]:
        return {
            "sender": self.sender.name_in(language),
            "receiver": self.receiver.name_in(language),
            "station_a": self.station_a.name_in(language),
            "station_b": self.station_b.name_in(language),
        }
