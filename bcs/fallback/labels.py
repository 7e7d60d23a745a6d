"""The fixed words of the form, in a link's languages."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import yaml

from bcs.network.route import Route
from bcs.paths import FIXTURES

STAND_IN = "en"


@cache
def _known() -> dict[str, dict[str, Any]]:
    return dict(yaml.safe_load((FIXTURES / "form-labels.yaml").read_text("utf-8")))


def labels_for(route: Route, languages: Sequence[str]) -> dict[str, Any]:
    """Each label as a list with one wording a language; `languages` has such a list by code."""
    known = _known()
    bases = (code.partition("-")[0] for code in languages)
    used = {code: known[code] for code in (base if base in known else STAND_IN for base in bases)}
    labels: dict[str, Any] = {
        name: [words[name] for words in used.values()] for name in known[STAND_IN]
    }
    labels["title"] = [_title(words["title"], route, code) for code, words in used.items()]
    labels["languages"] = {
        code: list(dict.fromkeys(words["languages"].get(code, code) for words in used.values()))
        for code in languages
    }
    return labels


def _title(pattern: str, route: Route, language: str) -> str:
    places = route.places(language)
    return pattern.format_map(places | {key.upper(): name.upper() for key, name in places.items()})
