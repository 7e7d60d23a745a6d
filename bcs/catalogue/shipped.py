"""The catalogue that comes with the product."""

import yaml

from bcs.catalogue._shapes import ByName, Document
from bcs.paths import FIXTURES

SUPERSEDED = FIXTURES / "upgrades" / "superseded.yaml"
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def shipped_document() -> Document:
    document = Document(fields=[], types=[])
    sections: ByName = document
    for path in sorted((FIXTURES / "catalogue").glob("*.yaml")):
        for section, rows in yaml.load(path.read_text("utf-8"), _Loader).items():
            sections[section].extend(rows)
    return document


def superseded_words() -> dict[str, dict[str, list[str]]]:
    """What earlier releases shipped in place of today's words, by row and aspect."""
    return dict(yaml.load(SUPERSEDED.read_text("utf-8"), _Loader))
