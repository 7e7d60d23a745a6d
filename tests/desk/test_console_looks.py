from playwright.sync_api import expect

from tests.desk.driving import LINK, offer, open_desk
from tests.support.browser import assert_accessible

FITS = """() => {
  const { scrollHeight, scrollWidth } = document.documentElement;
  return scrollHeight <= innerHeight && scrollWidth <= innerWidth;
}"""
BROKEN_WORDS = r"""() => {
  const broken = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    if (texts.currentNode.parentElement.closest(".visually-hidden")) continue;
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/\p{L}{2,}/gu)) {
      const range = new Range();
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) broken.push(word);
    }
  }
  return broken;
}"""
SILENT_SOCKET = """window.WebSocket = class {
  constructor() {
    window.socket = this;
    setInterval(() => this.play({ event: "heartbeat", database: true }), 1000);
  }
  play(frame) { this.onmessage?.({ data: JSON.stringify(frame) }); }
  send() {}
  close() {}
}"""
PLAY = """({ message, state, first, last }) => {
  for (let seq = first; seq <= last; seq++) {
    const entry = { ...message, seq, id: `id-${seq}` };
    socket.play({ event: "entry", entry });
    if (seq % 50) continue;
    const offers = state.offers.map((each) => ({ ...each, about: seq }));
    socket.play({ event: "state", ...state, seq, waiting: [entry], open: [], offers });
  }
}"""


def test_the_desk_speaks_the_language_of_the_profile_and_not_of_the_browser(browser, demo_server):
    demo_server.send("oriszentpeter", LINK, "2101", train="247")
    page = open_desk(browser, demo_server, "hodos", locale="fr-FR")
    for language, section, grant in [
        ("hu", "Szabad", "A 247 sz. vonatot fogadom."),
        ("de", "Frei", "Zug 247"),
        ("en", "Free", "train 247"),
        ("sl", "Prosto", "Vlak št. 247 sprejmem."),
    ]:
        page.goto(f"{demo_server.url}/profile")
        page.locator("[name=language]").select_option(language)
        page.locator("button[value=preferences]").click()
        page.goto(demo_server.url)
        expect(page.locator("html")).to_have_attribute("lang", language)
        expect(page.locator(".line-headline")).to_have_text(section)
        expect(offer(page, "2201")).to_contain_text(grant)


def test_a_busy_desk_fits_its_screen_and_passes_axe_by_day_and_by_night(browser, demo_server):
    slow = {"date": "11.3.2026", "time": "8:00", "km_from": "68.9", "km_to": "69.1", "speed": "20"}
    for username, number, fields in [
        ("hodos", "4101", slow | {"cause": "track"}),
        ("hodos", "2101", {"train": "246"}),
        ("oriszentpeter", "2201", {"train": "246"}),
        ("hodos", "2401", {"train": "246"}),
        ("hodos", "1901", {"text": "Prosim, pokličite."}),
    ]:
        answer = demo_server.send(username, LINK, number, **fields)
        assert answer.status_code == 201, answer.text
    page = open_desk(browser, demo_server, "oriszentpeter")
    expect(page.locator(".line-notes")).to_contain_text("20 km/h")
    expect(page.locator("#needs [aria-disabled]")).to_have_count(0)
    for width, height in [(1920, 1080), (820, 1180), (1024, 768), (1366, 768)]:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(FITS), (width, height)

    for scheme, typed in [("light", ""), ("dark", "2103 x\n")]:
        page.emulate_media(color_scheme=scheme)
        page.keyboard.type(typed)
        assert_accessible(page)
    page.keyboard.press("Escape")
    page.keyboard.press("?")
    expect(page.locator("#keys")).to_be_visible()
    assert_accessible(page)
    for scheme, address in [("dark", "help"), ("light", "profile")]:
        page.emulate_media(color_scheme=scheme)
        page.goto(f"{demo_server.url}/{address}")
        assert_accessible(page)


def test_five_thousand_messages_leave_the_page_no_larger(browser, demo_server):
    """The socket is played from real frames: storing 5,000 messages would take minutes."""
    message = demo_server.send("oriszentpeter", LINK, "2101", train="247").json()
    state = demo_server.client("hodos").get(f"/links/{LINK}").json()
    page = browser.new_page()
    page.add_init_script(SILENT_SOCKET)
    page.goto(f"{demo_server.url}/demo/hodos")
    page.wait_for_function("() => window.socket")
    devtools = page.context.new_cdp_session(page)

    def size_after(first, last):
        page.evaluate(PLAY, {"message": message, "state": state, "first": first, "last": last})
        expect(page.locator("#log > li").first).to_have_attribute("data-seq", str(last))
        expect(page.locator("#composer-matches li").first).to_be_attached()
        expect(offer(page, "2201")).to_be_enabled()
        devtools.send("HeapProfiler.collectGarbage")
        nodes = devtools.send("Memory.getDOMCounters")["nodes"]
        return nodes, devtools.send("Runtime.getHeapUsage")["usedSize"]

    early_nodes, early_bytes = size_after(1, 500)
    late_nodes, late_bytes = size_after(501, 5000)
    assert late_nodes < early_nodes * 1.1
    assert late_bytes < early_bytes + 1_000_000


def test_a_narrow_desk_folds_its_menu_breaks_no_word_and_keeps_send_in_view(browser, demo_server):
    demo_server.send("hodos", LINK, "2101", train="42020")
    page = open_desk(browser, demo_server, "oriszentpeter")
    menu = page.locator("#menu nav")
    expect(menu).to_be_visible()
    # The neighbour's request is open, so its answer leads the search.
    page.locator(".composer-line").fill("engedély")
    expect(page.locator("#composer-matches [role=option] > b").first).to_have_text("2201")

    page.locator(".composer-line").fill("4102")
    for width, height in [(683, 650), (360, 740)]:
        page.set_viewport_size({"width": width, "height": height})
        expect(menu).to_be_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.evaluate(BROKEN_WORDS) == []
        page.locator("#composer [name=track]").scroll_into_view_if_needed()
        expect(page.locator("#composer .primary")).to_be_in_viewport(ratio=1)
    page.locator("#menu summary").click()
    expect(menu.get_by_role("link").last).to_be_in_viewport()
