"""Our messages as their rulebooks print them, where the catalogue corrects the print."""

from functools import cache

import yaml

from bcs.catalogue._shapes import TypeRow
from bcs.paths import FIXTURES

PRINTINGS = FIXTURES / "as-printed.yaml"


def as_printed(row: TypeRow) -> dict[str, str]:
    """By language. Once an editor has changed a text, the print says nothing about it."""
    texts = dict(row["text"])
    for language, changes in _changes().get(row["key"], {}).items():
        if row.get("origin", {}).get(language) == "prescribed":
            for ours, printed in changes.items():
                texts[language] = texts[language].replace(ours, printed)
    return texts


@cache
def _changes() -> dict[str, dict[str, dict[str, str]]]:
    return dict(yaml.safe_load(PRINTINGS.read_text("utf-8")))
