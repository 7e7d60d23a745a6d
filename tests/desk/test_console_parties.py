from playwright.sync_api import expect

from tests.desk.driving import LINK, offer, open_desk, press_usual, stored


def test_a_call_takes_one_line_and_is_open_until_it_is_read_back(browser, demo_server):
    heard = {"role": "driver", "train": "246", "name": "Kos", "means": "radio", "text": "Stojim"}
    assert demo_server.send("hodos", LINK, "1502", **heard).status_code == 201
    hodos = open_desk(browser, demo_server, "hodos")
    hodos.locator(".composer-line").fill("1501 246 +36 00 123 4567 ustavite pred signalom")
    said = "Prejemnik: strojevodja Kos, vlak št. 246 (radio). Sporočilo: ustavite pred signalom"
    expect(hodos.locator(".composer-preview p").first).to_contain_text(said)
    hodos.keyboard.press("Enter")

    offer(hodos, "1504").click()
    expect(hodos.locator("#needs .card")).to_contain_text(["ni dostavljeno; povejte ga znova"])
    expect(hodos.locator("#needs .card")).to_contain_text(["+36 00 123 4567"])
    assert "123 4567" not in hodos.evaluate(f"localStorage['bcs.state.{LINK}']")
    hodos.locator(".composer-line").focus()
    press_usual(hodos, offer(hodos, "1503"))
    expect(offer(hodos, "1503")).to_have_count(0)
    assert stored(demo_server, "type", "about")[2:] == [("1504", 2), ("1503", 2)]
