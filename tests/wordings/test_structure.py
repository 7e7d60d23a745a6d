import re
from collections import Counter

import pytest

from bcs.phrasing import BLANK, FieldType, check_texts, sample_values
from bcs.rules import ACTS, GRANT_FOR, Act, Line, family_of, missing_acts
from tests.wordings.shipped import (
    BY_KEY,
    CLOCK,
    FIELDS,
    FIXTURES,
    LANGUAGES,
    TYPES,
    book,
    fields_of,
    read,
    rulebooks_of,
    say,
)

MESSAGES = book("messages")
RULEBOOKS = read(FIXTURES / "rulebooks.yaml")["rulebooks"]
ANSWERING_ACT = {**GRANT_FOR, Act.ORDER_REQUESTED: Act.ORDER_DELIVERED}
LEFT_OVER = re.compile(rf"[{{}}\[\]|]|{BLANK}|  | [.,:!?)]|\( |\.\.|a/az|a\(z\)|^[a-z]|^ | $")


def repeated(values):
    return [value for value, count in Counter(values).items() if count > 1]


def names_hodos(text):
    return "Hodoš" in text or "Hodos" in text


def replies_of(type_):
    return [BY_KEY[key] for key in type_["replies"]]


def test_keys_field_names_and_numbers_within_a_book_are_unique():
    assert repeated(type_["key"] for type_ in TYPES) == []
    assert repeated((type_["book"], type_["number"]) for type_ in TYPES) == []
    assert repeated(field.name for field in FIELDS) == []


def test_numbers_are_text_so_that_yaml_cannot_turn_them_into_decimals():
    assert {type(type_["number"]) for type_ in TYPES} == {str}


def test_every_field_is_used():
    assert {field.name for field in FIELDS} == {name for t in TYPES for name in t["fields"]}


def test_every_field_and_option_is_labelled_in_every_language():
    for field in FIELDS:
        for label in (field.label, *field.options.values()):
            assert {lang for lang in label if label[lang]} == set(LANGUAGES), field.name


def test_every_text_carries_exactly_the_fields_of_its_type():
    for type_ in TYPES:
        assert set(type_["text"]) == set(LANGUAGES), type_["key"]
        assert check_texts(fields_of(type_), type_["text"]) == [], type_["key"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_type_renders_with_nothing_left_over(language):
    for type_ in TYPES:
        for index in range(4):
            sentence = say(type_, language, sample_values(fields_of(type_), CLOCK, index))
            assert not LEFT_OVER.search(sentence), (type_["key"], sentence)


def test_no_hungarian_article_is_fixed_before_a_value_that_can_change_it():
    choices = {field.name for field in FIELDS if field.type == FieldType.CHOICE}
    for type_ in TYPES:
        after_article = re.findall(r"\b[Aa]z? „?\{(\w+)", type_["text"]["hu"])
        assert set(after_article) <= choices, type_["key"]


def test_a_text_is_added_in_all_languages_or_translated_from_a_prescribed_one():
    for type_ in TYPES:
        assert set(type_["origin"]) == set(LANGUAGES), type_["key"]
        origins = set(type_["origin"].values())
        assert origins in ({"added"}, {"prescribed", "model-translated"}), type_["key"]


def test_a_text_is_prescribed_only_in_a_language_of_the_rulebook_it_cites():
    languages = {"H": {"sl", "hu"}, "V3": {"de", "hu"}}
    for type_ in TYPES:
        prescribed = {lang for lang, origin in type_["origin"].items() if origin == "prescribed"}
        if prescribed:
            assert prescribed <= languages[type_["source"].split()[0]], type_["key"]


def test_every_type_requires_the_fields_that_its_act_needs():
    for type_ in TYPES:
        required = {field.name for field in fields_of(type_) if not field.optional}
        assert set(ACTS[Act(type_["act"])].needs) <= required, type_["key"]


def test_a_reply_is_in_the_same_book_and_on_every_link_that_can_receive_the_question():
    for type_ in TYPES:
        for reply in replies_of(type_):
            assert reply["book"] == type_["book"], type_["key"]
            assert rulebooks_of(type_) <= rulebooks_of(reply), type_["key"]


def test_every_question_has_a_reply():
    questions = [type_ for type_ in MESSAGES.values() if "?" in type_["text"]["en"]]
    assert questions
    assert [type_["key"] for type_ in questions if not type_["replies"]] == []


def test_a_request_lists_one_matching_answer_which_needs_no_typing_but_an_order_number():
    for request in MESSAGES.values():
        if act := ANSWERING_ACT.get(request["act"]):
            (answer,) = [reply for reply in replies_of(request) if reply["act"] == act]
            assert answer["variant"] == request["variant"], request["key"]
            assert set(answer["fields"]) - {"order"} <= set(request["fields"]), request["key"]


def test_each_order_request_is_answered_by_one_order_text_under_each_of_its_rulebooks():
    texts = Counter(
        (rulebook, text["variant"])
        for text in book("orders").values()
        for rulebook in rulebooks_of(text)
    )
    for request in MESSAGES.values():
        if request["act"] == Act.ORDER_REQUESTED:
            for rulebook in rulebooks_of(request):
                assert texts[rulebook, request["variant"]] == 1, request["key"]


@pytest.mark.parametrize("rulebook", RULEBOOKS, ids=lambda rulebook: rulebook["slug"])
def test_whatever_a_link_can_begin_it_can_answer_and_end(rulebook):
    line = Line.build(("a", "b"), "Europe/Budapest", rulebook["settings"])
    available = {
        (Act(type_["act"]), type_["variant"])
        for type_ in MESSAGES.values()
        if rulebook["slug"] in rulebooks_of(type_)
    }
    assert available
    assert missing_acts(line, available) == []


def test_a_coordination_link_carries_nothing_that_changes_the_state_of_a_line():
    acts = {type_["act"] for type_ in TYPES if "coordination" in rulebooks_of(type_)}
    assert {family_of(Act(act)) for act in acts} == {Act.NOTICE, Act.DELAY, Act.FREE_TEXT}


def test_the_driver_phrasebook_runs_from_1_1_to_5_6_without_a_gap():
    numbers = [f"{number / 10}" for number in range(11, 57) if number % 10]
    assert list(book("driver")) == numbers


def test_every_letter_of_the_manual_has_a_prescribed_order_text():
    prescribed = [t for t in book("orders").values() if t["origin"]["sl"] == "prescribed"]
    assert {text["number"][0] for text in prescribed} == set("abcdefghijklm")


def test_no_time_stands_beside_today_or_tomorrow_where_midnight_would_fall_on_the_wrong_day():
    times = {field.name for field in FIELDS if field.type == FieldType.TIME}
    assert [t["key"] for t in TYPES if "day" in t["fields"] and times & set(t["fields"])] == []


def test_a_voltage_message_to_the_power_dispatcher_says_that_the_neighbour_must_be_told_too():
    acts = {Act.SINGLE_VOLTAGE, Act.NORMAL_VOLTAGE}
    types = [t for t in TYPES if t["act"] in acts and "traction" in rulebooks_of(t)]
    assert {type_["act"] for type_ in types} == acts
    for type_ in types:
        assert rulebooks_of(type_) == {"traction"}, type_["key"]
        assert all("Őriszentpéter" in text for text in type_["text"].values()), type_["key"]


def test_every_report_that_a_switch_is_closed_ends_its_being_open():
    closed = [reply for reply in replies_of(MESSAGES["6407"]) if "time" in reply["fields"]]
    assert [reply["act"] for reply in closed] == [Act.POWER_ON, Act.POWER_ON]


def test_an_order_request_and_its_order_text_agree_on_whether_they_are_about_hodos():
    texts = {t["variant"]: t for t in book("orders").values() if "hodos" in rulebooks_of(t)}
    for type_ in MESSAGES.values():
        if type_["act"] in {Act.ORDER_REQUESTED, Act.ORDER_DELIVERED} and type_["variant"] in texts:
            order = texts[type_["variant"]]["text"]
            for language, text in type_["text"].items():
                assert names_hodos(text) == names_hodos(order[language]), type_["key"]
