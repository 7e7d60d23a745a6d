from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.desk.driving import (
    LINK,
    acknowledge_all,
    expect_headline,
    offer,
    open_desk,
    press,
    press_usual,
    stored,
)
from tests.desk.test_console_looks import FITS
from tests.desk.test_console_trains import SEVEN_MINUTES_LATER
from tests.support.browser import assert_accessible

# Daily, and on the clock of UTC, so that neither midnight nor a change of the clocks matters.
STORE = """
from datetime import date
from bcs.network.models import Link
from bcs.timetable._versions import replace
from tests.timetable.trains import planned
details = dict(kind="passenger", feed_zone="UTC", first=date(2000, 1, 1))
trains = [planned(*each, **details) for each in {trains!r}]
replace(Link.objects.get(slug={link!r}), "table", trains)
"""


def plan(server, *trains):
    """Each is a number, the minutes from now to its departure, and the station that it leaves."""
    now = datetime.now(UTC)
    timed = [
        (train, f"{now + timedelta(minutes=minutes):%H:%M}", origin)
        for train, minutes, origin in trains
    ]
    server.installation.run("shell", "-c", STORE.format(trains=timed, link=LINK))


def row(page, train):
    return page.locator(f'#plan [data-train="{train}"]').first


def press_due(page):
    button = offer(page, "2101")
    expect(button).to_be_enabled()
    page.keyboard.press("ArrowRight")
    expect(button).to_be_focused()
    page.keyboard.press("Enter")


def acknowledge(page):
    press_usual(page, page.locator(".card.new .primary"))
    expect(page.locator(".card.new")).to_have_count(0)


def test_a_planned_train_takes_both_desks_twelve_keystrokes_and_no_digit(browser, demo_server):
    plan(demo_server, ("42020", 9, "hodos"))
    hodos = open_desk(browser, demo_server, "hodos")
    oris = open_desk(browser, demo_server, "oriszentpeter")
    for page in (hodos, oris):
        page.evaluate(
            "window.keys = []; addEventListener('keydown', (e) => keys.push(e.key), true)"
        )

    expect(offer(hodos, "2101")).to_contain_text("Ali sprejmete vlak št. 42020?")
    press_due(hodos)
    press_usual(oris, offer(oris, "2201"))
    press_usual(hodos, offer(hodos, "2402"))  # it leaves early, so not "on time"
    expect_headline("occupied", oris)
    acknowledge(oris)
    oris.evaluate(SEVEN_MINUTES_LATER)
    press_usual(oris, offer(oris, "2504"))
    expect_headline("free", hodos, oris)
    acknowledge(hodos)

    assert [fields["train"] for (fields,) in stored(demo_server, "fields")] == ["42020"] * 4
    assert demo_server.client("hodos").get(f"/links/{LINK}").json()["waiting"] == []
    keys = hodos.evaluate("keys") + oris.evaluate("keys")
    assert len(keys) == 12
    assert set(keys) == {"ArrowLeft", "ArrowRight", "Enter"}


def test_a_late_train_is_reported_and_no_key_of_habit_sends_its_messages(browser, demo_server):
    plan(demo_server, ("246", -8, "hodos"), ("247", 40, "oriszentpeter"))
    hodos = open_desk(browser, demo_server, "hodos")
    expect(row(hodos, "246")).to_contain_text("min čez čas")
    expect(offer(hodos, "1201")).to_be_enabled()
    expect(offer(hodos, "2101")).to_be_enabled()
    hodos.keyboard.press("ArrowLeft")
    expect(hodos.locator("#needs [data-offer]:focus")).to_have_count(0)
    hodos.keyboard.press("Escape")

    demo_server.send("oriszentpeter", LINK, "1202", train="247")
    expect(hodos.locator(".card.new")).to_have_count(1)
    hodos.keyboard.press("ArrowRight")
    expect(hodos.locator(".composer-line")).to_be_focused()
    acknowledge(hodos)

    card = hodos.locator(".card", has=hodos.locator('[data-offer="1201"]'))
    card.get_by_role("button", name="Najprej spremeni").click()
    hodos.locator("#composer [name=minutes]").fill("60")
    hodos.keyboard.press("Enter")
    expect(row(hodos, "246")).to_contain_text("+60 min")
    expect(offer(hodos, "1201")).to_have_count(0)

    # It comes sooner than was said, and is not due yet: its number opens its request.
    row(hodos, "246").get_by_role("button").click()
    hodos.keyboard.press("Enter")
    expect(row(hodos, "246")).to_have_attribute("data-status", "requested")
    demo_server.send("oriszentpeter", LINK, "2201", train="246")
    press_usual(hodos, offer(hodos, "2402"))
    expect(row(hodos, "246")).to_have_attribute("data-status", "running")
    expect(offer(hodos, "1201")).to_contain_text("246")  # the delay has shrunk by over its step
    sent = stored(demo_server, "type", "fields")
    assert [number for number, _fields in sent] == ["1202", "1201", "2101", "2201", "2402"]
    assert sent[1][1] == {"train": "246", "minutes": "60"}


def test_an_unknown_number_is_questioned_once_and_a_danger_lists_its_trains(browser, demo_server):
    later = [(f"95{n:02}", 30 + 10 * n, ("hodos", "oriszentpeter")[n % 2]) for n in range(8)]
    plan(demo_server, ("42020", 25, "hodos"), *later)
    page = open_desk(browser, demo_server, "hodos")
    question = page.locator("#unplanned")

    page.keyboard.type("2101 9501\n")
    expect(question).to_contain_text("v nasprotni smeri. Najbližja številka v načrtu: 9500")
    page.keyboard.press("Escape")
    expect(question).to_be_hidden()
    page.locator(".composer-line").fill("")

    page.keyboard.type("1201 42002 5\n")
    expect(question).to_contain_text("Najbližja številka v načrtu: 42020")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#composer .composer-preview")).to_contain_text("42020")
    assert stored(demo_server, "type") == []
    page.keyboard.press("Enter")
    expect(row(page, "42020")).to_contain_text("+5 min")

    expect(page.locator(".composer-line")).to_have_value("")
    page.keyboard.type("1201 777 5\n")
    question.locator("[value=yes]").click()
    for typed in ("1201 777 15\n", "7102 888\n", "7101\n"):
        expect(page.locator(".composer-line")).to_have_value("")
        page.keyboard.type(typed)
    expect(page.locator(".card.alarm .card-note")).to_contain_text("9507")
    trains = [fields.get("train") for (fields,) in stored(demo_server, "fields")]
    assert trains == ["42020", "777", "777", "888", None]

    expect(page.locator("#needs [aria-disabled]")).to_have_count(0)
    assert page.evaluate(FITS)
    assert_accessible(page)
    page.goto(f"{demo_server.url}/duty")
    expect(page.locator(f'[data-shown-link="{LINK}"]')).to_contain_text("9507")


def test_an_announced_closure_is_called_off_from_its_card(browser, demo_server):
    begins = datetime.now(ZoneInfo("Europe/Budapest")) + timedelta(days=1)
    fields = {"between": "Hodoš", "and": "Őriszentpéter", "date": f"{begins:%Y-%m-%d}"}
    sent = demo_server.send(
        "oriszentpeter", LINK, "1303", from_time="12:00", to_time="15:00", **fields
    )
    assert sent.status_code == 201
    acknowledge_all(demo_server)
    page = open_desk(browser, demo_server, "oriszentpeter")
    button = page.locator("#needs").get_by_role("button", name="Lemondás…")
    press(button)
    expect(page.locator("#composer")).to_contain_text("elmarad az a vágányzár")
    page.keyboard.press("Enter")
    expect(button).to_have_count(0)
    assert stored(demo_server, "type")[-1] == ("1305",)
