"""What an administrator may change on a link that is in use, and on the operator on duty."""

import pytest
from django.utils import timezone

from bcs.core.errors import Rejected
from bcs.journal import messages
from bcs.journal._open_settings import DEPENDANTS, objections
from bcs.journal.duty import take_duty
from bcs.network.models import Duty, Operator
from bcs.rules import Act, State
from bcs.rules.line import SETTINGS
from bcs.rules.state import Item, Permission, Request
from tests.catalogue.editors import Editor

NETWORK = "/admin/network/"
LINK = "/links/hodos-oriszentpeter"


@pytest.fixture
def root(desks):
    return Editor("admin")


def start_train(desks):
    for user, number in (("hodos", "2101"), ("oriszentpeter", "2201"), ("hodos", "2401")):
        desks.send(user, number, train="246")


def test_the_track_stays_shared_until_the_train_has_arrived(root, desks):
    start_train(desks)
    link_page = root.open(f"{NETWORK}link/{desks.link().pk}/change/")
    for page in (link_page, root.open(f"{NETWORK}rulebook/hodos/change/")):
        [error] = page.submit(setting_has_track="False").errors
        assert "“The stations share a track” cannot change on Hodoš – Őriszentpéter" in error
        assert "2401 “Train 246 departed" in error
    assert "“Rulebook” cannot change" in " ".join(link_page.submit(rulebook="obb-v3").errors)
    assert link_page.submit(setting_running_minutes="9").errors == []
    desks.send("oriszentpeter", "2501", train="246")
    again = link_page.submit(setting_has_track="False")  # from before the running time changed
    assert "yours is not saved" in again.errors[0]
    assert again.submit().errors == []
    assert (desks.link().line.has_track, desks.link().line.running_minutes) == (False, 9)


def test_a_program_is_refused_as_the_form_is_and_nothing_is_stored(desks):
    start_train(desks)
    link = desks.link()
    link.rulebook.settings["block"] = False
    with pytest.raises(Rejected, match="block equipment"):
        link.rulebook.save()
    link.rulebook_id = "obb-v3"
    with pytest.raises(Rejected, match="“Rulebook”"):
        link.save()
    assert (desks.link().line.block, link.entry_set.count()) == (True, 3)


def test_a_send_that_waited_for_the_lock_obeys_the_new_settings(desks):
    desks.send("hodos", "1901", text="First")
    read_earlier, link = desks.link(), desks.link()
    link.settings["has_track"] = False
    link.save()
    with pytest.raises(Rejected) as refused:
        messages.send(read_earlier, desks.user("hodos"), messages.Draft("2101", {"train": "246"}))
    assert refused.value.code == "no_track"


def test_each_setting_waits_only_for_what_depends_on_it(desks):
    def state(part, kind=Item, **details):
        item = kind(seq=1, station="hodos", since=timezone.now(), **details)
        return State(**{part: item if part == "block_failure" else (item,)})

    signal = state("permissions", Permission, act=Act.RUNNING_SIGNAL, grantor="hodos")
    trip = state("requests", Request, act=Act.REQUEST_TRIP, values={"km": "69.000"})
    conditional = state("requests", Request, act=Act.REQUEST_CONDITIONAL)
    slow = state("slow_orders", values={"date": "2026-03-11"})
    before = desks.link()
    for name, value, dependent in (
        ("block", False, state("block_failure")),
        ("block_restored_by_reporter", True, state("block_failure")),
        ("conditional_acceptance", True, conditional),
        ("opposing_move_protection", True, trip),
        ("expected_departure", True, signal),
        ("running_signal", True, signal),
        ("running_signal_valid_minutes", 30, signal),
        ("advice_valid_minutes", 5, state("gangs")),
        ("reach", {}, trip),
    ):
        after = desks.link()
        after.settings[name] = value
        counts = [len(list(objections(before, after, each))) for each in (dependent, slow)]
        assert counts == [1, 0], name
    after = desks.link()
    after.zone = "Europe/Lisbon"
    assert [len(list(objections(before, after, each))) for each in (slow, trip)] == [1, 0]
    switches = {name for name in SETTINGS if isinstance(getattr(after.line, name), bool)}
    assert switches - {*DEPENDANTS} == {"closures_in_red", "witness"}


def test_the_operator_on_duty_is_not_deleted_singly_or_with_others(root, desks):
    ids = [desks.user(name).pk for name in ("hodos", "supervisor")]
    singly = f"{NETWORK}operator/{ids[0]}/delete/", {}
    in_bulk = f"{NETWORK}operator/", {"action": "delete_selected", "_selected_action": ids}
    for path, data in (singly, in_bulk):
        page = root.client.post(path, data | {"post": "yes"}, follow=True)
        assert "is on duty at Hodoš" in page.content.decode()
    assert Operator.objects.filter(pk__in=ids).count() == 2

    root.open(f"{NETWORK}operator/{ids[0]}/change/").submit(is_active=None)
    root.client.post(in_bulk[0], in_bulk[1] | {"post": "yes"})
    assert not Operator.objects.filter(pk__in=ids).exists()


@pytest.mark.parametrize(
    "change", [{"is_active": False}, {"station_id": "sopron"}, {"role": "editor"}]
)
def test_an_account_that_loses_its_desk_leaves_it_in_the_journal_and_for_good(desks, change):
    operator, as_it_was = desks.user("hodos"), desks.user("hodos")
    vars(operator).update(change)
    operator.save()
    with pytest.raises(Rejected, match="no desk"):
        take_duty(as_it_was, {})
    as_it_was.save()

    neighbour = desks.api("oriszentpeter")
    assert neighbour.get(LINK).json()["duty"]["hodos"] is None
    [entry] = neighbour.get(f"{LINK}/entries").json()["entries"]
    assert "már nem látja el a munkahelyet: a fiókját módosították" in entry["summary"]
    assert desks.link("hodos-sopron").entry_set.get().sender == "hodos"


def test_a_corrected_name_keeps_the_duty_and_a_program_that_deletes_ends_it_openly(desks):
    operator = desks.user("hodos")
    operator.last_name = "Another"
    operator.save()
    assert Duty.objects.filter(operator=operator).exists()
    operator.delete()
    assert desks.link().entry_set.get().data["withdrawn"]
