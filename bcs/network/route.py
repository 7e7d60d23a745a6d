from collections.abc import Mapping
from dataclasses import dataclass, field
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
    end_names: Mapping[str, str] = field(default_factory=dict)  # where an end is not at its desk

    @property
    def sender(self) -> Place:
        return self.station_a if self.station_a.slug == self.sender_slug else self.station_b

    @property
    def receiver(self) -> Place:
        return self.station_b if self.station_a.slug == self.sender_slug else self.station_a

    def places(self, language: str) -> dict[str, str]:
        """A sentence speaks of the link's ends, wherever their desks are."""

        def named(end: Place) -> str:
            return self.end_names.get(end.slug) or end.name_in(language)

        return {
            "sender": named(self.sender),
            "receiver": named(self.receiver),
            "station_a": named(self.station_a),
            "station_b": named(self.station_b),
        }
