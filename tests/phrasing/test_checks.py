import pytest

from bcs.phrasing import TEXT_PROBLEM_CODES, Field, FieldType, TextProblem, check_texts

TRAIN = Field("train", FieldType.TRAIN)
TIME = Field("time", FieldType.TIME)
COUNT = Field("n", FieldType.NUMBER)
KM = Field("km", FieldType.POSITION)
NOTE = Field("note", FieldType.TEXT, optional=True)
UNSPOKEN = Field("train", FieldType.TRAIN, spoken=False)
KIND = Field("kind", FieldType.CHOICE, options={"a": {"sl": "A"}, "b": {"hu": "B"}})

FAULTS = [
    ([], " ", "empty", ""),
    ([], "{" * 100_000, "too_long", "2000"),
    ([], "a\u202eb", "bad_character", "U+202E"),
    ([TRAIN], "Vlak {train", "syntax", "{train"),
    ([TRAIN], "{train!r}", "syntax", "{train!r}"),
    ([TRAIN], "{train:>9}", "syntax", "{train:>9}"),
    ([NOTE], "[a [{note}] ]", "syntax", "[{note}] ]"),
    ([NOTE], "[{note}", "syntax", "["),
    ([], "{trian}", "unknown_field", "trian"),
    ([TRAIN], "Vlak", "missing_field", "train"),
    ([TIME], "{time.hour}", "missing_field", "time"),
    ([COUNT], "{n: other=minut}", "missing_field", "n"),
    ([TRAIN, NOTE], "Vlak[ {train} {note}]", "missing_field", "train"),
    ([UNSPOKEN], "{train}", "unspoken_field", "train"),
    ([Field("sender", FieldType.TEXT)], "{sender}", "reserved_name", "sender"),
    ([TRAIN], "{train.__class__}", "bad_attribute", "train.__class__"),
    ([], "{sender: a=b}", "bad_branches", "sender"),
    ([KIND], "{kind: a=x}", "missing_branch", "kind: b"),
    ([COUNT], "{n} {n: one=x}", "missing_branch", "n: other"),
    ([COUNT], "{n} {n: dual=x | other=y}", "unknown_branch", "n: dual"),
    ([KIND], "{kind: a=x | b=y | a=z}", "repeated_branch", "kind: a"),
    ([KM], "{km} {km: km=km-ig}", "missing_branch", "km: hm"),
    ([KM], "{km} {km: hm=szelvényig}", "missing_branch", "km: km"),
    ([KM], "{km} {km: km=a | hm=b | other=c}", "unknown_branch", "km: other"),
    ([KM], "{km: km=a | hm=b}", "missing_field", "km"),
    ([KIND], "{kind}", "missing_label", "kind: b"),
    ([NOTE], "{note}", "optional_outside_clause", "note"),
    ([], "Vlak [danes]", "clause_without_optional", ""),
    ([], "{a/az} vlak", "misplaced_article", "a/az"),
]


@pytest.mark.parametrize(("fields", "text", "code", "name"), FAULTS, ids=[f[2] for f in FAULTS])
def test_a_fault_is_named_once_with_its_language(fields, text, code, name):
    assert check_texts(fields, {"sl": text}) == [TextProblem("sl", code, name)]


def test_the_listed_codes_are_those_that_occur():
    assert set(TEXT_PROBLEM_CODES) == {code for _, _, code, _ in FAULTS}


def test_languages_may_differ_in_places_and_forms():
    texts = {
        "sl": "{sender} {time} {kind: a=x | b=}[ {note}] [[1]]",
        "hu": "{A/Az} {time.hour} óra {time.minute} {kind: b=y | a=z}[, {note}]",
    }
    assert check_texts([TIME, KIND, NOTE, UNSPOKEN], texts) == []
