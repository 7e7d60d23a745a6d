from zoneinfo import ZoneInfo

import pytest

from bcs.phrasing import Field, FieldType

FIELDS = [
    *(Field(kind.value, kind) for kind in FieldType),
    Field("track", FieldType.REFERENCE),
    Field("reason", FieldType.TEXT, optional=True),
    Field(
        "vehicle",
        FieldType.CHOICE,
        options={"work": {"sl": "progovno vozilo"}, "train": {"sl": "vlak"}},
        default="train",
    ),
]
PLACES = {"sender": "Hodoš", "receiver": "Őriszentpéter"}


def say(twin, sentence, language, **values):
    return twin.render(sentence, language, FIELDS, values, PLACES, ZoneInfo("Europe/Budapest"))


@pytest.mark.parametrize(
    ("article", "words"),
    [
        ("az", "1;5;57;512;1246;5302;50000;1000;1000000;1.050;05;001;5+20;1-es"),
        ("a", "10;100;246;12345;100000;15;0;0.500;069.178;403+24"),
        ("az", "IC 246;N 12345;R 1;SŽ-12;Sz 4;RE 7;MV 2;X1;I. vágány;V. vágány"),
        ("a", "B1;D 5;Gy 1;MÁV;REX 7;II. vágány;IV. vágány;X. vágány;II;III"),
        ("az", "Őriszentpéter;állomás;„A” jelző;»5«;(öt)"),
        ("a", "Sopron;mozdony;„B” jelző"),
    ],
)
def test_the_hungarian_article_follows_the_spoken_sound(twin, article, words):
    for word in words.split(";"):
        said = say(twin, "{A/Az} {text}, {a/az} {text}", "hu", text=word)
        assert said == f"{article.capitalize()} {word}, {article} {word}"


def test_the_article_looks_past_a_clause_that_is_left_out(twin):
    assert say(twin, "{a/az} [{reason} ]{receiver}", "hu") == "az Őriszentpéter"


def test_every_hungarian_day_takes_the_suffix_of_its_ordinal(twin):
    units = "egyedikén kettedikén harmadikán negyedikén ötödikén hatodikán hetedikén nyolcadikán"
    units = [*units.split(), "kilencedikén"]
    spoken = ["elsején", "másodikán", *units[2:], "tizedikén", *units, "huszadikán", *units]
    for day, ordinal in enumerate([*spoken, "harmincadikán", "harmincegyedikén"], start=1):
        suffix = "jén" if day == 1 else ordinal[-2:]
        said = say(twin, "{date.on}", "hu", date=f"2026-03-{day:02}")
        assert said == f"2026. március {day}-{suffix}"


@pytest.mark.parametrize(
    ("language", "forms"),
    [
        ("sl", {1: "one", 2: "two", 3: "few", 4: "few", 5: "other", 21: "other", 102: "two"}),
        ("hr", {1: "one", 2: "few", 11: "other", 21: "one"}),
        ("de", {0: "other", 1: "one", 2: "other"}),
        ("pl", {22: "few", 25: "other"}),  # "many" has no branch here
    ],
)
def test_a_number_picks_its_languages_plural_form(twin, language, forms):
    sentence = "{number: one=one | two=two | few=few | other=other}"
    assert {n: say(twin, sentence, language, number=str(n)) for n in forms} == forms


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("sl", "8.05 (8, 05) 1. 3. 2026."),
        ("hu", "8.05 (8, 05) 2026. 03. 01."),
        ("de", "08:05 (8, 05) 01.03.2026."),
        ("en", "08:05 (8, 05) 01/03/2026."),
        ("unheard-of", "08:05 (8, 05) 01/03/2026."),
    ],
)
def test_times_and_dates_take_the_languages_form_in_the_links_zone(twin, language, expected):
    sentence = "{time} ({time.hour}, {time.minute}) {date}."
    assert (
        say(twin, sentence, language, time="2026-03-01T07:05+00:00", date="2026-03-01") == expected
    )


@pytest.mark.parametrize(
    ("track", "said"),
    [("II", "a II."), ("III.", "a III."), ("V", "az V."), ("X", "a X."), ("5", "az 5")],
)
def test_a_roman_track_number_is_an_ordinal_in_hungarian(twin, track, said):
    assert say(twin, "{a/az} {track} sz. vágány", "hu", track=track) == f"{said} sz. vágány"
    assert say(twin, "Gleis {track}", "de", track=track) == f"Gleis {track}"


def test_a_signals_letter_is_no_roman_number(twin):
    assert say(twin, "{a/az} {reference} jelű", "hu", reference="V") == "a V jelű"


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"time": "2026-03-12T00:00+01:00"}, "24.00 0.00"),
        ({"time": "2026-03-12T00:01+01:00"}, "0.01 0.01"),
        ({"time": "2026-03-12T00:00+01:00", "date": "2026-03-12"}, "0.00 0.00"),
    ],
)
def test_midnight_may_end_the_day_unless_a_date_says_otherwise(twin, values, said):
    assert say(twin, "{time.end} {time}", "sl", **values) == said


def test_a_position_picks_the_words_for_its_notation(twin):
    sentence = "{position} {position: km=km-ig | hm=sz. szelvényig}"
    assert say(twin, sentence, "hu", position="69.178") == "69.178 km-ig"
    assert say(twin, sentence, "hu", position="403+24") == "403+24 sz. szelvényig"
    assert say(twin, sentence, "hu") == twin.render_blank(sentence, "hu", FIELDS, {}) == "…… km-ig"


def test_a_choice_picks_its_branch_or_its_label(twin):
    sentence = "{vehicle} {vehicle: train=je odpeljal | work= je odpeljalo }"
    assert say(twin, sentence, "sl", vehicle="work") == "progovno vozilo je odpeljalo"


@pytest.mark.parametrize(
    "sentence",
    [
        "Vlak čaka[ zaradi {reason}].",
        "Vlak čaka [zaradi {reason}].",
        "Vlak [{reason}] [{reason}] čaka.",
        "[{reason}:] Vlak {vehicle: train= | work=x} čaka.",
    ],
)
def test_what_is_left_out_leaves_no_space_behind(twin, sentence):
    assert say(twin, sentence, "sl", vehicle="train") == "Vlak čaka."


def test_a_value_is_never_read_as_syntax(twin):
    value = "{train} [x] {a/az} {{ $& %s"
    assert say(twin, "{{[[{text}]]}}[ {reason}]", "hu", text=value, reason=value, train="1") == (
        f"{{[{value}]}} {value}"
    )


def test_a_missing_value_shows_as_a_blank(twin):
    assert say(twin, "{sender}: {train} ob {time}.", "sl", train="246") == "Hodoš: 246 ob ……."


def test_a_blank_sentence_shows_every_alternative(twin):
    sentence = (
        "{vehicle} {train} {vehicle: train=|work=ne} {number} {number: one=minuto|other=minut}"
    )
    blank = twin.render_blank(sentence + "[ zaradi {reason}]", "sl", FIELDS, PLACES)
    assert blank == "vlak (progovno vozilo) …… (ne) …… minut zaradi ……"


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("hu", "A 42020 sz.", "A négy kettő nulla kettő nulla sz."),
        ("sl", "ob 8.05.", "ob osem . nič pet."),
        ("sl", "do km 68.900.", "do km šest osem cela devet nič nič."),
        ("sl", "030,5", "nič tri nič cela pet"),
        ("en", "030,5", "zero three zero point five"),
        ("hu", "1.050 km-ig", "egy egész nulla öt nulla km-ig"),
        ("de", "Lok 1.045", "Lok eins . null vier fünf"),
        ("it", "km 7.900", "km 7 . 9 0 0"),
        ("de", "Signal B12", "Signal B eins zwo"),
        ("hr", "vlak 79", "vlak sedam devet"),
        ("it", "treno 79", "treno 7 9"),
    ],
)
def test_digits_are_spelled_one_by_one(twin, language, text, expected):
    assert twin.spell_digits(text, language) == expected
