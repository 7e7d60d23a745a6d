"""Which column is which, whatever the language and case of its header."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from babel import Locale, UnknownLocaleError
from django.conf import settings
from django.utils import translation

from bcs.catalogue.documents import FOR_FINDING, is_for_finding
from bcs.catalogue.vocabulary import ATTRIBUTES

TYPE_COLUMNS = (
    *("key", "book", "group", "rulebooks", "act", "variant", "fields", "optional", "unspoken"),
    *("replies", "source", "origin", "retired", "awaits_review"),
)
FIELD_COLUMNS = ("type", "default", "minimum", "maximum")
DETAILS = "details"  # in Word, one column of `name: value` lines stands for all of the above

# Beside these, a column is recognised by its label in the editor, in every interface language.
_SYNONYMS = {
    "number": "no|nr|num|#|številka|št|štev|zap št|szám|sorszám|ssz|sz|nummer|lfd nr|fonogram",
    "field": "polje|mező|feld",
    "option": "možnost|lehetőség",
    "key": "ključ|kulcs|schlüssel",
    "act": "dejanje|művelet|handlung",
    "source": "vir|forrás|quelle",
    DETAILS: "podrobnosti|részletek|einzelheiten",
    "sl": "slo|slv|si|slovene|slovensko|slovenski|szlovénul",
    "hu": "hun|madžarsko|madžarski|magyarul",
    "de": "deu|ger|nemško|nemški|németül",
    "en": "eng|angleško|angleški|angolul",
    "hr": "hrv|cro|hrvaško|hrvaški",
}
# With a language, these name a column such as title.sl: "Naslov (sl)", "Suchwörter Deutsch".
_FOR_FINDING = {
    "title": "title|titles|short title|naslov|naslovi|kratki naslov|kratek naslov|cím|címe|címek"
    "|rövid cím|titel|kurztitel|überschrift",
    "search": "search|search words|search terms|keywords|iskanje|iskalne besede|iskalni izrazi"
    "|ključne besede|keresés|keresőszavak|keresőszó|kereső szavak|keresési szavak|kulcsszavak"
    "|suche|suchwörter|suchwoerter|suchbegriffe|stichwörter|schlagwörter",
}
# Words that a header may have besides: "Številka fonograma", "Text (de)".
_PADDING = (
    "text|texts|wording|message|language|in|of|besedilo|jezik|sporočila|fonograma|szöveg|szövege"
    "|nyelv|üzenet|fonogram|phonogram|wortlaut|sprache|meldung|der"
)
_INFLECTED = {"szama": "number", "deutscher": "de", "ungarischer": "hu", "slowenischer": "sl"}


def fold(header: str) -> str:
    plain = unicodedata.normalize("NFKD", header.casefold())
    return " ".join(re.findall(r"[a-z0-9#]+", "".join(filter(_is_not_accent, plain))))


def _is_not_accent(character: str) -> bool:
    return not unicodedata.combining(character)


class Headers:
    def __init__(self, languages: Mapping[str, str]) -> None:
        """`languages` are the installation's, with their names."""
        self.languages = languages
        columns = ("number", "field", "option", DETAILS, *TYPE_COLUMNS, *FIELD_COLUMNS)
        self._names = dict(_INFLECTED)
        finding = {
            fold(each): name for name in FOR_FINDING for each in _FOR_FINDING[name].split("|")
        }
        for interface, _name in settings.LANGUAGES:
            with translation.override(interface):
                self._learn((str(ATTRIBUTES.get(each, each)), each) for each in columns)
                finding |= {fold(str(ATTRIBUTES[name])): name for name in FOR_FINDING}
            for code in languages:
                with suppress(UnknownLocaleError, ValueError):
                    name = Locale.parse(code, sep="-").get_display_name(interface)
                    self._learn([(name or code, code)])
        self._learn((name, code) for code, name in languages.items())
        for column in (*columns, *languages):
            self._learn((name, column) for name in _SYNONYMS.get(column, column).split("|"))
        self._learn((column, column) for column in (*columns, *languages))
        self._padding = set(fold(_PADDING).split())
        self._finding = sorted(finding.items(), key=lambda pair: -len(pair[0]))

    def _learn(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._names.update((fold(name), column) for name, column in pairs if fold(name))

    def column(self, header: str) -> str:
        """The column's own name, its language's code, or both; empty if it is none of ours."""
        folded = fold(header[:100])
        for words, name in self._finding:
            before, found, after = f" {folded} ".partition(f" {words} ")
            if found and (language := self._named(f"{before} {after}".strip())) in self.languages:
                return f"{name}.{language}"
        return self._named(folded)

    def _named(self, folded: str) -> str:
        if folded in self._names:
            return self._names[folded]
        meanings = {self._names.get(word, "") for word in set(folded.split()) - self._padding}
        return meanings.pop() if len(meanings) == 1 else ""

    def read(self, cells: Sequence[str]) -> list[str] | None:
        """The columns, if this row is a header."""
        columns = [self.column(cell) for cell in cells]
        known = set(columns)
        has_words = known & {*self.languages, "key"} or any(map(is_for_finding, known))
        return columns if has_words and known & {"number", "field"} else None
