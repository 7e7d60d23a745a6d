from playwright.sync_api import expect

from tests.support.browser import assert_accessible

LINK = "hodos-oriszentpeter"


def test_todays_page_keeps_itself_current_and_the_pages_are_accessible(demo_server, browser):
    page = browser.new_page()
    register = f"{demo_server.url}/register/{LINK}"
    page.request.get(f"{demo_server.url}/demo/supervisor", max_redirects=0)
    page.clock.install()
    page.goto(register)
    page.get_by_role("link", name="XLSX").focus()

    time = page.evaluate("new Date().toISOString().slice(0, 16)") + "+00:00"
    demo_server.send("hodos", LINK, "2401", train="246", irregular="Passed the signal")
    demo_server.send("hodos", LINK, "5201", time=time).raise_for_status()
    demo_server.send("hodos", LINK, "7101").raise_for_status()
    page.clock.fast_forward(3000)
    expect(page.locator("tr.emergency")).to_contain_text("Stop all trains")
    expect(page.locator("tr.irregular")).to_contain_text("246")
    expect(page.locator("tr.closure")).to_contain_text("Unplanned closure")
    expect(page.locator(".graph-path text")).to_have_text("246 !")
    expect(page.get_by_role("link", name="XLSX")).to_be_focused()

    page.clock.resume()
    for path, scheme in [("/1", "light"), ("/search", "dark"), ("", "dark"), ("", "light")]:
        page.emulate_media(color_scheme=scheme)
        page.goto(register + path)
        assert_accessible(page)

    demo_server.kill()
    page.clock.fast_forward(3000)
    expect(page.get_by_role("alert")).to_contain_text("may be out of date")
