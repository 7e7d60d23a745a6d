"""Working a desk in the browser."""

from playwright.sync_api import expect

LINK = "hodos-oriszentpeter"
COUNT_TONES = """
window.tones = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (when) {
  window.tones.push(this.type);
  start.call(this, when);
};
"""


def open_desk(browser, server, username, **options):
    options.setdefault("viewport", {"width": 1366, "height": 768})
    page = browser.new_page(**options)
    page.goto(f"{server.url}/demo/{username}")
    wait_until_live(page)
    return page


def wait_until_live(page):
    expect(page.locator("#desk")).to_have_attribute("data-connection", "live")
    expect(page.locator("#composer-matches li, .composer-preview p").first).to_be_attached()


def offer(page, number, containing=""):
    return page.locator(f'#needs [data-offer="{number}"]:not(.gone)', has_text=containing)


def press(button):
    """In the instant that it is armed. A button can dim between a mouse's aim and its click."""
    button.evaluate(
        """(it) => new Promise(function onceArmed(resolve) {
          if (it.hasAttribute("aria-disabled")) setTimeout(onceArmed, 50, resolve);
          else resolve(it.click());
        })"""
    )


def expect_headline(headline, *pages):
    for page in pages:
        expect(page.locator("#line")).to_have_attribute("data-headline", headline)


def press_usual(page, button):
    """The two keys of habit, which must lead to this button."""
    expect(button).to_be_enabled()
    page.keyboard.press("ArrowLeft")
    expect(button).to_be_focused()
    page.keyboard.press("Enter")


def play(server, steps, **fields):
    for username, number in steps:
        answer = server.send(username, LINK, number, **fields)
        assert answer.status_code == 201, answer.text


def acknowledge_all(server):
    for entry in server.client("hodos").get(f"/links/{LINK}").json()["waiting"]:
        server.client(entry["to"]).post(f"/links/{LINK}/messages/{entry['seq']}/ack")


def stored(server, *keys):
    """The stored messages, each as a tuple of these keys."""
    entries = server.client("hodos").get(f"/links/{LINK}/entries").json()["entries"]
    return [tuple(each[key] for key in keys) for each in entries if each["kind"] == "message"]
