"""Reading the settings that say what lies between a link's desks."""

from collections.abc import Mapping
from dataclasses import dataclass

MOST_TRACKS = 9
LONGEST_NAME = 60
COLUMNS = ("granted", "authority", "admission", "onward", "arrival")


@dataclass(frozen=True, slots=True)
class Place:
    """An unstaffed station between the desks, with a check signal at either end."""

    name: str
    tracks: int = 2
    no_passing_towards: tuple[str, ...] = ()  # trains for these stations always stop
    relays_arrivals: bool = False  # the outer desk must acknowledge that its train is in


def read_name(value: object) -> str:
    is_name = isinstance(value, str) and value.isprintable() and any(map(str.isalnum, value))
    if not is_name or len(str(value)) > LONGEST_NAME:
        raise ValueError(f"expected a name of up to {LONGEST_NAME} characters")
    return str(value)


def read_end_names(value: object) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise ValueError("expected a name for each station whose end of the link lies elsewhere")
    return {str(station): read_name(name) for station, name in value.items()}


def read_columns(value: object) -> dict[str, int]:
    if not isinstance(value, Mapping) or not all(
        name in COLUMNS and type(number) is int and number > 0 for name, number in value.items()
    ):
        raise ValueError(f"expected a number for any of {', '.join(COLUMNS)}")
    return dict(value)


def read_places(value: object) -> tuple[Place, ...]:
    if not isinstance(value, Mapping) or not all(isinstance(it, Mapping) for it in value.values()):
        raise ValueError("expected each place's name with its details, such as {tracks: 2}")
    if len(value) > 1:
        raise ValueError("a link has one passing place at most; give each a link of its own")
    return tuple(_place(read_name(name), details) for name, details in value.items())


def _place(name: str, details: Mapping[str, object]) -> Place:
    if unknown := details.keys() - {"tracks", "no_passing_towards", "relays_arrivals"}:
        raise ValueError(f"{min(map(str, unknown))} is not known of a place")
    tracks, ends = details.get("tracks", 2), details.get("no_passing_towards", ())
    if type(tracks) is not int or not 1 <= tracks <= MOST_TRACKS:
        raise ValueError(f"expected from 1 to {MOST_TRACKS} tracks")
    if not isinstance(ends, list | tuple):
        raise ValueError("expected a list of stations under no_passing_towards")
    relays = details.get("relays_arrivals", False)
    if not isinstance(relays, bool):
        raise ValueError("expected true or false under relays_arrivals")
    return Place(name, tracks, tuple(map(str, ends)), relays)
