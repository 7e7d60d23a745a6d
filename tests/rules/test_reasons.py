"""Every refusal and reminder that the rules can give has its sentence, in every language."""

import re

import pytest
from django.utils import translation

from bcs import rules
from bcs.journal.reasons import PLAN_REMINDERS, REFUSALS, REMINDERS
from tests.rules import test_place_guards, test_places
from tests.rules.examples import EXAMPLES
from tests.rules.playing import ROOT, RULEBOOKS

WITH_A_PLACE = [
    test_place_guards.test_each_message_is_refused_for_its_reason,
    *(function for name, function in vars(test_places).items() if name.startswith("test_")),
]


@pytest.fixture(scope="module")
def given():
    """The refusals and the reminders that the examples meet."""
    verdicts, due = [], []
    decide, remind = rules.decide, rules.reminders
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rules, "decide", lambda *a: verdicts.append(decide(*a)) or verdicts[-1])
        patch.setattr(rules, "reminders", lambda *a: due.extend(remind(*a)) or remind(*a))
        for example in (*EXAMPLES, *WITH_A_PLACE):
            example()
    refusals = [getattr(verdict, "conflict", verdict) for verdict in verdicts]
    return list(filter(None, refusals)), due


def test_the_sentences_are_exactly_those_that_the_rules_need(given):
    refusals, due = given
    assert {each.code for each in refusals} == set(REFUSALS)
    assert {each.code for each in due} == set(REMINDERS)


def test_no_code_in_the_source_lacks_a_sentence():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "bcs/rules").rglob("*.py"))
    assert set(re.findall(r'refuse\(\s*"(\w+)"', source)) <= set(REFUSALS)
    assert set(re.findall(r'_remind\(\s*"(\w+)"', source)) <= set(REMINDERS)


@pytest.mark.parametrize("language", ["en", "sl", "hu", "de"])
def test_each_sentence_gets_the_values_that_it_names(given, language):
    with translation.override(language):
        for sentences, met in zip((REFUSALS, REMINDERS), given, strict=True):
            named = {
                code: re.findall(r"%\((\w+)\)s", str(text)) for code, text in sentences.items()
            }
            for each in met:
                assert all(each.params.get(name) for name in named[each.code]), each


def test_rulebooks_cite_only_codes_that_exist():
    for book in RULEBOOKS.values():
        assert set(book["citations"]) <= {*REFUSALS, *REMINDERS, *PLAN_REMINDERS}
