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
