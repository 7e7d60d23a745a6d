from collections.abc import Sequence
from typing import Any

from bcs.catalogue.phonograms import Phonogram
from bcs.phrasing import grammar_data


def describe_catalogue(edition: int, phonograms: Sequence[Phonogram]) -> dict[str, Any]:
    """All that a browser needs to compose these types by itself."""
    languages = sorted({language for each in phonograms for language in each.text})
    return {
        "edition": edition,
        "types": [each.to_json() for each in phonograms],
        "grammar": grammar_data(languages),
    }
