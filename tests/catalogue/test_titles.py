"""Titles and search words in the editor, and what they must leave alone."""

import json
from uuid import uuid4

import pytest

from bcs.catalogue.additions import add_shipped
from bcs.catalogue.drafting import draft_document, replace_draft, restored, unpublished_changes
from bcs.catalogue.editions import current_edition, store_edition
from bcs.catalogue.publishing import publish, review_draft
from bcs.journal.models import Entry
from bcs.network.models import Railway
from tests.catalogue.editors import REVIEW, TYPES, change_draft, drafted, in_force, without_titles

pytestmark = pytest.mark.any_database

ON_TIME = "departed-on-time"
STALE = "but not the title"


def test_a_title_reaches_the_api_but_not_the_origin_a_send_or_the_journal(desks, editor):
    origin = in_force("request").origin
    editor.edit("request", "_publish", title_sl="Kukavica", search_sl="čuk,\r\nsova\r\n")
    assert (current_edition().edition, in_force("request").origin) == (2, origin)
    shown = in_force("request").to_json()
    assert (shown["title"]["sl"], shown["search"]["sl"]) == ("Kukavica", "čuk, sova")

    sent = desks.api("hodos").post(
        "/links/hodos-oriszentpeter/messages",
        {"type": "2101", "fields": {"train": "246"}, "edition": 1, "id": str(uuid4())},
    )
    assert sent.status_code == 201
    stored = json.dumps([entry.data for entry in Entry.objects.all()])
    assert "Ali sprejmete" in stored
    assert "Kukavica" not in stored
    assert "sova" not in stored


def test_the_list_shows_and_finds_a_title_and_the_review_its_change(editor):
    editor.edit("request", title_hu="Kakukk ébresztő", search_de="Kuckuck, Uhu")
    for query in ("kakukk+ebreszto", "kuckuck"):
        page = editor.open(f"{TYPES}?q={query}")
        assert page.texts("//b[@class='title' and @lang='hu']") == ["Kakukk ébresztő"]
    review = editor.open(REVIEW)
    assert review.texts("//td[@class='aspect']") == ["title hu", "search words de"]
    assert STALE not in review.text


def test_an_emptied_title_is_gone_and_can_be_listed(editor):
    editor.edit("request", title_hu="")
    assert "hu" not in drafted("request")["title"]
    assert "2101" in editor.open(f"{TYPES}?untitled=hu").texts("//th[@class='field-number']")


def test_a_form_without_the_inputs_erases_nothing(editor):
    editor.edit("request", title_hu=None, search_hu=None)
    assert unpublished_changes() == []


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"title_sl": "a" * 61}, "This has 61 characters. Shorten it to 60."),
        ({"search_sl": "a" * 401}, "This has 401 characters. Shorten it to 400."),
        ({"title_sl": "Vlak {train}"}, "Only the text can hold a {field}. Write plain words here."),
    ],
)
def test_the_form_says_what_is_wrong_with_a_title(editor, changes, error):
    assert editor.edit("request", **changes).errors == [error]
    assert unpublished_changes() == []


def test_a_bad_title_cannot_be_published(db):
    change_draft("request", title={"sl": "Dve\nvrstici"})
    [finding] = review_draft().findings
    assert str(finding).startswith("2101 title sl: Write this without line breaks")


@pytest.mark.parametrize("name", ["title", "search"])
def test_the_railways_approve_these_words_and_thereby_no_text(db, name):
    Railway.objects.filter(pk="mav").update(must_approve=True)
    change_draft("request", **{name: {"de": "Kuckuck"}})
    review = review_draft()
    assert [railway.pk for railway in review.awaited] == ["mav"]
    assert review.with_approved_texts() == draft_document()


def test_a_title_left_on_a_reworded_sentence_is_pointed_out(editor):
    title = drafted(ON_TIME)["title"]["sl"]
    editor.edit(ON_TIME, text_sl="Vlak {train} stoji.")
    [note] = editor.open(REVIEW).texts("//table//p[@class='note']")
    assert STALE in note
    assert note.endswith(f"? sl: {title}")
    editor.edit(ON_TIME, title_sl="Vlak stoji")
    assert STALE not in editor.open(REVIEW).text


def test_publishing_from_the_form_warns_too(editor):
    texts = {"text_sl": "Vlak {train} točen.", "text_hu": "{train} pontos."}
    assert STALE in editor.edit(ON_TIME, "_publish", **texts).text
    assert current_edition().edition == 2


def test_going_back_to_an_edition_from_before_titles_keeps_them(db):
    titles = drafted("request")["title"]
    untitled = store_edition(without_titles(draft_document()))
    publish(by="test")
    replace_draft(restored(untitled), by="test")
    assert drafted("request")["title"] == titles


def test_an_addition_gives_titles_in_further_languages_and_replaces_none(db):
    before = drafted("request")
    words = {"title": {"hr": "Traženje", "sl": "Drugo"}, "search": {"hr": "dopuštenje"}}
    add_shipped({"fields": [], "types": [{"key": "request", **words}]}, publish=True)
    assert in_force("request").title == before["title"] | {"hr": "Traženje"}
    assert in_force("request").search == before["search"] | {"hr": "dopuštenje"}
