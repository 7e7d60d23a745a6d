"""The outage as an operator lives it."""

import json
import random
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from uuid import uuid4
from zoneinfo import ZoneInfo

import zxingcpp
from django.contrib.staticfiles import finders
from django.utils import translation
from PIL import Image
from playwright.sync_api import expect

from bcs.fallback import codes
from bcs.fallback.kit_bundle import bundled_script
from tests.fallback.paper import (
    HUNGARIAN,
    LINK,
    SLOVENIAN,
    faxed,
    page_count,
    picture,
    says,
    stapled,
    streaked,
)
from tests.support.browser import assert_accessible
from tests.support.processes import wait_until

ZONE = ZoneInfo("Europe/Ljubljana")
PREPARE_STANDBY = "import('/static/fallback/standby.js').then((m) => m.prepareStandby())"
IS_ON_STANDBY = "caches.match('/offline').then((k) => !!k && !!navigator.serviceWorker.controller)"
KEPT_BY_AN_EARLIER_RELEASE = """(link) => localStorage.setItem(
  `bcs.state.${link}`,
  JSON.stringify({ section: "free", closed: false, line: {}, open: [], now: new Date() }),
)"""
COUNT_PRINTS = "window.printed = 0; window.print = () => { window.printed += 1 }"


def instant(text):
    return text and datetime.fromisoformat(text).timestamp() * 1000


def desk(browser, server, user):
    page = browser.new_page()
    page.add_init_script(COUNT_PRINTS)
    page.goto(f"{server.url}/demo/{user}")
    expect(page.locator("#line")).to_have_attribute("data-headline", "free")
    return page


def compose(page, line):
    page.locator(".composer-line").fill(line)
    page.keyboard.press("Enter")


def printed_form(page, line):
    before = page.evaluate("printed")
    compose(page, line)
    expect(page.locator("#paper .code")).to_be_attached()
    page.evaluate(
        "async (n) => { while (printed === n) await new Promise(requestAnimationFrame) }", before
    )
    return page.pdf(prefer_css_page_size=True)


def confirm_in(language):
    with translation.override(language):
        return translation.gettext("Confirm: the state shown is true")


def messages(server):
    entries = server.client("hodos").get(f"/links/{LINK}/entries").json()["entries"]
    return [entry for entry in entries if entry["kind"] == "message"]


def test_an_exchange_by_fax_while_the_server_is_dead_is_recorded_once(
    browser, demo_server, tmp_path
):
    server = demo_server
    hodos, neighbour = desk(browser, server, "hodos"), desk(browser, server, "oriszentpeter")
    wait_until(lambda: hodos.evaluate(IS_ON_STANDBY), "the desk to store the offline composer")
    server.kill()

    hodos.reload()
    expect(hodos.locator("#state")).to_contain_text("Prosto")
    expect(hodos.locator("#state")).to_contain_text("pred 0 min")
    leaves = (datetime.now(UTC) + timedelta(minutes=5)).astimezone(ZONE)
    pdf = printed_form(hodos, f"2103 42020 {leaves:%H:%M}")
    assert says(pdf, SLOVENIAN[:70], HUNGARIAN[:70], "Demo Prometnik", "kiadása: 1", "száma: B1")
    assert says(pdf, "BREZ ELEKTRONSKEGA PODPISA")
    assert page_count(pdf) == 1
    hodos.locator("#sender").select_option("oriszentpeter")
    compose(hodos, "2203 42020")
    assert_accessible(hodos)

    hodos.evaluate(KEPT_BY_AN_EARLIER_RELEASE, LINK)
    hodos.reload()
    expect(hodos.locator("#log-lines > li")).to_have_count(2)
    expect(hodos.locator("#state .headline")).to_have_count(0)

    server.start()
    hodos.goto(f"{server.url}/desk/{LINK}")
    expect(hodos.get_by_role("button", name=confirm_in("sl"))).to_have_attribute("disabled", "")
    hodos.goto(f"{server.url}/offline")
    hodos.locator("#way-back").click()
    expect(hodos.locator("#pending-lines > li")).to_have_count(2)
    assert messages(server) == []
    assert_accessible(hodos)
    hodos.locator("#record-all").click()
    expect(hodos.locator("#recorded .tag.success")).to_have_count(2)
    expect(hodos.locator("#pending")).to_be_hidden()

    (tmp_path / "fax.tif").write_bytes(faxed(pdf))
    neighbour.goto(f"{server.url}/fallback/{LINK}/record")
    neighbour.locator("#upload").set_input_files(tmp_path / "fax.tif")
    expect(neighbour.locator(".composer-preview")).to_contain_text(HUNGARIAN[:70])
    neighbour.locator("#composer .primary").click()
    expect(neighbour.locator("#recorded")).to_contain_text("Már szerepel")
    assert [(each["type"], each["channel"]) for each in messages(server)] == [
        ("2103", "fax"),
        ("2203", "fax"),
    ]

    for page in (hodos, neighbour):
        page.goto(f"{server.url}/desk/{LINK}")
        expect(page.locator("#line")).to_have_attribute("data-headline", "unconfirmed")

    def doubt():
        return server.client("hodos").get(f"/links/{LINK}").json()["line"]["unconfirmed"]

    hodos.locator("#needs").get_by_role("button", name=confirm_in("sl")).click()
    wait_until(lambda: doubt()["waiting_for"] == ["oriszentpeter"], "the first confirmation")
    neighbour.reload()
    neighbour.locator("#needs").get_by_role("button", name=confirm_in("hu")).click()
    wait_until(lambda: doubt() is None, "the second confirmation")
    expect(hodos.locator("#line")).to_have_attribute("data-headline", "granted")


def test_the_kit_works_from_a_file_and_a_paper_log_is_typed_in_by_keyboard(
    browser, demo_server, tmp_path
):
    page = desk(browser, demo_server, "hodos")
    page.goto(f"{demo_server.url}/fallback")
    assert_accessible(page)
    with page.expect_download() as download:
        page.locator("[href$='kit.html']").click()
    download.value.save_as(tmp_path / "kit.html")

    page.context.set_offline(True)
    page.goto((tmp_path / "kit.html").as_uri())
    expect(page.locator("main")).to_contain_text("vlaki ne vozijo")
    page.locator(".composer-line").fill("2103 42020 18:46")
    expect(page.locator("#aloud")).to_contain_text("négy kettő nulla kettő nulla")
    assert says(printed_form(page, "2103 42020 18:46"), SLOVENIAN, HUNGARIAN, "száma: K1")
    assert page_count(printed_form(page, "1901 " + "Őriszentpéter MÁV " * 55)) == 1
    page.locator("#book").select_option("driver")
    page.locator(".composer-line").fill("1.2 246")
    expect(page.locator("#aloud")).to_contain_text("strojevodja vlaka dve štiri šest")

    page.context.set_offline(False)
    page.locator("#record").click()
    expect(page.locator("#pending-lines > li")).to_have_count(2)

    evening = (datetime.now(ZONE) - timedelta(days=3)).date()
    page.locator("#date").fill(str(evening))
    page.locator("#channel").select_option("phone")
    page.locator("#time").focus()
    log = [("2352", "2101 246"), ("+2", "2201 246"), ("2358", "2401 246"), ("0.05", "2501 246")]
    for count, (time, line) in enumerate(log, 1):
        page.keyboard.type(f"{time}\n{line}\n")
        expect(page.locator("#recorded > li")).to_have_count(count)
        page.keyboard.press("ArrowDown")
    next_day = evening + timedelta(days=1)
    recorded = messages(demo_server)
    assert [(each["from"], each["happened_at"][:16]) for each in recorded] == [
        ("hodos", f"{evening}T23:52"),
        ("oriszentpeter", f"{evening}T23:54"),
        ("hodos", f"{evening}T23:58"),
        ("oriszentpeter", f"{next_day}T00:05"),
    ]
    assert {(each["channel"], "conflict" in each) for each in recorded} == {("phone", False)}


def call_each(browser, module, function, calls):
    name = f"fallback/{module}.js"
    script = f"{bundled_script(name)}; return calls.map((a) => bundled['{name}'].{function}(...a))"
    as_json = f"(text) => JSON.stringify(((calls) => {{ {script} }})(JSON.parse(text)))"
    return json.loads(browser.new_page().evaluate(as_json, json.dumps(calls)))


def test_the_browsers_code_is_read_without_correction_at_every_size(browser):
    chance = random.Random(1)
    # The capacities of versions 1 to 14 at level M, and one byte more than each.
    full = [14, 26, 42, 62, 84, 106, 122, 152, 180, 213, 251, 287, 331, 362]
    payloads = [chance.randbytes(n) for n in [*full, *(n + 1 for n in full[:-1])]]
    assert max(full) >= codes.MAX_BYTES
    grids = call_each(browser, "qr", "qrModules", [[list(each)] for each in payloads])
    assert [len(grid) for grid in grids[:14]] == list(range(21, 74, 4))
    for payload, grid in zip(payloads, grids, strict=True):
        side = len(grid)
        dots = bytes(0 if is_dark else 255 for row in grid for is_dark in row)
        image = Image.frombytes("L", (side, side), dots).resize((side * 3,) * 2, 0)
        read = zxingcpp.read_barcode(image, is_pure=True)
        assert (read.bytes, read.extra["UEC"]) == (payload, 1.0)


def test_the_times_of_a_paper_log_run_on(browser):
    cases = [
        ("2026-03-11", "0:00", None, "2026-03-11T00:00+01:00"),
        ("2026-03-11", "23:59", None, "2026-03-11T23:59+01:00"),
        ("2026-03-11", "24:00", None, "2026-03-12T00:00+01:00"),
        ("2026-03-11", "0:05", "2026-03-11T23:55+01:00", "2026-03-12T00:05+01:00"),
        ("2026-03-11", "19:00", "2026-03-11T06:00+01:00", "2026-03-11T19:00+01:00"),
        ("2026-03-11", "9:55", "2026-03-11T10:00+01:00", "2026-03-11T09:55+01:00"),
        ("2026-03-09", "0:05", "2026-03-11T23:55+01:00", "2026-03-09T00:05+01:00"),
        ("2026-10-25", "0:30", None, "2026-10-25T00:30+02:00"),
        ("2026-10-25", "2:10", "2026-10-25T02:50+02:00", "2026-10-25T02:10+01:00"),
        ("2026-10-25", "2:50", "2026-10-25T02:10+01:00", "2026-10-25T02:50+01:00"),
        ("2026-03-29", "2:30", None, None),
        ("2026-03-11", "+3", None, None),
        ("2026-03-11", "", None, None),
        ("", "10:00", None, None),
    ]

    calls = [[date, typed, instant(before), str(ZONE)] for date, typed, before, _ in cases]
    assert call_each(browser, "moments", "runOn", calls) == [instant(each[3]) for each in cases]


class FailingProxy(BaseHTTPRequestHandler):
    """Serves the worker and a stand-in kit, and answers /desk/STATUS with that status."""

    def do_GET(self):
        is_script = self.path.endswith(".js")
        self.send_response(int(self.path[-3:]) if self.path.startswith("/desk/") else 200)
        self.send_header("Content-Type", "text/javascript" if is_script else "text/html")
        self.end_headers()
        if is_script:
            name = self.path.removeprefix("/static/").replace("/service", "fallback/service")
            self.wfile.write(Path(finders.find(name)).read_bytes())
        else:
            self.wfile.write(f"<title>{self.path}</title>".encode())


def test_a_failing_proxy_or_a_server_without_its_database_gives_the_kit(browser):
    with ThreadingHTTPServer(("127.0.0.1", 0), FailingProxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.05], daemon=True).start()
        page, url = browser.new_page(), f"http://127.0.0.1:{proxy.server_port}"
        page.goto(f"{url}/start")
        assert page.evaluate(PREPARE_STANDBY)
        titles = []
        for status in (200, 404, 502, 503, 504):
            page.goto(f"{url}/desk/{status}")
            titles.append(page.title())
        proxy.shutdown()
    assert titles == ["/desk/200", "/desk/404", "/offline", "/offline", "/offline"]


def test_a_recording_page_left_open_over_midnight_dates_each_row_by_the_clock(browser, demo_server):
    page = desk(browser, demo_server, "hodos")
    page.clock.install()
    page.goto(f"{demo_server.url}/fallback/{LINK}/record")
    now = datetime.now(ZONE)
    expect(page.locator("#time")).to_be_focused()

    tomorrow = now.date() + timedelta(days=1)
    page.clock.set_system_time(datetime.fromisoformat(f"{tomorrow}T00:15").replace(tzinfo=ZONE))
    for typed, day in [("0.10", tomorrow), ("23.50", now.date()), ("0.40", tomorrow)]:
        page.locator("#time").fill(typed)
        expect(page.locator("#date")).to_have_value(str(day))

    page.locator("#date").fill("2026-01-05")
    page.locator("#time").fill("0.10")
    expect(page.locator("#date")).to_have_value("2026-01-05")
    page.clock.set_system_time(datetime.fromisoformat(f"{tomorrow}T00:45").replace(tzinfo=ZONE))
    page.locator("#time").fill("0.40")
    expect(page.locator("#date")).to_have_value("")


def test_a_row_that_would_fall_on_the_coming_night_is_of_the_night_before(browser):
    now, row = (instant(each) for each in ("2026-12-25T00:15+01:00", "2026-12-25T00:10+01:00"))
    calls = [[typed, now, str(ZONE), row] for typed in ("23.55", "0.12", "+2", "")]
    days = call_each(browser, "moments", "likelyDayOf", calls)
    assert days == ["2026-12-24", "2026-12-25", "2026-12-25", "2026-12-25"]


def test_what_was_uploaded_waits_through_a_reload_and_another_upload_until_it_is_dealt_with(
    browser, demo_server
):
    def upload(name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        page.locator("#upload").set_input_files(file)

    body = {"id": str(uuid4()), "type": "2101", "fields": {"train": "246"}}
    form = demo_server.client("hodos").post(f"/links/{LINK}/form.pdf", json=body)
    request = picture(form.content, 70)
    page = desk(browser, demo_server, "oriszentpeter")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{demo_server.url}/fallback/{LINK}/record")
    read, unread = page.locator("#received .read"), page.locator("#received .unread")
    upload("fax.tif", stapled("TIFF", request, streaked(request)))
    expect(page.locator("#upload-outcome")).to_contain_text("fax.tif · 2. oldal")
    upload("letter.doc", b"no form")
    expect(unread.last).to_contain_text("HEIC")
    page.reload()
    expect(read).to_have_count(1)
    expect(unread).to_have_count(2)
    expect(unread.first.locator("img")).to_be_visible()
    assert_accessible(page)

    read.get_by_role("button").first.click()
    page.locator("#composer .primary").click()
    expect(read).to_have_count(0)
    expect(unread).to_have_count(2)
    unread.first.get_by_role("button").first.click()
    expect(page.locator("#signed-by")).to_have_value("")
    page.keyboard.type(f"{datetime.now(ZONE):%H:%M}\n1901 Preklic\n")
    expect(unread).to_have_count(1)
    assert [(each["type"], each["from"]) for each in messages(demo_server)] == [
        ("2101", "hodos"),
        ("1901", "hodos"),
    ]

    page.goto(f"{demo_server.url}/desk/{LINK}")
    expect(page.get_by_role("button", name=confirm_in("hu"))).to_have_attribute("disabled", "")
    page.goto(f"{demo_server.url}/fallback/{LINK}/record#%5B%7B%22id")
    expect(page.locator("#pending-error")).to_be_visible()
    unread.get_by_role("button").last.click()
    expect(page.locator("#received")).to_be_hidden()
