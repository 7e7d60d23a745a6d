import json
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from bcs.catalogue.editions import store_edition
from bcs.catalogue.shipped import shipped_document
from bcs.core.errors import Rejected
from bcs.journal import duty, messages, receipts
from bcs.journal.messages import Draft
from bcs.journal.models import Entry, Unacknowledged
from bcs.journal.overview import overview
from bcs.journal.verifying import verify


def send(desks, username, draft, now=None):
    return messages.send(desks.link(), desks.user(username), draft, now)


def refusal(action, *args, **kwargs):
    with pytest.raises(Rejected) as caught:
        action(*args, **kwargs)
    return caught.value


def publish_with(key, **changes):
    document = json.loads(json.dumps(shipped_document()))
    row = next(row for row in document["types"] if row["key"] == key)
    row["text"] |= changes.pop("text", {})
    row |= changes
    return store_edition(document).number


def waiting(receiver):
    return list(Unacknowledged.objects.filter(receiver=receiver).values_list("seq", flat=True))


def test_each_link_counts_its_entries_without_a_gap_even_after_a_refusal(desks):
    first = desks.send("hodos", "2101", train="42020")
    refusal(desks.send, "hodos", "2401", train="42020")
    elsewhere = desks.send("hodos", "1201", link="hodos-sopron", train="246", minutes="5")
    second = desks.send("oriszentpeter", "2201", train="42020")
    assert [first.seq, second.seq, elsewhere.seq] == [1, 2, 1]
    assert verify(desks.link()) == 2


def test_a_refusal_names_the_train_the_station_and_the_section_of_the_manual(desks):
    desks.send("hodos", "2101", train="42020")
    desks.send("oriszentpeter", "2201", train="42020")
    desks.send("hodos", "2401", train="42020")
    refused = refusal(desks.send, "oriszentpeter", "2101", train="247")
    assert refused.status == 409
    assert all(word in refused.detail for word in ("42020", "Hodoš", "H 4.2.1"))


def test_a_permission_on_a_link_without_track_is_refused_saying_why(desks):
    refused = refusal(desks.send, "hodos", "2101", link="hodos-sopron", train="246")
    assert (refused.status, refused.code) == (409, "type_not_on_link")
    assert "share no track" in refused.detail


def test_a_retry_next_day_finds_the_first_entry_although_its_time_would_read_otherwise(desks):
    evening = datetime(2027, 3, 11, 17, 40, tzinfo=UTC)
    draft = Draft("2103", {"train": "42020", "time": "18.46"})
    first = send(desks, "hodos", draft, evening)
    respelt = Draft("2103", {"train": " 42020", "time": "1846"}, draft.id)
    for retry in (draft, respelt):
        again = send(desks, "hodos", retry, evening + timedelta(days=1))
        assert (again.created, again.entry.pk) == (False, first.entry.pk)


@pytest.mark.parametrize(
    ("username", "number", "train"),
    [("hodos", "2101", "247"), ("hodos", "2102", "246"), ("oriszentpeter", "2101", "246")],
)
def test_an_id_cannot_be_used_for_other_content(desks, username, number, train):
    id = uuid4()
    send(desks, "hodos", Draft("2101", {"train": "246"}, id))
    assert refusal(send, desks, username, Draft(number, {"train": train}, id)).code == "id_reused"
    assert Entry.objects.count() == 1


def test_a_reply_acknowledges_what_it_answers_and_then_waits_itself(desks):
    request = desks.send("hodos", "2101", train="246")
    grant = desks.send("oriszentpeter", "2201", train="246")
    assert (waiting("oriszentpeter"), waiting("hodos")) == ([], [grant.seq])
    again = receipts.acknowledge(desks.link(), desks.user("oriszentpeter"), request.seq)
    assert (again.created, again.entry.seq) == (False, grant.seq)


def test_answering_a_revocation_in_words_does_not_free_the_section(desks):
    desks.send("hodos", "2101", train="246")
    desks.send("oriszentpeter", "2201", train="246")
    revocation = desks.send("oriszentpeter", "2302", train="246")
    send(desks, "hodos", Draft("1901", {"text": "Too late, it has left"}, about=revocation.seq))
    assert desks.state().section == "granted"
    assert revocation.seq in waiting("hodos")
    receipts.acknowledge(desks.link(), desks.user("hodos"), revocation.seq)
    assert desks.state().section == "free"


def test_a_grant_for_a_request_that_was_withdrawn_and_made_again_is_refused(desks):
    seen = desks.send("hodos", "2101", train="246")
    desks.send("hodos", "2303", train="246")
    desks.send("hodos", "2101", train="246")
    late = Draft("2201", {"train": "246"}, about=seen.seq)
    assert refusal(send, desks, "oriszentpeter", late).code == "answered_message_changed"
    assert desks.state().section == "free"


def test_a_reason_marks_a_report_only_when_the_state_stood_in_its_way(desks):
    insisted = desks.send("hodos", "2401", train="246", irregular="passed the signal")
    regular = desks.send("oriszentpeter", "2501", train="246", irregular="just in case")
    assert insisted.data["irregular"] == "passed the signal"
    assert "irregular" not in regular.data
    assert verify(desks.link()) == 2


@pytest.mark.parametrize("reason", ["", "   ", "a\0b", "x" * 201])
def test_insisting_needs_a_readable_reason(desks, reason):
    assert refusal(desks.send, "hodos", "2401", train="246", irregular=reason).status == 422


def test_a_new_edition_changes_new_messages_and_no_past_one(desks):
    before = desks.send("hodos", "2101", train="246")
    publish_with("request", text={"sl": "Sprejmete {vehicle} {train}?"})
    after = desks.send("hodos", "2101", train="248")
    before.refresh_from_db()
    assert before.data["text"]["sl"] == "Ali sprejmete vlak št. 246?"
    assert after.data["text"]["sl"] == "Sprejmete vlak 248?"


def test_only_a_message_whose_own_wording_has_changed_must_be_read_again(desks):
    publish_with("request", text={"sl": "Sprejmete {vehicle} {train}?"})
    changed = Draft("2101", {"train": "246"}, edition=1)
    assert refusal(send, desks, "hodos", changed).code == "wording_changed"
    assert send(desks, "hodos", Draft("2102", {"train": "246"}, edition=1)).created


def test_a_retired_type_still_answers_what_was_asked_before_and_nothing_later(desks):
    desks.send("hodos", "2102", train="246")
    publish_with("grant-banker", retired=True)
    desks.send("hodos", "2102", train="248")
    offers = overview(desks.link(), desks.user("oriszentpeter"))["offers"]
    assert [each["fields"]["train"] for each in offers if each["type"] == "2202"] == ["246"]
    assert refusal(desks.send, "oriszentpeter", "2202", train="248").code == "retired_type"
    desks.send("oriszentpeter", "2202", train="246")
    assert desks.state().section == "granted"


def test_a_retry_finds_its_entry_although_a_new_message_would_now_be_refused(desks):
    draft = Draft("2101", {"train": "246"})
    first = send(desks, "hodos", draft)
    desks.send("oriszentpeter", "2201", train="246")
    duty.leave_duty(desks.user("hodos"))
    again = send(desks, "hodos", draft)
    assert (again.created, again.entry.pk) == (False, first.entry.pk)


def test_a_retried_notice_leaves_the_journal_as_it_was(desks):
    draft = Draft("1201", {"train": "246", "minutes": "7"})
    assert [send(desks, "hodos", draft).created for _ in range(2)] == [True, False]
    assert (verify(desks.link()), waiting("oriszentpeter")) == (1, [1])


def test_a_backlog_at_one_end_hides_nothing_that_waits_at_the_other(desks):
    oldest = desks.send("oriszentpeter", "1201", train="246", minutes="7")
    for _ in range(25):
        desks.send("hodos", "1201", train="246", minutes="7")
    shown = overview(desks.link(), desks.user("hodos"))["waiting"]
    assert [each["seq"] for each in shown] == [oldest.seq, *range(7, 27)]
