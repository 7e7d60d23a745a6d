"""From typed values to a sentence in every language. Needs no database."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.catalogue.phonograms import Phonogram
from bcs.core.errors import Rejected
from bcs.network.route import Route
from bcs.phrasing import Clock, Field, FieldType, InvalidValues, parse_values, render
from bcs.ui.problems import CHOICE_PROBLEM, VALUE_PROBLEMS


@dataclass(frozen=True)
class Composition:
    phonogram: Phonogram
    values: Mapping[str, str]
    text: Mapping[str, str]
    # Telephone numbers, by field. The values lack them, and the text has a blank for each.
    phones: Mapping[str, str] = dataclasses.field(default_factory=dict)


def compose(
    phonogram: Phonogram, typed: Mapping[str, str], route: Route, now: datetime
) -> Composition:
    values = read_values(phonogram.fields, typed, Clock(now, route.zone), phonogram.text.values())
    phones = {name: values.pop(name) for name in phonogram.phone_fields if name in values}
    text = {
        language: render(
            wording, language, phonogram.fields, values, route.places(language), route.zone
        )
        for language, wording in phonogram.text.items()
    }
    return Composition(phonogram, values, text, phones)


def read_values(
    fields: Sequence[Field], typed: Mapping[str, str], clock: Clock, texts: Iterable[str] = ()
) -> dict[str, str]:
    """Canonical values, or a rejection that names each bad field and shows an example."""
    try:
        return parse_values(fields, typed, clock, texts=texts, language=get_language() or "en")
    except InvalidValues as invalid:
        labels = {field.name: label_of(field) for field in fields}
        choices = {field.name for field in fields if field.type == FieldType.CHOICE}
        problems = {}
        for problem in invalid.problems[:10]:
            name = "".join(filter(str.isprintable, problem.field[:40]))
            words = {"field": labels.get(name, name), "example": problem.example}
            sentence = CHOICE_PROBLEM if problem.field in choices else VALUE_PROBLEMS[problem.code]
            problems[name] = sentence % words
        code = f"{invalid.problems[0].code}_field"
        raise Rejected(422, code, " ".join(problems.values()), fields=problems) from None


def label_of(field: Field) -> str:
    return field.label.get(get_language() or "en", field.name)


def pairs_to_fields(pairs: Iterable[str]) -> dict[str, str]:
    """Read a command line's `field=value` arguments."""
    fields: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or name in fields:
            detail = _("Give each value once, as field=value. This is not: %(pair)s")
            raise Rejected(422, "malformed_field", detail % {"pair": pair})
        fields[name] = value
    return fields
