"""A link as the rules see it: two stations, a time zone and the settings of its rulebook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from decimal import Decimal
from itertools import permutations
from typing import Any, Self
from zoneinfo import ZoneInfo

from bcs.phrasing import position_number
from bcs.rules._place_settings import Place, read_columns, read_end_names, read_name, read_places
from bcs.rules.names import is_exactly, is_one_of
from bcs.rules.state import State

LARGEST_NUMBER = 1440


@dataclass(frozen=True, slots=True)
class Reach:
    """The line from a station to the border, in that railway's own count."""

    station: str
    border: str

    def share(self, position: str) -> Decimal:
        """How far out a position lies: 0 at the station, 1 at the border."""
        start = position_number(self.station)
        return (position_number(position) - start) / (position_number(self.border) - start)


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """Every field after `zone` is a setting; docs/rules.md explains each."""

    stations: tuple[str, str]
    names: Mapping[str, Sequence[str]] = field(default_factory=dict)  # in every language
    other_links: tuple[State, ...] = ()  # its controller's, as they are now
    zone: ZoneInfo

    has_track: bool = True
    block: bool = False
    block_restored_by_reporter: bool = False
    conditional_acceptance: bool = False
    opposing_move_protection: bool = False
    read_back: bool = False
    expected_departure: bool = False
    running_signal: bool = False
    check_in: bool = False
    train_ready: bool = False
    starting_places: tuple[str, ...] = ()
    witness: bool = False
    witnesses: tuple[str, ...] = ()

    open_requests: int = 3
    request_lead_minutes: int = 10
    permission_unused_minutes: int = 10
    running_signal_lead_minutes: int = 3
    running_signal_valid_minutes: int = 10
    pre_advice_lead_minutes: int = 5
    advice_valid_minutes: int = 60
    future_report_minutes: int = 2
    running_minutes: int = 10
    overdue_minutes: int = 5
    undelivered_seconds: int = 15
    unacknowledged_seconds: int = 60
    bulletin_hours: tuple[int, ...] = ()
    bulletin_early_minutes: int = 30

    delay_passenger_minutes: int = 5
    delay_freight_minutes: int = 15
    delay_increase_minutes: int = 5
    delay_decrease_minutes: int = 5
    closures_in_red: bool = False
    line_speed: int | None = None
    longest_train_metres: int | None = None
    reach: Mapping[str, Reach] = field(default_factory=dict)
    places: tuple[Place, ...] = ()
    controller: str = ""  # the station that works them
    end_names: Mapping[str, str] = field(default_factory=dict)  # where an end is not at its desk
    register_columns: Mapping[str, int] = field(default_factory=dict)  # their numbers on paper

    @classmethod
    def build(
        cls,
        stations: tuple[str, str],
        zone: str,
        settings: Mapping[str, Any],
        names: Mapping[str, Sequence[str]] | None = None,
    ) -> Self:
        """Raises ValueError, naming the setting that is unknown or wrong."""
        first, second = stations
        if first == second:
            raise ValueError("stations: a link joins two different stations")
        if not isinstance(settings, Mapping):
            raise ValueError("settings: expected names with their values")
        line = cls(
            stations=(first, second),
            names=names or {},
            zone=_zone(zone),
            **{name: _read(name, value) for name, value in settings.items()},
        )
        for name, named in (
            ("reach", set(line.reach)),
            ("end_names", set(line.end_names)),
            ("controller", {line.controller} - {""}),
            ("places", {end for place in line.places for end in place.no_passing_towards}),
        ):
            if strangers := named - {first, second}:
                raise ValueError(f"{name}: {min(strangers)} is not a station of this link")
        for place in line.places:
            if not (line.controller and line.has_track):
                raise ValueError("places: a passing place needs a track and a controller")
            if is_exactly(place.name, (*line.names_of(first), *line.names_of(second))):
                raise ValueError(f"places: {place.name} is an end of this link")
        if line.open_requests < 1:
            raise ValueError("open_requests: expected at least 1")
        if line.running_signal_lead_minutes > line.running_signal_valid_minutes:
            raise ValueError("running_signal_lead_minutes: longer than the signal is valid")
        return line

    def neighbour(self, station: str) -> str:
        first, second = self.stations
        return second if station == first else first

    @property
    def outer(self) -> str:
        """The desk that is not the controller."""
        return self.neighbour(self.controller)

    def names_of(self, station: str) -> tuple[str, ...]:
        """Of that station's end of the link, the usual one first."""
        if station in self.end_names:
            return (self.end_names[station],)
        return (*self.names.get(station, ()), station)

    def name_of(self, station: str) -> str:
        return self.names_of(station)[0]

    def section_name(self, station: str) -> str:
        """Of the section between that end and the passing place."""
        ends = (self.name_of(station), self.places[0].name)
        return "–".join(ends if station == self.stations[0] else ends[::-1])

    def is_called(self, station: str, typed: str) -> bool:
        return is_one_of(typed, self.names_of(station))

    def lies_between(self, one: str, other: str) -> bool:
        """Whether these are the names of two of its stations, in either order."""
        stops = [*map(self.names_of, self.stations), *((each.name,) for each in self.places)]
        return any(is_one_of(one, a) and is_one_of(other, b) for a, b in permutations(stops, 2))

    def sides_of(self, position: str) -> set[str]:
        """The stations on whose side of the border a position lies: none if that is not known."""
        shares = {end: reach.share(position) for end, reach in self.reach.items()}
        within = {end for end, share in shares.items() if 0 <= share <= 1}
        counted_on = sorted((share, end) for end, share in shares.items() if share > 1)
        return within or {self.neighbour(end) for _share, end in counted_on[:1]}

    def past_border(self, station: str, position: str) -> bool:
        """Whether a position lies past the border, seen from `station`, in either count."""
        own, theirs = self.reach.get(station), self.reach.get(self.neighbour(station))
        if own is None or 0 <= own.share(position) <= 1:
            return False
        return own.share(position) > 1 or (theirs is not None and 0 <= theirs.share(position) <= 1)

    def behind_station(self, station: str, position: str) -> bool:
        own = self.reach.get(station)
        if own is None or self.past_border(station, position):
            return False
        return own.share(position) < 0


def _zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError) as error:
        raise ValueError(f"zone: {name!r} is not a time zone") from error


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("expected true or false")
    return value


def _number(value: object) -> int:
    if type(value) is not int or not 0 <= value <= LARGEST_NUMBER:
        raise ValueError(f"expected a whole number from 0 to {LARGEST_NUMBER}")
    return value


def _optional_number(value: object) -> int | None:
    return None if value is None else _number(value)


def _hours(value: object) -> tuple[int, ...]:
    if not isinstance(value, list | tuple) or not all(
        type(hour) is int and 0 <= hour <= 24 for hour in value
    ):
        raise ValueError("expected a list of hours from 0 to 24")
    return tuple(sorted({hour % 24 for hour in value}))


def _place_names(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(
        isinstance(name, str) and name.strip() for name in value
    ):
        raise ValueError("expected a list of names")
    return tuple(value)


def _reaches(value: object) -> dict[str, Reach]:
    problem = 'expected two different positions for each station, such as ["68.304", "69.178"]'
    if not isinstance(value, Mapping):
        raise ValueError(problem)
    for ends in value.values():
        if not isinstance(ends, list | tuple) or [type(end) for end in ends] != [str, str]:
            raise ValueError(problem)
        try:
            length = position_number(ends[1]) - position_number(ends[0])
        except (ValueError, ArithmeticError) as error:
            raise ValueError(problem) from error
        if not length or not length.is_finite():
            raise ValueError(problem)
    return {str(station): Reach(*ends) for station, ends in value.items()}


_READERS: Mapping[object, Callable[[object], Any]] = {
    bool: _switch,
    int: _number,
    int | None: _optional_number,
    tuple[int, ...]: _hours,
    tuple[str, ...]: _place_names,
    Mapping[str, Reach]: _reaches,
    str: read_name,
    tuple[Place, ...]: read_places,
    Mapping[str, str]: read_end_names,
    Mapping[str, int]: read_columns,
}
SETTINGS = {each.name: _READERS[each.type] for each in fields(Line) if each.type in _READERS}


def _read(name: str, value: object) -> Any:
    if name not in SETTINGS:
        raise ValueError(f"{name}: unknown setting")
    try:
        return SETTINGS[name](value)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from error
