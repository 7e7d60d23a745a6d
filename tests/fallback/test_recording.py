from datetime import datetime, timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from bcs.core.errors import Rejected
from bcs.journal.corrections import confirm_state
from bcs.journal.reading import head_of
from bcs.network.models import Duty
from tests.fallback.paper import LINK, says

A, B = "hodos", "oriszentpeter"


def ago(minutes):
    return timezone.now() - timedelta(minutes=minutes)


@pytest.fixture
def record(desks):
    def post(desk, sender, number, minutes_ago, train="246", **changes):
        body = {
            "id": str(uuid4()),
            "type": number,
            "fields": {"train": train},
            "from": sender,
            "channel": "fax",
            "happened_at": ago(minutes_ago).isoformat(),
        }
        return desks.api(desk).post(f"/links/{LINK}/recordings", body | changes)

    return post


def test_either_desk_records_with_the_channel_and_both_times(desks, record):
    entry = record(B, A, "2101", 30, channel="phone", signed_by="Novak").json()
    assert (entry["from"], entry["channel"], entry["signed_by"]) == (A, "phone", "Novak")
    assert entry["operator"] == "Demo Forgalmista"
    assert datetime.fromisoformat(entry["happened_at"]) < datetime.fromisoformat(entry["at"])
    record(A, B, "2201", 29)
    assert desks.state().section == "granted"


def test_what_conflicts_is_stored_flagged_and_read_restrictively(desks, record):
    answer = record(A, B, "2402", 5, fields={"train": "247", "time": ago(5).isoformat()})
    assert answer.status_code == 201
    assert "247" in answer.json()["conflict_detail"]
    assert desks.state().section == "occupied"


def test_no_authority_follows_until_both_desks_have_confirmed_the_state(desks, record):
    record(A, A, "2101", 3)
    for desk in (A, B):
        with pytest.raises(Rejected):
            desks.send(B, "2201", train="246")
        confirm_state(desks.link(), desks.user(desk), head_of(desks.link()).seq)
    desks.send(B, "2201", train="246")
    assert desks.state().section == "granted"


def test_one_id_counts_once_however_far_the_two_logs_differ(record):
    id = str(uuid4())
    first, second = record(A, A, "2101", 90, id=id), record(B, A, "2101", 10, id=id)
    assert (first.status_code, second.status_code) == (201, 200)
    assert second.json()["seq"] == first.json()["seq"]
    assert record(B, A, "2101", 10, train="247", id=id).json()["code"] == "id_reused"


@pytest.mark.parametrize("skew", [-3, 0, 3])
def test_an_exchange_that_both_desks_record_counts_once(record, skew):
    log = [(A, "2101", 30), (B, "2201", 29), (A, "2401", 27), (B, "2501", 20)]
    ours = [record(A, *line).json()["seq"] for line in log]
    theirs = [record(B, who, what, when + skew, "IC 246").json()["seq"] for who, what, when in log]
    assert theirs == ours


@pytest.mark.parametrize(
    "other", [(B, "2101", 30, "246"), (A, "2101", 30, "248"), (A, "2101", 20, "246")]
)
def test_another_sender_train_or_time_is_another_message(record, other):
    record(A, A, "2101", 30)
    assert record(B, *other).status_code == 201


def test_a_grant_after_a_revocation_is_not_taken_for_the_first_grant(desks, record):
    log = [(A, "2101", 14), (B, "2201", 13), (B, "2302", 12), (A, "2101", 11), (B, "2201", 10)]
    ours = [record(A, *line) for line in log]
    assert [each.status_code for each in ours] == [201] * 5
    assert [record(B, *line).json()["seq"] for line in log] == [e.json()["seq"] for e in ours]
    assert desks.state().section == "granted"


def test_a_message_sent_live_and_then_faxed_counts_once(desks, record):
    live = desks.send(A, "2101", train="246", now=ago(25))
    answer = record(B, A, "2101", 5)
    assert (answer.status_code, answer.json()["seq"]) == (200, live.seq)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"happened_at": "2099-01-01T00:00Z"}, "in_the_future"),
        ({"happened_at": "9999-12-31T23:59-23:00"}, "in_the_future"),
        ({"happened_at": "0001-01-01T00:00+23:00"}, "too_long_ago"),
        ({"happened_at": "2026-01-01T00:00"}, "invalid_request"),
        ({"channel": "pigeon"}, "invalid_request"),
        ({"from": "sopron"}, "unknown_station"),
        ({"signed_by": "No\0vak"}, "malformed_field"),
        ({"edition": 99}, "unknown_edition"),
        ({"type": "9999"}, "unknown_type"),
    ],
)
def test_a_bad_line_is_refused_and_nothing_is_stored(desks, record, changes, code):
    before = head_of(desks.link()).seq
    answer = record(A, A, "2101", 5, **changes)
    assert (answer.status_code, answer.json()["code"]) == (422, code)
    assert head_of(desks.link()).seq == before


def test_only_the_holder_of_a_desk_records(record):
    Duty.objects.filter(station=A).delete()
    assert [record(who, A, "2101", 5).status_code for who in (A, "supervisor")] == [403, 403]


def test_one_desks_account_of_the_other_never_gets_the_others_signature(desks, record):
    seq = record(A, B, "2201", 5, signed_by="Kovács").json()["seq"]
    answer = desks.api(A).get(f"/links/{LINK}/messages/{seq}/form.pdf")
    assert answer["BCS-Signature"] == "unsigned"
    assert says(answer.content, "Kovács")


def test_a_composed_form_is_offered_until_it_is_recorded_sent_or_discarded(desks, form, record):
    ids = [str(uuid4()) for _ in range(4)]
    for id, train in zip(ids, ("241", "242", "243", "244"), strict=True):
        form("2101", {"train": train}, id=id)
    record(A, A, "2101", 0, "241", id=ids[0])
    desks.api(A).send("2101", id=ids[1], train="242")
    desks.api(A).client.delete(f"/api/v1/links/{LINK}/forms/{ids[2]}")
    desks.api(B).client.delete(f"/api/v1/links/{LINK}/forms/{ids[3]}")
    assert [line["id"] for line in desks.api(A).get(f"/links/{LINK}/forms").json()["forms"]] == [
        ids[3]
    ]


def test_a_second_closure_is_not_taken_for_the_first_that_has_ended(desks):
    link = "sopron-baumgarten"
    desks.send("sopron", "8401", link=link, track="1", now=ago(40))
    desks.send("sopron", "8402", link=link, track="1", now=ago(30))
    again = {"id": str(uuid4()), "type": "8401", "fields": {"track": "1"}, "from": "sopron"}
    again |= {"channel": "phone", "happened_at": ago(1).isoformat()}
    assert desks.api("sopron").post(f"/links/{link}/recordings", again).status_code == 201
    assert desks.state(link).closed


def test_a_revocation_that_was_repeated_by_telephone_frees_the_section(desks, record):
    for sender, number in [(A, "2101"), (B, "2201"), (B, "2302")]:
        desks.send(sender, number, train="246", now=ago(9))
    assert [record(desk, B, "2302", 1).status_code for desk in (A, B)] == [201, 200]
    assert desks.state().section == "free"


def test_an_arrival_entered_before_its_departure_can_be_entered_again(desks, record):
    for sender, number in [(A, "2101"), (B, "2201")]:
        desks.send(sender, number, train="246", now=ago(30))
    record(A, B, "2501", 10)
    record(A, A, "2401", 20)
    assert [record(desk, B, "2501", 10).status_code for desk in (A, B)] == [201, 200]
    assert desks.state().section == "free"
