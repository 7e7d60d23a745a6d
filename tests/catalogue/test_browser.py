"""The editor and an open desk, in a real browser against a real server."""

from playwright.sync_api import expect

from tests.desk.driving import LINK, open_desk
from tests.fallback.paper import says
from tests.support.browser import assert_accessible
from tests.support.server import Server

TWO_RAILWAYS = """
from bcs.network.models import Operator, Railway
Railway.objects.filter(pk__in=["sz", "mav"]).update(must_approve=True)
for railway in ("sz", "mav"):
    Operator.objects.create(username=railway, role="editor", railway_id=railway, is_demo=True)
"""


def open_request(browser, server, username):
    page = browser.new_page()
    page.goto(f"{server.url}/demo/{username}")
    page.goto(f"{server.url}/admin/catalogue/messagetype/?q=2101")
    page.get_by_role("link", name="2101").click()
    return page


def expect_composed(desk, sentence):
    desk.locator(".composer-line").fill("2101 248")
    expect(desk.locator(".composer-preview p").first).to_have_text(sentence, timeout=20_000)


def test_a_lone_editors_wording_reaches_the_open_desk(browser, demo_server):
    desk = open_desk(browser, demo_server, "hodos")
    page = open_request(browser, demo_server, "admin")
    page.get_by_label("Slovenščina").fill("Sprejmete {vehicle} {train}?")
    page.get_by_role("button", name="Save and publish").click()
    page.get_by_label("I have compared the languages").check()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("Edition 2 is published.")).to_be_visible()
    expect_composed(desk, "Sprejmete vlak 248?")


def test_two_railways_approve_and_the_desk_changes_but_the_past_does_not(browser, installation):
    installation.run("shell", "-c", TWO_RAILWAYS)
    with Server(installation, "demo", "--empty") as server:
        seq = server.send("hodos", LINK, "2101", train="246").json()["seq"]
        desk = open_desk(browser, server, "hodos")
        sz = open_request(browser, server, "sz")

        sz.get_by_label("Slovenščina").fill("Ali lahko sprejmete {vehicle} št. ……?")
        samples = sz.locator("[data-language=sl] .samples li")
        expect(samples).to_contain_text(["{train} is missing"])
        sz.keyboard.press("ArrowLeft")
        sz.get_by_role("button", name="Train number").click()
        expect(samples.nth(1)).to_have_text("Ali lahko sprejmete progovno vozilo št. 5302?")
        assert_accessible(sz)
        sz.get_by_role("button", name="Save and review").click()
        expect(sz.locator("ins").first).to_contain_text("lahko")
        sz.get_by_label("I have compared the languages").check()
        sz.get_by_role("button", name="Approve for SŽ").click()
        expect(sz.locator("#approvals")).to_contain_text("awaited")
        expect(sz.get_by_role("button", name="Publish")).to_have_count(0)

        mav = browser.new_page()
        mav.goto(f"{server.url}/demo/mav")
        mav.goto(sz.url)
        mav.get_by_label("I have compared the languages").check()
        mav.get_by_role("button", name="Approve for MÁV").click()
        expect(mav.get_by_role("button", name="Publish")).to_be_visible()
        assert_accessible(mav)
        mav.get_by_label("I have compared the languages").check()
        mav.get_by_role("button", name="Publish").click()

        expect_composed(desk, "Ali lahko sprejmete vlak št. 248?")
        expect(desk.locator(".composer-preview p.unapproved")).to_have_count(0)
        past = "Ali sprejmete vlak št. 246?"
        expect(desk.locator(f'#log [data-seq="{seq}"]')).to_contain_text(past)
        form = server.client("hodos").get(f"/links/{LINK}/messages/{seq}/form.pdf")
        assert says(form.content, past)
