"""The fixed words of a printed sheet, in several languages."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.conf import settings
from django.utils import translation
from django_stubs_ext import StrOrPromise

from bcs.phrasing import BadSyntax, Field, FieldType, grammar_data, render
from bcs.phrasing.syntax import Placeholder, parse

REQUIRED_LABELS = ("title", "train", "issued", "driver", "operator")
OPTIONAL_LABELS = ("request", "notified", "second_crew", "form_driver", "form_operator")
BLANKS = ("number", "train", "station", "name", "year", "month", "day", "on_day", "hour", "minute")

_FIELDS = [Field(name, FieldType.TEXT) for name in BLANKS]
_ROOM_TO_WRITE = {"station": "…" * 6, "name": "…" * 8}


def is_label(text: str) -> bool:
    """Whether it has no blanks but those that a sheet can fill."""
    try:
        parts = parse(text)
    except BadSyntax:
        return False
    return all(part.name in BLANKS for part in parts if isinstance(part, Placeholder))


def fill_label(text: str, language: str, when: date | None = None, /, **values: str) -> str:
    """What is not given stays a dotted line, to be filled in by hand."""
    if when:
        suffixes = grammar_data([language])[language]["day_suffixes"]
        values |= {"year": str(when.year), "month": str(when.month), "day": str(when.day)}
        values["on_day"] = f"{when.day}-{suffixes[when.day - 1]}" if suffixes else str(when.day)
    if isinstance(when, datetime):
        values |= {"hour": str(when.hour), "minute": f"{when.minute:02}"}
    given = {name: value for name, value in values.items() if value}
    return render(text, language, _FIELDS, _ROOM_TO_WRITE | given, {}, ZoneInfo("UTC"))


def translated(
    sentence: StrOrPromise, languages: Iterable[str] | None = None, **values: object
) -> dict[str, str]:
    """An interface string in those of `languages` that the interface has; by default, in all."""
    known = dict(settings.LANGUAGES)
    found = [code for code in languages or known if code in known] or [settings.LANGUAGE_CODE]
    texts = {}
    for code in found:
        with translation.override(code):
            texts[code] = str(sentence) % values
    return texts


def for_reader(texts: Mapping[str, str]) -> str:
    """In the reader's language, or else in any that there is."""
    return texts.get(translation.get_language() or "") or next(iter(texts.values()), "")
