from datetime import timedelta

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from bcs.catalogue.drafting import unpublished_changes
from bcs.catalogue.editions import current_edition, latest_edition
from bcs.catalogue.models import MessageType
from bcs.catalogue.publishing import publish, review_draft
from bcs.core.errors import Rejected
from bcs.network.models import Railway
from tests.catalogue.editors import REVIEW, TYPES, Editor, change_draft, drafted, in_force

ON_TIME = "departed-on-time"
REWORDED = "Vlak št. {train} odpeljal točno."


@pytest.fixture
def railways(db):
    Railway.objects.update(must_approve=True)
    return [Editor(slug, railway_id=slug) for slug in ("sz", "mav", "oebb")]


def test_the_shipped_catalogue_passes_its_checks(db):
    assert review_draft().findings == []


@pytest.mark.any_database
def test_an_edition_shows_who_changed_which_words(editor):
    editor.edit(ON_TIME, text_sl=REWORDED)
    Editor("other").edit(ON_TIME, number="41")
    page = editor.publish(note="Amendment 1")
    assert page.texts("//del") == ["2401", "redno", "prescribed"]
    assert page.texts("//ins") == ["41", "točno", "edited"]
    assert page.texts("//td[@class='author']") == ["Demo Other", "Demo Editor", "Demo Editor"]
    assert "Amendment 1" in editor.open("/admin/catalogue/edition/").text


def test_an_edition_cannot_be_saved_again(db):
    edition = latest_edition()
    with pytest.raises(IntegrityError), transaction.atomic():
        edition.save()


@pytest.mark.any_database
def test_what_was_not_reviewed_is_not_published(editor):
    editor.edit(ON_TIME, text_sl=REWORDED)
    page = editor.open(REVIEW)
    change_draft("request", source="H 1")
    assert "Someone has changed the draft" in page.submit("_publish").errors[0]
    assert current_edition().edition == 1


def test_an_edition_waits_for_its_time_and_is_not_brought_forward_unasked(editor):
    start = timezone.localtime() + timedelta(days=2)
    editor.edit(ON_TIME, text_sl=REWORDED)
    assert "next two years" in editor.publish(effective_at="2020-01-01T00:00").errors[0]
    assert "still to come" in editor.publish(effective_at=f"{start:%Y-%m-%d}T12:00").text
    assert current_edition().edition == 1
    assert current_edition(start + timedelta(days=1)).by_key[ON_TIME].text["sl"] == REWORDED

    assert editor.edit("request", "_publish", source="H 1").path == REVIEW
    assert "Edition 2 is not in force yet" in editor.publish().errors[0]
    editor.publish(overtake="on")
    assert current_edition().edition == 3


def test_going_back_publishes_the_old_words_anew_and_retires_later_types(editor):
    editor.edit(ON_TIME, text_sl=REWORDED)
    texts = {f"text_{code}": "Test." for code in ("sl", "hu", "de")}
    editor.open(f"{TYPES}add/").submit(number="999", **texts)
    editor.publish()
    editor.open("/admin/catalogue/edition/1/restore/").submit().submit("_publish", confirmed="on")
    assert current_edition().edition == 3
    assert in_force(ON_TIME).text["sl"] == "Vlak št. {train} odpeljal redno."
    assert in_force(ON_TIME).origin["sl"] == "prescribed"
    assert in_force("messages-999").retired


@pytest.mark.any_database
def test_discarding_the_draft_returns_to_the_last_edition(editor):
    editor.edit(ON_TIME, text_sl=REWORDED)
    editor.open(editor.open(REVIEW).tree.xpath("//a[contains(., 'Discard')]/@href")[0]).submit()
    assert unpublished_changes() == []


def test_a_request_is_answered_after_both_were_renumbered(editor, desks):
    asked = desks.send("hodos", "2101", train="246")
    change_draft("request", number="11")
    change_draft("grant", number="12")
    publish(by="test")
    assert "grant" in in_force("request").replies
    assert desks.send("oriszentpeter", "12", train="246").about == asked.seq
    asked.refresh_from_db()
    assert asked.number == "2101"


@pytest.mark.parametrize(
    ("key", "edit", "code", "place"),
    [
        ("grant", {"number": "2101"}, "duplicate_number", "grant#number"),
        ("request", {"replies": ["nothing"]}, "missing_reply", "request#replies"),
        ("grant-permit", {"retired": True}, "missing_reply", "request-permit#replies"),
        ("arrived", {"rulebooks": ["obb-v3"]}, "missing_act", "arrived#act"),
        ("gang-back", {"retired": True}, "missing_act", "gang-back#act"),
        (ON_TIME, {"text": {"sl": "{train}"}}, "missing_text", f"{ON_TIME}#text_hu"),
        (ON_TIME, {"text": {"sl": "{train}", "hu": "A"}}, "missing_field", f"{ON_TIME}#text_hu"),
        (ON_TIME, {"optional": ["train"]}, "act_needs_field", f"{ON_TIME}#fields"),
    ],
)
@pytest.mark.any_database
def test_a_finding_stops_publishing_and_links_to_its_place(editor, key, edit, code, place):
    change_draft(key, **edit)
    assert code in {finding.code for finding in review_draft().findings}
    at_fault, field = place.split("#")
    url = f"{TYPES}{MessageType.objects.get(key=at_fault).pk}/change/#id_{field}"
    assert url in editor.open(REVIEW).tree.xpath("//*[@id='findings']//a/@href")
    with pytest.raises(Rejected, match="does not pass its checks"):
        publish(by="test")


@pytest.mark.any_database
def test_a_link_keeps_what_ends_a_closure(db):
    for each in MessageType.objects.filter(act="unplanned_closure_ended"):
        change_draft(each.key, retired=True)
    details = [finding.detail for finding in review_draft().findings]
    assert any("Hodoš – Őriszentpéter would have no message" in each for each in details)


def test_each_railway_concerned_approves_and_that_lifts_the_mark(railways):
    sz, mav, oebb = railways
    assert sz.edit(ON_TIME, "_publish", text_sl=REWORDED).path == REVIEW
    assert "not an editor of a railway whose approval" in oebb.approve().errors[0]
    sz.approve()
    assert sz.publish().errors == ["Approval is still awaited from: MÁV."]
    mav.approve()
    assert "Demo Mav (MÁV)" in sz.publish().text
    assert in_force(ON_TIME).origin["sl"] == drafted(ON_TIME)["origin"]["sl"] == "approved"
    assert in_force(ON_TIME).origin["de"] == "model-translated"


@pytest.mark.any_database
def test_an_edit_voids_approval_even_when_it_is_undone(railways):
    sz, mav, _oebb = railways
    sz.edit(ON_TIME, text_sl=REWORDED)
    sz.approve()
    mav.approve()
    sz.edit(ON_TIME, number="41")
    sz.edit(ON_TIME, number="2401")
    assert sz.publish().errors == ["Approval is still awaited from: MÁV, SŽ."]


@pytest.mark.any_database
def test_a_field_concerns_every_railway_whose_types_use_it(railways):
    sz = railways[0]
    pk = sz.open("/admin/catalogue/fielddefinition/?q=after_train").tree.xpath("//tbody//a/@href")
    sz.open(pk[0].partition("?")[0]).submit(label_en="Awaited train")
    assert {railway.pk for railway in review_draft().approvers} == {"gysev"}
