"""Values with words around them: what is read, what is refused, and that both twins agree."""

import random
import re
from pathlib import Path

import pytest
import yaml
from django.utils import translation

from bcs.catalogue.composing import read_values
from bcs.core.errors import Rejected
from bcs.phrasing import Clock, Field, FieldType, _words, render
from tests.phrasing.spellings import NOW, NUMBER_SPELLINGS, SPELLINGS, ZONE, ways

CLOCK = Clock(NOW, ZONE)
ROWS = yaml.safe_load((Path(__file__).parents[2] / "fixtures/catalogue/fields.yaml").read_bytes())
SHIPPED = {row["name"]: Field.from_json(row) for row in ROWS["fields"]}
WORD_LISTS = {name: words for name, words in vars(_words).items() if name.isupper()}

REFUSED = {
    "train": {
        "malformed": ways(
            "vlak | IC EC 246 | 246 IC | vlak 246 247 | 42.020 | Arbeitszug 12 | xyz. 12",
            "ob 1846 | km 69 | 18.46 | 40 km/h",
        )
    },
    "time": {
        "ambiguous": ways("ob 8.5 | 8 h 5 | 123 Uhr"),
        "malformed": ways("+5 h | ++ | -5 | 120 min | 18.10. | okoli 18.46 | 18 km | danes | Uhr"),
        "out_of_range": ways("25 Uhr | 18 h 60 | 24 óra 1 perc"),
    },
    "date": {
        "ambiguous": ways("3/11/2026 | 11-03-2026 | 11.3. | 1.2. | 18.10 | 12/26 | 26. dec. 24."),
        "malformed": ways("dec. | dec 2026 | 24. ju. | 24 v | 24. decx 2026 | 24 12 2026"),
        "out_of_range": ways("31. apr. | 29.2. | 13.13. | 12/24/2026 | 30 February 2027"),
    },
    "position": {
        "ambiguous": ways("km 69 | 403 szelvény | 69+178 szelvény | km 403+4"),
        "malformed": ways("69.178 m | 68.5 km/h | 18.46 Uhr | 24.12."),
    },
    "number": {"malformed": ways("40 km/h | 1 25 | 0 250 | 1.250 | 1,5")},
}


def read(twin, field, typed, texts=()):
    """The canonical value, or the problem's code."""
    result = twin.parse([field], {field.name: typed}, CLOCK, texts)
    return result[field.name] if isinstance(result, dict) else result[0]["code"]


def by_spelling(table):
    return {typed: result for result, each in table.items() for typed in each}


@pytest.mark.parametrize("kind", SPELLINGS)
def test_a_documented_spelling_is_read_and_a_doubtful_one_refused(twin, kind):
    expected = by_spelling(SPELLINGS[kind] | REFUSED[kind]) | {v: v for v in SPELLINGS[kind]}
    field = Field("x", FieldType(kind))
    assert {typed: read(twin, field, typed) for typed in expected} == expected
    assert max(len(typed.split()) for typed in expected) <= 5


@pytest.mark.parametrize("category", ways("IC | EC | EN | N | R | MV | LP | A | NO | SZ | SŽ | AB"))
def test_a_category_stays_even_if_it_looks_like_a_word(twin, category):
    assert read(twin, SHIPPED["train"], f"{category} 12") == f"{category} 12"


@pytest.mark.parametrize("name", NUMBER_SPELLINGS)
def test_a_number_takes_its_own_unit_and_no_other(twin, name):
    others = [by_spelling(table) for other, table in NUMBER_SPELLINGS.items() if other != name]
    expected = {
        typed: "malformed" for table in others for typed in table if not typed[-1].isdigit()
    }
    expected |= by_spelling(NUMBER_SPELLINGS[name])
    assert {typed: read(twin, SHIPPED[name], typed) for typed in expected} == expected


@pytest.mark.parametrize(
    ("label", "typed", "expected"),
    [
        ("Voltage (kV)", "25 kV", "25"),
        ("Length of the wagons (m)", "25 m", "25"),
        ("Length of the wagons (m)", "25 wagons", "malformed"),
        ("Minutes for the wagons", "25 min", "malformed"),
        ("Number of axles", "25 Achsen", "25"),
    ],
)
def test_an_editors_field_has_the_unit_that_its_label_names(twin, label, typed, expected):
    assert read(twin, Field("x", FieldType.NUMBER, {"en": label}), typed) == expected


@pytest.mark.parametrize(
    ("name", "text", "typed", "expected"),
    [
        ("km_from", "", "a 68.500 km-től", "68.500"),
        ("km_from", "", "do km 68.5", "malformed"),
        ("km_to", "", "403+24 sz. szelvényig", "403+24"),
        ("km_to", "", "ab km 68,5", "malformed"),
        ("km", "Premik do km {km}.", "68.900 km-ig", "68.900"),
        ("from_time", "", "18 óra 46 perctől", "2026-12-24T18:46+01:00"),
        ("from_time", "", "bis 18:46 Uhr", "malformed"),
        ("to_time", "", "18.46 óráig", "2026-12-24T18:46+01:00"),
        ("time", "Zapora traja do {time}.", "18.46-ig", "2026-12-24T18:46+01:00"),
        ("time", "Zapora traja do {time}.", "od 18.46", "malformed"),
        ("time", "Zapora od {time}.", "until 18:46", "malformed"),
        ("date", "Od {date}.", "december 24-étől", "2026-12-24"),
    ],
)
def test_from_and_until_must_suit_the_field(twin, name, text, typed, expected):
    assert read(twin, SHIPPED[name], typed, [text] if text else []) == expected


@pytest.mark.parametrize("language", ["sl", "hu", "de", "hr"])
def test_a_date_copied_from_a_sentence_reads_back(twin, language):
    field = SHIPPED["date"]
    for day in [f"2027-{month:02}-{month * 2 - 1:02}" for month in range(1, 13)]:
        for text in ("{date}", "{date.on}"):
            assert (
                read(twin, field, render(text, language, [field], {"date": day}, {}, ZONE)) == day
            )


@pytest.mark.parametrize(
    ("typed", "expected"), [("Munkavonat", "work"), ("progovno  vozilo", "work"), ("ZUG", "train")]
)
def test_a_choice_may_be_typed_as_its_label(twin, typed, expected):
    assert read(twin, SHIPPED["vehicle"], typed) == expected


def test_a_key_wins_over_a_label_and_a_shared_label_is_ambiguous(twin):
    options = {"a": {"sl": "b", "hu": "tűz"}, "b": {"de": "Tuz"}}
    field = Field("x", FieldType.CHOICE, options=options)
    assert [read(twin, field, typed) for typed in ("b", "tuz")] == ["b", "ambiguous"]


def test_a_refused_choice_lists_its_options_in_the_operators_language(javascript):
    field, typed = SHIPPED["vehicle"], {"vehicle": "villamos"}
    with translation.override("hu"), pytest.raises(Rejected, match="vonat, munkavonat"):
        read_values([field], typed, CLOCK)
    clock = {"now": NOW, "zone": ZONE, "language": "hu"}
    [problem] = javascript.call("parseValues", [field], typed, clock)["problems"]
    assert problem["example"] == "vonat, munkavonat"


def test_the_browser_has_the_same_words(javascript):
    theirs = javascript.evaluate("async () => ({...await import('/words.js')})")
    assert theirs == {k: v if isinstance(v, str) else list(v) for k, v in WORD_LISTS.items()}


@pytest.mark.parametrize("name", ["train", "to_time", "date", "km_from", "minutes"])
def test_garbled_spellings_are_read_alike_in_both_and_stay_stable(python, javascript, name):
    field, chance = SHIPPED[name], random.Random(14)
    table = NUMBER_SPELLINGS.get(name) or SPELLINGS[field.type]
    spellings = [re.findall(r"\d+|[^\W\d]+|.", typed) for typed in by_spelling(table)]
    parts = [part for each in spellings for part in each] + ["od ", "bis ", "-ig", "-től", "5", ""]
    garbled = []
    for _ in range(1500):
        typed = list(chance.choice(spellings))
        for _ in range(chance.randint(1, 2)):
            at = chance.randint(0, len(typed))
            typed[at : at + chance.randint(0, 1)] = [chance.choice(parts)]
        garbled.append({name: "".join(typed)})
    results = [python.parse([field], typed, CLOCK) for typed in garbled]
    clock = {"now": NOW, "zone": ZONE}
    answers = javascript.call_each([("parseValues", [field], typed, clock) for typed in garbled])
    assert [answer["problems"] or answer["values"] for answer in answers] == results
    values = [result for result in results if isinstance(result, dict)]
    assert values
    assert [python.parse([field], each, CLOCK) for each in values] == values
