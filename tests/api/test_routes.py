"""Every route and status that other programs rely on."""

import json
from datetime import datetime
from uuid import uuid4

import pytest
from django.test import Client

from bcs.journal.models import Entry
from bcs.network.models import Duty, Operator, Token

LINK = "/links/hodos-oriszentpeter"


@pytest.fixture
def hodos(desks):
    return desks.api("hodos")


@pytest.fixture
def neighbour(desks):
    return desks.api("oriszentpeter")


def outcome(response):
    assert response.json()["detail"]
    return response.status_code, response.json()["code"]


def test_the_catalogue_is_the_published_edition(hodos):
    catalogue = hodos.get("/catalogue").json()
    assert catalogue["edition"] == 1
    assert "2101" in [each["number"] for each in catalogue["types"]]


def test_a_station_sees_only_its_own_links(hodos):
    sections = {each["link"]: each["section"] for each in hodos.get("/links").json()["links"]}
    assert sections == {"hodos-oriszentpeter": "free", "hodos-sopron": None}
    assert outcome(hodos.get("/links/sopron-baumgarten")) == (404, "not_found")
    assert outcome(hodos.send("8101", link="sopron-baumgarten", train="1")) == (404, "not_found")


def test_a_stored_message_says_who_said_what_and_when(hodos):
    sent = str(uuid4())
    response = hodos.send("2101", id=sent, train="42020")
    message = response.json()
    assert response.status_code == 201
    expected = {"seq": 1, "id": sent, "kind": "message", "type": "2101", "from": "hodos"}
    assert {name: message[name] for name in expected} == expected
    assert (message["operator"], message["fields"]["train"]) == ("Demo Prometnik", "42020")
    assert message["text"].keys() == {"sl", "hu", "de", "en"}
    assert message["text"]["sl"] == "Ali sprejmete vlak št. 42020?"
    assert datetime.fromisoformat(message["at"]).utcoffset() is not None


def test_the_state_follows_a_train(hodos, neighbour):
    steps = [(hodos, "2101"), (neighbour, "2201"), (hodos, "2401"), (neighbour, "2504")]
    states = []
    for desk, number in steps:
        assert desk.send(number, train="246").status_code == 201
        state = hodos.get(LINK).json()
        states.append((state["seq"], state["section"], state["closed"]))
    sections = ["free", "granted", "occupied", "free"]
    assert states == [(seq, section, False) for seq, section in enumerate(sections, 1)]


def test_a_repeat_gives_the_first_entry_and_other_content_is_refused(hodos):
    sent = str(uuid4())
    first, again = (hodos.send("2101", id=sent, train="246") for _ in range(2))
    assert (again.status_code, again.json()) == (200, first.json())
    assert outcome(hodos.send("2101", id=sent, train="248")) == (409, "id_reused")
    assert Entry.objects.count() == 1


def test_a_refusal_names_the_train_and_may_be_overridden_with_a_reason(hodos):
    refused = hodos.send("2401", train="42020")
    assert refused.status_code == 409
    assert "42020" in refused.json()["detail"]
    body = {"id": str(uuid4()), "type": "2401", "fields": {"train": "42020"}, "irregular": "Ran by"}
    assert hodos.post(f"{LINK}/messages", body).json()["irregular"] == "Ran by"


def test_a_type_from_another_rulebook_is_refused(hodos):
    assert outcome(hodos.send("8101", train="246")) == (409, "type_not_on_link")


@pytest.mark.parametrize(
    ("number", "fields", "code"),
    [
        ("0000", {"train": "246"}, "unknown_type"),
        ("2101", {}, "missing_field"),
        ("2101", {"train": "246", "colour": "red"}, "unknown_field"),
        ("2101", {"train": "abc"}, "malformed_field"),
        ("2101", {"train": 246}, "invalid_request"),
    ],
)
def test_a_bad_value_is_refused_with_its_code(hodos, number, fields, code):
    assert outcome(hodos.send(number, **fields)) == (422, code)
    assert not Entry.objects.exists()


def test_only_the_receiver_acknowledges_and_may_do_so_again(hodos, neighbour):
    hodos.send("1201", train="246", minutes="7")
    assert outcome(hodos.post(f"{LINK}/messages/1/ack")) == (403, "not_receiver")
    first, again = (neighbour.post(f"{LINK}/messages/1/ack") for _ in range(2))
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json() == again.json()
    assert outcome(neighbour.post(f"{LINK}/messages/2/ack")) == (404, "not_found")


def test_a_reply_has_already_acknowledged_what_it_answers(hodos, neighbour):
    hodos.send("2101", train="246")
    reply = neighbour.send("2201", train="246").json()
    answer = neighbour.post(f"{LINK}/messages/1/ack")
    assert (answer.status_code, answer.json()) == (200, reply)


@pytest.mark.parametrize(
    ("query", "seqs"),
    [({}, [1, 2, 3]), ({"after": 1}, [2, 3]), ({"limit": 2}, [1, 2]), ({"after": 9}, [])],
)
def test_entries_come_in_order_after_the_cursor(hodos, query, seqs):
    for minutes in "567":
        hodos.send("1201", train="246", minutes=minutes)
    assert [e["seq"] for e in hodos.get(f"{LINK}/entries", **query).json()["entries"]] == seqs


@pytest.mark.parametrize(
    "query", [{"after": -1}, {"after": "x"}, {"after": 2**64}, {"limit": 0}, {"limit": 1001}]
)
def test_a_bad_cursor_or_limit_is_refused(hodos, query):
    assert outcome(hodos.get(f"{LINK}/entries", **query)) == (422, "invalid_request")


def test_a_correction_takes_both_desks(hodos, neighbour):
    proposal = {"reason": "Missed report", "train": "246", "origin": "hodos"}
    assert hodos.post(f"{LINK}/corrections", proposal).status_code == 201
    assert hodos.post(f"{LINK}/corrections/1", {"confirmed": True}).status_code == 409
    assert neighbour.post(f"{LINK}/corrections/1", {"confirmed": True}).status_code == 201
    assert hodos.get(LINK).json()["section"] == "occupied"


def test_an_outage_is_declared_and_the_state_confirmed(hodos):
    assert hodos.post(f"{LINK}/outages").json()["kind"] == "outage"
    assert hodos.post(f"{LINK}/confirmations", {"seen": 1}).json()["kind"] == "confirmation"


def test_only_the_desks_holder_sends(hodos):
    assert hodos.client.delete("/api/v1/duty").status_code == 200
    assert not Duty.objects.filter(station="hodos").exists()
    assert outcome(hodos.send("2101", train="246")) == (403, "not_on_duty")
    assert hodos.post("/duty", {"seen": {}}).status_code == 200
    assert hodos.send("2101", train="246").status_code == 201


@pytest.mark.parametrize("authorization", ["", "Bearer", "Bearer wrong", "Basic eDp5", "Bearer é"])
def test_without_good_credentials_the_answer_is_401(db, authorization):
    client = Client(enforce_csrf_checks=True, headers={"Authorization": authorization})
    assert outcome(client.get("/api/v1/links")) == (401, "not_signed_in")
    assert outcome(client.post(f"/api/v1{LINK}/outages")) == (401, "not_signed_in")


def test_a_token_dies_with_its_row_or_its_user(hodos, neighbour):
    Token.objects.filter(operator__username="hodos").delete()
    Operator.objects.filter(username="oriszentpeter").update(is_active=False)
    assert [desk.get("/links").status_code for desk in (hodos, neighbour)] == [401, 401]


def test_a_session_writes_only_with_its_csrf_token(desks):
    client = Client(enforce_csrf_checks=True)
    client.cookies = desks.browser("hodos").cookies
    client.get("/profile")
    body = json.dumps({"id": str(uuid4()), "type": "2101", "fields": {"train": "246"}})

    def send(**headers):
        return client.post(f"/api/v1{LINK}/messages", body, "application/json", headers=headers)

    token = {"X-CSRFToken": client.cookies["csrftoken"].value}
    assert outcome(send()) == (403, "csrf_failed")
    assert outcome(send(**token, Origin="http://other.example.org")) == (403, "csrf_failed")
    assert send(**token).status_code == 201


def test_the_reason_is_in_the_callers_language_whatever_the_client_asks_for(desks):
    def reason(user, language):
        headers = {"Accept-Language": language}
        return desks.api(user).client.get("/api/v1/links/none", headers=headers).json()["detail"]

    assert reason("hodos", "de") == reason("hodos", "en") != reason("sopron", "de")
