"""The documented spellings, by field type: each canonical value with the ways to type it.

They hold at NOW in ZONE, for any field of the type. None has more than five words.
"""

from datetime import datetime
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Ljubljana")
NOW = datetime(2026, 12, 24, 18, 0, 30, tzinfo=ZONE)


def ways(*lines):
    return [spelling for line in lines for spelling in line.split(" | ")]


SPELLINGS = {
    "train": {
        "42020": ways(
            "42020 | 42 020 | 042020 | 42020. | #42020",
            "vlak 42020 | VLAK 42020 | št. 42020 | st 42020 | vlak štev. 42 020 | vlaka št. 42020",
            "42020 sz. | sz 42020 | 42020. sz. vonat | 42020-as | 42020-as számú vonatot",
            "A 42020 sz. vonat | vonat 42020",
            "Zug 42020 | Nr 42020 | Zug-Nr. 42020 | Zugnummer: 42020",
            "train 42020 | No. 42020 | train number 42020 | vlak br. 42020",
        ),
        "IC 246": ways(
            "IC 246 | ic246 | IC-246 | vlak št. IC 246 | IC vlak 246 | az IC 246 sz. vonat"
        ),
        "RG 3800": ways("Rg 3800 | Zug Rg 3800"),
        "N 57": ways("N 57 | n57"),
    },
    "time": {
        "2026-12-24T18:46+01:00": ways(
            "18:46 | 18.46 | 18,46 | 1846 | 18 46 | 2026-12-24T18:46+01:00",
            "ob 18.46 | ob 18.46 uri | ob 18. uri 46 min | 18 h 46 | 18h46 | 18.46h",
            "18.46-kor | 18.46 órakor | 18 óra 46 | 18 óra 46 perckor",
            "18:46 Uhr | um 18:46 Uhr | 18 Uhr 46 | at 18:46 | u 18.46 sati",
        ),
        "2026-12-24T08:05+01:00": ways("8.05 | 08:05 | 0805 | 8 óra 5 perc"),
        "2026-12-24T19:00+01:00": ways("19 Uhr | 19h | 19-kor | 19 órakor | ob 19. uri | ob 19"),
        "2026-12-24T18:00+01:00": ways("+0 | + | zdaj | most | jetzt | now | sada"),
        "2026-12-24T18:05+01:00": ways("+5 | +5 min | +5 perc"),
        "2026-12-25T00:00+01:00": ways("24:00 | 24.00 uri"),
    },
    "date": {
        "2026-12-24": ways(
            "2026-12-24 | 24.12.2026 | 24. 12. 2026 | 24. 12. 26 | 2026. 12. 24. | 24/12/2026",
            "24.12. | 24. 12. | 12.24. | 24/12 | 24. dec. | dec. 24. | XII. 24.",
            "dne 24. 12. 2026 | 24. decembra 2026 | 24. XII. 2026",
            "2026. dec. 24. | 2026. XII. 24. | 2026. december 24-én",
            "24. Dez. 2026 | am 24. Dezember 2026 | 24. prosinca 2026.",
            "24 December 2026 | December 24, 2026 | 24th of December | 24-Dec-2026",
            "danes | ma | heute | today | danas | +0 | +",
        ),
        "2026-12-25": ways("jutri | holnap | morgen | tomorrow | sutra | +1"),
        "2026-12-23": ways("včeraj | tegnap | gestern | yesterday | jučer"),
        "2026-12-26": ways("pojutrišnjem | holnapután | übermorgen"),
        "2027-01-01": ways("1.1. | 1. Jänner | január 1-jén | 1/1/2027"),
        "2027-03-11": ways("11.3.2027 | 11. marca | márc. 11. | 11. März"),
    },
    "position": {
        "69.100": ways(
            "69.100 | 69.1 | 069,100 | km 69,1 | 69,1 km | v km 69.100 | 69.100 km-ben",
            "bei km 69,1 | km 69+100",
        ),
        "403+24": ways("403+24 | 403+24 szelvény | a 403+24 sz. szelvényben | km 403+24"),
    },
    "number": {"40": ways("40 | 040")},
}

# Spellings that need the field's own unit or range, by the name of a shipped field.
NUMBER_SPELLINGS = {
    "speed": {"40": ways("40 km/h | 40km/h | 40 kmh | 40 km/ó")},
    "minutes": {"5": ways("5 min | 5 min. | 5 minut | 5 perc | 5 percet | 5 Minuten | 5'")},
    "length": {"1250": ways("1 250 | 1250 m | 1 250 méter | 1250 metrov")},
    "weight": {"1250": ways("1 250 t | 1250 ton | 1250 tonna | 1250 Tonnen")},
    "wagons": {"22": ways("22 vagonov | 22 kocsi | 22 db | 22 Wagen | 22 wagons")},
}
