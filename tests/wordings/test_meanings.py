"""Wordings that would tell one reader something other than they tell the rest."""

import re

import pytest

from bcs.phrasing import FieldType, sample_values
from tests.wordings.shipped import CLOCK, TYPES, book, fields_of, say

MESSAGES = book("messages")


def sentences_with(value, is_wanted, language="hu"):
    """By key, each sentence that has a wanted field, with this value in all such fields."""
    sentences = {}
    for type_ in TYPES:
        fields = fields_of(type_)
        if typed := {field.name: value for field in fields if field.spoken and is_wanted(field)}:
            sentences[type_["key"]] = say(type_, language, sample_values(fields, CLOCK, 0) | typed)
    assert sentences
    return sentences


def is_position(field):
    return field.type == FieldType.POSITION


def is_signal(field):
    return field.name in ("signal", "from_signal", "to_signal")


def is_numbered(field):
    return field.type == FieldType.TRAIN or field.name in ("track", "timetable", "crossing")


def test_a_hungarian_position_in_hectometres_is_never_called_kilometres():
    for key, sentence in sentences_with("403+24", is_position).items():
        assert not re.search(r"403\+24(?! (sz\.|szelvény))|403\+24 sz\. km", sentence), key


def test_a_position_in_hectometres_takes_the_unit_of_the_manual():
    sentence = say(MESSAGES["3102"], "hu", {"train": "57", "vehicle": "work", "km": "403+24"})
    assert sentence == "Az 57 számú munkavonatot, amely 403+24 sz. szelvényig halad, fogadom."


def test_a_hungarian_number_is_never_read_as_a_count_of_trains_or_tracks():
    for key, sentence in sentences_with("2", is_numbered).items():
        assert not re.search(r"\b2 (vonat|vágány|(minta)?menetrend|útátjáró)", sentence), key


def test_track_2_is_closed_and_not_two_tracks():
    sentence = say(MESSAGES["8401"], "hu", {"track": "2"})
    assert sentence == "Sopron és Baumgarten között a 2 sz. vágány lezárva."


@pytest.mark.parametrize("name", ["A", "12"])
def test_the_name_of_a_signal_is_never_read_as_an_article_or_a_count(name):
    for key, sentence in sentences_with(name, is_signal).items():
        assert not re.search(rf"\b{name} (\w+ )?(?<!jelű )\w*jelző", sentence), key


@pytest.mark.parametrize("number", ["7304", "7305"])
def test_a_train_sets_back_to_the_station_in_rear_and_not_to_where_it_originates(number):
    assert "a mögöttes állomásra" in say(MESSAGES[number], "hu", {"train": "246"})


def test_the_german_refusal_of_coasting_is_about_the_entry():
    sentence = say(MESSAGES["6309"], "de", {"train": "246"})
    assert sentence == "Ich bin mit der Einfahrt von Zug 246 mit Schwung nicht einverstanden."


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("sl", "teža vagonov 1350 t"),
        ("hu", "elegysúly 1350 t"),
        ("de", "Wagenzuggewicht 1350 t"),
        ("en", "trailing weight 1350 t"),
    ],
)
def test_the_weight_of_a_train_leaves_out_the_locomotive_in_every_language(language, words):
    typed = {"train": "246", "weight": "1350", "length": "480", "wagons": "22", "locomotive": "541"}
    assert words in say(MESSAGES["1405"], language, typed)


def test_no_slovenian_sentence_can_be_said_only_by_a_man():
    masculine = re.compile(r"\b(ni)?(sem|bom) \w+l\b|\b\w+l (ni)?(sem|bom)\b", re.IGNORECASE)
    assert [type_["key"] for type_ in TYPES if masculine.search(type_["text"]["sl"])] == []


def test_no_slovenian_name_stands_bare_where_it_would_need_the_genitive():
    for key, sentence in sentences_with("Ormož", lambda f: f.type == FieldType.TEXT, "sl").items():
        assert not re.search(r"\b(od|do|iz) Ormož", sentence, re.IGNORECASE), key


def test_hungarian_messages_spell_hodos_as_the_link_does():
    assert [number for number, type_ in MESSAGES.items() if "Hodoš" in type_["text"]["hu"]] == []
