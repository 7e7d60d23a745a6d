"""A form that bears on the section leaves the state unconfirmed until it is settled."""

from uuid import uuid4

import pytest
from django.utils import timezone

from bcs.fallback import issuing
from bcs.journal.duty import leave_duty
from bcs.journal.messages import Draft
from bcs.journal.verifying import verify
from tests.fallback.paper import LINK

EARLIER = "2026-03-11T10:00:00+01:00"
A, B = "hodos", "oriszentpeter"
GRANT = {"train": "246"}


@pytest.fixture
def make_form(desks):
    def make(desk, number, fields, id=None):
        draft = Draft(number, fields, id or uuid4())
        return issuing.issue_composed(desks.link(), desks.user(desk), draft).id

    return make


def state(desks):
    return desks.api(A).get(f"/links/{LINK}").json()


def confirm(desks, desk):
    return desks.api(desk).post(f"/links/{LINK}/confirmations", {"seen": state(desks)["seq"]})


def discard(desks, desk, id):
    return desks.api(desk).client.delete(f"/api/v1/links/{LINK}/forms/{id}").json()["discarded"]


def record(desks, desk, id):
    body = {"id": str(id), "type": "2201", "fields": GRANT, "from": B, "channel": "fax"}
    body["happened_at"] = timezone.now().isoformat()
    return desks.api(desk).post(f"/links/{LINK}/recordings", body).status_code


@pytest.mark.parametrize(
    ("number", "fields", "headline"),
    [
        *((number, GRANT, "unconfirmed") for number in ("2201", "2401", "2502", "7102", "7203")),
        *((number, {"time": EARLIER}, "unconfirmed") for number in ("5201", "5202")),
        ("7101", {}, "unconfirmed"),
        ("2302", GRANT, "unconfirmed"),
        ("1301", {"between": "Hodos", "and": B, "time": EARLIER}, "unconfirmed"),
        ("1301", {"between": "Zalalövő", "and": B, "time": EARLIER}, "free"),
        ("2101", GRANT, "free"),
        ("1202", GRANT, "free"),
    ],
)
def test_a_form_counts_until_its_own_station_discards_it(
    desks, make_form, number, fields, headline
):
    id = make_form(B, number, fields)
    assert not discard(desks, A, id)
    assert state(desks)["headline"] == headline
    assert discard(desks, B, id)
    assert state(desks)["headline"] == "free"
    make_form(B, number, fields, id)
    assert state(desks)["headline"] == headline
    assert verify(desks.link()) == state(desks)["seq"]


def test_no_other_authority_is_given_but_its_own_message_may_be_sent(desks, make_form):
    desks.send(A, "2101", train="246")
    desks.send(B, "2101", train="247")
    id = make_form(B, "2201", GRANT)
    assert desks.api(A).send("2201", train="247").json()["code"] == "form_not_recorded"
    assert desks.api(B).send("1803", id=str(id)).json()["code"] == "id_reused"
    assert desks.api(B).send("2201", id=str(id), **GRANT).status_code == 201
    assert state(desks)["headline"] == "granted"


def test_an_earlier_releases_form_with_a_word_before_its_train_is_still_its_own(
    desks, make_form, monkeypatch
):
    desks.send(A, "2101", train="246")
    with monkeypatch.context() as earlier:
        earlier.setattr("bcs.phrasing.values.read_train", str.upper)
        id = make_form(B, "2201", {"train": "vlak 246"})
    assert desks.api(B).send("2201", id=str(id), train="247").json()["code"] == "id_reused"
    assert desks.api(B).send("2201", id=str(id), train="VLAK 246").status_code == 201


def test_a_form_that_the_neighbour_typed_in_is_settled_by_its_own_record(desks, make_form):
    desks.send(A, "2101", train="246")
    id = make_form(B, "2201", GRANT)
    assert record(desks, A, uuid4()) == 201
    assert confirm(desks, B).json()["code"] == "forms_not_recorded"
    assert record(desks, B, id) == 200
    make_form(B, "2201", GRANT, id)  # printed once more
    assert [confirm(desks, desk).status_code for desk in (A, B)] == [201, 201]
    assert state(desks)["headline"] == "granted"


def test_any_unrecorded_form_keeps_its_desk_from_confirming(desks, make_form):
    desks.api(A).post(f"/links/{LINK}/outages")
    id = make_form(A, "2101", GRANT)
    assert [confirm(desks, desk).status_code for desk in (A, B)] == [409, 201]
    discard(desks, A, id)
    assert confirm(desks, A).status_code == 201


def test_only_the_holder_of_the_desk_discards_a_form_that_holds_the_line(desks, make_form):
    id = make_form(B, "7101", {})
    leave_duty(desks.user(B))
    assert desks.api(B).client.delete(f"/api/v1/links/{LINK}/forms/{id}").status_code == 403
