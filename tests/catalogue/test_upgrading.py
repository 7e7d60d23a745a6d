from pathlib import Path

import pytest

from bcs.catalogue import setup
from bcs.catalogue.additions import add_shipped
from bcs.catalogue.as_markdown import markdown_listing
from bcs.catalogue.documents import canonical
from bcs.catalogue.drafting import unpublished_changes
from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import MessageType
from bcs.catalogue.shipped import shipped_document
from bcs.network.models import Railway
from tests.catalogue.editors import change_draft, drafted, in_force

NEW_FIELD = {"name": "snow", "type": "number"}
NEW_TYPE = {
    "key": "snow",
    "number": "77",
    "rulebooks": ["hodos"],
    "fields": ["snow"],
    "text": {"sl": "Sneg: {snow} cm.", "hu": "Hó: {snow} cm."},
}


@pytest.fixture
def upgrade(db, monkeypatch):
    """Run `bcs init` of a release that ships one more type, and rewords all the others."""
    shipped = shipped_document()
    types = [row | {"source": "new"} for row in shipped["types"]]
    release = {"fields": [*shipped["fields"], NEW_FIELD], "types": [*types, NEW_TYPE]}
    monkeypatch.setattr(setup, "shipped_document", lambda: release)

    def run():
        said = []
        setup.install(said.append)
        return said

    return run


def test_new_types_are_offered_as_a_draft_and_nothing_is_overwritten(upgrade):
    change_draft("request", number="77")
    assert "New message types in the draft: 1." in upgrade()[0]
    assert [each.key for each in unpublished_changes()] == ["request", "snow", "snow"]
    assert (drafted("request")["number"], drafted("snow")["number"]) == ("77", "9001")
    assert current_edition().edition == 1


def test_a_type_that_was_turned_down_is_not_offered_again(upgrade):
    upgrade()
    MessageType.objects.get(key="snow").delete()
    assert upgrade() == []
    assert not MessageType.objects.filter(key="snow").exists()


def test_an_addition_is_published_without_the_drafts_other_edits(db):
    change_draft("request", number="11")
    croatian = {"key": "departed-on-time", "text": {"hr": "Vlak {train} otišao.", "sl": "{train}"}}
    for _twice in range(2):
        add_shipped({"fields": [NEW_FIELD], "types": [NEW_TYPE, croatian]}, publish=True)
    assert current_edition().edition == 2
    assert in_force("departed-on-time").text["hr"] == "Vlak {train} otišao."
    assert in_force("departed-on-time").text["sl"] == "Vlak št. {train} odpeljal redno."
    assert [each.key for each in unpublished_changes()] == ["request"]


def test_an_addition_does_not_pass_by_a_railway_that_must_approve(db):
    Railway.objects.filter(pk="mav").update(must_approve=True)
    add_shipped({"fields": [NEW_FIELD], "types": [NEW_TYPE]}, publish=True)
    assert current_edition().edition == 1
    assert drafted("snow")["number"] == "77"


def test_the_listing_in_the_docs_is_current():
    page = Path(__file__).parents[2] / "docs/messages.md"
    is_current = page.read_text("utf-8") == markdown_listing(canonical(shipped_document()))
    assert is_current, "Run: bcs catalogue export docs/messages.md --shipped"
