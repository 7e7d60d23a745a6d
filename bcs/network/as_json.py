from typing import Any

from bcs.network.models import Link


def describe_link(link: Link) -> dict[str, Any]:
    """What stays the same from one message to the next."""
    return {
        "link": link.slug,
        "rulebook": link.rulebook_id,
        "languages": link.languages,
        "zone": link.zone,
        "stations": [
            {"slug": end.slug, "name": end.name, "names": end.names, "railway": end.railway_id}
            for end in (link.station_a, link.station_b)
        ],
    }
