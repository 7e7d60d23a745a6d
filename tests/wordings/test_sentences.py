import re
from pathlib import Path

import pytest

from tests.wordings.shipped import book, read, say

MESSAGES = book("messages")
CASES = read(Path(__file__).with_name("prescribed.yaml"))


def prescribed_languages(type_):
    return {language for language, origin in type_["origin"].items() if origin == "prescribed"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.get('book', '')}{case['number']}")
def test_a_prescribed_sentence_reads_as_in_its_rulebook(case):
    type_ = book(case.get("book", "messages"))[case["number"]]
    for language in prescribed_languages(type_):
        assert say(type_, language, case["typed"], case.get("reply", False)) == case[language]


def test_every_prescribed_message_has_an_expected_sentence():
    prescribed = {number for number, type_ in MESSAGES.items() if prescribed_languages(type_)}
    assert {case["number"] for case in CASES if "book" not in case} == prescribed


@pytest.mark.parametrize(
    ("minutes", "words"),
    [("1", "1 minuto"), ("2", "2 minuti"), ("3", "3 minute"), ("5", "5 minut")],
)
def test_a_slovenian_delay_counts_its_minutes(minutes, words):
    sentence = say(MESSAGES["1201"], "sl", {"train": "246", "minutes": minutes})
    assert sentence == f"Vlak št. 246 zamuja {words}."


@pytest.mark.parametrize(
    ("party", "sentence"),
    [
        ("gang", "Progovna skupina v km 68.900 je končala delo in zapustila progo."),
        ("guard", "Čuvaj v km 68.900 je končal delo in zapustil progo."),
    ],
)
def test_slovenian_verbs_agree_with_whoever_left_the_line(party, sentence):
    assert say(MESSAGES["3302"], "sl", {"party": party, "km": "68.900"}) == sentence


@pytest.mark.parametrize("number", ["1101", "1102"])
@pytest.mark.parametrize("time", ["24:00", "0:00", "2016-03-12T00:00+01:00"])
def test_the_midnight_bulletin_is_that_of_24_00(number, time):  # H 3.5
    assert "ob 24.00 uri" in say(MESSAGES[number], "sl", {"time": time})
    assert "24.00 órakor" in say(MESSAGES[number], "hu", {"time": time})


@pytest.mark.parametrize("time", ["24:00", "0:00"])
def test_a_train_announced_for_midnight_stays_on_its_day(time):
    typed = {"train": "246", "date": "11.3.2016", "from_station": "Sopron", "to_station": "Hodoš"}
    sentence = say(MESSAGES["1401"], "de", typed | {"time": time})
    assert re.search(rf"am 11\.0?3\.2016 .* um 0?{time} Uhr", sentence)
