"""A desk that reads arriving messages aloud."""

from playwright.sync_api import expect

from tests.desk.driving import COUNT_TONES, LINK, wait_until_live
from tests.speech.voices import heard, voice, with_voices


def delay(server, train, sender="oriszentpeter"):
    assert server.send(sender, LINK, "1201", train=train, minutes="7").status_code == 201


def test_only_news_for_this_desk_is_spoken_and_an_emergency_comes_first(browser, demo_server):
    page = with_voices(browser, voice("sl-SI"), voice("hu-HU"))
    page.add_init_script(COUNT_TONES)
    sockets, line = [], {"is_up": True}

    def connect(socket):
        sockets.append(socket)
        return socket.connect_to_server() if line["is_up"] else socket.close()

    page.route_web_socket("**/ws/**", connect)
    page.goto(f"{demo_server.url}/demo/hodos")
    wait_until_live(page)
    expect(page.locator("#speech")).to_have_count(0)
    page.goto(f"{demo_server.url}/profile")
    page.check("#id_hears_messages")
    page.click('[value="preferences"]')
    delay(demo_server, "111")  # before the desk is opened
    page.goto(demo_server.url)
    wait_until_live(page)
    page.click("#clock")

    line["is_up"] = False
    sockets[-1].close()
    expect(page.locator("#stale")).to_be_visible()
    delay(demo_server, "222")  # while it is not connected
    line["is_up"] = True
    wait_until_live(page)
    delay(demo_server, "333", sender="hodos")
    delay(demo_server, "246")
    delay(demo_server, "444")  # waits its turn
    [(name, text)] = heard(page, 1)
    assert name == "sl-SI"
    assert text.startswith("Őriszentpéter: ")
    assert "dve štiri šest" in text

    emergency = demo_server.send("oriszentpeter", LINK, "7101").json()
    assert heard(page, 2)[1][1] == f"Őriszentpéter: {emergency['text']['sl']}"
    assert "square" in page.evaluate("tones")
    expect(page.locator("#emergencies strong")).to_have_attribute("translate", "no")
    page.evaluate("speech.finish()")
    assert not page.evaluate("speech.isSpeaking()")

    delay(demo_server, "555")
    assert "pet pet pet" in heard(page, 3)[2][1]
    page.keyboard.press("F2")
    assert not page.evaluate("speech.isSpeaking()")
    expect(page.locator("#speech")).to_be_hidden()

    page.evaluate("speech.refusal = 'synthesis-failed'")
    delay(demo_server, "666")
    expect(page.locator("#speech")).to_be_visible()

    page.goto(f"{demo_server.url}/desk/hodos-sopron")  # the first emergency still waits
    wait_until_live(page)
    derailed = demo_server.send("oriszentpeter", LINK, "7103", incident="derailment", km="69.100")
    assert derailed.status_code == 201, derailed.text
    [(_name, text)] = heard(page, 1)
    assert "šest devet cela ena nič nič" in text
