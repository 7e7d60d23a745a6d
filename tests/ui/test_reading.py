"""What is typed is what is sent, or nothing is."""

from random import Random

import pytest
from playwright.sync_api import expect

from tests.phrasing import spellings
from tests.support.browser import assert_accessible
from tests.support.composer import HODOS, book

NOW = "2026-12-24T18:46+01:00"
SLOW = {
    "km_from": "68.500",
    "km_to": "69.000",
    "speed": "30",
    "cause": "track",
    "foreseen": "planned",
}
SENT = {
    "7102 42 020": {"train": "42020"},
    "2101 vlak št. 42 020": {"train": "42020", "vehicle": "train"},
    "2101 IC 246 work": {"train": "IC 246", "vehicle": "work"},
    "1201 246 120": {"train": "246", "minutes": "120"},
    "1304 246 Murska Sobota Hodoš": {"train": "246", "between": "Murska Sobota", "and": "Hodoš"},
    "1304 246 Zidani Most, Hodoš": {"train": "246", "between": "Zidani Most", "and": "Hodoš"},
    "4101 68.5 69.0 30 24. 12. 2026 +0": SLOW | {"date": "2026-12-24", "time": NOW},
    "4101 68.5 69.0 30": SLOW | {"date": "2026-12-24", "time": NOW},
    "4101 68.5 69.0 30 9.10": SLOW | {"date": "2026-12-24", "time": "2026-12-24T09:10+01:00"},
    "5101 214 18.40": {"order": "214", "time": "2026-12-24T18:40+01:00"},
    "5101 214 +": {"order": "214", "time": NOW},
    "6301 25 kV": {"voltage": "25kv", "time": NOW},
    "1406 42 020 42 022 Hodoš": {"train": "42020", "other_train": "42022", "station": "Hodoš"},
    "1304 246 med Hodoš in Zalalövő": {"train": "246", "between": "Hodoš", "and": "Zalalövő"},
    "1406 246 247 Hodoson": {"train": "246", "other_train": "247", "station": "Hodoš"},
    "5101 214 ob 18.40": {"order": "214", "time": "2026-12-24T18:40+01:00"},
    "7303 42 020 68.5": {"train": "42020", "km": "68.500"},
    "2101 munkavonat 42020": {"train": "42020", "vehicle": "work"},
    "2101 ic 246": {"train": "IC 246", "vehicle": "train"},
    "2101 SV 246": {"train": "SV 246", "vehicle": "train"},
    "7103 68.5 derailment": {"incident": "derailment", "km": "68.500"},
    "7104 fire tir 3": {"incident": "fire", "track": "3"},
    "7104 fire 2. vágányon": {"incident": "fire", "track": "2"},
    "5101 B 1": {"order": "B 1", "time": NOW},
    "4101 68.5 69.0 30 5.00 jutri": SLOW | {"date": "2026-12-25", "time": "2026-12-25T05:00+01:00"},
    "1901 half a thought 246": {"text": "half a thought 246"},
    "1501 guard 2 minutes more": {"role": "guard", "text": "2 minutes more"},
    "1501 driver 42 020 stop": {"role": "driver", "train": "42020", "text": "stop"},
    "1501 driver 246 120 km/h": {"role": "driver", "train": "246", "text": "120 km/h"},
    "1501 driver IC 246 stop": {"role": "driver", "train": "IC 246", "text": "stop"},
    "1502 guard 06 00 123 4567 here": {"role": "guard", "text": "here", "phone": "06 00 123 4567"},
}
NOT_SENT = [
    "1201 42 020",
    "1201 442 020",
    "2104 42 020 15/26 7/26",
    "1304 246 Nova Gorica Hodoš",
    "1304 246 Murska Sobota",
    "7103 animal 69",  # a train, or a position without its metres
    "5101 214 25.46",
    "5101 214 18.4",
    "4101 68.5 69.0 30 tomorrow",
    "1201 246 5 km",
    "2101 246 247",
    "1406 42 020 Hodoš",
    "1402 246 do Hodoš od Zalalövő",
    "1402 246 Hodosig Zalalövőtől",
    "1405 42 020 500 20 541-001",
    "1301 Murska Sobota 18.00",
    "4101 68.5 69.0 30 5.00",  # this morning, or tomorrow
    "5101 18.46",
    "5101 214 18-46",
    "5101 214 do 19.00",
    "2101 work 42020",
    "2101 vlka 42020",
    "2101 l2020",
    "2101 O2020",
    "2103 246",  # this time is a plan, so it does not start as now
]
TEXTS = {
    "reference": ["15/26", "7", "II", "B 1", "541-001", "27/2026"],
    "text": ["Hodoš", "Murska Sobota", "Nova Gorica", "Zalalövő", "Sopron Déli"],
    "paragraph": ["Hodoš", "vlak 246 stoji"],
}
READ_EACH = """async ({cases, now}) => {
  window.now = now;
  return cases.map((text) => {
    composer.input.value = text;
    composer.input.dispatchEvent(new Event("input"));
    return composer.compose()?.fields ?? null;
  });
}"""


def test_one_reading_is_sent_and_a_doubt_is_not(composer):
    desk = composer()
    for text, fields in SENT.items():
        assert desk.enter(text) == {"type": text[:4], **fields}, text
    for text in NOT_SENT:
        assert (desk.enter(text), desk.press("Enter")) == (None, None), text


def a_spelling(field, random):
    """A canonical value, and one way to type it."""
    if field["type"] == "choice":
        key = random.choice(list(field["options"]))
        return key, random.choice([key, *field["options"][key].values()])
    if field["type"] in TEXTS:
        return (random.choice(TEXTS[field["type"]]),) * 2
    known = spellings.NUMBER_SPELLINGS.get(field["name"]) or spellings.SPELLINGS[field["type"]]
    value = random.choice(list(known))
    return value, random.choice(known[value])


@pytest.mark.parametrize("name", ["messages", "orders", "driver", "passengers", "forms"])
def test_values_joined_by_spaces_give_those_values_or_nothing(composer, name):
    random = Random(name)
    catalogue = book(name) | {"types": [t | {"rulebooks": []} for t in book(name)["types"]]}
    cases = []
    for type_ in [each for each in catalogue["types"] if each["fields"]] * 4:
        # Now and then the optional values at the end are left out.
        fields = list(type_["fields"])
        if "direction" in type_ and any(it["type"] == "paragraph" for it in fields):
            continue  # what was said takes the rest of a call's line, as in SENT
        while fields and fields[-1].get("optional") and random.random() < 0.4:
            fields.pop()
            while fields and fields[-1]["name"].endswith("_from"):  # half a route is no value
                fields.pop()
        chosen = {field["name"]: a_spelling(field, random) for field in fields}
        text = " ".join([type_["number"], *(typed for _, typed in chosen.values())])
        cases.append((text, {name: value for name, (value, _) in chosen.items()}))
    page = composer(link=HODOS, catalogue=catalogue).page
    read = page.evaluate(
        READ_EACH, {"cases": [t for t, _ in cases], "now": spellings.NOW.isoformat()}
    )

    def comparable(values):  # a time beside a date is on that date
        return {n: v[11:16] if "date" in values and "time" in n else v for n, v in values.items()}

    pairs = zip(cases, read, strict=True)
    sent = [(text, comparable(meant), comparable(got)) for (text, meant), got in pairs if got]
    assert [each for each in sent if each[1] != each[2]] == []
    # The other books often have one free text after another, which only the fields can tell apart.
    assert len(sent) > (len(cases) * 0.6 if name == "messages" else 0)


def test_the_operator_chooses_among_the_readings(composer):
    desk = composer()
    assert desk.enter("2104 42 020 15/26 7/26") is None
    expect(desk.page.locator(".composer-error")).to_contain_text("several ways")
    expect(desk.options).to_have_count(3)
    assert_accessible(desk.page)
    assert desk.press("ArrowDown", "Enter") is None
    permits = {"sz_permit": "15/26", "mav_permit": "7/26"}
    assert desk.press("Enter") == {"type": "2104", "train": "42020", **permits}

    desk.enter("1201 42 020")
    desk.options.last.click()
    desk.page.keyboard.type("15")
    assert desk.press("Enter") == {"type": "1201", "train": "42020", "minutes": "15"}


def test_an_unusual_value_is_sent_once_it_is_confirmed(composer):
    desk = composer()
    assert desk.enter("5101 214 a") is None
    expect(desk.page.locator(".composer-error")).to_contain_text("unusual")
    assert desk.press("ArrowDown", "Enter", "Enter")["order"] == "214 a"


def test_stations_are_suggested_and_those_that_the_desk_has_named_become_known(composer):
    desk = composer()
    desk.input.fill("1304 246 mur")
    desk.press("ArrowDown", "Enter")
    expect(desk.input).to_have_value("1304 246 Murska Sobota ")

    assert desk.enter("1304 246 Nova Gorica Hodoš") is None
    assert desk.press("ArrowDown", "Enter", "Enter")["between"] == "Nova Gorica"
    assert desk.enter("1304 248 Hodoš Nova Gorica")["and"] == "Nova Gorica"


def test_now_is_when_the_message_is_sent(composer):
    desk = composer()
    desk.input.fill("4101 68.5 69.0 30")
    desk.page.evaluate("now = '2026-12-25T00:10:00+01:00'")
    expect(desk.page.locator(".composer-preview")).to_contain_text("25. 12. 2026")
    sent = desk.press("Enter")
    assert (sent["date"], sent["time"]) == ("2026-12-25", "2026-12-25T00:10+01:00")
    assert desk.enter("4101 68.5 69.0 30 23.50")["date"] == "2026-12-24"


def test_an_error_is_beside_its_field_and_send_is_in_view(composer):
    desk = composer("hu", viewport={"width": 360, "height": 320})
    assert desk.enter("4102 3 68.5 69.0 300") is None
    speed = desk.page.locator(".composer-field", has=desk.page.locator("[name=speed]"))
    expect(speed.locator("input")).to_be_focused()
    for shown in (speed.locator(".field-error"), desk.page.locator(".primary")):
        expect(shown).to_be_in_viewport(ratio=1)
    expect(desk.page.locator(".field-error:visible")).to_have_count(1)

    desk.enter("6301")
    expect(desk.page.locator(".field-error:visible")).to_contain_text("25 kV")


def test_keys_do_nothing_while_an_input_method_composes(composer):
    desk = composer()
    desk.input.fill("delay")
    for key in ("Enter", "Escape", "ArrowDown"):
        desk.input.dispatch_event("keydown", {"key": key, "isComposing": True})
    expect(desk.input).to_have_value("delay")
    expect(desk.options.first).to_have_attribute("aria-selected", "true")
    desk.input.dispatch_event("keydown", {"key": "Escape"})
    expect(desk.input).to_have_value("")
