"""The proof that the examples notice the loss of any guard."""

from collections import Counter
from dataclasses import replace

import pytest

from bcs.rules import Act, engine
from bcs.rules.table import RULES
from tests.rules.examples import EXAMPLES


def without(rule, guard):
    def others(guards):
        return tuple(each for each in guards if each is not guard)

    return replace(rule, wording=others(rule.wording), guards=others(rule.guards))


def weakened(rule):
    """The rule without each of its guards in turn, and those of its repetition."""
    for guard in (*rule.wording, *rule.guards):
        yield guard, without(rule, guard)
    for guard, repeated in weakened(rule.repeated) if rule.repeated else ():
        yield guard, replace(rule, repeated=repeated)


@pytest.fixture(scope="module")
def examples_by_act():
    """The examples in which each act is refused or flagged, the quickest way to a failure."""
    found = {act: [] for act in Act}
    first_refusal = engine._first_refusal

    def watched(guards, case):
        refusal = first_refusal(guards, case)
        if refusal and example not in found[case.message.act]:
            found[case.message.act].append(example)
        return refusal

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "_first_refusal", watched)
        for example in EXAMPLES:
            example()
    # An example that refuses few acts is short, and likeliest to be about this one.
    breadth = Counter(example for examples in found.values() for example in examples)
    return {act: sorted(examples, key=breadth.get) for act, examples in found.items()}


def fails(example):
    try:
        example()
    except AssertionError:
        return True
    return False


def test_taking_any_one_guard_out_of_any_one_rule_fails_a_test(monkeypatch, examples_by_act):
    unnoticed = []
    for act, rule in list(RULES.items()):
        for guard, weaker in weakened(rule):
            monkeypatch.setitem(RULES, act, weaker)
            if not any(map(fails, examples_by_act[act])):
                unnoticed.append(f"{act}: {guard.__name__}")
        monkeypatch.setitem(RULES, act, rule)
    assert unnoticed == []
