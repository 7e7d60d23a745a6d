from uuid import uuid4

import pytest

from bcs.catalogue.editions import current_edition
from bcs.fallback.models import IssuedForm
from bcs.journal.reading import head_of
from tests.fallback.paper import LINK, page_count, says

PAGE = f"/fallback/{LINK}"


def test_looking_at_a_composed_message_stores_nothing_and_spells_it_for_the_neighbour(desks):
    before = head_of(desks.link()).seq
    page = desks.browser("hodos").get(PAGE, {"type": "2101", "train": "246"}, follow=True)
    assert "kettő négy hat" in page.text
    assert page.context["objection"] is None
    assert (head_of(desks.link()).seq, IssuedForm.objects.count()) == (before, 0)


def test_the_page_warns_of_a_permission_that_the_rules_would_refuse(desks):
    query = {"id": uuid4(), "type": "2201", "train": "246"}
    page = desks.browser("hodos").get(PAGE, query)
    assert page.context["objection"].detail in page.text


def test_a_message_that_got_through_after_all_leads_to_its_entry(desks):
    entry = desks.send("hodos", "2101", train="246")
    page = desks.browser("hodos").get(PAGE, {"id": entry.uuid, "type": "2101", "train": "246"})
    assert page.url == f"{PAGE}/messages/{entry.seq}"


@pytest.mark.parametrize("path", ["", "/record", "/booklet.pdf", "/messages/1"])
def test_the_pages_are_for_the_links_own_stations(desks, client, path):
    assert desks.browser("sopron").get(PAGE + path).status_code == 404
    assert client.get(PAGE + path).url.startswith("/sign-in")


def test_the_booklet_has_every_message_side_by_side_and_blank_forms(desks):
    link = "oriszentpeter-sopron"
    pdf = desks.browser("supervisor").get(f"/fallback/{link}/booklet.pdf").content
    assert says(pdf, *(each.number for each in current_edition().in_use("coordination")))
    assert says(pdf, "no train runs", "kettő", "zwo", "magyar szöveg", "Formular zur Verständigung")
    assert page_count(pdf) > 4
