from playwright.sync_api import expect

from tests.desk.driving import wait_until_live

WEST, EAST = "mezozombor-bodrogkeresztur", "sarospatak-satoraljaujhely"


def test_a_controller_sees_the_other_link_and_changes_to_it_with_one_key(browser, demo_server):
    demo_server.installation.run("load", "remote-controlled", "--demo")
    page, sockets, line = browser.new_page(), [], {"is_up": True}

    def connect(socket):
        sockets.append(socket)
        return socket.connect_to_server() if line["is_up"] else socket.close()

    page.route_web_socket(f"**/ws/v1/links/{EAST}*", connect)
    page.goto(f"{demo_server.url}/demo/forgalomiranyito")
    wait_until_live(page)
    row, typed = page.locator(".other-link"), page.locator(".composer-line")
    expect(page.locator(".line-station strong")).to_have_text(["Mezőzombor", "Bodrogkeresztúr"])
    expect(row).to_have_attribute("data-headline", "free")
    assert demo_server.send("satoraljaujhely", EAST, "9406", train="503").status_code == 201
    expect(row).to_have_attribute("data-headline", "occupied")
    expect(row.locator(".trains")).to_contain_text("503")
    expect(row.locator(".news")).to_contain_text("még nem érkezett meg")

    line["is_up"] = False
    sockets[-1].close()
    expect(row.locator(".news")).to_contain_text("Elavult")
    expect(row).not_to_contain_text("503")
    line["is_up"] = True
    expect(row).to_have_attribute("data-headline", "occupied")

    typed.fill("9611 504")
    expect(page.locator("#composer .composer-preview")).to_contain_text(
        "Bodrogkeresztúr állomásról"
    )
    for link, draft in ((EAST, ""), (WEST, "9611 504")):
        page.keyboard.press("F8")
        page.wait_for_url(f"**/{link}")
        wait_until_live(page)
        expect(typed).to_have_value(draft)
