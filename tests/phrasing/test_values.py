import pickle
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from bcs.phrasing import (
    Clock,
    Field,
    FieldType,
    InvalidValues,
    parse_values,
    position_number,
    sample_values,
    train_digits,
)

ZONE = ZoneInfo("Europe/Ljubljana")
EVENING = "2026-03-11T18:00:30+01:00"
TRAIN = Field("train", FieldType.TRAIN)
VEHICLE = Field("vehicle", FieldType.CHOICE, options={"train": {}, "work": {}}, default="train")


def at(now=EVENING):
    return Clock(datetime.fromisoformat(now).astimezone(ZONE), ZONE)


def read(twin, kind, typed, now=EVENING, **attributes):
    """The canonical value, or the problem's code."""
    result = twin.parse([Field("x", FieldType(kind), **attributes)], {"x": typed}, at(now))
    return result["x"] if isinstance(result, dict) else result[0]["code"]


EDGE_CASES = {
    "train": {
        "42020": ["42020", " 42020\xa0", "042020", "42 020", "42\u202f020", "\ufeff42020\n"],
        "IC 246": ["IC 246", "ic246", " Ic   246 "],
        "N 12345": ["N 12345"],
        "SŽ 1": ["sz\u030c1"],
        "malformed": [
            "abc",
            "1234567",
            "246 247",
            "246 IC",
            "-5",
            "４２０２０",
            "٤٢",
            "4²",
            "RAILJET 1",
        ],
        "out_of_range": ["0", "IC 000"],
        "missing": ["", " \xa0\u200b"],
    },
    "time": {
        "2026-03-11T18:46+01:00": [
            *["18:46", "18.46", "1846", "18,46", " 18 : 46\xa0", "18 46"],
            *["2026-03-11T18:46+01:00", "2026-03-11T17:46:59.5Z"],
        ],
        "2026-03-11T08:05+01:00": ["8.05", "08:05", "0805", "805"],
        "2026-03-12T00:00+01:00": ["24:00", "0:00", "2400"],
        "out_of_range": [
            *["25:10", "24:01", "18:60", "2026-02-30T10:00Z", "2026-03-11T24:00Z"],
            *["0001-01-01T00:00+19:00", "9999-12-31T23:59-19:00"],
        ],
        "ambiguous": ["8.5", "18:4", "123"],
        "malformed": ["18", "6pm", "18:46:10", "１８:４６", "2026-03-11T18:46"],
    },
    "date": {
        "2026-03-11": [
            "+0",
            "11.3.2026",
            "11. 03. 26",
            "2026. 03. 11.",
            "2026-03-11",
            "11 .\xa03 . 2026",
        ],
        "2028-02-29": ["29.2.2028"],
        "2026-03-26": ["26.03.26", "+15"],
        "ambiguous": ["26. 03. 11.", "26.03.27", "3/11/2026", "11-03-26", "11.3."],
        "out_of_range": ["29.2.2026", "1.13.2026", "0.1.2026", "11.3.1926", "0026-03-11"],
        "malformed": ["soon", "11032026", "11.3.202"],
    },
    "position": {
        "69.178": ["69.178", "069,178", " 69 , 178"],
        "0.500": ["0,5", "000.50"],
        "403+24": ["403+24", "0403 + 24"],
        "ambiguous": ["403", "69178", "69+178", "403+4"],
        "malformed": ["69.1785", "-1.000", "1e3", "km"],
    },
    "number": {
        "25": ["25", " 025 "],
        "0": ["0", "-0"],
        "out_of_range": ["-1"],
        "malformed": ["2.5", "1.000", "1_0", "٢٥", "9" * 3000],
    },
    "phone": {
        "+36 (00) 000-0000": [" +36 (00)  000-0000"],
        "malformed": ["123", "0000 Kos", "00.00", "0" * 21, "+ 0000"],
    },
    "reference": {"x" * 40: ["x" * 40], "too_long": ["x" * 41]},
    "text": {
        "Hodoš ő": ["Hodos\u030c \t o\u030b", "Hodoš\r\nő", "Ho\xaddoš\u2028ő"],
        "🚂" * 200: ["🚂" * 200],
        "too_long": ["x" * 201, " " * 100_000],
        "malformed": ["a\0b", "\x1b[0m", "\x85", "\u202e024", "\u2067x", "\ud800", "\uffff", 5],
    },
    "paragraph": {"a\n\nb": ["\n a \r\n\r\n b\n"], "too_long": ["x" * 1001]},
}


@pytest.mark.parametrize("kind", EDGE_CASES)
def test_every_spelling_is_read_or_refused_for_its_reason(twin, kind):
    expected = {typed: result for result, each in EDGE_CASES[kind].items() for typed in each}
    assert {typed: read(twin, kind, typed) for typed in expected} == expected


@pytest.mark.parametrize(
    ("now", "typed", "expected"),
    [
        ("2026-03-12T00:03+01:00", "23:58", "2026-03-11T23:58+01:00"),
        ("2026-12-31T23:58+01:00", "0.03", "2027-01-01T00:03+01:00"),
        ("2026-03-12T00:03+01:00", "24:00", "2026-03-12T00:00+01:00"),
        ("2026-03-11T06:00+01:00", "18:00", "ambiguous"),
        ("2026-12-31T23:58:59+01:00", "+0", "2026-12-31T23:58+01:00"),
        ("2026-12-31T23:58:59+01:00", "Zdaj", "2026-12-31T23:58+01:00"),
        ("2026-12-31T23:58:59+01:00", "+5", "2027-01-01T00:03+01:00"),
        ("2026-10-25T02:58+02:00", "+5", "2026-10-25T02:03+01:00"),
        # On 25 October 2026, 03:00 becomes 02:00.
        ("2026-10-25T02:35+02:00", "2:30", "2026-10-25T02:30+02:00"),
        ("2026-10-25T02:35+01:00", "2:30", "2026-10-25T02:30+01:00"),
        ("2026-10-25T02:02+01:00", "2:58", "2026-10-25T02:58+02:00"),
        ("2026-10-25T02:58+02:00", "2:05", "2026-10-25T02:05+01:00"),
        ("2026-10-25T02:00+01:00", "2:30", "ambiguous"),
        ("2026-10-24T22:00+02:00", "9:45", "2026-10-24T09:45+02:00"),
        # On 29 March 2026, 02:00 becomes 03:00.
        ("2026-03-29T03:02+02:00", "1:58", "2026-03-29T01:58+01:00"),
        ("2026-03-29T01:55+01:00", "2:05", "out_of_range"),
        ("2026-03-29T03:35+02:00", "2:30", "out_of_range"),
        ("2026-03-29T23:00+02:00", "2:30", "2026-03-30T02:30+02:00"),
        ("2026-03-28T22:00+01:00", "10:15", "2026-03-29T10:15+02:00"),
    ],
)
def test_a_time_means_its_nearest_occurrence(twin, now, typed, expected):
    assert read(twin, "time", typed, now) == expected


@pytest.mark.parametrize(("typed", "said"), [("24:00", "24.00"), ("0:00", "0.00")])
@pytest.mark.parametrize("day", ["11. 3. 2026", "12. 3. 2026", "25. 10. 2026"])
def test_midnight_beside_a_date_keeps_to_its_end_of_that_day(twin, day, typed, said):
    fields = [Field("time", FieldType.TIME), Field("date", FieldType.DATE)]
    values = twin.parse(fields, {"date": day, "time": typed}, at())
    assert twin.parse(fields, values, at()) == values
    assert twin.render("{date} ob {time}", "sl", fields, values, {}, ZONE) == f"{day} ob {said}"


@pytest.mark.parametrize(
    ("now", "day", "times", "said"),
    [
        # On 28 March 2027, 02:00 becomes 03:00.
        ("2027-03-28T01:55+01:00", "5.4.2027", ["2:30"], "2.30"),
        ("2027-03-28T01:55+01:00", "28.3.2027", ["2:30"], "out_of_range"),
        ("2027-03-20T10:00+01:00", "28.3.2027", ["2:30"], "out_of_range"),
        ("2027-03-20T10:00+01:00", "27.3.2027", ["22:00", "2:30"], "out_of_range"),
        ("2027-03-20T10:00+01:00", "27.3.2027", ["24:00", "2:30"], "out_of_range"),
        ("2027-03-20T10:00+01:00", "28.3.2027", ["22:00", "2:30"], "22.00 2.30"),
        ("2027-03-20T06:00+01:00", "danes", ["18:00"], "18.00"),
        ("2027-03-20T10:00+01:00", "jutri", ["+5"], "10.05"),
        ("2027-03-20T23:58+01:00", "danes", ["+2"], "24.00"),
        ("2027-03-20T23:58+01:00", "danes", ["+5"], "ambiguous"),
        ("2027-03-20T23:58+01:00", "jutri", ["+5"], "0.03"),
        ("2027-03-20T23:58+01:00", "danes", ["+0", "+60"], "23.58 0.58"),
    ],
)
def test_a_time_is_checked_against_its_own_date(twin, now, day, times, said):
    typed = dict(zip("ab", times, strict=False))
    fields = [Field("date", FieldType.DATE), *(Field(name, FieldType.TIME) for name in typed)]
    values = twin.parse(fields, {"date": day, **typed}, at(now))
    if isinstance(values, list):
        assert [problem["code"] for problem in values] == [said]
    else:
        text = " ".join(f"{{{name}}}" for name in typed)
        assert twin.render(text, "sl", fields, values, {}, ZONE) == said
        assert twin.parse(fields, values, at()) == values


def test_a_stored_time_stays_as_it_is_beside_any_date(twin):
    fields = [Field("date", FieldType.DATE), Field("time", FieldType.TIME)]
    stored = {"date": "2027-03-28", "time": "2027-03-20T02:30+01:00"}
    assert twin.parse(fields, stored, at()) == stored


def test_a_date_half_a_year_either_way_is_ambiguous(twin):
    assert read(twin, "date", "15. jan.", now="2028-07-16T12:00+02:00") == "ambiguous"


def test_a_number_keeps_to_its_fields_range(twin):
    results = [read(twin, "number", typed, minimum=1, maximum=9) for typed in ("0", "1", "9", "10")]
    assert results == ["out_of_range", "1", "9", "out_of_range"]


def test_an_empty_field_takes_its_default_or_is_absent_if_optional(twin):
    fields = [VEHICLE, Field("constructor", FieldType.TEXT, optional=True)]
    assert twin.parse(fields, {"vehicle": " "}, at()) == {"vehicle": "train"}


def test_all_problems_come_at_once_each_with_an_example(twin):
    fields = [TRAIN, VEHICLE, Field("speed", FieldType.NUMBER, maximum=20)]
    assert twin.parse(fields, {"vehicle": "toString", "speed": "21", "a\ud800": ""}, at()) == [
        {"field": "train", "code": "missing", "example": "42020"},
        {"field": "vehicle", "code": "malformed", "example": "train, work"},
        {"field": "speed", "code": "out_of_range", "example": "20"},
        {"field": "a\ufffd", "code": "unknown", "example": ""},
    ]


def test_a_clause_is_filled_in_wholly_or_not_at_all(twin):
    fields = [Field(name, FieldType.TEXT, optional=True) for name in "abc"]
    texts = ["Closed[ from {a} to {b}][ by {c}]."]
    assert twin.parse(fields, {"c": "x"}, at(), texts) == {"c": "x"}
    [problem] = twin.parse(fields, {"a": "x"}, at(), texts)
    assert (problem["field"], problem["code"]) == ("b", "missing")


def test_samples_are_canonical_and_in_range():
    fields = [
        Field(kind.value, kind, options={"a": {}}, minimum=2, maximum=20) for kind in FieldType
    ]
    for index in range(24):
        values = sample_values(fields, at(), index)
        assert parse_values(fields, values, at()) == values


def test_trains_and_positions_can_be_compared():
    assert train_digits("IC 0246") == train_digits("246") == "246"
    assert position_number("403+24") == Decimal("403.24") > position_number("69.178")


def test_a_fields_json_leaves_defaults_out_and_reads_back():
    assert TRAIN.to_json() == {"name": "train", "type": "train"}
    assert Field.from_json(VEHICLE.to_json()) == VEHICLE


@pytest.mark.parametrize("data", [{"name": "x"}, {"name": "x", "type": "text", "colour": "red"}])
def test_json_that_is_no_field_is_refused(data):
    with pytest.raises(ValueError, match="Not a field"):
        Field.from_json(data)


def test_a_refusal_survives_the_trip_from_a_worker_process():
    with pytest.raises(InvalidValues, match="train: missing") as caught:
        parse_values([TRAIN], {}, at())
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems
