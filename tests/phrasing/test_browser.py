"""What only the browser's twin does, and its equality with Python over the whole catalogue."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
import yaml

from bcs import phrasing
from bcs.phrasing import Clock, Field, FieldType

CATALOGUE = Path(__file__).parents[2] / "fixtures" / "catalogue"
ZONE = ZoneInfo("Europe/Ljubljana")
CLOCK = Clock(datetime(2026, 10, 25, 5, 7, tzinfo=ZONE), ZONE)
PLACES = dict(zip(phrasing.PLACES, ["Hodoš", "Őriszentpéter"] * 2, strict=True))
TIME = Field("time", FieldType.TIME)


def load(path):
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def test_every_type_reads_the_same_as_in_python_in_every_language(javascript):
    known = {
        data["name"]: Field.from_json(data) for data in load(CATALOGUE / "fields.yaml")["fields"]
    }
    types = [each for path in CATALOGUE.glob("*.yaml") for each in load(path).get("types", [])]
    assert len(types) > 50
    calls, expected = [], []
    for message in types:
        optional = message.get("optional", [])
        fields = [replace(known[n], optional=n in optional) for n in message.get("fields", [])]
        samples = [phrasing.sample_values(fields, CLOCK, index) for index in range(6) if fields]
        for language, text in message["text"].items():
            grammar = phrasing.grammar_data([language])
            for values in [{}, *samples]:
                args = (text, language, fields, values, PLACES, ZONE)
                calls.append(("render", *args, grammar))
                expected.append(phrasing.render(*args))
            calls.append(("spellDigits", expected[-1], language, grammar))
            expected.append(phrasing.spell_digits(expected[-1], language))
            calls.append(("renderBlank", text, language, fields, PLACES))
            expected.append(phrasing.render_blank(text, language, fields, PLACES))
    assert javascript.call_each(calls) == expected


def test_the_values_that_can_be_read_come_back_beside_the_problems(javascript):
    fields, typed = [Field("train", FieldType.TRAIN), TIME], {"train": "ic246", "time": "18"}
    result = javascript.call("parseValues", fields, typed, {"now": CLOCK.now, "zone": ZONE})
    assert result["values"] == {"train": "IC 246"}
    assert [problem["field"] for problem in result["problems"]] == ["time"]


@pytest.mark.parametrize(
    ("field", "value", "day", "typed"),
    [
        (TIME, "2026-07-01T06:05+00:00", "", "08:05"),
        (TIME, "2026-07-02T00:00+02:00", "2026-07-01", "24:00"),
        (TIME, "", "", ""),
        (Field("train", FieldType.TRAIN), "IC 246", "", "IC 246"),
    ],
)
def test_a_canonical_value_goes_back_to_what_one_types(javascript, field, value, day, typed):
    assert javascript.call("typedForm", field, value, ZONE, day) == typed


def test_search_ignores_case_and_accents(javascript):
    assert (
        javascript.call("fold", "ŐRISZENTPÉTER Hodoš Straße Đ") == "oriszentpeter hodos strasse d"
    )


def test_both_find_a_telephone_number_among_other_words(javascript):
    fields = [Field("text", FieldType.PARAGRAPH), Field("phone", FieldType.PHONE)]
    numbers = ["+36 00 123 4567", "06-00/123-4567", "(041) 000 000", "0043 000 1234567"]
    others = ["42020 42021", "403+24", "05123/2026", "01-02-2026 14", "01 80 5375 123-4", "06 30"]
    for words in numbers + others:
        typed, codes = {"text": f"Say {words}, please"}, ["private"] * (words in numbers)
        result = javascript.call("parseValues", fields, typed, {"now": CLOCK.now, "zone": ZONE})
        assert [problem["code"] for problem in result["problems"]] == codes
        assert phrasing.parse_values(fields[:1], typed, CLOCK) == typed
        if codes:
            with pytest.raises(phrasing.InvalidValues, match="text: private"):
                phrasing.parse_values(fields, typed, CLOCK)
        else:
            assert phrasing.parse_values(fields, typed, CLOCK) == typed
