"""The fixed words of the form, in a link's languages."""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypedDict, cast

import yaml

from bcs.network.route import Route
from bcs.paths import FIXTURES

STAND_IN = "en"


class Labels(TypedDict):
    """Each label has one wording a language."""

    title: list[str]
    intro: list[str]
    number: list[str]
    text: list[str]
    sent: list[str]
    languages: dict[str, list[str]]  # the heading of each language's column
    sender: list[str]
    receiver: list[str]
    serial: list[str]
    edition: list[str]
    signature: list[str]
    signed: list[str]
    unsigned: list[str]
    unapproved: list[str]
    with_a_party: list[str]


@cache
def _known() -> Any:
    return yaml.safe_load((FIXTURES / "form-labels.yaml").read_text("utf-8"))


def labels_for(route: Route, languages: Sequence[str]) -> Labels:
    known = _known()
    bases = (code.partition("-")[0] for code in languages)
    used = {code: known[code] for code in (base if base in known else STAND_IN for base in bases)}
    by_name = {name: [words[name] for words in used.values()] for name in Labels.__annotations__}
    labels = cast(Labels, by_name)
    labels["title"] = [_title(words["title"], route, code) for code, words in used.items()]
    labels["languages"] = {
        code: list(dict.fromkeys(words["languages"].get(code, code) for words in used.values()))
        for code in languages
    }
    return labels


def _title(pattern: str, route: Route, language: str) -> str:
    places = route.places(language)
    return pattern.format_map(places | {key.upper(): name.upper() for key, name in places.items()})
