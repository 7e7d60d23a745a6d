"""docs/rules.md and docs/rules-testing.md describe the rules as they are."""

import re

from bcs.rules import Line
from bcs.rules.line import SETTINGS
from tests.rules.playing import ROOT
from tests.safety.diagram import diagram

PAGE = (ROOT / "docs/rules.md").read_text("utf-8")
TESTING_PAGE = (ROOT / "docs/rules-testing.md").read_text("utf-8")


def text_of(pattern):
    return "".join(path.read_text("utf-8") for path in ROOT.glob(pattern))


def test_the_state_diagram_is_current():
    assert diagram() in PAGE


def test_the_tests_that_it_names_exist():
    named = set(re.findall(r"`(test_\w+)`", PAGE + TESTING_PAGE))
    assert named
    tests = text_of("tests/rules/*.py") + text_of("tests/safety/*.py")
    assert named <= set(re.findall(r"def (test_\w+)", tests))


def test_every_rule_has_a_number_of_its_own_and_a_test():
    rules = re.findall(r"^\| (R\d+) \|", PAGE, re.MULTILINE)
    tested = re.findall(r"^\| (R\d+) \|[^|]+\| `test_", TESTING_PAGE, re.MULTILINE)
    assert rules
    assert len(rules) == len(set(rules))
    assert sorted(rules) == sorted(tested)


def test_the_messages_that_it_names_exist():
    cells = re.findall(r"^\| R\d+ \|[^|]+\| ([\d, –]+) \|", PAGE, re.MULTILINE)
    named = set(re.findall(r"\d+", " ".join(cells)))
    assert named
    assert named <= set(re.findall(r'number: "(\d+)"', text_of("fixtures/catalogue/*.yaml")))


def test_every_setting_is_listed_with_its_default():
    line = Line.build(("a", "b"), "UTC", {})
    defaults = {name: getattr(line, name) for name in SETTINGS}
    assert dict(re.findall(r"^\| `(\w+)` \| (\w+) \|", PAGE, re.MULTILINE)) == {
        name: str(value).lower() if isinstance(value, int) else "none"
        for name, value in defaults.items()
    }
