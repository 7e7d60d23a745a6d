"""Finding a message without its number."""

import pytest
from playwright.sync_api import expect

from tests.support.composer import HODOS, SOPRON, book

# The words of the rulebooks, then inflected, compounded, without accents, and mistyped.
QUERIES = {
    "sl": "dovoljenje 2101; zamuda 1201; odhod 2401 2402; prihod 2501; zaprta 5201 5101;"
    "nujno 7101; izredna pošiljka 2103 2104; z zamudo 1201; pocasna voznja 4101; dovolenje 2101;"
    "preklic dovoljenja 2302; iztirjenje 7103",
    "hu": "engedély 2101; késés 1201; indulás 2401 2402; érkezés 2501; lassúmenet 4101;"
    "engedelyt kerek 2101; vonatkésés 1201; tolatas 3201; vágányzárat 5101 5201; lassúmnet 4101",
    "de": "anbieten 8101; annehmen 8102; Ankunft 8301; Verspätung 1201; Sperre 8401; Notfall 7101;"
    "Zugverspatung 1201; Streckensperre 8401; Verspetung 1201; Ankunftsmeldung 8301",
    "en": "permission 2101; departure 2401 2402; emergency 7101; arrival 2501; closed 5201 5101;"
    "permision 2101; delayed 1201; emregency 7101",
}


@pytest.mark.parametrize("language", QUERIES)
def test_the_message_is_among_the_first_three(composer, language):
    desk = composer(language, SOPRON if language == "de" else HODOS)
    missed = {}
    for case in QUERIES[language].split(";"):
        wanted = {word for word in case.split() if word.isdigit()}
        query = " ".join(word for word in case.split() if not word.isdigit())
        if not wanted & set(first := desk.found(query)[:3]):
            missed[query] = first
    assert missed == {}


def test_plain_before_variant_and_what_is_due_before_what_is_not(composer):
    desk = composer("sl")
    found = desk.found("dovoljenje")
    assert found.index("2101") < min(map(found.index, ["2102", "2103", "2104", "2201", "2302"]))
    desk.page.evaluate("() => { composer.picker.fitness = (it) => it.number === '2201' ? 1 : -1 }")
    assert desk.found("dovoljenje ")[0] == "2201"
    assert desk.found("210") == ["2101", "2102", "2103", "2104"]
    assert desk.found("xyzzy") == []
    expect(desk.page.locator(".composer-none")).to_be_visible()


def test_words_and_values_are_mixed(composer):
    desk = composer("sl")

    def sent(query):
        assert desk.enter(query) is None  # the first Enter only picks the message
        return desk.press("Enter")

    assert sent("zamuja 42020") is None
    expect(desk.page.locator("[name=train]")).to_have_value("42020")
    assert sent("zamuda IC 246 15 min") == {"type": "1201", "train": "IC 246", "minutes": "15"}
    assert sent("vlak 246 zamuja 15") == {"type": "1201", "train": "246", "minutes": "15"}
    assert sent("246 15 zamuda") == {"type": "1201", "train": "246", "minutes": "15"}
    assert sent("zamuda 246 2 uri") is None
    assert sent("zamuda 246 2 h") is None
    assert sent("zamuda 42 020") is None
    assert sent("iztirjenje 68.5") == {"type": "7103", "incident": "derailment", "km": "68.500"}


@pytest.mark.parametrize(
    ("language", "link", "queries"),
    [
        (
            "sl",
            HODOS,
            {
                "dovoljenje 42020 progovno vozilo": {"type": "2101", "vehicle": "work"},
                "dovoljenje za progovnega vozila 42020": {"type": "2101", "vehicle": "work"},
                "dovoljenje za vlak 42020": {"type": "2101", "vehicle": "train"},
                "jutri počasna vožnja 68.5 69.0 30 8.00": {"type": "4101", "date": "2026-12-25"},
                "nepredvidena počasna vožnja 68.5 69.0 30": {"foreseen": "unplanned"},
                "nepredvidena zapora od 18.40": {"type": "5201"},
                "proga zaprta do 19.00": None,
                "delovni vlak 901 tukaj": None,
                "v ponedeljek počasna vožnja 68.5 69.0 30 7.00": None,
                "jutri nepredvidena zapora 8.00": None,
            },
        ),
        (
            "hu",
            HODOS,
            {
                "munkavonat 42020 engedély": {"type": "2101", "vehicle": "work"},
                "sorompó hiba 69,1": {"type": "7501", "km": "69.100"},
                "késik 15 percet a 246": None,
            },
        ),
        (
            "de",
            SOPRON,
            {
                "Ausfall morgen 42020 Sopron Baumgarten": {"day": "tomorrow"},
                "Zug 42020 durch 18.40": {"type": "8202", "movement": "passes"},
                "Gleis 1 gesperrt": {"type": "8401", "track": "1"},
                "7714 Durchfahrt 18:40": {"type": "8202", "movement": "passes"},
                "Rex 7714 hier": {"type": "8301", "train": "REX 7714"},
                "7714 kreuzt mit 7713 in Baumgarten": {"type": "8701", "station": "Baumgarten"},
                "Dienstruhe Ende 18:40": {"type": "8902"},
                "Dienstruhe bis 22 Uhr": None,
                "wenn 7713 7714 angenommen": None,
            },
        ),
        (
            "en",
            HODOS,
            {
                "permission work train 42020": {
                    "type": "2101",
                    "train": "42020",
                    "vehicle": "work",
                },
                "train 246 is 15 minutes late": {"type": "1201", "minutes": "15"},
                "slow order 68.5 69.0 30 maintenance": {"type": "4101", "cause": "works"},
                "emergency closure 18:40": {"type": "5201"},
                "incident fire derailment 68.5": None,
            },
        ),
    ],
)
def test_a_word_that_changes_the_message_is_used_or_refused(composer, language, link, queries):
    desk = composer(language, link)
    sent = {}
    for query, meant in queries.items():
        message = desk.enter(query) or desk.press("Enter")
        sent[query] = message and {key: message.get(key) for key in meant or message}
    assert sent == queries


def test_an_empty_input_shows_groups_led_by_what_the_desk_uses(composer):
    desk = composer()
    titles = desk.page.locator(".composer-heading").all_text_contents()
    assert titles[:3] == ["Most used", "Notices", "Trains"]
    on_link = [t for t in book()["types"] if not t["rulebooks"] or "hodos" in t["rulebooks"]]
    assert set(desk.found("")) == {each["number"] for each in on_link}

    assert desk.press("Enter") is None
    expect(desk.input).to_have_value("")
    desk.press("PageDown", "PageDown", "PageDown", "ArrowDown", "Enter")
    expect(desk.input).to_have_value("2102 ")
    desk.press("Escape")
    desk.page.locator("button", has_text="Closures").click()
    expect(desk.page.locator("[aria-selected=true] > b")).to_have_text("5101")
    desk.page.locator("[aria-selected=true]").click()
    expect(desk.input).to_have_value("5101 ")

    for text in ("1806 5", "1202 246", "1202 248"):
        assert desk.enter(text)
    assert desk.found("")[:3] == ["1202", "1806", "2101"]


def test_a_catalogue_without_titles_is_searched_by_its_sentences(composer):
    bare = book() | {"types": [each | {"title": {}, "search": {}} for each in book()["types"]]}
    assert "2101" in composer("hu", catalogue=bare).found("fogadjak vonatot")[:3]


def test_a_phrasebook_has_the_same_finder(composer):
    desk = composer(catalogue=book("driver"))
    for phrase in book("driver")["types"][::7]:
        assert phrase["number"] in desk.found(phrase["title"]["hu"])[:3]
