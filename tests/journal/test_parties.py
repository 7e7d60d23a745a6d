"""Messages to and from a party without a desk, through the real append service."""

import json
from dataclasses import replace
from datetime import timedelta
from io import StringIO
from uuid import uuid4

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from bcs.catalogue.additions import add_shipped
from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.fallback.issuing import issue_composed, stored_slip
from bcs.fallback.models import IssuedForm
from bcs.fallback.papers import LAYOUTS, form_html
from bcs.fallback.recording import record
from bcs.journal import messages, receipts
from bcs.journal.messages import Draft, Passage
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.journal.overview import overview
from bcs.journal.verifying import verify
from bcs.network.models import Link, PhoneNumber
from bcs.orders import delivering, drafting
from bcs.orders.history import history_of
from bcs.orders.needs import needs_of
from bcs.register.periods import Period
from bcs.register.reading import read_traffic
from bcs.register.rows import register_rows
from tests.orders.conftest import Office

PHONE = "+36 00 123 4567"
REGISTER = "/register/hodos-oriszentpeter"
CALL = {"role": "driver", "train": "246", "name": "Kos", "means": "radio", "text": "Stop at A"}
OWN_TYPES = {
    "9901": ("check_in", "Train {train}, {name}, checks in. Telephone: {phone}."),
    "9902": ("order_dictated", "Order {order} for train {train}, driver {name}."),
    "9903": ("call_given_up", "The dictation to train {train} is withdrawn: {reason}"),
}


@pytest.fixture
def dispatched(desks):
    """Both of Hodoš's links want a check-in. Gives the other one."""
    links = [each for each in Link.objects.with_stations() if "hodos" in each.ends][:2]
    types = [
        {
            "key": act,
            "number": number,
            "act": act,
            "rulebooks": [each.rulebook_id for each in links],
            "fields": [
                it for it in ("order", "train", "name", "phone", "reason") if f"{{{it}}}" in text
            ],
            "text": dict.fromkeys(("sl", "hu", "de", "en"), text),
        }
        for number, (act, text) in OWN_TYPES.items()
    ]
    types[1]["rulebooks"] = types[2]["rulebooks"] = ["hodos"]
    types[2]["variant"] = "withdrawn"
    add_shipped({"fields": [], "types": types}, publish=True)
    for link in links:
        Link.objects.filter(pk=link.pk).update(settings={**link.settings, "check_in": True})
    return next(each.slug for each in links if each != desks.link())


def test_a_call_is_seen_by_both_desks_and_completed_only_by_its_read_back(desks):
    api, link = desks.api("hodos"), desks.link()
    call = api.send("1501", **CALL).json()
    assert (call["direction"], call["from"], call["to"]) == ("to", "hodos", "")
    with pytest.raises(Rejected) as refused:
        receipts.acknowledge(link, desks.user("oriszentpeter"), call["seq"])
    assert refused.value.code == "not_receiver"
    assert call["text"]["en"] == "To: driver Kos, train 246 (radio). Message: Stop at A"
    theirs = overview(link, desks.user("oriszentpeter"))
    assert ([each["seq"] for each in theirs["open"]], theirs["offers"]) == ([call["seq"]], [])
    assert not Unacknowledged.objects.exists()
    assert api.send("1502", **CALL | {"text": f"Ring {PHONE}"}).json()["code"] == "private_field"

    second = api.send("1501", **CALL).json()
    assert api.send("1503", train="246").json()["code"] == "several_calls"
    offers = overview(link, desks.user("hodos"))["offers"]
    offered = {(each["type"], each["about"]): each["fields"] for each in offers}
    for number, about in (("1504", call), ("1505", second), ("1503", call)):
        assert about["seq"] in [each.seq for each in desks.state().calls]
        draft = Draft(number, offered[number, about["seq"]], about=about["seq"])
        messages.send(link, desks.user("hodos"), draft)
    assert desks.state().calls == ()
    desks.send("hodos", "1501", **CALL)
    now, hour = timezone.now(), timedelta(hours=1)
    rows = register_rows(read_traffic(link, Period(now - hour, now + hour), now))
    assert [[remark.step.act for remark in row.remarks] for row in rows] == [
        ["read_back_wrong", "read_back_right"],
        ["call_given_up"],
        [],
    ]
    assert [bool(row.progress) for row in rows] == [False, False, True]
    assert verify(link) == Entry.objects.filter(link=link).count()


def test_calls_recorded_afterwards_each_have_their_read_back(desks):
    link, user, start = desks.link(), desks.user("hodos"), timezone.now() - timedelta(hours=1)
    for seconds, number in enumerate(["1501", "1503", "1501", "1503"]):
        draft = Draft(number, CALL if number == "1501" else {"train": "246"})
        passage = Passage("phone", "hodos", start + timedelta(minutes=seconds))
        assert record(link, user, draft, passage).created
    assert desks.state().calls == ()


def test_a_stations_own_gang_is_warned_by_its_read_back(desks):
    desks.send("hodos", "3301", km="68.700")
    desks.send("hodos", "2403", train="246", time="+7")
    offers = overview(desks.link(), desks.user("hodos"))["offers"]
    desks.send("hodos", "3303", **next(it["fields"] for it in offers if it["type"] == "3303"))
    with pytest.raises(Rejected, match="not yet confirmed"):
        desks.send("hodos", "2101", train="246")
    assert desks.send("hodos", "1503").message["text"]["en"] == "Read back correctly."
    desks.send("hodos", "2101", train="246")


def test_one_check_in_serves_both_links_and_its_number_stays_out_of_them(desks, dispatched):
    link, user = desks.link(), desks.user("hodos")
    desks.send("oriszentpeter", "2101", train="246")
    with pytest.raises(Rejected, match="driver of train 246 has not checked in"):
        desks.send("hodos", "2201", train="246")
    draft = Draft("9901", {"train": "246", "name": "Kos", "phone": PHONE})
    assert "Telephone: ……" in issue_composed(link, user, draft).text["en"]
    entry = messages.send(link, user, draft).entry
    assert not messages.send(link, user, draft).created
    desks.send("hodos", "2201", train="246")
    carried = Entry.objects.get(link__slug=dispatched, number="9901")
    assert carried.message["carried_from"] == link.slug
    assert [(it.train, it.answered) for it in desks.state(dispatched).check_ins] == [("246", True)]

    stored = [list(model.objects.values()) for model in (Entry, Head, IssuedForm)]
    assert "123 4567" not in json.dumps(stored, default=str)

    def is_shown_to(username):
        in_state = PHONE in json.dumps(overview(link, desks.user(username)))
        assert in_state == (PHONE in desks.browser(username).get(f"{REGISTER}/{entry.seq}").text)
        return in_state

    assert (is_shown_to("hodos"), is_shown_to("oriszentpeter")) == (True, False)
    admin, row = desks.browser("admin"), PhoneNumber.objects.get(link=link)
    admin.post(f"/admin/network/phonenumber/{row.pk}/delete/", {"post": "yes"})
    assert not is_shown_to("hodos")
    assert verify(link) == Entry.objects.filter(link=link).count()


def test_a_recorded_check_in_serves_both_links_whoever_records_it_first(desks, dispatched):
    link, said = desks.link(), {"train": "246", "name": "Kos"}
    passage = Passage("phone", "hodos", timezone.now() - timedelta(minutes=20))
    faxed = Draft("9901", said, edition=current_edition().edition)
    record(link, desks.user("oriszentpeter"), faxed, passage)
    assert desks.state(dispatched).check_ins == ()
    for draft in (replace(faxed, fields={**said, "phone": PHONE}), replace(faxed, id=uuid4())):
        assert not record(link, desks.user("hodos"), draft, passage).created
    carried = Entry.objects.get(link__slug=dispatched, number="9901")
    assert (carried.channel, carried.happened_at) == ("phone", passage.happened_at)
    assert [each.train for each in desks.state(dispatched).check_ins] == ["246"]
    assert list(PhoneNumber.objects.values_list("number", flat=True)) == [PHONE, PHONE]


@pytest.mark.any_database
def test_the_form_of_a_call_says_that_it_is_not_for_the_neighbour(desks):
    def is_marked(entry):
        html = form_html(stored_slip(desks.link(), entry), LAYOUTS[0], is_signed=False)
        return "CSAK TÁJÉKOZTATÁSUL" in html

    assert is_marked(desks.send("hodos", "1501", **CALL))
    assert not is_marked(desks.send("hodos", "2101", train="246"))


@pytest.mark.any_database
def test_the_command_erases_by_number_or_by_day(desks, monkeypatch):
    monkeypatch.setattr("bcs.site.management.commands.phones.require_installation", lambda: None)
    for phone in (PHONE, "06-00/123-4567", "00/00-01", "00/00-02"):
        desks.send("hodos", "1502", role="guard", text="Here", phone=phone)
    PhoneNumber.objects.filter(number="00/00-01").update(at=timezone.now() - timedelta(days=9))
    week_ago = str(timezone.localdate() - timedelta(days=7))
    for options, left in (({"erase": "001234567"}, 2), ({"erase_before": week_ago}, 1)):
        call_command("phones", stdout=StringIO(), **options)
        assert PhoneNumber.objects.count() == left
    for bad in ({"erase": "Kos"}, {"erase_before": "soon"}):
        with pytest.raises(CommandError):
            call_command("phones", **bad)
    call_command("phones", erase_all=True, stdout=StringIO())
    assert not PhoneNumber.objects.exists()


def test_a_dictated_order_is_a_call_whichever_page_its_read_back_is_entered_on(desks, dispatched):
    office = Office(desks, "hodos")
    first, second = office.issue(), office.issue()
    dictation = delivering.Handover("Kos", dictated=True)
    for _again in range(2):
        with pytest.raises(Rejected, match="read it back correctly"):
            delivering.hand_over(office.link, office.user, first.uuid, dictation)
    desks.send("hodos", "1504")
    assert history_of(office.link, first).handover is None
    desks.send("hodos", "1503")
    assert history_of(office.link, first).handover.data["driver"] == "Kos"

    delivering.hand_over(office.link, office.user, second.uuid, replace(dictation, read_back=True))
    said = Entry.objects.filter(link=office.link, seq__gt=second.seq).order_by("seq")
    assert [each.number or each.kind for each in said] == [
        *("9902", "1504", "1503", "order_dictated", "9902", "1503", "order_dictated")
    ]

    on_paper, cancelled = office.issue(), office.issue()
    for issued in (on_paper, cancelled):
        with pytest.raises(Rejected, match="read it back correctly"):
            delivering.hand_over(office.link, office.user, issued.uuid, dictation)
    offers = overview(office.link, office.user)["offers"]
    assert {each["type"] for each in offers} == {"1503", "1504", "9903"}
    delivering.hand_over(office.link, office.user, on_paper.uuid, delivering.Handover("Kos"))
    assert [it.values["order"] for it in desks.state().calls] == [str(cancelled.data["order"])]
    delivering.cancel(office.link, office.user, cancelled.uuid, "Wrong train")
    assert desks.state().calls == ()


@pytest.mark.any_database
def test_a_failed_crossing_is_in_the_fault_book_and_beside_each_order(desks):
    reader = desks.browser("oriszentpeter")
    assert f"{REGISTER}/faults" not in reader.get(REGISTER).text
    old = timezone.now() - timedelta(days=90)
    for number, km, now in (("7501", "68.600", old), ("7501", "68.700", old)):
        desks.send("hodos", number, km=km, now=now)
    desks.send("hodos", "7502", km="68.600", time="+0", now=old)
    for number, values in (("7501", {}), ("7501", {}), ("7502", {"time": "+0"})):
        desks.send("hodos", number, km="68.800", **values)
    page = reader.get(f"{REGISTER}/faults")
    assert f"{REGISTER}/faults" in page.text
    assert [
        (each.begun.values["km"], len(each.repeats), bool(each.ended))
        for each in page.context["rows"]
    ] == [("68.700", 0, False), ("68.800", 1, True)]
    export = b"".join(reader.get(f"{REGISTER}/export.csv?table=faults").streaming_content).decode()
    assert [km in export for km in ("68.600", "68.700")] == [False, True]

    catalogue, office = current_edition(), Office(desks, "hodos")
    general = next(it for it in catalogue.in_use("hodos", "orders") if it.variant == "general")
    needs = needs_of(office.link, "hodos", catalogue)
    for words, is_unmet in (("Stop at 168.700", True), ("Stop at km 68.700.", False)):
        draft = office.draft((general.number, {"text": words}))
        assert bool(drafting.unmet(draft, needs, catalogue, timezone.now())) == is_unmet
