"""What happens at a desk when things coincide or fail."""

import os
import signal

from playwright.sync_api import expect

from tests.desk.driving import LINK, expect_headline, offer, open_desk, stored, wait_until_live


def test_arrivals_neither_move_a_button_nor_take_the_focus_nor_clear_a_draft(browser, demo_server):
    oris = open_desk(browser, demo_server, "oriszentpeter")
    demo_server.send("hodos", LINK, "2101", train="246")
    grant = offer(oris, "2201", "246")
    expect(grant).to_be_enabled()
    grant.hover()
    place = grant.bounding_box()
    oris.keyboard.type("1201 51")

    demo_server.send("hodos", LINK, "2101", train="248")
    demo_server.send("hodos", LINK, "2401", train="99", irregular="ran away")
    expect(oris.locator(".card.alarm")).to_contain_text("ran away")
    expect(oris.locator(".card", has_text="248")).to_have_count(1)
    assert oris.locator('[data-offer="2201"]', has_text="246").bounding_box() == place
    oris.keyboard.type("2")
    expect(oris.locator(".composer-line")).to_have_value("1201 512")
    oris.wait_for_function("() => document.title.startsWith('⚠')")

    oris.mouse.move(900, 20)
    expect(oris.locator(".card").first).to_contain_text("ran away")
    expect(oris.locator(".gone")).to_have_count(0)


def test_a_held_key_and_a_press_on_a_new_button_send_nothing_more(browser, demo_server):
    oris = open_desk(browser, demo_server, "oriszentpeter")
    oris.evaluate(
        """() => new MutationObserver(() => {
          document.querySelector('[data-offer="2201"][aria-disabled]')?.click();
        }).observe(document.querySelector("#cards"), { childList: true })"""
    )
    for train in ("246", "248"):
        demo_server.send("hodos", LINK, "2101", train=train)
    wait = offer(oris, "2301", "246")
    expect(offer(oris, "2201", "248")).to_be_enabled()
    expect(offer(oris, "2201", "246")).to_have_attribute("data-missed", "Nincs elküldve")
    expect(wait).to_be_enabled()
    wait.focus()
    oris.keyboard.down("Enter")
    expect(wait).to_have_count(0)
    expect(offer(oris, "2201", "246")).to_be_enabled()
    for button in (oris.locator(":focus"), offer(oris, "2201", "246")):
        button.focus()
        oris.keyboard.down("Enter")  # Playwright marks it as a repeat
    oris.keyboard.up("Enter")
    demo_server.send("hodos", LINK, "1901", text="over")
    expect(oris.locator("#log")).to_contain_text("over")
    assert stored(demo_server, "type") == [("2101",), ("2101",), ("2301",), ("1901",)]

    oris.wait_for_function(
        """() => {
          const cards = [...document.querySelectorAll(".card")];
          const card = cards.find((it) => /\\b248\\b/.test(it.innerText));
          const replies = card.querySelectorAll("[data-offer]:not([aria-disabled])");
          if (replies.length < 2) return false;
          for (const each of replies) each.click();
          return true;
        }"""
    )
    expect(oris.locator(".card.alarm", has_text="2301")).to_contain_text("Nincs elküldve")


def test_a_grant_that_crosses_a_withdrawal_is_refused_and_both_screens_agree(browser, demo_server):
    hodos = open_desk(browser, demo_server, "hodos")
    oris = open_desk(browser, demo_server, "oriszentpeter")
    demo_server.send("hodos", LINK, "2101", train="246")
    oris.evaluate(
        """() => {
          const [pass, held] = [fetch, new Promise((resolve) => (window.release = resolve))];
          window.fetch = async (address, options) => {
            if (String(address).endsWith("/messages")) await held;
            return pass(address, options);
          };
        }"""
    )
    offer(oris, "2201").click()
    expect(oris.locator("#needs")).to_contain_text("Küldés…")
    offer(hodos, "2303").click()
    expect(oris.locator("#log")).to_contain_text("2303")
    oris.evaluate("release()")

    expect(oris.locator(".card.alarm")).to_contain_text("Elutasítva")
    expect_headline("free", hodos, oris)
    expect(offer(hodos, "2401")).to_have_count(0)
    assert stored(demo_server, "type") == [("2101",), ("2303",)]


def test_a_reply_pressed_while_disconnected_is_not_sent_until_pressed_again(browser, demo_server):
    oris = open_desk(browser, demo_server, "oriszentpeter")
    demo_server.send("hodos", LINK, "2101", train="246")
    expect(offer(oris, "2201")).to_be_enabled()
    ids = []
    oris.on(
        "request", lambda it: it.url.endswith("/messages") and ids.append(it.post_data_json["id"])
    )

    demo_server.kill()
    expect(oris.locator("#stale")).to_contain_text("Nincs kapcsolat a kiszolgálóval")
    offer(oris, "2201").click()
    unsent = oris.locator(".card.alarm", has_text="Nincs elküldve")
    expect(unsent).to_be_in_viewport()
    with oris.expect_event("requestfailed", lambda request: request.url.endswith("/messages")):
        unsent.get_by_role("button", name="Újraküldés").click()
    unsent = oris.locator(".card.alarm", has_text="Újraküldés")
    expect(unsent).to_contain_text("Nem tudni, el van-e küldve")

    demo_server.start()
    demo_server.send("hodos", LINK, "1201", train="512", minutes="7")
    wait_until_live(oris)
    rows = oris.locator("#log > li .heading b")
    expect(rows).to_have_text(["1201", "2101"])
    oris.reload()
    wait_until_live(oris)
    expect(rows).to_have_text(["1201", "2101"])
    assert stored(demo_server, "type") == [("2101",), ("1201",)]

    unsent.get_by_role("button", name="Újraküldés").click()
    expect_headline("granted", oris)
    expect(unsent).to_have_count(0)
    assert ids == [stored(demo_server, "id")[-1][0]] * 2


def test_a_server_that_only_falls_silent_makes_the_desk_stale(browser, demo_server):
    hodos = open_desk(browser, demo_server, "hodos")
    os.kill(demo_server.process.pid, signal.SIGSTOP)
    try:
        expect(hodos.locator("#stale")).to_be_visible()
        expect(hodos.locator("#line")).to_be_hidden()
    finally:
        os.kill(demo_server.process.pid, signal.SIGCONT)
    wait_until_live(hodos)
    expect(hodos.locator("#stale")).to_be_hidden()


def test_the_keys_of_habit_never_free_the_section_under_a_revoked_train(browser, demo_server):
    for username, number in [
        ("hodos", "2101"),
        ("oriszentpeter", "2201"),
        ("oriszentpeter", "2302"),
    ]:
        demo_server.send(username, LINK, number, train="246")
    demo_server.client("hodos").post(f"/links/{LINK}/messages/2/ack")
    hodos = open_desk(browser, demo_server, "hodos")
    has_not_left = hodos.get_by_role("button", name="vlak 246 ni odpeljal")
    expect(has_not_left).to_be_enabled()
    hodos.keyboard.press("ArrowLeft")
    expect(hodos.locator("#cards")).to_be_focused()

    hodos.get_by_role("button", name="Je že odpeljal").click()
    hodos.keyboard.press("Enter")
    hodos.locator("#insist input").fill("Odpeljal pred razveljavitvijo")
    hodos.keyboard.press("Enter")
    expect_headline("occupied", hodos)
    expect(has_not_left).to_have_count(0)
