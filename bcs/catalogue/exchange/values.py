"""One cell or YAML value as an attribute of a row. A ValueError says why it cannot be one."""

import re
from typing import cast

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import ByName
from bcs.catalogue.documents import BY_LANGUAGE, DEFAULTS
from bcs.catalogue.exchange.contents import ImportedRow
from bcs.catalogue.exchange.headers import fold
from bcs.catalogue.vocabulary import TEXT_PROBLEMS
from bcs.core._tables.cells import turned_into_date
from bcs.phrasing.characters import FORBIDDEN, MAX_TYPED_LENGTH, tidy

_YES = {"yes", "y", "true", "1", "1 0", "x", "da", "igen", "igaz", "ja", "wahr"}
_NO = {"", "no", "n", "false", "0", "0 0", "ne", "nem", "hamis", "nein", "falsch"}
_MONTHS = "jan|feb|m[aáä]r|[aá]pr|ma[yij]|máj|j[uú]n|j[uú]l|a[uv]g|sze|sep|o[ck]t|nov|de[cz]"
_DATE = re.compile(
    rf"\d{{1,2}}[./-] ?\d{{1,2}}[./-] ?\d{{4}}.*|\d{{4}}[./-] ?\d\d[./-] ?\d\d.*"
    rf"|\d\d?[. -]+({_MONTHS})\w*\.?|({_MONTHS})\w*[. -]+\d\d?\.?",
    re.IGNORECASE,
)
_NO_NUMBER = {"nan", "inf", "infinity", "n/a", "null", "none"}  # as programs write it
_CODES = ("key", "name", "book", "group", "act", "variant", "type")


def clean(text: object) -> str:
    if not isinstance(text, str):
        raise ValueError(_("A single value is expected here."))
    if len(text) > MAX_TYPED_LENGTH:
        raise ValueError(TEXT_PROBLEMS["too_long"] % {"name": MAX_TYPED_LENGTH})
    if character := FORBIDDEN.search(text):
        raise ValueError(TEXT_PROBLEMS["bad_character"] % {"name": f"U+{ord(character[0]):04X}"})
    return tidy(text)


def set_value(row: ImportedRow, name: str, value: object) -> None:
    # `read_value` gives each attribute the type that `Row` declares for it.
    cast(dict[str, object], row.values)[name] = read_value(row.section, name, value)


def add_words(row: ImportedRow, column: str, text: str) -> None:
    """Read a cell of a column such as title.sl."""
    name, _dot, language = column.partition(".")
    if row.section == "types":
        given: ByName = row.values
        set_value(row, name, {**given.get(name, {}), language: text})
    elif text:
        raise ValueError(_("Only a message has a title and search words. This row is a field."))


def read_value(section: str, name: str, value: object) -> object:
    defaults: ByName = DEFAULTS[section]
    default = defaults[name]
    if name == "options":
        return {key: _by_language(labels) for key, labels in _mapping(value).items()}
    if name == "origin" and isinstance(value, str):
        return _origins(value)
    if name == "search":
        return {code: listed_words(words) for code, words in _mapping(value).items()}
    if name in BY_LANGUAGE:
        return _by_language(value)
    if isinstance(default, list):
        items = value if isinstance(value, list) else re.findall(r"[^\s,;]+", clean(value))
        return list(dict.fromkeys(clean(item).lower() for item in items))
    text = clean(value)
    if isinstance(default, bool):
        return _yes_or_no(text)
    if default is None:
        return _whole_number(text)
    if name == "number":
        return _message_number(text)
    if name == "default":
        return _without_decimals(text)
    return (text.lower() if name in _CODES else text) or default


def _mapping(value: object) -> dict[str, object]:
    if isinstance(value, dict):
        return {clean(key): each for key, each in value.items()}
    if value:
        raise ValueError(_("Give each value under its name, such as {sl: …, hu: …}."))
    return {}


def listed_words(words: object) -> str:
    """Search words that stand one below the other are a list too, not one phrase."""
    if isinstance(words, str):
        lines = [line for line in re.split(r"[\r\n]+", words) if line.strip()]
        words = [line.strip(" ,") for line in lines] if len(lines) > 1 else [words]
    return clean(", ".join(map(clean, words)) if isinstance(words, list) else words)


def _origins(value: str) -> dict[str, str]:
    pairs = re.findall(r"([\w-]+) ?[=:] ?([\w-]+)", text := clean(value))
    if text and not pairs:
        raise ValueError(_("Give a value for each language, such as sl=approved, hu=approved."))
    return {key.lower(): each.lower() for key, each in pairs}


def _by_language(value: object) -> dict[str, str]:
    return {code: clean(text) for code, text in _mapping(value).items()}


def _yes_or_no(text: str) -> bool:
    if fold(text) not in _YES | _NO or (text and not fold(text)):
        raise ValueError(_("Write “yes”, or leave this empty."))
    return fold(text) in _YES


def _without_decimals(text: str) -> str:
    return re.sub(r"\A([0-9]+)[.,]00?\Z", r"\1", text)


def _whole_number(text: str) -> int | None:
    digits = _without_decimals(text.replace(" ", ""))
    if text and not re.fullmatch("[0-9]{1,9}", digits):
        raise ValueError(_("A whole number is expected here, in digits alone."))
    return int(digits) if text else None


def _message_number(text: str) -> str:
    if _DATE.fullmatch(text):
        raise ValueError(turned_into_date())
    if text.lower() in _NO_NUMBER:
        raise ValueError(_("The number is missing."))
    text = _without_decimals(re.sub(r"(?<=[0-9]) (?=[0-9]{3}\b)", "", text.lstrip("'")))
    # A spreadsheet's decimal comma, and the full stop or bracket of a numbered list.
    return re.sub(r"\A([0-9]+),([0-9]{1,2})\Z", r"\1.\2", text).rstrip(".)")
