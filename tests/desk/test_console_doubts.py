"""The desk says "Not sent" only when that is true."""

from contextlib import suppress
from uuid import uuid4

from playwright.sync_api import Error, expect

from tests.desk.driving import LINK, expect_headline, offer, play, stored, wait_until_live

NOT_SENT, NOT_KNOWN, AFTER_ALL = "Nincs elküldve", "Nem tudni, el van-e küldve", "Mégis elküldve"
LET_TIME_PASS = """() => {
  const now = performance.now.bind(performance);
  performance.now = () => now() + 2000;
}"""
ASK_AT_EACH_TIME = """async ([link, id, times]) => {
  const { Inquiry } = await import("/static/desk/inquiry.js");
  const inquiry = new Inquiry(link, id, false);
  const answers = [];
  for (const time of times) {
    performance.now = () => time;
    const entry = await inquiry.ask();
    answers.push(entry === undefined ? null : entry !== null);
  }
  return answers;
}"""


def open_tab(context, address):
    page = context.new_page()
    page.goto(address)
    wait_until_live(page)
    return page


def test_what_is_not_known_is_found_out_and_a_discarded_grant_that_arrives_raises_an_alarm(
    browser, demo_server
):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    oris = open_tab(context, f"{demo_server.url}/demo/oriszentpeter")
    demo_server.send("hodos", LINK, "2101", train="246")
    card, bodies, failures, inquiries = oris.locator(".card.alarm"), [], [], []

    def fail(route):
        bodies.append(route.request.post_data_json)
        if code := failures.pop():
            route.fulfill(status=503, json={"code": code, "detail": code})
        else:
            route.abort()

    def press(button, failure):
        failures.append(failure)
        with oris.expect_request("**/messages"):
            button.click()
        expect(oris.locator("#needs")).not_to_contain_text("Küldés…")

    oris.route("**/messages", fail)
    oris.route("**/outcomes/*", lambda route: inquiries.append(route))
    retry = card.get_by_role("button", name="Újraküldés")
    oris.route("**/healthz", lambda route: route.fulfill(status=503, json={"status": "down"}))
    press(offer(oris, "2201"), "database_down")
    expect(card).to_contain_text(NOT_SENT)
    expect(oris.locator("#stale")).to_contain_text("nem éri el az adatbázisát", use_inner_text=True)
    expect(oris.locator("#line")).to_be_hidden()
    oris.unroute("**/healthz")
    wait_until_live(oris)
    press(retry, "outcome_unknown")
    expect(card).to_contain_text(NOT_KNOWN)
    press(retry, "database_down")  # which says nothing of the attempt before it
    expect(card).to_contain_text(NOT_KNOWN)
    oris.unroute("**/outcomes/*")
    for held in inquiries:
        with suppress(Error):  # the desk may have given up on it
            held.continue_()
    expect(card).to_contain_text(NOT_SENT)

    oris.route("**/outcomes/*", lambda route: route.abort())
    press(retry, None)
    expect(card).to_contain_text(NOT_KNOWN)
    oris.reload()
    wait_until_live(oris)
    expect(card).to_contain_text(NOT_KNOWN)
    card.get_by_role("button", name="Elvetés").click()
    expect(card).to_have_count(0)
    oris.unroute("**/outcomes/*")
    oris.goto(f"{demo_server.url}/help")

    demo_server.client("oriszentpeter").post(f"/links/{LINK}/messages", json=bodies[-1])
    oris.wait_for_function("() => document.title.includes('mégis el van küldve')")
    oris.locator("#sent-after-all").click()
    expect_headline("granted", oris)
    expect(card).to_contain_text(AFTER_ALL)
    oris.wait_for_function(f"() => document.title === '⚠ {AFTER_ALL}'")
    card.get_by_role("button").click()
    expect(card).to_have_count(0)
    assert stored(demo_server, "type") == [("2101",), ("2201",)]

    follow_a_doubt_out_of_its_tab(context, oris, demo_server)

    demo_server.send("hodos", LINK, "1901", text="read this")
    oris.route("**/ack", lambda route: route.abort())
    oris.locator(".card", has_text="read this").get_by_role("button", name="Nyugtáz").click()
    expect(card).to_contain_text(NOT_KNOWN)
    oris.route("**/corrections", lambda route: route.abort())
    oris.locator("#correct").click()
    oris.locator('#correction [name="reason"]').fill("wrong")
    oris.locator("#correction .primary").click()
    expect(oris.locator("#correction")).to_contain_text("Nem tudni, hogy a tárolás sikerült-e")

    admin = browser.new_page()
    admin.goto(f"{demo_server.url}/demo/admin")
    admin.goto(f"{demo_server.url}/admin/network/station/hodos/change/")
    admin.locator("[name=name_hu]").fill("Újhodos")
    admin.locator("[name=_save]").click()
    expect(oris.locator("#links [aria-current]")).to_contain_text("Újhodos")
    expect(oris.locator("#log")).to_contain_text("Feladó: Hodos (most Újhodos)")

    # A request that was never answered may still be on its way when the server first says no.
    times = [0, 5900, 6000]
    assert oris.evaluate(ASK_AT_EACH_TIME, [LINK, str(uuid4()), times]) == [None, None, False]
    assert oris.evaluate(ASK_AT_EACH_TIME, [LINK, bodies[-1]["id"], [0]]) == [True]


def follow_a_doubt_out_of_its_tab(context, other, server):
    """Two replies in doubt: one arrives after the other replaced it, one after its tab closed."""
    client, card, held = server.client("oriszentpeter"), other.locator(".card.alarm"), []
    play(server, [("hodos", "2401"), ("oriszentpeter", "2504")], train="246")
    play(server, [("hodos", "2101")], train="248")
    context.route("**/outcomes/*", lambda route: route.abort())
    first = open_tab(context, other.url)
    first.route("**/messages", lambda route: held.append(route))
    bodies = []
    for count, number in enumerate(("2301", "2201"), start=1):
        offer(first, number).click()
        expect(first.locator("#needs")).to_contain_text("Küldés…")
        first.evaluate(LET_TIME_PASS)
        bodies.append(held[-1].request.post_data_json)
        held.pop().abort()  # with the pointer at rest on the button
        expect(first.locator(".card.alarm", has_text=NOT_KNOWN)).to_have_count(count)
        expect(first.locator("#needs")).not_to_contain_text("Küldés…")
    expect(card.filter(has_text=NOT_KNOWN)).to_have_count(2)

    client.post(f"/links/{LINK}/messages", json=bodies[0])
    expect(first.locator(".card.alarm", has_text=AFTER_ALL)).to_contain_text("2301")
    card.filter(has_text=AFTER_ALL).get_by_role("button").click()
    first.goto(f"{server.url}/help")
    expect(first.locator("#not-known")).to_be_visible()
    first.goto(f"{server.url}/offline#{LINK}")
    expect(first.locator("#state")).to_contain_text(f"{NOT_KNOWN} · 2201")
    first.close()

    client.post(f"/links/{LINK}/messages", json=bodies[1])
    expect(card.filter(has_text=AFTER_ALL)).to_contain_text("2201")
    card.filter(has_text=AFTER_ALL).get_by_role("button").click()
    other.mouse.move(0, 0)
    expect(card).to_have_count(0)
    context.unroute("**/outcomes/*")
