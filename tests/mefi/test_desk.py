import subprocess
from contextlib import suppress

from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

from tests.desk.driving import offer, open_desk
from tests.mefi.line import CONTROLLER, SOUTH, VAC
from tests.support.browser import assert_accessible
from tests.support.plugin import ONE_CLICK
from tests.support.server import Server


def press(page, *numbers, train, is_questioned=False):
    """Like an operator, again if the press met a button that had just moved."""
    for number in numbers:
        button = offer(page, number, train)
        expect(button).to_have_count(1)
        for _attempt in range(3):
            with suppress(AssertionError, TimedOut):
                button.click()
                if is_questioned:
                    page.locator("#question [value=yes]").click(timeout=10_000)
                expect(button).to_have_count(0, timeout=10_000)
            if not button.count():
                break


def printed(page, link, folder):
    path = folder / "sheet.pdf"
    path.write_bytes(page.request.get(link.evaluate("it => it.href")).body())
    return " ".join(subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True).split())


def test_two_trains_cross_at_szokolya_by_their_offers_and_their_sheets_print(
    browser, installation, tmp_path
):
    installation.run("load", "mefi", "--demo")
    with Server(installation, env=ONE_CLICK) as server:
        vac, desk = (open_desk(browser, server, name) for name in (VAC, CONTROLLER))
        for train, place in (("102", "Vác"), ("103", "Diósjenő")):
            crew = {"name": "Demo Vezér", "home_station": "Vác", "phone": "+36 1 000 0000"}
            server.send(CONTROLLER, SOUTH, "9501", train=train, place=place, **crew)
            server.send(CONTROLLER, SOUTH, "9502", train=train)
            server.send(VAC if train == "102" else CONTROLLER, SOUTH, "9503", train=train)
        desk.locator(".composer-line").fill("9542 102 103 Szokolya")
        desk.keyboard.press("Enter")
        expect(vac.locator(".place")).to_contain_text("1. 102 · 2. 103")

        press(vac, "9551", "1503", train="102")
        second = {"train": "103", "other_train": "102", "station": "Szokolya"}
        server.send(CONTROLLER, SOUTH, "9552", **second)
        server.send(CONTROLLER, SOUTH, "1503")
        server.send(VAC, SOUTH, "9511", train="102", station="Szokolya")
        press(desk, "9512", train="102")
        press(vac, "9521", "1503", train="102")
        press(desk, "9521", "1503", "9522", train="103")
        outer, inner = desk.locator(".section").all()
        expect(outer).to_contain_text("102Szokolya állomásig")
        expect(inner.locator(".at-signal")).to_contain_text("103")
        expect(inner.locator(".signal.limit")).to_be_visible()
        assert_accessible(desk)
        assert desk.evaluate("document.documentElement.scrollHeight") <= 768

        press(desk, "9524", train="102", is_questioned=True)  # so soon after its authority
        press(desk, "9523", "1503", train="103")
        press(desk, "9524", train="103", is_questioned=True)
        expect(vac.locator(".place-track")).to_contain_text(["102", "103"])
        expect(vac.locator(".section[data-headline=free]")).to_have_count(2)

        one, other = (
            printed(desk, desk.locator(".place a", has_text=train), tmp_path)
            for train in ("102", "103")
        )
        assert "VONATADATLAP" in one
        assert "X 103" in one
        assert "Az állomásra elsőként jár be." in one
        assert "X 102" in other
        assert "Az állomásra másodikként jár be." in other

        desk.locator("#correct").click()
        claims = ("gone ", "beyond vac")
        for row, claim in zip(desk.locator("#whereabouts select").all(), claims, strict=False):
            row.select_option(claim)
        desk.locator("#correction [name=reason]").fill("Egyeztetve")
        desk.locator("#correction .primary").click()
        vac.get_by_role("button", name="Helyesbítés megerősítése").click()
        expect(outer).to_contain_text("103Vác állomásig")
        expect(desk.locator(".place a")).to_have_count(0)

        desk.goto(f"{server.url}/offline#{SOUTH}")
        expect(desk.locator(".headline.part")).to_have_count(3)
        expect(desk.get_by_text("A 103 sz. vonat Vác állomásig közlekedhet.")).to_be_visible()
