"""Loading a network from fixtures."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from django.db.models import Model

from bcs.network.models import Language, Link, Railway, Rulebook, Station
from bcs.paths import FIXTURES

# A row as YAML gives it, unchecked. Its keys are the columns of whichever model it is for.
FixtureRow = Mapping[str, Any]

# In the order in which they refer to each other, each with the column that identifies a row.
SECTIONS: Mapping[str, tuple[type[Model], str]] = {
    "languages": (Language, "code"),
    "railways": (Railway, "slug"),
    "rulebooks": (Rulebook, "slug"),
    "stations": (Station, "slug"),
    "links": (Link, "slug"),
}


def install(report: Callable[[str], object]) -> None:
    for name in ("rulebooks.yaml", "network.yaml"):
        load_network(read_fixture(FIXTURES / name))


def read_fixture(path: Path) -> dict[str, list[FixtureRow]]:
    return dict(yaml.safe_load(path.read_text("utf-8")))


def load_network(document: Mapping[str, Iterable[FixtureRow]]) -> None:
    for section, (model, key) in SECTIONS.items():
        for row in document.get(section, []):
            add_missing(model, key, row)


def add_missing(model: type[Model], key: str, row: FixtureRow) -> None:
    """Create the row unless it exists: an administrator may have edited it."""
    model._default_manager.get_or_create(defaults=columns(model, row), **{key: row[key]})


def columns(model: type[Model], row: FixtureRow) -> dict[str, object]:
    """A fixture writes `railway: sz` where the model wants `railway_id`."""
    attributes = {field.name: field.attname for field in model._meta.fields}
    return {attributes[name]: value for name, value in row.items()}
