"""Seeded fuzzing. Each input also goes to the browser, which has to agree with Python."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bcs.phrasing import (
    PROBLEM_CODES,
    TEXT_PROBLEM_CODES,
    Clock,
    Field,
    FieldType,
    check_texts,
    sample_values,
)

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.too_slow],
)

ZONE = ZoneInfo("Europe/Ljubljana")
CLOCK = Clock(datetime(2026, 3, 11, 18, 0, 30, tzinfo=ZONE), ZONE)
OPTIONS = {"1": {"hu": "öt", "sl": "pet"}, "IC": {"hu": "hat", "sl": "šest"}}
FIELDS = [Field(kind.value, kind, options=OPTIONS) for kind in FieldType]


def strung(*parts, max_size):
    return st.lists(st.one_of(*parts), max_size=max_size).map("".join)


# Assigned characters only, since the two runtimes know different versions of Unicode.
characters = st.characters(exclude_categories=["Cn", "Cs"])
numbers = st.integers(0, 31).map(str) | st.sampled_from(["00", "05", "2026", "178", "42020"])
marks = st.sampled_from([*".,:+-/ \xa0\n\u200b\u030c\ud800\0{]", ". ", "IC"])
typed_values = (
    strung(numbers, marks, characters, max_size=7)
    | st.tuples(numbers, marks, numbers).map("".join)
    | st.lists(numbers, min_size=3, max_size=3).map(".".join)
)
well_formed = st.sampled_from(
    [
        *[
            "{a/az} ",
            "{A/Az}",
            "{sender}",
            "{ train }",
            "{time}",
            "{date.on}",
            "{date}",
            "{choice}",
        ],
        *["{choice: 1= | IC=a=b}", "{number: one=x|other=}", "[{text}]", "[ {a/az} {text},]"],
        *["{{", "}}", "[[", "]]", " ", ".", "„", "5", "IV", "ő"],
    ]
)
SENTENCE_FIELDS = [
    Field(f.name, f.type, options=OPTIONS, optional=f.name == "text") for f in FIELDS
]


@seeded
@given(typed=typed_values)
def test_anything_typed_is_refused_or_has_a_stable_canonical_form(python, javascript, typed):
    results = [python.parse([field], {field.name: typed}, CLOCK) for field in FIELDS]
    for field, result in zip(FIELDS, results, strict=True):
        if isinstance(result, dict):
            assert python.parse([field], result, CLOCK) == result
            assert result[field.name].encode() if result else field.type == "phone"
        else:
            assert result[0]["code"] in PROBLEM_CODES
    clock = {"now": CLOCK.now, "zone": ZONE}
    answers = javascript.call_each([("parseValues", [f], {f.name: typed}, clock) for f in FIELDS])
    assert [answer["problems"] or answer["values"] for answer in answers] == results


@seeded
@given(
    change=st.sampled_from([datetime(2026, m, d, 1, tzinfo=UTC) for m, d in [(3, 29), (10, 25)]]),
    zone=st.sampled_from([ZONE, ZoneInfo("Europe/Lisbon"), ZoneInfo("America/Nuuk")]),
    now=st.integers(-1500, 1500) | st.integers(-90, 90),
    away=st.integers(-29, 29),
)
def test_a_time_just_read_off_the_clock_means_that_moment(
    python, javascript, change, zone, now, away
):
    clock = Clock((change + timedelta(minutes=now)).astimezone(zone), zone)
    moment = (change + timedelta(minutes=now + away)).astimezone(zone)
    for twin in (python, javascript):
        values = twin.parse([Field("time", FieldType.TIME)], {"time": f"{moment:%H.%M}"}, clock)
        assert values == {"time": moment.isoformat(timespec="minutes")}


@seeded
@given(text=strung(well_formed, st.sampled_from([*"{}[]|=:.", "time"]), characters, max_size=8))
def test_any_text_is_checked_without_raising(text):
    problems = check_texts(SENTENCE_FIELDS, {"hu": text})
    assert {problem.code for problem in problems} <= set(TEXT_PROBLEM_CODES)


@seeded
@given(text=strung(well_formed, well_formed, marks, max_size=10), index=st.integers(0, 8))
def test_a_text_that_passes_its_check_renders_alike_in_both(python, javascript, text, index):
    if any(p.code != "missing_field" for p in check_texts(SENTENCE_FIELDS, {"hu": text})):
        return
    values = sample_values(SENTENCE_FIELDS, CLOCK, index)
    args = (text, "hu", SENTENCE_FIELDS, values, {"sender": "Őriszentpéter"}, ZONE)
    assert "……" not in python.render(*args)
    assert javascript.render(*args) == python.render(*args)
    assert javascript.render_blank(*args[:3], {}) == python.render_blank(*args[:3], {})
