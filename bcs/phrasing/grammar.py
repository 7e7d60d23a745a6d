"""What differs between languages, as data that Python and the browser both render from."""

import re
from collections.abc import Iterable
from copy import deepcopy
from datetime import datetime
from functools import lru_cache

from babel import Locale, UnknownLocaleError, localedata
from babel.dates import tokenize_pattern
from babel.plural import PluralRule
from typing_extensions import TypedDict

PLURAL_CATEGORIES = ("zero", "one", "two", "few", "many", "other")

_DOTTED_TIMES = {"sl", "hu", "hr"}
_DIGIT_WORDS = {
    "sl": "nič ena dve tri štiri pet šest sedem osem devet",
    "hu": "nulla egy kettő három négy öt hat hét nyolc kilenc",
    # Railway German says "zwo", which cannot be misheard as "drei".
    "de": "null eins zwo drei vier fünf sechs sieben acht neun",
    "en": "zero one two three four five six seven eight nine",
    "hr": "nula jedan dva tri četiri pet šest sedam osam devet",
}
# Annex 7 of the Hodoš manual gives the Slovenian and English words; the others are added.
DECIMAL_POINTS = {"sl": "cela", "hu": "egész", "de": "Komma", "en": "point", "hr": "cijela"}
# Only beside a position's unit, or in a position by itself: 8.05 is a time, 1116.045 an engine.
_DECIMAL = re.compile(
    r"(?:km|kilomet[a-z]+) \d+[.,](?=\d)|\d[.,](?=\d+ (?:km|kilom|sz\. szelv|szelv))"
    r"|^\d{1,3}(?:[.,](?=\d{3}\Z)|,(?=\d\Z))",
    re.ASCII | re.IGNORECASE,
)
_HUNGARIAN_BACK_VOWEL_DAYS = {2, 3, 6, 8, 13, 16, 18, 20, 23, 26, 28, 30}


class GrammarJson(TypedDict):
    """How one language writes times, dates and digits. A pattern names its parts in braces."""

    locale: str
    time: str
    date: str
    date_on: str
    months: list[str]
    day_suffixes: list[str]
    digits: list[str]
    decimal_mark: str  # as it is spoken; empty where the word is not known


Grammar = GrammarJson  # its released name


def grammar_data(languages: Iterable[str]) -> dict[str, GrammarJson]:
    """JSON for the browser's renderer, by language."""
    return {language: deepcopy(grammar(language)) for language in languages}


@lru_cache(maxsize=64)
def grammar(language: str) -> GrammarJson:
    locale = _locale(language)
    date = _numeric_date(locale)
    rules = GrammarJson(
        locale=locale.language,
        time="{H}.{mm}" if locale.language in _DOTTED_TIMES else "{HH}:{mm}",
        date=date,
        date_on=date,
        months=[],
        day_suffixes=[],
        digits=_DIGIT_WORDS.get(language.partition("-")[0], "0 1 2 3 4 5 6 7 8 9").split(),
        decimal_mark=DECIMAL_POINTS.get(language.partition("-")[0], ""),
    )
    if locale.language == "hu":
        rules["date_on"] = "{y}. {month} {d}-{suffix}"
        rules["months"] = [locale.months["format"]["wide"][month] for month in range(1, 13)]
        rules["day_suffixes"] = ["jén"] + [
            "án" if day in _HUNGARIAN_BACK_VOWEL_DAYS else "én" for day in range(2, 32)
        ]
    localedata.clear_caches()  # a megabyte for each language, of which only this is needed
    return rules


def format_moment(pattern: str, moment: datetime, rules: GrammarJson) -> str:
    parts = {"y": str(moment.year)}
    for letter, number in zip("MdHm", moment.timetuple()[1:5], strict=True):
        parts |= {letter: str(number), letter * 2: f"{number:02}"}
    if rules["months"]:
        parts["month"] = rules["months"][moment.month - 1]
        parts["suffix"] = rules["day_suffixes"][moment.day - 1]
    return pattern.format_map(parts)


def plural_category(number: int, language: str) -> str:
    return _plural_rule(language)(number)


def spell_digits(text: str, language: str) -> str:
    """Each digit as a word, for reading a message out over the telephone."""
    words, mark = grammar(language)["digits"], grammar(language)["decimal_mark"]
    spaced = _DECIMAL.sub(lambda whole: f"{whole[0][:-1]} {mark or whole[0][-1]} ", text)
    spaced = re.sub(r"(?<=[0-9])([.,:+/-])(?=[0-9])", r" \1 ", spaced)
    spaced = re.sub(r"(?<=[^\W_])(?=[0-9])|(?<=[0-9])(?=[^\W_])", " ", spaced)
    return re.sub("[0-9]", lambda digit: words[int(digit[0])], spaced)


@lru_cache(maxsize=64)
def _plural_rule(language: str) -> PluralRule:
    rule = _locale(language).plural_form
    localedata.clear_caches()
    return rule


def _locale(language: str) -> Locale:
    # Plain "en" is American to CLDR, and its 3/11 would be read as November at these borders.
    european_english = Locale("en", "GB")
    try:
        return european_english if language == "en" else Locale.parse(language, sep="-")
    except (UnknownLocaleError, ValueError):
        return european_english


def _numeric_date(locale: Locale) -> str:
    """CLDR's short date, with the year in full."""
    pattern = ""
    for kind, token in tokenize_pattern(locale.date_formats["short"].pattern):
        if kind == "chars":
            pattern += re.sub(r"\s", " ", str(token))
        elif token[0] == "y":
            pattern += "{y}"
        elif token[0] in "Md":
            pattern += "{" + token[0] * min(int(token[1]), 2) + "}"
    return pattern.strip()
