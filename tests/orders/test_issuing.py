from copy import deepcopy
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from bcs.catalogue.editions import current_edition, latest_edition, store_edition
from bcs.core.errors import Rejected
from bcs.journal.models import Entry
from bcs.journal.summaries import describe
from bcs.network.models import Duty
from bcs.orders import drafting
from bcs.orders.issuing import issue
from bcs.orders.models import Order, OrderForm
from bcs.phrasing import Clock, FieldType, sample_values

SLOW = {"km_from": "68.500", "km_to": "69.000", "speed": "40"}


def republish(key, **changes):
    document = deepcopy(latest_edition().read())
    next(row for row in document["types"] if row["key"] == key).update(changes)
    store_edition(document)


def test_an_order_freezes_the_manuals_words_under_its_train(hodos):
    entry = hodos.issue(("a", {"speed": "60"}), train="IC 246")

    assert (entry.kind, entry.train, entry.data["order"]) == ("order_issued", "246", 1)
    assert entry.data["text"]["sl"] == (
        "Vozite od postaje Hodoš do postaje Őriszentpéter z največjo hitrostjo 60 km/h."
    )
    assert entry.data["origin"]["hu"] == "prescribed"
    line = describe(entry.to_json(hodos.link), hodos.link)
    assert line == "Written order no. 1 issued for train IC 246."


def test_one_added_text_marks_the_whole_order(hodos):
    entry = hodos.issue(("a", {"speed": "60"}), ("o", {"text": "Pozor"}))
    assert entry.data["origin"]["sl"] == "added"


def test_numbers_run_to_fifty_and_then_begin_a_new_block(hodos):
    Order.objects.filter(entry=hodos.issue()).update(number=49)
    numbers = [
        (entry.data["block"], entry.data["order"]) for entry in (hodos.issue(), hodos.issue())
    ]
    assert numbers == [(1, 50), (2, 1)]


def test_each_station_has_its_own_numbers(hodos, office):
    hodos.issue()
    assert office("oriszentpeter").issue().data["order"] == 1


def test_issuing_twice_gives_the_same_order(hodos):
    draft = hodos.draft(("b1", SLOW))
    first, second = (issue(hodos.link, hodos.user, draft.id) for _click in range(2))
    assert (first.created, second.created, second.entry) == (True, False, first.entry)


@pytest.mark.parametrize(
    ("texts", "code", "cause"),
    [
        ([], "no_text", "no text"),
        ([("b1", SLOW | {"speed": ""})], "missing_field", "Text 1: Speed (km/h)"),
        ([("a", {"speed": "101"})], "speed_above_line", "101 is above the line's speed of 100"),
        ([("b1", SLOW | {"km_to": "69.179"})], "position_off_line", "69.179 is off the line"),
        ([("b1", SLOW | {"km_from": "68.303"})], "position_off_line", "68.304–69.178"),
        ([("b1", SLOW | {"km_to": "407+00"})], "position_off_line", "407+00"),
        ([("a", {"speed": "9"}), ("j", {"km": "12.000"})], "position_off_line", "Text 2"),
        ([("e", {"signal": "B1", "train": "247"})], "other_train", "names train 247"),
    ],
)
def test_a_faulty_order_is_refused_with_its_cause_and_uses_no_number(hodos, texts, code, cause):
    draft = hodos.draft(*texts)
    with pytest.raises(Rejected) as refusal:
        issue(hodos.link, hodos.user, draft.id)

    assert refusal.value.code == code
    assert cause in refusal.value.detail
    assert Order.objects.get(id=draft.id).items == draft.items
    assert hodos.issue().data["order"] == 1


@pytest.mark.parametrize(
    "text",
    [
        ("a", {"speed": "100"}),
        ("b1", SLOW | {"km_from": "68.304", "km_to": "403+24"}),
        (
            "b2",
            {"station": "Hodoš", "track": "3", "km_from": "67.9", "km_to": "68.2", "speed": "20"},
        ),
    ],
)
def test_the_limits_themselves_both_counts_and_the_station_tracks_are_allowed(hodos, text):
    assert hodos.issue(text).data["order"] == 1


def test_a_draft_whose_day_has_passed_is_refused(hodos):
    draft = hodos.draft(("b1", SLOW), now=timezone.now() - timedelta(days=3))
    with pytest.raises(Rejected, match="has passed"):
        issue(hodos.link, hodos.user, draft.id)


def test_an_order_can_be_prepared_off_duty_but_not_issued(hodos):
    Duty.objects.filter(station="hodos").delete()
    draft = hodos.draft(("b1", SLOW))
    with pytest.raises(Rejected) as refusal:
        issue(hodos.link, hodos.user, draft.id)
    assert refusal.value.code == "not_on_duty"


def test_an_issued_order_can_be_neither_changed_nor_discarded(hodos):
    draft = hodos.draft(("b1", SLOW))
    issue(hodos.link, hodos.user, draft.id)
    draft.train = "999"
    for change in (drafting.save_draft, drafting.discard):
        with pytest.raises(Rejected, match="cannot be changed"):
            change(draft)
    assert Order.objects.get().train == "246"


def test_a_text_reworded_since_it_was_shown_must_be_read_again(hodos):
    draft, seen = hodos.draft(("a", {"speed": "40"})), current_edition().edition
    republish("order-top-speed", text={"sl": "Največ {speed}.", "hu": "Legfeljebb {speed}."})
    with pytest.raises(Rejected, match="Read it again"):
        issue(hodos.link, hodos.user, draft.id, seen)
    entry = issue(hodos.link, hodos.user, draft.id, seen + 1).entry
    assert entry.data["text"]["sl"] == "Največ 40."


def test_a_text_retired_since_it_was_drafted_is_refused(hodos):
    draft = hodos.draft(("a", {"speed": "40"}))
    republish("order-top-speed", retired=True)
    with pytest.raises(Rejected, match="no longer in use"):
        issue(hodos.link, hodos.user, draft.id)


def test_the_shipped_a_and_v_texts_go_on_their_own_forms(db):
    for slug, letter, count in (("a-befehl", "A", 22), ("v-befehl", "V", 14)):
        texts = OrderForm.objects.get(slug=slug).texts_in(current_edition())
        assert [text.number[0] for text in texts] == [letter] * count


def test_renumbering_a_text_leaves_it_on_its_form(office):
    republish("befehl-slow-line", number="A99")
    assert office("sopron").issue(("A99", SLOW)).data["form"]["slug"] == "v-befehl"


@pytest.mark.parametrize("station", ["hodos", "sopron"])
def test_every_order_text_can_be_issued(office, station):
    desk = office(station)
    clock = Clock(timezone.now(), desk.link.tzinfo)
    texts = current_edition().in_use(desk.link.rulebook_id, "orders")
    for text in texts:
        values = sample_values(text.fields, clock) | {"train": "246"}
        values |= {
            field.name: "68.900" for field in text.fields if field.type == FieldType.POSITION
        }
        values |= {name: "30" for name in values if name.endswith("speed")}
        desk.issue((text.number, values))
    issued = Entry.objects.filter(kind="order_issued").order_by("seq")
    assert [entry.data["order"] for entry in issued] == list(range(1, len(texts) + 1))


def test_the_shipped_forms_pass_the_admins_checks(db):
    assert OrderForm.objects.count() == 3
    for form in OrderForm.objects.all():
        form.full_clean()


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("copies", lambda copies: []),
        ("name", lambda name: "Befehl"),
        ("labels", lambda labels: {"title": labels["title"]}),
        ("labels", lambda labels: labels | {"title": {"de": "Nr. {nummer}"}}),
        ("labels", lambda labels: labels | {"title": {"de": "Nr. {number"}}),
    ],
)
def test_a_form_that_could_not_be_printed_is_refused(db, name, spoil):
    form = OrderForm.objects.get(slug="a-befehl")
    setattr(form, name, spoil(getattr(form, name)))
    with pytest.raises(ValidationError) as refusal:
        form.full_clean()
    assert list(refusal.value.message_dict) == [name]
