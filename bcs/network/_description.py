"""A link with its stations, their railways and its rulebook, as plain data for the journal.

This is a stored format, and the hash covers it.
"""

import json
from typing import cast

from typing_extensions import TypedDict

from bcs.core._json import ByLanguage
from bcs.network.models import Link, Railway, Rulebook, Station

_Details = dict[str, int | list[str]]  # of a passing place
Settings = dict[
    str,
    bool | int | str | list[int] | list[str] | dict[str, list[int | str] | str | _Details] | None,
]


class RailwayDescription(TypedDict):
    slug: str
    name: str
    must_approve: bool


class StationDescription(TypedDict):
    slug: str
    name: str
    names: ByLanguage
    email: str
    railway: RailwayDescription


class RulebookDescription(TypedDict):
    slug: str
    name: str
    settings: Settings
    citations: dict[str, str]


class LinkDescription(TypedDict):
    slug: str
    zone: str
    languages: list[str]
    nearby: str
    settings: Settings
    station_a: StationDescription
    station_b: StationDescription
    rulebook: RulebookDescription


Path = tuple[str, ...]  # such as ("station_a", "name")


def read_description(link_id: int) -> LinkDescription:
    """What the tables say now."""
    related = ("station_a__railway", "station_b__railway", "rulebook")
    link = Link.objects.select_related(*related).get(pk=link_id)
    rulebook = link.rulebook
    described: LinkDescription = {
        "slug": link.slug,
        "zone": link.zone,
        "languages": link.languages,
        "nearby": link.nearby,
        "settings": link.settings,
        "station_a": _describe(link.station_a),
        "station_b": _describe(link.station_b),
        "rulebook": {
            "slug": rulebook.slug,
            "name": rulebook.name,
            "settings": rulebook.settings,
            "citations": rulebook.citations,
        },
    }
    # An entry holds no floats: they would not hash alike everywhere.
    return cast(LinkDescription, json.loads(json.dumps(described), parse_float=str))


def link_described(link_id: int, described: LinkDescription) -> Link:
    """For reading only."""
    return Link(
        pk=link_id,
        slug=described["slug"],
        zone=described["zone"],
        languages=described["languages"],
        nearby=described["nearby"],
        settings=described["settings"],
        station_a=_station(described["station_a"]),
        station_b=_station(described["station_b"]),
        rulebook=Rulebook(**described["rulebook"]),
    )


def differences(old: object, new: object, path: Path = ()) -> list[tuple[Path, object, object]]:
    """Each value that differs. One that is absent is None."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [] if old == new else [(path, old, new)]
    keys = sorted({*old, *new})
    return [each for key in keys for each in differences(old.get(key), new.get(key), (*path, key))]


def _describe(station: Station) -> StationDescription:
    railway = station.railway
    return {
        "slug": station.slug,
        "name": station.name,
        "names": station.names,
        "email": station.email,
        "railway": {
            "slug": railway.slug,
            "name": railway.name,
            "must_approve": railway.must_approve,
        },
    }


def _station(described: StationDescription) -> Station:
    return Station(
        slug=described["slug"],
        name=described["name"],
        names=described["names"],
        email=described["email"],
        railway=Railway(**described["railway"]),
    )
