"""Loading a network from fixtures."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import yaml
from django.db.models import Model

from bcs.network.models import Language, Link, Railway, Rulebook, Station
from bcs.paths import FIXTURES

_SECTIONS: Mapping[str, tuple[type[Model], str]] = {
    "languages": (Language, "code"),
    "railways": (Railway, "slug"),
    "rulebooks": (Rulebook, "slug"),
    "stations": (Station, "slug"),
    "links": (Link, "slug"),
}


def install(report: Callable[[str], object]) -> None:
    for name in ("rulebooks.yaml", "network.yaml"):
        load_network(read_fixture(FIXTURES / name))


def read_fixture(path: Path) -> dict[str, Any]:
    return dict(yaml.safe_load(path.read_text("utf-8")))


def load_network(document: Mapping[str, Any]) -> None:
    """Add the rows that are missing. Existing ones may have been edited, and stay as they are."""
    for section, (model, key) in _SECTIONS.items():
        for row in document.get(section, []):
            model._default_manager.get_or_create(defaults=columns(model, row), **{key: row[key]})


def columns(model: type[Model], row: Mapping[str, Any]) -> dict[str, Any]:
    """A fixture writes `railway: sz` where the model wants `railway_id`."""
    attributes = {field.name: field.attname for field in model._meta.fields}
    return {attributes[name]: value for name, value in row.items()}
