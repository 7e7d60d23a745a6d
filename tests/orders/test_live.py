"""Against a real server: the operator's way through the pages, and numbers under contention."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from uuid import uuid4

import httpx
from playwright.sync_api import expect

from tests.support.browser import assert_accessible

LINK = "hodos-oriszentpeter"


def assert_accessible_day_and_night(page):
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        assert_accessible(page)


def test_a_train_waits_for_its_order_and_the_driver_is_then_spoken_to(
    demo_server, browser, pages_of
):
    slow = {"km_from": "403+24", "km_to": "404+00", "speed": "40"}
    assert demo_server.send("oriszentpeter", LINK, "6105", train="246", **slow).status_code == 201
    assert demo_server.send("hodos", LINK, "2101", train="246").status_code == 201

    def grant():
        return demo_server.send("oriszentpeter", LINK, "2201", train="246")

    page = browser.new_page()
    page.goto(f"{demo_server.url}/demo/hodos")
    page.goto(f"{demo_server.url}/orders")
    assert_accessible_day_and_night(page)
    page.click('a[href*="new?request="]')
    expect(page.locator("#text-0")).to_contain_text("40 km/h. Počasna vožnja ni označena.")
    page.fill("#text-search", "a")
    page.press("#text-search", "Enter")
    page.fill('[name="1-speed"]', "120")
    expect(page.locator("#text-1")).to_contain_text("z največjo hitrostjo 120 km/h")
    page.click('[value="issue"]')
    expect(page.get_by_role("alert")).to_contain_text("100 km/h")
    assert_accessible_day_and_night(page)
    page.fill('[name="1-speed"]', "80")
    page.click('[value="issue"]')

    pdf = page.request.get(demo_server.url + page.get_attribute("#print", "href"))
    assert ["PISNA ODREDBA ŠT. 1" in sheet for sheet in pages_of(pdf.body())] == [True] * 3
    assert_accessible_day_and_night(page)
    page.fill('[name="driver"]', "Kovács Éva")
    page.click("#handover button")
    expect(page.locator(".confirmation")).to_contain_text("obveščen s pisno odredbo št. 1.")
    assert grant().json()["code"] == "order_not_delivered"
    page.click(".confirmation button")
    expect(page.locator("#confirmed")).to_contain_text("6205")
    assert grant().status_code == 201

    page.goto(f"{demo_server.url}/phrasebook")
    line = page.locator(".composer-line")
    for said in ("pet dve", "five point two", "öt kettő", "52"):
        line.fill(said)
        expect(line).to_have_value("5.2")
    line.press_sequentially(" 68,905")
    expect(page.locator("#spoken")).to_contain_text("šest osem cela devet nič pet")
    assert_accessible_day_and_night(page)
    line.press("Enter")
    expect(page.locator("#used")).to_contain_text("v km 68.905 požar ob progi")
    line.fill("sintores")
    expect(page.get_by_role("option").first).to_have_text(re.compile("^4.7"))

    page.goto(f"{demo_server.url}/orders/{LINK}/forms")
    line.fill("1 541-013 Demo 5")
    line.press("Enter")
    expect(page.locator("#filled")).to_contain_text("Lokomotiva št. 541-013")
    assert_accessible_day_and_night(page)


def test_orders_issued_at_once_and_clicked_twice_are_numbered_without_gap_or_repeat(demo_server):
    with httpx.Client(base_url=demo_server.url, timeout=60, trust_env=False) as client:
        client.get("/demo/hodos")
        client.get(f"/orders/{LINK}/new")
        draft = {"form": "hodos", "edition": "1", "key": "order-top-speed", "0-speed": "40"}
        draft |= {"train": "246", "date": f"{datetime.now(UTC):%Y-%m-%d}", "action": "issue"}
        draft["csrfmiddlewaretoken"] = client.cookies["csrftoken"]

        def issue(order_id):
            return client.post(f"/orders/{LINK}/{order_id}/draft", data=draft).status_code

        clicks = [order_id for order_id in [uuid4() for _ in range(20)] for _click in range(2)]
        with ThreadPoolExecutor(8) as pool:
            assert set(pool.map(issue, clicks)) == {302}

    entries = demo_server.client("hodos").get(f"/links/{LINK}/entries").json()["entries"]
    numbers = [entry["order"] for entry in entries if entry["kind"] == "order_issued"]
    assert numbers == list(range(1, 21))
