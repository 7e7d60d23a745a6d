from collections.abc import Sequence

from typing_extensions import TypedDict

from bcs.catalogue.phonograms import Phonogram, PhonogramJson
from bcs.phrasing import GrammarJson, grammar_data


class CatalogueJson(TypedDict):
    """Message types of one edition, with the grammar of each language that they use."""

    edition: int
    types: list[PhonogramJson]
    grammar: dict[str, GrammarJson]


def describe_catalogue(edition: int, phonograms: Sequence[Phonogram]) -> CatalogueJson:
    """All that a browser needs to compose these types by itself."""
    languages = sorted({language for each in phonograms for language in each.text})
    return {
        "edition": edition,
        "types": [each.to_json() for each in phonograms],
        "grammar": grammar_data(languages),
    }
