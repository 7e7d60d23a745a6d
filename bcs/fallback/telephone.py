"""Reading a message out to the neighbour."""

from bcs.network.models import Link, Operator


def languages_spoken_at(link: Link, own_station: str) -> list[str]:
    """The link's languages that the other end's operators use; all of them if that is unknown."""
    neighbours = Operator.objects.filter(station=link.neighbour_of(own_station), is_active=True)
    used = {
        chosen if chosen in link.languages else interface
        for chosen, interface in neighbours.values_list("reading_language", "language")
    }
    return [code for code in link.languages if code in used] or list(link.languages)
