"""The catalogue that comes with the product."""

from typing import Any

import yaml

from bcs.paths import FIXTURES

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def shipped_document() -> dict[str, list[dict[str, Any]]]:
    document: dict[str, list[dict[str, Any]]] = {"fields": [], "types": []}
    for path in sorted((FIXTURES / "catalogue").glob("*.yaml")):
        for section, rows in yaml.load(path.read_text("utf-8"), _Loader).items():
            document[section] += rows
    return document
