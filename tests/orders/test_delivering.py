from datetime import timedelta

import pytest
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.journal.models import Entry
from bcs.orders import drafting
from bcs.orders.issuing import issue
from bcs.orders.needs import needs_of
from bcs.phrasing import Clock, FieldType, sample_values
from bcs.rules import Act

SLOW = {"km_from": "403+24", "km_to": "404+00", "speed": "40"}


def refusal_of(action, *arguments, **options):
    with pytest.raises(Rejected) as refusal:
        action(*arguments, **options)
    return refusal.value.code


def test_a_handover_records_the_driver_once(hodos):
    issued = hodos.issue()
    first, second = hodos.hand_over(issued), hodos.hand_over(issued)

    assert (second.entry, second.created) == (first.entry, False)
    entry = first.entry
    assert (entry.kind, entry.about, entry.train) == ("order_handed_over", issued.seq, "246")
    assert all("Kovács Éva" in entry.data["text"][code] for code in ("sl", "hu", "de", "en"))
    assert refusal_of(hodos.hand_over, issued, "Someone Else") == "order_handed_over"


def test_a_dictated_order_counts_only_when_read_back_and_keeps_its_time(hodos):
    then = timezone.now() - timedelta(minutes=5)
    issued = hodos.issue(now=then - timedelta(minutes=5))
    time = f"{then.astimezone(hodos.link.tzinfo):%H:%M}"
    assert refusal_of(hodos.hand_over, issued, dictated=True) == "not_read_back"

    entry = hodos.hand_over(issued, dictated=True, read_back=True, time=time).entry

    assert (entry.kind, entry.data["read_back"]) == ("order_dictated", True)
    assert entry.happened_at == then.replace(second=0, microsecond=0)


@pytest.mark.parametrize("minutes", [-20, 20])
def test_a_handover_lies_between_the_issue_and_now(hodos, minutes):
    then = (timezone.now() + timedelta(minutes=minutes)).astimezone(hodos.link.tzinfo)
    assert refusal_of(hodos.hand_over, hodos.issue(), time=f"{then:%H:%M}") == "time_out_of_range"


def test_a_handover_needs_the_drivers_name(hodos):
    assert refusal_of(hodos.hand_over, hodos.issue(), " ") == "missing_field"


def test_the_neighbour_cannot_act_on_an_order(hodos, office):
    issued, neighbour = hodos.issue(), office("oriszentpeter")
    assert refusal_of(neighbour.hand_over, issued) == "not_found"
    assert refusal_of(neighbour.cancel, issued) == "not_found"


def test_cancelling_is_a_new_entry_and_the_number_stays_used(hodos):
    issued = hodos.issue()
    assert refusal_of(hodos.cancel, issued, "") == "missing_field"
    cancellation = hodos.cancel(issued).entry

    assert hodos.cancel(issued).entry == cancellation
    assert (cancellation.kind, cancellation.about) == ("order_cancelled", issued.seq)
    assert Entry.objects.get(pk=issued.pk).data == issued.data
    assert refusal_of(hodos.hand_over, issued) == "order_cancelled"
    assert hodos.issue().data["order"] == 2


def test_a_befehl_that_the_driver_holds_is_withdrawn_only_by_another(office):
    sopron = office("sopron")
    issued = sopron.issue(("V12", SLOW))
    sopron.hand_over(issued)
    sopron.hand_over(sopron.issue(("A16", {"order": "7"})))
    withdrawal = sopron.issue(("A16", {"order": "1"}))
    assert refusal_of(sopron.cancel, issued) == "withdrawal_needed"

    sopron.hand_over(withdrawal)

    assert sopron.cancel(issued).created


def test_only_a_handed_over_order_is_confirmed_and_only_once(desks, office):
    request = desks.send("hodos", "6101", train="246")
    desk = office("oriszentpeter")
    issued = desk.issue(("j", {"km": "68.400"}))
    assert refusal_of(desk.confirm, issued, request) == "order_not_handed_over"
    desk.hand_over(issued)

    sent = desk.confirm(issued, request).entry

    assert sent.data["text"]["sl"] == (
        "Vlak 246 o uvozu vlaka na postajo Hodoš z zaletom, s spuščenim odjemnikom toka "
        "obveščen s pisno odredbo štev. 1."
    )
    assert desk.confirm(issued, request).entry == sent
    assert desks.state().orders_requested == ()


@pytest.mark.parametrize(
    ("train", "text"),
    [("246", ("b1", SLOW | {"speed": "60"})), ("247", ("b1", SLOW)), ("246", ("a", SLOW))],
)
def test_an_order_that_says_something_else_confirms_nothing(desks, hodos, train, text):
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    issued = hodos.issue(text, train=train)
    hodos.hand_over(issued)
    assert refusal_of(hodos.confirm, issued, request) == "no_order_requested"


def test_an_order_of_an_earlier_day_does_not_answer_todays_request(desks, hodos):
    issued = hodos.issue(("b1", SLOW), now=timezone.now() - timedelta(days=2))
    hodos.hand_over(issued)
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    assert refusal_of(hodos.confirm, issued, request) == "no_order_requested"


def test_a_cancelled_order_confirms_nothing(desks, hodos):
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    issued = hodos.issue(("b1", SLOW))
    hodos.hand_over(issued)
    hodos.cancel(issued)
    assert refusal_of(hodos.confirm, issued, request) == "order_cancelled"


@pytest.mark.parametrize(
    ("asker", "writer"), [("oriszentpeter", "hodos"), ("baumgarten", "sopron")]
)
def test_every_kind_of_request_fills_in_an_order_that_releases_it(desks, office, asker, writer):
    desk, catalogue, now = office(writer), current_edition(), timezone.now()
    link = desk.link
    types = [each for each in catalogue.in_use(link.rulebook_id) if each.act == Act.ORDER_REQUESTED]
    assert len(types) >= 5
    for asked in types:
        values = sample_values(asked.fields, Clock(now, link.tzinfo))
        values |= {
            field.name: "68.900" for field in asked.fields if field.type == FieldType.POSITION
        }
        request = desks.send(asker, asked.number, link=link.slug, **values)
        (need,) = needs_of(link, writer, catalogue)
        form = drafting.form_for(link, need.text, catalogue)
        draft = drafting.new_draft(link, writer, form, now, need.source.train)
        drafting.fill_in(draft, [need], catalogue, now)
        typed = draft.items[0]["typed"]
        # Only the issuing station knows these two.
        typed |= {name: "68.400" for name in ("km", "stop_km") if typed.get(name) == ""}
        drafting.save_draft(draft)
        issued = issue(link, desk.user, draft.id).entry
        desk.hand_over(issued)
        desk.confirm(issued, request)
        assert desks.state(link.slug).orders_requested == (), asked.number


def test_cancelling_a_confirmed_order_holds_its_train_again(desks, hodos):
    request = desks.send("oriszentpeter", "6105", train="246", **SLOW)
    need = needs_of(hodos.link, "hodos", current_edition())[0]
    issued = hodos.issue((need.text.number, SLOW))
    hodos.hand_over(issued)
    hodos.confirm(issued, request)
    desks.send("hodos", "2101", train="246")
    desks.send("oriszentpeter", "2201", train="246")

    hodos.cancel(issued)

    assert [each.seq for each in desks.state().orders_requested] == [request.seq]
    assert refusal_of(desks.send, "hodos", "2401", train="246") == "order_not_delivered"
