from datetime import UTC, datetime
from uuid import uuid4

import pytest

from bcs.journal import receipts
from bcs.orders.models import OrderForm
from bcs.orders.spoken_numbers import say_number

HOME = "/orders/hodos-oriszentpeter"
EVENING = datetime(2026, 3, 11, 17, 46, tzinfo=UTC)


@pytest.fixture
def printed(desks, pages_of):
    def pages(address, user="hodos"):
        response = desks.browser(user).get(address)
        assert response["Content-Type"] == "application/pdf"
        return pages_of(response.content)

    return pages


def test_an_order_has_the_words_of_annex_5a_on_three_copies(desks, office, printed):
    request = desks.send("hodos", "6101", train="512", now=EVENING)
    desk = office("oriszentpeter")
    issued = desk.issue(("j", {"km": "68.400"}), train="512", now=EVENING)
    desk.hand_over(issued)
    receipts.acknowledge(desk.link, desks.user("hodos"), desk.confirm(issued, request).entry.seq)
    OrderForm.objects.update(copies=[{"sl": "spremenjeno"}])

    pages = printed(f"{HOME}/{issued.uuid}.pdf", "supervisor")

    assert len(pages) == 3
    assert "(izvod za strojevodjo / A mozdonyvezető példánya)" in pages[0]
    for words in (
        "Postaja: Hodoš ime prosilca/prosilke: Prometnik čas: 18 ura 46 min.",
        "Felkérő állomás: Hodoš Felkérő neve: Prometnik Ideje: 18 ó 46 p",
        "Obvestilo prevzel: Demo Prometnik",
        "PISNA ODREDBA ŠT. 1 1. SZ. ÍRÁSBELI RENDELKEZÉS",
        "za vlak št. 512, ki vozi leta 2026, meseca 3, dne 11",
        "a 2026. évi 3. hó 11-én közlekedő 512 sz. vonat számára",
        "Őriszentpéter állomás 2026. év 3. hó 11-én.",
        "vzel na znanje / Tudomásul vette",
        "izstavil / Kiállította",
        "Kovács Éva",
        "1 / 1",
    ):
        assert all(words in page for page in pages), words


@pytest.mark.any_database
def test_a_long_befehl_continues_on_numbered_pages_in_each_of_two_copies(office, printed):
    texts = [("A22", {"text": f"{'Wort ' * 80}Ende{index}"}) for index in range(3)]
    issued = office("sopron").issue(*texts)

    pages = printed(f"/orders/sopron-baumgarten/{issued.uuid}.pdf", "sopron")

    assert len(pages) == 4
    for first, second in (pages[:2], pages[2:]):
        assert "1 / 2" in first
        assert "2 / 2" in second
        assert "A-Befehl Nr. 1" in second
        assert [(first + second).count(f"Ende{index}") for index in range(3)] == [2, 2, 2]


@pytest.mark.any_database
def test_a_single_text_taller_than_a_page_loses_no_line(office, printed):
    lines = [f"Z{index}x" for index in range(60)]
    issued = office("sopron").issue(("A22", {"text": "\n".join(lines)}))
    words = " ".join(printed(f"/orders/sopron-baumgarten/{issued.uuid}.pdf", "sopron"))
    assert {words.count(line) for line in lines} == {4}  # two languages on two copies


def test_a_cancelled_order_says_so_and_prints_despite_a_letter_that_no_font_has(hodos, printed):
    issued = hodos.issue(("o", {"text": "<b>Pozor</b> \U00013000"}))
    hodos.cancel(issued, "Napačen vlak")
    for page in printed(f"{HOME}/{issued.uuid}.pdf"):
        assert "Napačen vlak" in page
        assert "<b>Pozor</b>" in page


def test_a_locomotive_form_has_the_manuals_words_and_both_signatures(desks, printed):
    fields = {"locomotive": "541-013", "carrier": "Demo", "track": "5"}
    body = {"id": str(uuid4()), "book": "forms", "type": "1", "fields": fields}
    seq = desks.api("hodos").post("/links/hodos-oriszentpeter/phrases", body).json()["seq"]

    (page,) = printed(f"{HOME}/forms/{seq}.pdf")

    assert "Lokomotiva št. 541-013 prevoznika Demo je garirana na tiru 5" in page
    for label in ("Podpis strojevodje:", "Podpis prometnika:", "Mozdonyvezető aláírása:"):
        assert label in page


def test_the_voltage_record_holds_the_switch_and_its_end(desks, printed):
    switched = desks.send("hodos", "6301", voltage="3kv", time="18:40", now=EVENING)
    restored = desks.send("hodos", "6302", time="18:46", now=EVENING)

    (page,) = printed(f"{HOME}/voltage/{switched.seq}.pdf")

    assert "od 18.40" in page
    assert "18.46 órától" in page
    assert "†" in page
    assert desks.browser("hodos").get(f"{HOME}/voltage/{restored.seq}.pdf").status_code == 404


@pytest.mark.any_database
def test_the_pocket_card_has_all_of_annex_7_on_one_sheet(printed):
    pages = printed("/phrasebook/hodos-oriszentpeter/driver.pdf")
    assert len(pages) <= 2
    assert "1.1 ena ena" in pages[0]
    assert "5.6 pet šest" in pages[-1]


@pytest.mark.parametrize(
    ("number", "language", "said"),
    [("1.4", "sl", "ena štiri"), ("2.6", "sl", "dve šest"), ("4.8", "en", "four point eight")],
)
def test_a_phrases_number_is_said_as_in_annex_7(number, language, said):
    assert say_number(number, language) == said
