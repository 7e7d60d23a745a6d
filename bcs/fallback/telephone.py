"""Reading a message out to the neighbour."""

from typing import TypedDict

from bcs.catalogue.as_json import CatalogueJson, describe_catalogue
from bcs.fallback.issuing import known_edition
from bcs.fallback.slips import Slip
from bcs.network.as_json import LinkJson, describe_link
from bcs.network.models import Link, Operator
from bcs.rules import Act
from bcs.ui._speech import speech_strings


class _SpeechJson(TypedDict):
    catalogue: CatalogueJson  # with the message's type alone
    values: dict[str, str]
    link: LinkJson
    sender: str
    languages: list[str]
    strings: dict[str, str]


def languages_spoken_at(link: Link, own_station: str) -> list[str]:
    """The link's languages that the other end's operators use; all of them if that is unknown."""
    neighbours = Operator.objects.filter(station=link.neighbour_of(own_station), is_active=True)
    used = {
        chosen if chosen in link.languages else interface
        for chosen, interface in neighbours.values_list("reading_language", "language")
    }
    return [code for code in link.languages if code in used] or list(link.languages)


def describe_speech(link: Link, slip: Slip) -> _SpeechJson | None:
    """What fallback/slip.js needs to speak it. Free text cannot be spoken."""
    phonogram, sender = known_edition(slip.edition).find(slip.number), slip.route.sender_slug
    languages = [code for code in languages_spoken_at(link, sender) if code in phonogram.text]
    if phonogram.act == Act.FREE_TEXT or not languages:
        return None
    return {
        "catalogue": describe_catalogue(slip.edition, [phonogram]),
        "values": dict(slip.values),
        "link": describe_link(link),
        "sender": sender,
        "languages": languages,
        "strings": speech_strings(),
    }
