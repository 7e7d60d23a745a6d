from playwright.sync_api import expect

from tests.desk.driving import COUNT_TONES, LINK, offer, open_desk, wait_until_live
from tests.support.browser import assert_accessible

ADD_RELIEF = """
from bcs.network.models import Operator
Operator.objects.create(
    username="relief", first_name="Demo", last_name="Relief", station_id="hodos", is_demo=True
)
"""


def test_a_relief_reads_what_is_open_and_takes_over_without_a_handover(browser, demo_server):
    demo_server.installation.run("shell", "-c", ADD_RELIEF)
    demo_server.send("oriszentpeter", LINK, "2101", train="247")
    hodos = open_desk(browser, demo_server, "hodos")
    relief = open_desk(browser, demo_server, "relief")
    expect(relief.locator("#needs")).to_contain_text("Ali sprejmete vlak št. 247?")
    expect(offer(relief, "2201")).to_have_count(0)

    relief.get_by_role("link", name="Take over the desk…").click()
    expect(relief.locator("main")).to_contain_text("Ali sprejmete vlak št. 247?")
    assert_accessible(relief)
    relief.get_by_label("I have read").check()
    relief.get_by_role("button", name="Take over the desk").click()
    wait_until_live(relief)

    expect(offer(relief, "2201")).to_be_visible()
    expect(relief.locator("#log")).to_contain_text("has taken over the desk from Demo Prometnik")
    expect(hodos.locator("#watching")).to_be_visible()
    expect(offer(hodos, "2201")).to_have_count(0)

    relief.context.request.post(
        f"{demo_server.url}/sign-out",
        form={"csrfmiddlewaretoken": relief.locator("[name=csrfmiddlewaretoken]").input_value()},
    )
    expect(relief.locator("#stale").get_by_text("You are signed out")).to_be_visible()


def test_a_waiting_message_calls_from_any_link_and_page_until_acknowledged(browser, demo_server):
    hodos = browser.new_page()
    hodos.add_init_script(COUNT_TONES)
    hodos.goto(f"{demo_server.url}/demo/hodos")
    wait_until_live(hodos)
    expect(hodos.locator('[data-duty="oriszentpeter"]')).to_contain_text("ni povezave")
    hodos.locator("#clock").click()
    expect(hodos.locator("#sound")).to_be_hidden()

    demo_server.send("sopron", "hodos-sopron", "1201", train="246", minutes="25")
    expect(hodos.locator('[data-link="hodos-sopron"]')).to_contain_text("Sporočilo čaka")
    hodos.wait_for_function("() => window.tones.length >= 5")
    assert "square" not in hodos.evaluate("window.tones")
    demo_server.send("oriszentpeter", LINK, "2401", train="99", irregular="ran away")
    hodos.wait_for_function("() => window.tones.includes('square')")
    hodos.get_by_role("button", name="Potrdi prejem").click()

    hodos.get_by_role("link", name="Pomoč").click()
    hodos.locator("#watch").click()
    wait_until_live(hodos)
    expect(hodos.locator("#needs")).to_contain_text("Vlak št. 246 zamuja 25 minut.")
    hodos.get_by_role("button", name="Potrdi prejem").click()
    expect(hodos).to_have_title("Hodoš – Sopron · BCS")
    hodos.keyboard.press("Alt+1")
    expect(hodos).to_have_url(f"{demo_server.url}/desk/{LINK}")
