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
LANGUAGE, TEXT = "language", "text"  # the columns of a table that gives each language a row
_LONGEST_HEADER = 150

# Beside these, a column is recognised by its label in the editor, in every interface language.
_SYNONYMS = {
    "number": "no|nr|num|#|številka|št|štev|zap št|szám|száma|sorszám|sorszáma|ssz|sz|nummer|lfd nr"
    "|fonogram|code|koda|šifra|kód|kódja|kódszám|kennzahl|kennziffer|oznaka kód|meldungsnummer",
    "field": "polje|mező|feld",
    "option": "možnost|lehetőség",
    "key": "ključ|kulcs|schlüssel",
    "act": "dejanje|művelet|handlung",
    "source": "vir|forrás|quelle",
    DETAILS: "podrobnosti|részletek|einzelheiten",
    "sl": "slo|slv|si|svn",
    "hu": "hun|mad|madž|ung",
    "de": "deu|ger|dt",
    "en": "eng|ang|engl",
    "hr": "hrv|cro",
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
    "in|of|the|v|na|za|a|az|der|des|die|im|auf|zap|zaporedna|lfd|laufende|serial|running|official"
    "|uradno|hivatalos|amtlicher|prescribed|predpisano|előírt|vorgeschriebener|standard|máv|öbb"
    "|gysev|hž"
)
_FOR_TEXT = (
    "text\\w*|wording|messages?|sentences?|phrases?|version|translation|besedil\\w+|sporocil\\w+"
    "|stav(ek|ka|ki)|vsebina|prevod|razlicica|[fp]h?onogram\\w*|szoveg\\w*|uzenet\\w*|kozlemeny\\w*"
    "|(tipus)?mondat\\w*|valtozat\\w*|forditas\\w*|(meldungs)?(wortlaut|text)|meldung(en)?|satz"
    "|fassung|ubersetzung"
)
_FOR_LANGUAGE = r"language|lang|jezik\w*|nyelv\w*|sprache"
# How a language's name begins in the interface languages, which then inflect it.
_STEMS = {
    "sl": "sloven|szloven|slowen",
    "hu": "hungar|madzar|magyar|ungar",
    "de": "german|nemsk|nemsc|nemet|deutsch",
    "en": "english|angles|angol|englisch",
    "hr": "croat|hrvas|hrvat|horvat|kroat",
}
_REMARK = (
    r"notes?|remarks?|comments?|opomb\w+|pojasnil\w+|megjegyzes\w*|(an|be)merkung\w*|hinweis\w*"
)
_OF_REVISIONS = (
    r"rev|revi[sz]\w+|ver[sz]i\w+|izdaj\w+|kiadas\w*|ausgabe|edition|issue",
    r"changes?|amendment\w*|sprememb\w+|poprav\w+|modosit\w+|valtozas\w*|anderung\w*|berichtigung",
    r"date|datum\w*|kelt\w*|velja\w*|hataly\w*|gultig\w*|valid|stand",
    r"author|avtor|szerzo|keszitette|bearbeiter|autor|approved|odobril|jovahagy\w+|podpis|alairas"
    r"|signature|unterschrift",
)


def fold(header: str) -> str:
    plain = unicodedata.normalize("NFKD", header.casefold())
    return " ".join(re.findall(r"[a-z0-9#]+", "".join(filter(_is_not_accent, plain))))


def _is_not_accent(character: str) -> bool:
    return not unicodedata.combining(character)


def is_remark(header: str) -> bool:
    return any(re.fullmatch(_REMARK, word) for word in fold(header[:_LONGEST_HEADER]).split())


def is_about_revisions(cells: Sequence[str]) -> bool:
    """Whether a row names two of the things that a list of revisions has, each in a few words."""
    if len(cells) < 2 or max(map(len, cells)) > 60 or any(re.search("[0-9{…]", c) for c in cells):
        return False
    kinds = {
        next((kind for kind in _OF_REVISIONS if re.search(rf"\b({kind})\b", fold(cell))), "")
        for cell in cells
    }
    return len(kinds - {""}) > 1


class Headers:
    def __init__(self, languages: Mapping[str, str]) -> None:
        """`languages` are the installation's, with their names."""
        self.languages = languages
        columns = ("number", "field", "option", DETAILS, *TYPE_COLUMNS, *FIELD_COLUMNS)
        self._names: dict[str, str] = {}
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
        if len(header) > _LONGEST_HEADER:  # or else every sentence would be folded in vain
            return ""
        folded = fold(re.sub(r"\bSŽ\b", "", header))  # the railway, which would fold to "sz."
        for words, name in self._finding:
            before, found, after = f" {folded} ".partition(f" {words} ")
            if found and (language := self._named(f"{before} {after}".strip())) in self.languages:
                return f"{name}.{language}"
        return self._named(folded)

    def _named(self, folded: str) -> str:
        if folded in self._names:
            return self._names[folded]
        meanings = {self._meaning(word) for word in set(folded.split()) - self._padding}
        if len(named := meanings - {LANGUAGE, TEXT}) == 1:
            return named.pop()
        if named or not meanings:
            return ""
        return LANGUAGE if LANGUAGE in meanings else TEXT

    def _meaning(self, word: str) -> str:
        if re.fullmatch(_FOR_TEXT, word):
            return TEXT
        if re.fullmatch(_FOR_LANGUAGE, word):
            return LANGUAGE
        stems = (code for code in self.languages if re.match(_STEMS.get(code, "$"), word))
        return self._names.get(word) or next(stems, "")

    def read(self, cells: Sequence[str]) -> list[str] | None:
        """The columns, if this row is a header."""
        columns = [self.column(cell) if cell else "" for cell in cells]
        known = set(columns)
        languages = known & self.languages.keys()
        has_words = languages or any(map(is_for_finding, known))
        is_header = (
            (has_words and known & {"number", "field", "key"})
            or ("key" in known and known & {"number", "field"})
            or {"number", LANGUAGE, TEXT} <= known
            or len(languages) > 1
        )
        return columns if is_header else None
