"""`bcs init` brings titles and corrections to the catalogue that a kept release published."""

import pytest

from bcs.catalogue import setup
from bcs.catalogue._revisions import revise, words_of
from bcs.catalogue.documents import canonical, types_of
from bcs.catalogue.drafting import draft_document, replace_draft, write_rows
from bcs.catalogue.editions import latest_edition, store_edition
from bcs.catalogue.models import Draft
from bcs.catalogue.shipped import SUPERSEDED, shipped_document
from bcs.catalogue.upgrade_tasks import shortfalls
from tests.catalogue import superseded
from tests.catalogue.editors import REVIEW, change_draft, drafted

pytestmark = pytest.mark.any_database


def install_as_released(release):
    document = superseded.catalogue_of(release)
    edition = store_edition(document)
    write_rows(canonical(document))
    Draft.objects.update(offered=list(types_of(document)), offered_words=[])
    return edition


def init():
    said = []
    setup.install(said.append)
    return " ".join(said)


def key_of(number):
    rows = draft_document()["types"]
    return next(row["key"] for row in rows if row["number"] == number and "book" not in row)


def test_the_list_of_superseded_words_is_current():
    is_current = SUPERSEDED.read_text("utf-8") == superseded.listing()
    assert is_current, "Run: python -m tests.catalogue.superseded"


@pytest.mark.parametrize("release", superseded.RELEASES, ids=lambda release: release.name)
def test_an_unedited_release_gets_todays_words_in_its_draft_only(db, release):
    edition = install_as_released(release)
    init()
    assert (latest_edition().number, latest_edition().digest) == (edition.number, edition.digest)
    draft, shipped = draft_document(), canonical(shipped_document())
    assert set(words_of(draft)) == set(words_of(shipped))
    origins = [{row["key"]: row["origin"] for row in each["types"]} for each in (draft, shipped)]
    assert origins[0] == origins[1]


def test_init_and_the_review_say_what_waits_until_it_is_published(editor):
    install_as_released(superseded.RELEASES[0])
    said = init()
    assert "with new titles and search words in the draft" in said
    assert "with corrected words in the draft" in said
    _new, corrected, titled = shortfalls()
    assert "8401, 8402" in corrected
    assert "titles and search words" in titled
    review = editor.open(REVIEW)
    in_view = review.texts("//td[@class='aspect'][not(ancestor::details)]")
    assert ("Magyar" in in_view, "title hu" in in_view) == (True, False)
    assert "title hu" in review.texts("//details//td[@class='aspect']")
    review.submit("_publish")
    assert init() == ""
    assert "{track} sz. vágány" in drafted(key_of("8401"))["text"]["hu"]


def test_an_editors_words_stand_and_what_is_turned_down_does_not_return(db):
    edition = install_as_released(superseded.RELEASES[0])
    closed = key_of("8401")
    own = drafted(closed)["text"] | {"hu": drafted(closed)["text"]["hu"] + " Vége."}
    change_draft(closed, text=own, title={"hu": "Saját cím"})
    assert "Check it for the same fault: 8401." in init()
    assert (drafted(closed)["text"], drafted(closed)["title"]["hu"]) == (own, "Saját cím")

    replace_draft(edition.read(), by="editor")
    assert init() == ""
    assert draft_document() == edition.read()


FIELD = {"name": "sky", "type": "choice", "options": {"snow": {"sl": "sneg"}}}
TYPE = {
    "key": "sky",
    "number": "77",
    "fields": ["sky"],
    "text": {"sl": "Pada {sky}."},
    "origin": {"sl": "added"},
    "title": {"sl": "Padavine"},
}
SHIPPED = {"fields": [FIELD], "types": [TYPE]}
EARLIER = {"types/sky": {"text.sl": ["Pade {sky}."], "title.sl": ["Vreme"]}}


def revised(earlier=EARLIER, considered=(), shipped=SHIPPED, field=FIELD, **own):
    draft = canonical({"fields": [field], "types": [TYPE | {"title": {}} | own]})
    return revise(draft, shipped, earlier, considered)


@pytest.mark.parametrize(
    ("own", "title"),
    [
        ({"number": "5"}, "Padavine"),
        ({"text": {"sl": "Pade {sky}."}}, "Padavine"),
        ({"text": {"sl": "Pada {sky}.", "hr": "Pada {sky}!"}}, "Padavine"),
        ({"title": {"sl": "Vreme"}}, "Padavine"),
        ({"title": {"sl": "Moj naslov"}}, "Moj naslov"),
        ({"text": {"sl": "Ne pada več {sky}."}}, None),
        ({"act": "emergency"}, None),
        ({"variant": "other"}, None),
    ],
)
def test_a_title_is_given_only_where_it_is_still_true(own, title):
    revision = revised(**own)
    assert revision.document["types"][0].get("title", {}).get("sl") == title
    assert revision.untitled == (set() if title else {"types/sky"})


def test_a_reworded_message_whose_act_tells_its_meaning_gets_its_title():
    shipped = SHIPPED | {"types": [TYPE | {"act": "bulletin"}]}
    revision = revised(shipped=shipped, act="bulletin", text={"sl": "Zunaj je {sky}."})
    assert revision.document["types"][0]["title"] == {"sl": "Padavine"}


def test_a_correction_does_not_inherit_an_approval():
    revision = revised(text={"sl": "Pade {sky}."}, origin={"sl": "approved"})
    assert revision.document["types"] == [TYPE]


def test_a_corrected_option_takes_the_approval_from_an_editors_sentence_that_prints_it():
    revision = revised(
        {"fields/sky": {"options.snow.sl": ["sneh"]}},
        field=FIELD | {"options": {"snow": {"sl": "sneh"}}},
        text={"sl": "Zunaj je {sky}."},
        origin={"sl": "approved"},
    )
    assert revision.document["fields"] == [FIELD]
    assert revision.document["types"][0]["origin"] == {"sl": "edited"}


def test_a_second_correction_of_a_text_is_put_forward_although_the_first_was_turned_down():
    old = {"text": {"sl": "Pade {sky}."}}
    considered = revised(**old).considered
    assert revised(considered=considered, **old).corrected == set()
    later = SHIPPED | {"types": [TYPE | {"text": {"sl": "Zdaj pada {sky}."}}]}
    assert revised(considered=considered, shipped=later, **old).corrected == {"types/sky"}


def test_a_correction_that_needs_another_field_is_named_and_left_out():
    later = SHIPPED | {"types": [TYPE | {"text": {"sl": "Pada {sky} ob {time}."}}]}
    revision = revised(shipped=later, text={"sl": "Pade {sky}."})
    assert revision.document["types"][0]["text"] == {"sl": "Pade {sky}."}
    assert revision.uncorrected == {"types/sky"}
