import re
from typing import NotRequired

from typing_extensions import TypedDict

from bcs.core._json import ByLanguage
from bcs.network.models import Link


class StationJson(TypedDict):
    slug: str
    name: str
    names: ByLanguage
    railway: str


class LinkJson(TypedDict):
    link: str
    rulebook: str
    languages: list[str]
    zone: str
    stations: list[StationJson]
    nearby: list[str]  # other stations that its messages name
    end_names: NotRequired[dict[str, str]]  # by station, where its end is not at its desk


def describe_link(link: Link) -> LinkJson:
    """What stays the same from one message to the next."""
    described: LinkJson = {
        "link": link.slug,
        "rulebook": link.rulebook_id,
        "languages": link.languages,
        "zone": link.zone,
        "stations": [
            {"slug": end.slug, "name": end.name, "names": end.names, "railway": end.railway_id}
            for end in (link.station_a, link.station_b)
        ],
        "nearby": [name.strip() for name in re.split("[,;]", link.nearby) if name.strip()],
    }
    if link.end_names:
        described["end_names"] = dict(link.end_names)
    return described
