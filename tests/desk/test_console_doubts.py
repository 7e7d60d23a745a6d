"""The desk says "Not sent" only when that is true."""

from contextlib import suppress
from uuid import uuid4

from playwright.sync_api import Error, expect

from tests.desk.driving import LINK, expect_headline, offer, open_desk, stored, wait_until_live

NOT_SENT, NOT_KNOWN, AFTER_ALL = "Nincs elküldve", "Nem tudni, el van-e küldve", "Mégis elküldve"
ASK_AT_EACH_TIME = """async ([link, id, times]) => {
  const { Inquiry } = await import("/static/desk/inquiry.js");
  const inquiry = new Inquiry(link, id, false);
  const answers = [];
  for (const time of times) {
    performance.now = () => time;
    answers.push(await inquiry.ask());
  }
  return answers;
}"""


def test_what_is_not_known_is_found_out_and_a_discarded_grant_that_arrives_raises_an_alarm(
    browser, demo_server
):
    oris = open_desk(browser, demo_server, "oriszentpeter")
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
    press(offer(oris, "2201"), "database_down")
    expect(card).to_contain_text(NOT_SENT)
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

    demo_server.send("hodos", LINK, "1901", text="read this")
    oris.route("**/ack", lambda route: route.abort())
    oris.locator(".card", has_text="read this").get_by_role("button", name="Nyugtáz").click()
    expect(card).to_contain_text(NOT_KNOWN)
    oris.route("**/corrections", lambda route: route.abort())
    oris.locator("#correct").click()
    oris.locator('#correction [name="reason"]').fill("wrong")
    oris.locator("#correction .primary").click()
    expect(oris.locator("#correction")).to_contain_text("Nem tudni, hogy a tárolás sikerült-e")

    # A request that was never answered may still be on its way when the server first says no.
    times = [0, 5900, 6000]
    assert oris.evaluate(ASK_AT_EACH_TIME, [LINK, str(uuid4()), times]) == [None, None, False]
    assert oris.evaluate(ASK_AT_EACH_TIME, [LINK, bodies[-1]["id"], [0]]) == [True]
