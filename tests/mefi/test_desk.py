import subprocess

from playwright.sync_api import expect

from tests.desk.driving import offer, open_desk, press
from tests.mefi.line import CONTROLLER, SOUTH, VAC
from tests.support.browser import assert_accessible
from tests.support.plugin import ONE_CLICK
from tests.support.server import Server


def send_offers(page, *numbers, train):
    for number in numbers:
        press(offer(page, number, train))
        if number == "9524":  # an arrival so soon after the authority is questioned
            page.locator("#question [value=yes]").click()
        expect(offer(page, number, train)).to_have_count(0)


def printed(page, link, folder):
    path = folder / "sheet.pdf"
    path.write_bytes(page.request.get(link.evaluate("it => it.href")).body())
    return " ".join(subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True).split())


def test_two_trains_cross_at_szokolya_by_their_offers_and_their_sheets_print(
    browser, installation, tmp_path
):
    installation.run("load", "mefi", "--demo")
    with Server(installation, env=ONE_CLICK) as server:

        def send(desk, *numbers, **fields):
            for number in numbers:
                answer = server.send(desk, SOUTH, number, **({} if number == "1503" else fields))
                assert answer.status_code == 201, answer.text

        first = {"train": "102", "station": "Szokolya"}
        send(CONTROLLER, "9501", train="103", name="Demo", home_station="Vác", place="Diósjenő")
        send(CONTROLLER, "9502", "9503", train="103")
        send(CONTROLLER, "9542", **first, other_train="103")
        send(CONTROLLER, "9552", "1503", train="103", other_train="102", station="Szokolya")
        send(VAC, "9551", "1503", **first, other_train="103")

        desk = open_desk(browser, server, CONTROLLER)
        expect(desk.locator(".place")).to_contain_text("1. 102 · 2. 103")
        desk.locator(".composer-line").fill("9501 102 +36 1 000 0000, Demo Vezér, Szob, Vác")
        desk.keyboard.press("Enter")
        expect(desk.locator("#log")).to_contain_text("(Demo Vezér, Szob, Vác.)")
        send(VAC, "9503", train="102")
        send(VAC, "9511", **first)
        send(CONTROLLER, "9512", **first)
        send(VAC, "9521", "1503", **first)
        send_offers(desk, "9521", "1503", "9522", train="103")
        outer, inner = desk.locator(".section").all()
        expect(outer).to_contain_text("102Szokolya állomásig")
        expect(inner.locator(".at-signal")).to_contain_text("103")
        expect(inner.locator(".signal.limit")).to_be_visible()
        assert_accessible(desk, "#line")
        assert desk.evaluate("document.documentElement.scrollHeight") <= 768

        send_offers(desk, "9524", train="102")
        send_offers(desk, "9523", "1503", "9524", train="103")
        expect(desk.locator(".place-track")).to_contain_text(["102", "103"])
        expect(desk.locator(".section[data-headline=free]")).to_have_count(2)

        for train, other, turn in (("102", "103", "elsőként"), ("103", "102", "másodikként")):
            sheet = printed(desk, desk.locator(".place a", has_text=train), tmp_path)
            assert "VONATADATLAP" in sheet
            assert f"X {other}" in sheet
            assert f"Az állomásra {turn} jár be." in sheet

        desk.locator("#correct").click()
        claims = ("gone ", "beyond vac")
        for row, claim in zip(desk.locator("#whereabouts select").all(), claims, strict=False):
            row.select_option(claim)
        desk.locator("#correction [name=reason]").fill("Egyeztetve")
        with desk.expect_response("**/corrections") as proposal:
            desk.locator("#correction .primary").click()
        answer = f"/links/{SOUTH}/corrections/{proposal.value.json()['seq']}"
        server.client(VAC).post(answer, json={"confirmed": True})
        expect(outer).to_contain_text("103Vác állomásig")
        expect(desk.locator(".place a")).to_have_count(0)

        desk.goto(f"{server.url}/offline#{SOUTH}")
        expect(desk.locator(".headline.part")).to_have_count(3)
        expect(desk.get_by_text("103 sz. vonat menetengedélye Vác állomásig szól")).to_be_visible()
