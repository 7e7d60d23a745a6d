"""Whether words in brackets merely name a blank or the signature.

Every word must be known, and must suit that blank: "(ura in minuta)" labels a time, but neither a
train nor a delay. An unknown label therefore costs the editor a click, and never hides a condition.
"""

import re
from collections.abc import Collection, Sequence

from bcs.catalogue.exchange._tokens import ARTICLE, CLOSE, OPEN, Slot, keys_of
from bcs.phrasing import FieldType


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(words.split()))


NEGATION = _any_of(
    r"ne ni nis[oi] nisem brez nem nincs\w* sem se?nki nélkül tilos nicht nein kein\w* nie ohne"
    r" no not never cannot without nije bez"
)
MEASURE = _any_of(
    r"\d.* km kilom[eé]t\w* m met(er|r)\w* méter\w* hm szelvény\w* h mph"
    r" t ton\w* kg kv hz % ur[aeio]? min minut\w* óra\w* órá\w* perc\w*"
    r" uhr stunden? hours? s sek\w* másodperc\w* seconds? kor"
)
# Words that tell a beginning from an end, and so one blank from its twin.
DIRECTION = _any_of(r"od do iz proti vo[nm] bis nach ab from to until felé \w*([tr][óő]l|ig)")

_FILLERS = _any_of(
    rf"{ARTICLE} / in és und and i de[rs] die das the of s na navesti vpisati vpiši(te)?"
    r" feltüntetése megadása angeben eintragen"
)
_NAME = r"ime naziv név neve megnevezése name bezeichnung"
_NUMBER = r"št štev številka število broj sz szám[aú]? nr nummer anzahl zahl number"
_HOUR = r"ura sat óra ó stunden? hours? h hh"
_MINUTE = r"minut[ae]?n? minutes min perc p mm"
_TIME = r"čas vrijeme idő(pont)?(ja)? ideje uhrzeit zeit(punkt)? time"
_STATION = r"postaj[ae] kolodvora? állomás(on|ról|ra|tól|ig)? bahnhofe?s? bf station"
_NOUNS: dict[str, re.Pattern[str]] = {
    FieldType.TRAIN: _any_of(r"vlaka? vonat(ot|tal|ra|szám|száma)? zug(es|nummer|nr)? train"),
    FieldType.TIME: _any_of(f"{_HOUR} {_TIME}"),
    "hour": _any_of(_HOUR),
    "minute": _any_of(_MINUTE),
    FieldType.DATE: _any_of(r"datum dan mesec leto dátum nap hó(nap)? év tag monat jahr date day"),
    FieldType.POSITION: _any_of(
        r"km kilomet(er|ra|re|rsk[ao]) (pálya)?kilométer szelvény(szám)?a? position"
    ),
    FieldType.TEXT: _any_of(
        rf"{_STATION} {_NAME} állomásnév bahnhofsname betriebsstelle zugfolgestelle stelle hely"
    ),
    FieldType.REFERENCE: _any_of(rf"{_NUMBER} oznaka znak jele jelzése bezeichnung"),
    FieldType.NUMBER: _any_of(_NUMBER),
}
# These may accompany the noun, but are no label alone.
_COMPANIONS: dict[str, re.Pattern[str]] = {
    FieldType.TIME: _any_of(_MINUTE),
    FieldType.POSITION: _any_of(r"mesto lega progi helye?"),
    FieldType.TEXT: _any_of(r"szolg szolgálati vonatjelentő visszajelentő rückmeldende"),
    FieldType.REFERENCE: _any_of(r"signala tira odredbe"),
}
_NUMBERED = _any_of(_NUMBER)
_SIGNED = _any_of(
    r"ime priimek prezime potpis podpis (vezeték|család)?(név|neve) aláírása? unterschrift"
    r" (familien|nach|zu|sur)?name signature"
)
_SIGNER = _any_of(
    r"prometnika? forgalmi szolgálattevő(je|jének|jának)? fszt fahrdienstleiters? fdl operator"
    r" dispatcher signaller"
)
_OF_SIGNER = _any_of(r"családi family last")
_AT_STATION = _any_of(_STATION)


def labels_blank(words: Sequence[str], slot: Slot, language: str) -> bool:
    """The editor's own label for the field counts too, and so does a number's unit."""
    for label in slot.row.get("label", {}).values():
        noun, _bracket, unit = label.partition("(")
        spellings = [noun, label, unit] if slot.type == FieldType.NUMBER else [noun]
        if any(_bare(words) == _bare(keys_of(each, language)) != [] for each in spellings):
            return True
    kind = _kind(slot)
    companion = _COMPANIONS.get(kind)
    named = [
        word
        for word in words
        if not _FILLERS.fullmatch(word) and not (companion and companion.fullmatch(word))
    ]
    return bool(named) and all(
        names_value(word, slot) or (kind == FieldType.TRAIN and _NUMBERED.fullmatch(word))
        for word in named
    )


def names_value(word: str, slot: Slot) -> bool:
    """Whether it is a noun for what the blank takes, as "vonat" is for a train."""
    nouns = _NOUNS.get(_kind(slot))
    return bool(nouns and nouns.fullmatch(word))


def is_in_label(word: str, slot: Slot, language: str) -> bool:
    """Such as "MÁV" for the MÁV permit, which tells it from the other railway's."""
    label = slot.row.get("label", {}).get(language, "")
    return word.isalpha() and word.upper() in re.findall(r"\w{2,}", label)


def labels_signature(words: Sequence[str], stations: Collection[str]) -> bool:
    rest = [word for word in words if not (_FILLERS.fullmatch(word) or _OF_SIGNER.fullmatch(word))]
    if any(map(_SIGNER.fullmatch, rest)):  # "(ime postaje)" is a station's name, not a person's
        places = {word for name in stations for word in name.casefold().split()}
        rest = [word for word in rest if word not in places and not _AT_STATION.fullmatch(word)]
    return bool(rest) and all(_SIGNED.fullmatch(word) or _SIGNER.fullmatch(word) for word in rest)


def _bare(keys: Sequence[str]) -> list[str]:
    return [key for key in keys if key not in (OPEN, CLOSE)]


def _kind(slot: Slot) -> str:
    return slot.attribute if slot.attribute in _NOUNS else slot.type or FieldType.TEXT
