import subprocess

from playwright.sync_api import expect

from tests.desk.driving import (
    LINK,
    expect_headline,
    offer,
    open_desk,
    press_usual,
    stored,
    wait_until_live,
)

# Playwright's clock would not do: the desk corrects its own by the server's at each frame.
SEVEN_MINUTES_LATER = """() => {
  const { getTime } = Date.prototype;
  Date.prototype.getTime = function () { return getTime.call(this) + 7 * 60_000; };
}"""


def test_a_train_crosses_by_clicking_and_typing_and_its_form_downloads(
    browser, demo_server, tmp_path
):
    hodos = open_desk(browser, demo_server, "hodos")
    oris = open_desk(browser, demo_server, "oriszentpeter")

    hodos.locator(".composer-line").fill("fogadjak vonatot")
    hodos.get_by_role("option").filter(has_text="2101").click()
    hodos.get_by_label("Številka vlaka").fill("5302")
    expect(hodos.locator(".composer-preview p")).to_have_text(
        ["Ali sprejmete vlak št. 5302?", "Fogadják az 5302 sz. vonatot?"]
    )
    hodos.get_by_role("button", name="Pošlji", exact=True).click()

    card = oris.locator(".card.new .wording p")
    expect(card).to_contain_text(["Fogadják az 5302 sz. vonatot?", "Ali sprejmete vlak št. 5302?"])
    expect(oris.locator("#announcer")).to_contain_text("Fogadják az 5302 sz. vonatot?")
    trail = hodos.locator('#log [data-seq="1"] .trail')
    expect(trail).to_have_attribute("data-status", "delivered")
    with hodos.context.expect_page() as opened:
        trail.get_by_role("link").click(modifiers=["Control"])
    with opened.value.expect_download() as download:
        opened.value.locator("button[value=pdf]").click()
    download.value.save_as(tmp_path / "form.pdf")
    printed = subprocess.check_output(["pdftotext", tmp_path / "form.pdf", "-"], text=True)
    assert "Fogadják az 5302 sz. vonatot?" in " ".join(printed.split())

    offer(oris, "2201", "Az 5302 sz. vonatot fogadom.").dblclick()
    expect(trail).to_have_attribute("data-status", "acknowledged")
    expect_headline("granted", hodos, oris)
    offer(hodos, "2401", "Vlak št. 5302 odpeljal redno.").click()
    expect_headline("occupied", hodos, oris)
    offer(oris, "2504").click()
    oris.locator("#question [value=yes]").click()
    expect_headline("free", hodos, oris)
    assert stored(demo_server, "type") == [("2101",), ("2201",), ("2401",), ("2504",)]


def test_a_routine_train_takes_both_desks_at_most_twenty_keystrokes(browser, demo_server):
    hodos = open_desk(browser, demo_server, "hodos")
    oris = open_desk(browser, demo_server, "oriszentpeter")
    for page in (hodos, oris):
        page.evaluate("window.keys = 0; addEventListener('keydown', () => window.keys++, true)")

    hodos.keyboard.type("2101 42020\n")
    press_usual(oris, offer(oris, "2201"))
    press_usual(hodos, offer(hodos, "2401"))
    expect_headline("occupied", oris)
    press_usual(oris, oris.locator(".card.new .primary"))
    expect(oris.locator(".card.new")).to_have_count(0)
    oris.evaluate(SEVEN_MINUTES_LATER)
    press_usual(oris, offer(oris, "2504"))
    expect_headline("free", hodos, oris)

    assert [fields["train"] for (fields,) in stored(demo_server, "fields")] == ["42020"] * 4
    assert hodos.evaluate("window.keys") + oris.evaluate("window.keys") <= 20


def test_a_refusal_keeps_what_was_typed_and_a_report_can_be_insisted_on(browser, demo_server):
    hodos = open_desk(browser, demo_server, "hodos")
    oris = open_desk(browser, demo_server, "oriszentpeter")
    error = hodos.locator(".composer-error")

    hodos.keyboard.type("2103 246 25:10\n")
    expect(error).to_contain_text("Čas")
    hodos.keyboard.press("Escape")
    hodos.keyboard.type("2101 420 20\n")
    expect(error).to_contain_text("ne ustreza nobenemu polju")
    hodos.keyboard.press("Escape")
    hodos.keyboard.type("2401 246\n")
    expect(error).to_contain_text("246")
    expect(error).to_contain_text("H 4.2")
    hodos.reload()
    wait_until_live(hodos)
    expect(hodos.get_by_label("Številka vlaka")).to_have_value("246")
    assert stored(demo_server, "type") == []

    hodos.keyboard.press("Enter")
    hodos.locator("#insist input").fill("<script>alert(1)</script>")
    hodos.keyboard.press("Enter")
    expect_headline("occupied", hodos, oris)
    for page in (hodos, oris):
        expect(page.locator(".card.alarm")).to_contain_text("<script>alert(1)</script>")

    hodos.locator("#correct").click()
    hodos.locator("#correction [name=reason]").fill("Tipkarska napaka")
    hodos.get_by_role("button", name="Predlagaj popravek").click()
    oris.get_by_role("button", name="Helyesbítés megerősítése").click()
    expect_headline("free", hodos, oris)


def test_free_text_looks_different_and_can_be_answered(browser, demo_server):
    oris = open_desk(browser, demo_server, "oriszentpeter")
    asked = demo_server.send("hodos", LINK, "1901", text="Kje je <b>vlak</b>?").json()
    card = oris.locator(".card.new")
    expect(card.locator(".free-text")).to_contain_text("Kje je <b>vlak</b>?")
    expect(card).to_contain_text("fordítás nélkül")
    offer(oris, "1901").click()
    oris.keyboard.type("Itt van\n")
    expect(card).to_have_count(0)
    assert stored(demo_server, "about")[-1] == (asked["seq"],)
