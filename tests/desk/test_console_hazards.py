"""When something goes wrong on the line, and the keys that an operator presses by habit."""

from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.desk.driving import (
    COUNT_TONES,
    LINK,
    acknowledge_all,
    expect_headline,
    offer,
    open_desk,
    play,
    press_usual,
    stored,
    wait_until_live,
)
from tests.support.browser import assert_accessible

H, OR = "hodos", "oriszentpeter"
RUN = [(H, "2101"), (OR, "2201"), (H, "2401")]
IN_ENGLISH = """
from bcs.network.models import Operator
Operator.objects.create(username="relief", station_id="hodos", is_demo=True)
Operator.objects.update(language="en")
"""
NOTE_NOTIFICATIONS = """() => {
window.notified = [];
window.Notification = class {
  static permission = "granted";
  constructor(title, { tag }) { window.notified.push(tag); }
  close() {}
};
}"""


def clock():
    return f"{datetime.now(ZoneInfo('Europe/Ljubljana')):%H:%M}"


def forbidden(page, number):
    return page.locator(f'[data-forbidden="{number}"]:not(.gone)')


def test_a_derailment_from_the_first_word_to_the_reopening(browser, demo_server):
    server = demo_server
    server.installation.run("shell", "-c", IN_ENGLISH)
    play(server, RUN, train="246")
    acknowledge_all(server)
    hodos, oris = open_desk(browser, server, H), open_desk(browser, server, OR)
    hodos.evaluate(NOTE_NOTIFICATIONS)
    hodos.locator("#correct").click()

    oris.keyboard.type("1901 half a thought")
    oris.locator("#emergency").click()
    oris.get_by_role("button", name="7103").click()
    oris.locator("#composer [name=incident]").select_option("derailment")
    oris.locator("#composer [name=km]").fill("68.700")
    oris.keyboard.press("Enter")
    sentence = "at km 68.700: derailment"
    expect(hodos.locator("#emergencies")).to_contain_text(sentence)
    expect(oris.locator(".composer-line")).to_have_value("1901 half a thought")
    oris.keyboard.press("Escape")
    hodos.locator("#emergencies").get_by_role("button").click()
    expect(hodos.locator("#emergencies")).to_be_empty()
    hodos.keyboard.press("Escape")
    assert [tag[:14] for tag in hodos.evaluate("notified")] == ["bcs-emergency-"]
    expect_headline("danger", hodos, oris)
    for page in (hodos, oris):
        expect(page.locator(".line-notes .error")).to_contain_text(sentence)
        expect(page.locator(".line-run")).to_contain_text("246")
    oris.keyboard.press("ArrowLeft")
    expect(oris.locator("#cards")).to_be_focused()
    assert_accessible(oris)

    hodos.goto(f"{server.url}/offline")
    expect(hodos.locator("#state .headline")).to_have_text("Danger")
    expect(hodos.locator("#state .error")).to_contain_text(sentence)
    hodos.goto(f"{server.url}/demo/relief")
    hodos.get_by_role("link", name="Take over the desk…").click()
    expect(hodos.locator(".headline")).to_have_text("Danger")
    expect(hodos.locator("main .notice.error")).to_contain_text(sentence)
    server.send(OR, LINK, "1201", train="512", minutes="7")
    hodos.get_by_role("link", name="Something has happened").click()
    hodos.get_by_label("I have read").check()
    hodos.get_by_role("button", name="Take over the desk").click()

    offer(hodos, "5201").click()
    expect(oris.locator(".card.new", has_text="5201")).to_be_visible()  # it moves the button
    offer(oris, "7113", sentence).click()
    expect_headline("closed", hodos, oris)
    server.send(OR, LINK, "7303", train="246", km="68.700")
    expect(forbidden(hodos, "5202")).to_contain_text("train 246 is standing")
    hodos.locator("#emergencies").get_by_role("button").click()
    expect(hodos.locator("#emergencies")).to_be_empty()
    offer(hodos, "7402").click()
    hodos.keyboard.type("+\n")
    offer(oris, "7403").click()
    offer(hodos, "7404").click()
    expect(oris.locator(".line-run")).to_contain_text(["246", "Assistance for 246"])
    server.send(OR, LINK, "2501", train="246")
    server.send(OR, LINK, "7405", train="246", time=clock())
    offer(hodos, "5202").click()
    expect_headline("free", hodos, oris)


def test_an_emergency_and_a_lost_server_reach_every_page_and_link(browser, demo_server):
    server = demo_server
    page = browser.new_page()
    page.add_init_script(COUNT_TONES)
    page.goto(f"{server.url}/demo/sopron")
    page.goto(f"{server.url}/desk/hodos-sopron")
    wait_until_live(page)
    server.send("baumgarten", "sopron-baumgarten", "7101")
    expect(page.locator("#emergencies")).to_contain_text("7101")
    page.wait_for_function("() => localStorage['bcs.state.sopron-baumgarten']?.includes('danger')")
    page.locator("#emergency").click()
    page.get_by_role("button", name="7101").click()
    expect(page).to_have_url(f"{server.url}/desk/sopron-baumgarten")
    expect(page.locator(".composer-line")).to_have_value("7101 ")

    page.route("**/api/v1/links", lambda route: route.abort(), times=1)
    page.goto(f"{server.url}/help")
    expect(page.locator("#lost")).to_be_visible()
    acknowledge = page.locator("#emergencies").get_by_role("button")
    expect(acknowledge).to_be_enabled()
    expect(page.locator("#lost")).to_be_hidden()
    page.mouse.wheel(0, 2000)
    expect(acknowledge).to_be_in_viewport()
    expect(page.locator("#emergency")).to_be_in_viewport()
    assert_accessible(page)

    page.goto(f"{server.url}/nowhere")
    acknowledge.click()
    expect(page.locator("#emergencies")).to_be_empty()
    server.send("baumgarten", "sopron-baumgarten", "7116")
    expect(acknowledge).to_be_enabled()
    sent = []
    page.on("request", lambda request: request.url.endswith("/ack") and sent.append(request))
    page.mouse.down()  # the pointer has rested here since before the banner came
    page.mouse.up()
    for number in ("7106", "7116", "7101", "7106", "7105"):
        server.send("baumgarten", "sopron-baumgarten", number)
    expect(page.locator("#emergencies p", has_text="7105")).to_be_in_viewport(ratio=1)
    server.kill()
    page.wait_for_function("() => window.tones.includes('triangle')")
    expect(page.locator("#lost")).to_be_in_viewport(ratio=0.9)
    assert sent == []


def test_the_keys_of_habit_acknowledge_what_is_new_and_a_slip_is_questioned(browser, demo_server):
    server = demo_server
    play(server, RUN, train="246")
    oris = open_desk(browser, server, OR)
    acknowledge, clear = oris.locator(".card.new .primary"), offer(oris, "2504")
    press_usual(oris, acknowledge)
    expect(oris.locator(".card.new")).to_have_count(0)
    press_usual(oris, clear)
    expect(oris.locator("#question")).to_be_visible()
    oris.keyboard.press("Enter")
    expect(oris.locator(".composer-line")).to_be_focused()
    oris.keyboard.type("2501 246\n")
    expect(oris.locator("#question")).to_be_visible()
    oris.keyboard.press("Enter")

    clear.focus()
    server.send(H, LINK, "1201", train="512", minutes="7")
    press_usual(oris, acknowledge)
    expect(oris.locator(".card.new")).to_have_count(0)
    server.send("sopron", "oriszentpeter-sopron", "1201", train="512", minutes="7")
    expect(oris.locator("#needs .primary")).to_have_count(0)
    oris.keyboard.press("ArrowLeft")  # over the draft that was not sent
    oris.keyboard.press("Enter")
    expect(oris.locator(".composer-error")).to_be_visible()
    expect(oris.locator(".composer-line")).to_be_focused()
    assert stored(server, "type")[3:] == [("1201",)]


def test_what_is_forbidden_says_why_for_as_long_as_it_is(browser, demo_server):
    server = demo_server
    play(server, [(OR, "2101"), (H, "2301")], train="247")
    server.send(H, LINK, "5201", time=clock())
    hodos = open_desk(browser, server, H)
    expect(hodos.locator(".card.waits")).to_contain_text("247")
    expect(forbidden(hodos, "2201")).to_be_disabled()
    expect(forbidden(hodos, "2201").locator("small")).to_contain_text("Hodoš")
    hodos.keyboard.press("ArrowLeft")
    expect(hodos.locator("#cards")).to_be_focused()

    error = hodos.locator(".composer-error")
    hodos.keyboard.type("2101 246\n")
    expect(error).to_be_visible()
    with hodos.expect_response("**/trials"):
        server.send(H, LINK, "1201", train="512", minutes="7")
    expect(error).to_be_visible()
    server.send(H, LINK, "5202", time=clock())
    expect(error).to_be_hidden()
    expect(offer(hodos, "2201")).to_contain_class("exception")  # it was told to wait

    hodos.locator(".composer-line").fill("1301 Hodos Oriszentpeter +")
    hodos.keyboard.press("Enter")
    hodos.locator("#instead").click()
    expect(hodos.locator(".composer-line")).to_have_value("5201 ")
