"""What a page hands to the composer of ui/composer.js."""

from typing import TypedDict

from django.utils import timezone

from bcs.catalogue.as_json import CatalogueJson, describe_catalogue
from bcs.catalogue.phonograms import MESSAGES, Catalogue
from bcs.network.as_json import LinkJson, describe_link
from bcs.network.models import Link


class ComposerJson(TypedDict):
    station: str
    link: LinkJson
    catalogue: CatalogueJson
    now: str  # by the server's clock


def describe_composer(
    link: Link, station: str, catalogue: Catalogue, book: str = MESSAGES
) -> ComposerJson:
    types = catalogue.in_use(link.rulebook_id, book)
    return {
        "station": station,
        "link": describe_link(link),
        "catalogue": describe_catalogue(catalogue.edition, types),
        "now": timezone.now().isoformat(),
    }
