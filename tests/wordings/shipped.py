"""The shipped catalogue, read straight from its YAML files."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import yaml

from bcs.phrasing import Clock, Field, parse_values, render

FIXTURES = Path(__file__).parents[2] / "fixtures"
LANGUAGES = ("sl", "hu", "de", "en")
ZONE = ZoneInfo("Europe/Budapest")
CLOCK = Clock(datetime(2016, 3, 11, 18, 36, tzinfo=ZONE), ZONE)  # when annex 6 was sent


def read(path):
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), Loader=loader)


_FILES = [read(path) for path in sorted((FIXTURES / "catalogue").glob("*.yaml"))]
_DEFAULTS = {"book": "messages", "act": "notice", "variant": "", "replies": ()}

FIELDS = [Field.from_json(field) for file in _FILES for field in file.get("fields", ())]
TYPES = [_DEFAULTS | type_ for file in _FILES for type_ in file.get("types", ())]
BY_KEY = {type_["key"]: type_ for type_ in TYPES}
_FIELD_BY_NAME = {field.name: field for field in FIELDS}


def book(name):
    return {type_["number"]: type_ for type_ in TYPES if type_["book"] == name}


def fields_of(type_):
    return [
        replace(
            _FIELD_BY_NAME[name],
            optional=name in type_.get("optional", ()),
            spoken=name not in type_.get("unspoken", ()),
        )
        for name in type_["fields"]
    ]


def rulebooks_of(type_):
    return set(type_.get("rulebooks", ("hodos", "obb-v3", "coordination", "traction")))


def places_of(type_, reply=False):
    """Hodoš or Sopron is the sender; in a reply, its neighbour is."""
    on_hodos_line = "hodos" in rulebooks_of(type_)
    first, second = ("Hodoš", "Őriszentpéter") if on_hodos_line else ("Sopron", "Baumgarten")
    sender, receiver = (second, first) if reply else (first, second)
    return {"station_a": first, "station_b": second, "sender": sender, "receiver": receiver}


def say(type_, language, typed, reply=False):
    fields = fields_of(type_)
    values = parse_values(fields, typed, CLOCK)
    places = places_of(type_, reply)
    return render(type_["text"][language], language, fields, values, places, ZONE)
