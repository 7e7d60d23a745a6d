"""Which column of a table holds what."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from bcs.timetable._reading.values import words

REQUIRED = ("train", "from", "departs", "arrives")
_LANGUAGES = ("en", "sl", "hu", "de")
_HEADINGS = {
    "train": (
        "train, train no, train nr, train number, number",
        "vlak, št. vlaka, številka vlaka, vlak št., številka",
        "vonat, vonatszám, vonat száma, vsz.",
        "Zug, Zugnummer, Zug-Nr., ZNr.",
    ),
    "from": (
        "from, origin, from station, departure station, departs from",
        "iz, od, od postaje, iz postaje, s postaje, odhodna postaja, postaja odhoda, od kod",
        "honnan, indulási állomás, induló állomás, kiinduló állomás, állomásról",
        "von, von Bahnhof, ab Bahnhof, Abgangsbahnhof, Abfahrtsbahnhof, Startbahnhof",
    ),
    "to": (
        "to, to station, arrival station",
        "do, v, do postaje, prihodna postaja, postaja prihoda, kam",
        "hova, érkezési állomás",
        "nach, bis, Ankunftsbahnhof",
    ),
    "departs": (
        "departs, departure, departure time, depart, dep",
        "odhod, čas odhoda, ura odhoda, odh., odpelje",
        "indul, indulás, indulási idő, indulás ideje, ind.",
        "Abfahrt, Abfahrtszeit, Abfahrtzeit, Abf., ab",
    ),
    "arrives": (
        "arrives, arrival, arrival time, arrive, arr",
        "prihod, čas prihoda, ura prihoda, prih., pripelje",
        "érkezik, érkezés, érkezési idő, érkezés ideje, érk.",
        "Ankunft, Ankunftszeit, Ank., an",
    ),
    "days": (
        "days, day, running days, weekdays, days of operation, days of the week, runs, runs on",
        "dnevi, dni, dnevi vožnje, dnevi prometa, vozni dnevi, vozi, režim, režim vožnje",
        "napok, nap, közlekedési napok, közlekedik, közlekedési rend",
        "Tage, Tag, Verkehrstage, Verkehrstag, Wochentage, verkehrt, VT",
    ),
    "first": (
        "first, first day, first date, valid from, start, start date, from date",
        "prvi, prvi dan, velja od, veljavnost od, vozi od, začetek, datum od, od datuma",
        "első, első nap, érvényes tól, érvényesség kezdete, kezdet, kezdete, kezdő nap, mettől",
        "erster, erster Tag, gültig ab, gültig von, Beginn, erster Verkehrstag",
    ),
    "last": (
        "last, last day, last date, valid to, valid until, until, end, end date, to date",
        "zadnji, zadnji dan, velja do, veljavnost do, vozi do, konec, datum do, do datuma",
        "utolsó, utolsó nap, érvényes ig, érvényesség vége, vége, záró nap, meddig",
        "letzter, letzter Tag, gültig bis, Ende, letzter Verkehrstag",
    ),
    "also": (
        "also, also on, also runs on, extra days, extra dates",
        "tudi, vozi tudi, tudi na dan, dodatni dnevi",
        "továbbá, további napok, közlekedik még",
        "auch, auch am, verkehrt auch, zusätzlich, Zusatztage",
    ),
    "except": (
        "except, except on, not on, does not run on",
        "razen, ne vozi, ne vozi na dan",
        "kivéve, nem közlekedik",
        "außer, außer am, nicht am, verkehrt nicht, ausgenommen, Ausfalltage",
    ),
    "dates": (
        "dates, date, only on",
        "datumi, datum, samo",
        "dátumok, dátum, csak",
        "Datum, nur am",
    ),
    "kind": (
        "kind, type, train type, kind of train, category",
        "vrsta, vrsta vlaka, tip",
        "fajta, típus, vonatnem, vonatfajta, vonattípus, jelleg",
        "Art, Zugart, Gattung, Zuggattung, Typ",
    ),
    "remarks": (
        "remarks, remark, notes, note, comment, comments",
        "opombe, opomba, pripombe",
        "megjegyzés, megjegyzések",
        "Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Hinweis, Hinweise",
    ),
}
_SPELLINGS = [
    (words(heading).replace(" ", ""), column, language)
    for column, lists in _HEADINGS.items()
    for language, headings in zip(_LANGUAGES, lists, strict=True)
    for heading in headings.split(",")
]
_COLUMNS = {spelling: column for spelling, column, _language in _SPELLINGS}
_LANGUAGE = {spelling: language for spelling, _column, language in _SPELLINGS}
_OTHER_CLOCK = re.compile(r"\b(?:utc|gmt)\b", re.IGNORECASE)
_LONGEST_HEADING = 100


def column_named(heading: str) -> str:
    """Empty if unknown. A heading may be in two languages, or have a hint in brackets."""
    if len(heading) > _LONGEST_HEADING or _OTHER_CLOCK.search(heading):
        return ""
    if whole := _COLUMNS.get(_spelling(heading)):
        return whole
    named = {_COLUMNS.get(part, "") for part in _parts(heading)}
    return named.pop() if len(named) == 1 else ""


def column_resembling(heading: str) -> str:
    for part in _parts(heading[:_LONGEST_HEADING]):
        for spelling in get_close_matches(part, _COLUMNS, 1, 0.74):
            return _COLUMNS[spelling]
    return ""


def is_header(headings: Sequence[str]) -> bool:
    """Also one that lacks a column, so that the refusal can name it."""
    named = set(map(column_named, headings)) - {""}
    return len(named) > 2 or len(named.intersection(REQUIRED)) > 1


def language_of(headings: Iterable[str]) -> str:
    """Empty unless the required columns are all headed in one language."""
    parts = (part for each in headings if column_named(each) in REQUIRED for part in _parts(each))
    languages = {_LANGUAGE[part] for part in parts if part in _LANGUAGE}
    return languages.pop() if len(languages) == 1 else ""


def _parts(heading: str) -> list[str]:
    parts = re.split(r"[/|\r\n]| [-–] ", re.sub(r"\(.*\)|\[.*\]", "", heading))
    return list(filter(None, map(_spelling, parts)))


def _spelling(heading: str) -> str:
    return words(heading).replace(" ", "")
