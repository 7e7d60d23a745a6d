import re
from uuid import uuid4

import pytest
from django.utils import timezone

from bcs.journal.models import Entry
from bcs.orders.models import Order

HOME = "/orders/hodos-oriszentpeter"
SLOW = {"km_from": "403+24", "km_to": "404+00", "speed": "40"}


@pytest.fixture
def client(english_desks):
    return english_desks.browser("hodos")


def post_draft(client, order_id, action, **changes):
    today = timezone.now().date().isoformat()
    data = {"form": "hodos", "edition": 1, "train": "246", "date": today}
    data |= {"key": ["order-top-speed"], "0-speed": "40", "action": action}
    return client.post(f"{HOME}/{order_id}/draft", data | changes, follow=True)


def report_slow_order(desks, number, **values):
    now = timezone.now().astimezone(desks.link().tzinfo)
    when = {"date": f"{now:%Y-%m-%d}", "time": f"{now:%H:%M}"}
    return desks.send("oriszentpeter", number, **SLOW | when | values)


def test_the_menu_leads_to_the_stations_own_orders_and_phrasebook(english_desks):
    sopron = english_desks.browser("sopron")
    assert sopron.get("/orders").url == "/orders/sopron-baumgarten"
    assert sopron.get("/phrasebook").url == "/phrasebook/sopron-baumgarten/passengers"
    assert "None of your links" in english_desks.browser("supervisor").get("/orders").text


def test_a_new_draft_holds_the_request_and_each_slow_order_once_and_stores_nothing(desks, client):
    report_slow_order(desks, "4101")
    report_slow_order(desks, "4102", track="3", speed="20")
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    desks.send("oriszentpeter", "6107", train="999", km="403+24")

    page = client.get(f"{HOME}/new?request={request.seq}")

    draft = page.context["draft"]
    assert draft.train == "246"
    assert [item["typed"] for item in draft.items] == [
        SLOW,
        SLOW | {"station": "Őriszentpéter", "track": "3", "speed": "20"},
    ]
    assert page.text.count("the slow order is NOT marked") == 2
    assert not Order.objects.exists()


def test_a_request_leads_to_the_draft_or_order_that_answers_it(desks, client, hodos):
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    address = f"{HOME}/new?request={request.seq}"
    draft = hodos.draft(("b1", SLOW))
    assert client.get(address).url == f"{HOME}/{draft.id}"
    issued = hodos.issue(("b1", SLOW))
    assert client.get(address).url == f"{HOME}/{issued.uuid}"


@pytest.mark.parametrize("seq", ["999", "x", "²", "9" * 30])
def test_a_request_that_is_not_open_is_said_to_be_so(client, seq):
    assert "no longer open" in client.get(f"{HOME}/new", {"request": seq}, follow=True).text


def test_a_slow_order_that_came_after_the_draft_is_offered(desks, client, new_id):
    slow = report_slow_order(desks, "4101")
    assert "Not on this order" in post_draft(client, new_id, "save").text
    page = post_draft(client, new_id, f"need:{slow.seq}")
    assert "Not on this order" not in page.text
    assert Order.objects.get().items[1]["typed"] == SLOW


def test_a_slow_order_that_an_issued_order_lacks_is_shown_before_the_handover(desks, client, hodos):
    report_slow_order(desks, "4101")
    lacking, having = hodos.issue(), hodos.issue(("b1", SLOW))
    assert "In force, but not on this order" in client.get(f"{HOME}/{lacking.uuid}").text
    assert "In force, but not on this order" not in client.get(f"{HOME}/{having.uuid}").text


def test_texts_are_added_moved_and_removed(client, new_id):
    def keys_after(action, **changes):
        post_draft(client, new_id, action, **changes)
        return [item["key"] for item in Order.objects.get().items]

    both = ["order-top-speed", "order-own-words"]
    assert keys_after("add:order-own-words") == both
    assert keys_after("up:1", key=both) == both[::-1]
    assert keys_after("remove:0", key=both) == both[1:]
    post_draft(client, new_id, "discard")
    assert not Order.objects.exists()


@pytest.mark.parametrize("typed", ["120", "<b>x</b>", "4\0"])
def test_a_refused_order_comes_back_with_its_fault_marked_and_is_kept(client, new_id, typed):
    page = post_draft(client, new_id, "issue", **{"0-speed": typed})
    assert page.status_code == 422
    assert re.search(r'name="0-speed"[^>]*aria-invalid="true"', page.text)
    assert "<b>x</b>" not in page.text
    assert Order.objects.get().entry is None


def test_a_double_click_issues_one_order_and_a_stale_tab_changes_nothing(client, new_id):
    for _click in range(2):
        assert "no. 1 for train 246" in post_draft(client, new_id, "issue").text
    assert "cannot be changed" in post_draft(client, new_id, "issue", train="247").text
    assert Entry.objects.filter(kind="order_issued").count() == 1


def test_a_refused_handover_keeps_what_was_typed(client, hodos):
    address = f"{HOME}/{hodos.issue().uuid}/handover"
    page = client.post(address, {"way": "dictated", "driver": "Kovács Éva"})
    assert page.status_code == 422
    assert 'value="Kovács Éva"' in page.text


def test_the_withdrawing_befehl_is_drafted_with_the_number(english_desks, office):
    sopron = office("sopron")
    issued = sopron.issue(("V12", SLOW))
    sopron.hand_over(issued)
    page = english_desks.browser("sopron").get(
        f"/orders/sopron-baumgarten/new?withdraw={issued.seq}"
    )
    draft = page.context["draft"]
    assert (draft.form_id, draft.items[0]["typed"]) == ("a-befehl", {"order": "1"})


def test_only_its_own_station_reaches_a_draft(english_desks, hodos):
    draft = hodos.draft(("a", {"speed": "50"}))
    for name, status in (("oriszentpeter", 404), ("baumgarten", 404), ("supervisor", 403)):
        other = english_desks.browser(name)
        assert other.get(f"{HOME}/{draft.id}").status_code == status
        for action in ("save", "issue", "discard"):
            assert post_draft(other, draft.id, action).status_code == status
    assert Order.objects.get().items == draft.items


def log_phrase(desks, user="hodos", **changes):
    body = {"id": str(uuid4()), "book": "driver", "type": "1.8", "fields": {"speed": "20"}}
    return desks.api(user).post("/links/hodos-oriszentpeter/phrases", body | changes)


def test_a_phrase_is_logged_once_under_its_train_and_awaits_no_acknowledgement(desks, new_id):
    first, second = (log_phrase(desks, id=str(new_id), train="IC 246") for _click in range(2))

    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json()["text"]["sl"] == "Na postaji Hodoš vozite z omejeno hitrostjo 20 km/h."
    entry = Entry.objects.get(kind="phrase_used", unacknowledged=None)
    assert entry.train == "246"
    assert log_phrase(desks, id=str(new_id), fields={"speed": "30"}).json()["code"] == "id_reused"


def test_a_position_that_a_driver_reports_is_logged_as_said(desks):
    assert log_phrase(desks, type="5.2", fields={"km": "70.100"}).status_code == 201


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"type": "9.9"}, "unknown_type"),
        ({"fields": {}}, "missing_field"),
        ({"fields": {"speed": "120"}}, "speed_above_line"),
        ({"train": "a train"}, "malformed_field"),
        ({"book": "orders", "type": "a"}, "invalid_request"),
        ({"book": "passengers", "type": "8", "fields": {}}, "type_not_on_link"),
        ({"user": "supervisor"}, "read_only"),
    ],
)
def test_a_faulty_phrase_is_refused(desks, changes, code):
    assert log_phrase(desks, **changes).json()["code"] == code
    assert not Entry.objects.filter(kind="phrase_used").exists()


def test_the_register_finds_and_exports_an_order_and_its_handover(client, hodos):
    hodos.hand_over(hodos.issue(("a", {"speed": "35"}), train="IC 246"))
    register = "/register/hodos-oriszentpeter"

    by_train = client.get(f"{register}/search", {"train": "246"}).text
    by_words = client.get(f"{register}/search", {"words": "kovacs"}).text
    export = client.get(f"{register}/export.csv", {"table": "entries"}).getvalue().decode()

    for shown in (by_train, export):
        assert "Written order no. 1 issued" in shown
        assert "z največjo hitrostjo 35 km/h" in shown
    for shown in (by_words, export):
        assert "Kovács Éva" in shown
