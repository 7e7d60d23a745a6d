import pytest

from bcs.core.errors import Rejected
from bcs.journal import corrections, duty, receipts
from bcs.journal.models import Entry
from bcs.journal.overview import overview
from bcs.journal.verifying import verify
from bcs.network.models import Operator

HODOS = "hodos-oriszentpeter"


@pytest.fixture
def relief(desks):
    return Operator.objects.create(
        username="relief", first_name="Demo", last_name="Relief", station_id="hodos"
    )


def test_a_watcher_can_neither_send_nor_acknowledge_nor_take_delivery(desks, relief):
    message = desks.send("oriszentpeter", "2101", train="247")
    with pytest.raises(Rejected, match="do not hold this desk"):
        desks.send("relief", "2201", train="247")
    with pytest.raises(Rejected, match="do not hold this desk"):
        receipts.acknowledge(desks.link(), relief, message.seq)
    receipts.note_delivery(desks.link(), relief, [message.seq])
    assert Entry.objects.count() == 1
    assert overview(desks.link(), relief)["offers"] == []


def test_a_delivery_is_stored_once_and_only_by_the_receiver(desks):
    message = desks.send("hodos", "2101", train="246")
    for username in ("hodos", "oriszentpeter", "oriszentpeter"):
        receipts.note_delivery(desks.link(), desks.user(username), [message.seq, 99])
    deliveries = Entry.objects.filter(kind="delivery").values_list("sender", "about")
    assert list(deliveries) == [("oriszentpeter", message.seq)]


def test_taking_over_is_an_entry_on_every_link_of_the_station(desks, relief):
    duty.take_duty(relief, {})
    entries = Entry.objects.filter(kind="duty")
    assert {entry.link.slug for entry in entries} == {HODOS, "hodos-sopron"}
    assert {entry.data["relieved"] for entry in entries} == {"Demo Prometnik"}
    assert desks.send("relief", "2101", train="246").data["signed_by"] == "Relief"
    with pytest.raises(Rejected, match="do not hold this desk"):
        desks.send("hodos", "2303", train="246")


def test_nobody_takes_over_a_state_that_they_have_not_seen(desks, relief):
    unseen = desks.send("sopron", "1201", link="hodos-sopron", train="246", minutes="20")
    with pytest.raises(Rejected, match="Look again"):
        duty.take_duty(relief, {HODOS: 0, "hodos-sopron": 0})
    assert not Entry.objects.filter(kind="duty").exists()
    duty.take_duty(relief, {HODOS: 0, "hodos-sopron": unseen.seq})
    assert overview(desks.link(), relief)["holds_desk"]


def test_no_train_is_requested_from_a_desk_that_was_left_but_a_closure_gets_through(desks):
    duty.leave_duty(desks.user("oriszentpeter"))
    with pytest.raises(Rejected, match="Őriszentpéter"):
        desks.send("hodos", "2101", train="246")
    desks.send("hodos", "5201", time="12:00")
    assert desks.state().closed


def test_a_correction_takes_effect_only_when_the_other_desk_confirms_it(desks):
    link = desks.link()
    desks.send("hodos", "2401", train="246", irregular="typed in error")
    proposal = corrections.propose(link, desks.user("hodos"), "246 never left")
    with pytest.raises(Rejected):
        corrections.answer_proposal(link, desks.user("hodos"), proposal.seq, confirmed=True)
    assert desks.state().section == "occupied"
    corrections.answer_proposal(link, desks.user("oriszentpeter"), proposal.seq, confirmed=True)
    assert desks.state().section == "free"
    assert verify(link) == 3
