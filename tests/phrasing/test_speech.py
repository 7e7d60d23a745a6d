"""What a voice is given to say. Annex 7: numbers go digit by digit."""

import re
from dataclasses import replace

import pytest

from bcs import phrasing
from bcs.phrasing import Field, FieldType
from tests.wordings import shipped

FIELDS = [
    Field("train", FieldType.TRAIN),
    Field("time", FieldType.TIME),
    Field("date", FieldType.DATE),
    Field("km", FieldType.POSITION),
    Field("hm", FieldType.POSITION),
    Field("order", FieldType.REFERENCE),
    Field("station", FieldType.TEXT),
    Field("reason", FieldType.TEXT),
    Field("phone", FieldType.PHONE),
]
VALUES = {
    "train": "12345",
    "time": "2016-03-11T18:06:00+01:00",
    "date": "2016-03-11",
    "km": "30.500",
    "hm": "403+24",
    "order": "27/26",
    "station": "Ormož",
    "reason": "ne",
    "phone": "+36 (0) 00-00",
}
ABBREVIATION = re.compile(
    r"\b(km|kV|Hz|min|vmax|m|t|h|sz|št|štev|Nr|br|Bf|nP|NPr)\b|\bno\. |\b[A-ZÁŽ]{2,}\b"
)


def spoken(text, language, fields=FIELDS, values=VALUES, places=None):
    grammar = phrasing.grammar_data([language])
    return ("renderSpoken", text, language, fields, values, places or {}, shipped.ZONE, grammar)


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("sl", "v km {km}", "v kilometru tri nič cela pet nič nič"),
        ("en", "at km {km}", "at kilometre three zero point five zero zero"),
        ("sl", "od km {hm}", "od kilometra štiri nič tri plus dve štiri"),
        ("sl", "Vlak št. {train}", "Vlak številka ena dve tri štiri pet"),
        ("sl", "ob {time} uri.", "ob ena osem uri nič šest minut."),
        ("sl", "ob {time.hour} uri {time.minute} min?", "ob ena osem uri nič šest minut?"),
        ("sl", "do {time}.", "do ena osem ure nič šest minut."),
        ("sl", "dne {date}", "dne ena ena, marec, dve nič ena šest"),
        ("sl", "20 km/h, 3 kV", "dve nič kilometrov na uro, tri kilovoltov"),
        ("sl", "9 t, 80 m. Naprava MO", "devet ton, osem nič metrov. Naprava M O"),
        ("hu", "{A/Az} {train} sz. vonat", "Az egy kettő három négy öt számú vonat"),
        ("hu", "{a/az} {km} km-ben", "a három nulla egész öt nulla nulla kilométerben"),
        ("de", "Zug 46 7 min später", "Zug vier sechs, sieben Minuten später"),
        ("de", "Gleis 2.1 in A - B", "Gleis zwo Punkt eins in A – B"),
        ("hu", "{phone}", "plusz három hat, nulla, nulla nulla, nulla nulla"),
        ("hu", "az A 1 jelző", "az A egy jelző"),
        ("hu", "{time}-kor", "egy nyolc óra nulla hat perckor"),
        ("hu", "{time} órától", "egy nyolc óra nulla hat perctől"),
        ("hu", "{time}-ig", "egy nyolc óra nulla hat percig"),
        ("hu", "{date.on}", "kettő nulla egy hat, március egy egy napján"),
        ("hu", "a 7 km-től a 9 km-ig", "a hét kilométertől a kilenc kilométerig"),
        ("hu", "25 kV-os, 26-os", "kettő öt kilovoltos, kettő hatos"),
        ("de", "um {time} Uhr", "um eins acht Uhr null sechs"),
        ("de", "Befehl Nr. {order}", "Befehl Nummer zwo sieben Schrägstrich zwo sechs"),
        ("de", "EK im Bf. {station}", "Eisenbahnkreuzung im Bahnhof Ormož"),
        ("en", "order no. 7. No. Wait", "order number seven. No. Wait"),
        ("hr", "vlak br. 5 u {time}", "vlak broj pet u jedan osam sati nula šest minuta"),
        ("sl", "Vzrok: {reason}. Vlak ne sme.", "Vzrok: glej zapisano besedilo. Vlak ne sme."),
    ],
)
def test_it_is_said_in_full(javascript, language, text, expected):
    assert javascript.call(*spoken(text, language)) == expected


def test_a_value_that_the_sentence_leaves_out_follows_it(javascript):
    train = replace(FIELDS[0], label={"de": "Zug"}, spoken=False)
    said = javascript.call(*spoken("Nein, warten!", "de", [train], {"train": "46"}))
    assert said == "Nein, warten! Zug vier sechs."


def test_no_shipped_sentence_keeps_a_digit_a_sign_or_an_abbreviation(javascript):
    croatian = shipped.read(shipped.FIXTURES / "examples" / "croatia.yaml")["types"]
    types = [*shipped.TYPES, *(shipped.BY_KEY.get(each["key"], {}) | each for each in croatian)]
    known = {field.name for field in shipped.FIELDS}
    calls = []
    for type_ in types:
        names = [name for name in type_.get("fields", ()) if name in known]
        fields = shipped.fields_of(type_ | {"fields": names})
        for index in range(6 if fields else 1):
            values = phrasing.sample_values(fields, shipped.CLOCK, index)
            for language, text in type_["text"].items():
                calls.append(spoken(text, language, fields, values, shipped.places_of(type_)))
    assert len(calls) > 4000
    left_over = re.compile(rf"\d|[∶+=]|\S/| \. |-(kor|ig|t[óő]l|b[ae]n)\b|{ABBREVIATION.pattern}")
    # A place name may keep its hyphen: "Hodoš-ig".
    said = {re.sub(r"(\b[A-ZŐ]\w+)-ig\b", r"\1ig", s) for s in javascript.call_each(calls)}
    assert {match[0]: each for each in said if (match := left_over.search(each))} == {}
