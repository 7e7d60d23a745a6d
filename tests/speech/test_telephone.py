"""Speaking a sentence into the telephone, from the form's page and from the offline kit."""

from playwright.sync_api import expect

from tests.desk.driving import LINK
from tests.speech.voices import heard, voice, with_voices
from tests.support.browser import assert_accessible

TRAIN = "négy kettő nulla kettő nulla"


def sign_in(page, server):
    """As Hodoš, with an English interface."""
    page.request.get(f"{server.url}/demo/hodos", max_redirects=0)
    page.goto(f"{server.url}/profile")
    page.select_option("#id_language", "en")
    page.select_option("#id_reading_language", "sl")
    page.click('[value="preferences"]')


def test_one_key_speaks_with_a_local_voice_of_the_neighbours_language(browser, demo_server):
    page = with_voices(browser, voice("hu-HU", local=False), voice("sl-SI"))
    sign_in(page, demo_server)
    page.goto(f"{demo_server.url}/fallback/{LINK}?type=2101&train=42020")
    notice, button = page.locator("#speaker .notice"), page.locator("#speaker button")
    expect(button).to_have_text("Read aloud: Hungarian F2")
    page.keyboard.press("F2")
    expect(notice).to_contain_text("no voice for Hungarian")
    assert heard(page, 0) == []

    page.evaluate("(voices) => speech.install(voices)", [voice("hu_HU")])
    expect(notice).to_be_hidden()
    page.keyboard.press("F2")
    [(name, text)] = heard(page, 1)
    assert name == "hu_HU"
    assert f"{TRAIN} számú vonatot" in text
    expect(button).to_contain_text("Stop")
    assert_accessible(page)
    page.keyboard.press("F2")
    assert not page.evaluate("speech.isSpeaking()")
    expect(button).to_contain_text("Read aloud")
    expect(notice).to_be_hidden()

    for error, words in [("not-allowed", "did not allow"), ("synthesis-failed", "failed")]:
        page.evaluate("(error) => { speech.refusal = error }", error)
        button.click()
        expect(notice).to_contain_text(words)


def test_the_kit_speaks_only_a_complete_sentence_and_no_free_text(browser, demo_server, tmp_path):
    page = with_voices(browser)
    sign_in(page, demo_server)
    kit = tmp_path / "kit.html"
    kit.write_bytes(page.request.get(f"{demo_server.url}/offline/kit.html").body())
    page.goto(f"{kit.as_uri()}#{LINK}/2101?train=42020")
    page.keyboard.press("F2")  # before the voices have loaded
    page.evaluate("(voices) => speech.install(voices)", [voice("hu-HU")])
    assert TRAIN in heard(page, 1)[0][1]
    preview = page.locator(".composer-preview [translate=no] [lang]")
    assert preview.evaluate_all("(all) => all.map((p) => p.lang)") == ["sl", "en", "hu"]

    page.locator('.composer-fields [name="train"]').fill("")
    assert not page.evaluate("speech.isSpeaking()")
    page.keyboard.press("F2")
    assert len(heard(page, 1)) == 1

    page.goto(f"{kit.as_uri()}#{LINK}/7301?train=246&km=69.100&reason=Pokliči me")
    expect(page.locator("#aloud")).to_contain_text("Pokliči me")
    page.keyboard.press("F2")
    text = heard(page, 2)[1][1]
    assert "lásd az írott szöveget" in text
    assert "Pokliči" not in text
    expect(page.locator("#speaker .notice")).to_contain_text("leaves it out")
