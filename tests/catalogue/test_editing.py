import pytest

from bcs.catalogue import vocabulary
from bcs.catalogue.drafting import unpublished_changes
from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import FieldDefinition, MessageType
from bcs.catalogue.publishing import publish
from bcs.network.models import Language
from bcs.phrasing import PLACES, TEXT_PROBLEM_CODES, FieldType
from bcs.rules import Act
from tests.catalogue.editors import REVIEW, TYPES, Editor, drafted, in_force

ON_TIME = "departed-on-time"
REWORDED = "Vlak št. {train} je odpeljal redno."


def open_field(editor, name):
    pk = FieldDefinition.objects.get(name=name).pk
    return editor.open(f"/admin/catalogue/fielddefinition/{pk}/change/")


def test_every_code_has_words():
    assert set(vocabulary.ACT_NAMES) == set(Act)
    assert set(vocabulary.TEXT_PROBLEMS) == set(TEXT_PROBLEM_CODES)
    assert set(vocabulary.FIELD_TYPES) == set(FieldType)
    assert set(vocabulary.PLACES) == set(PLACES)


def test_an_editor_has_the_catalogue_and_nothing_else(editor, desks):
    assert editor.client.get(TYPES).status_code == 200
    assert editor.client.get("/admin/network/operator/").status_code == 403
    assert desks.browser("hodos").get(REVIEW).status_code == 302
    staff = Editor("staff", role="supervisor", is_staff=True)
    for path in ("draft/", "exchange/", "exchange/draft.csv", "edition/1/restore/"):
        assert staff.client.get(f"/admin/catalogue/{path}").status_code == 403


def test_saving_without_an_edit_changes_nothing(editor):
    unspoken = next(each.key for each in MessageType.objects.all() if each.unspoken)
    for key in ("request", "bulletin-changes", "driver-operator-here", unspoken):
        assert editor.edit(key).errors == []
    assert open_field(editor, "incident").submit().errors == []
    assert unpublished_changes() == []


def test_save_and_publish_reaches_new_messages_but_not_past_ones(editor, desks):
    before = desks.send("hodos", "2101", train="246")
    texts = dict.fromkeys(("text_sl", "text_hu", "text_en"), "Will you take {vehicle} {train}?")
    page = editor.edit("request", "_publish", **texts)
    assert "Edition 2 is published." in page.text
    assert desks.send("hodos", "2101", train="248").data["text"]["en"] == "Will you take train 248?"
    before.refresh_from_db()
    assert before.data["text"]["en"] == "Do you accept train 246?"


@pytest.mark.any_database
def test_save_and_publish_shows_other_edits_instead_of_publishing_them(editor):
    editor.edit("request", source="H 1")
    page = editor.edit(ON_TIME, "_publish", text_sl=REWORDED)
    assert page.path == REVIEW
    assert current_edition().edition == 1


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"text_hu": "A vonat indult."}, "{train} is missing"),
        ({"text_hu": "{train} {speed}"}, "{speed} is not among this message's fields"),
        ({"text_hu": "{train.__class__} indult"}, "is not a part that this field has"),
        ({"text_hu": "{train indult"}, "A bracket is unmatched"),
        ({"text_hu": "{train}\x07"}, "control character U+0007"),
        ({"text_hu": ""}, "Hodoš – Őriszentpéter needs a text in this language"),
        ({"number": "2101"}, "has the same number"),
        ({"number": "21 01"}, "Write a number in letters and digits"),
        ({"act": "delay"}, "needs the field {minutes}"),
        ({"fields": ["nothing"]}, "There is no field named nothing"),
    ],
)
@pytest.mark.any_database
def test_an_unsound_type_is_refused_with_the_cause(editor, changes, cause):
    assert cause in " ".join(editor.edit(ON_TIME, **changes).errors)
    assert unpublished_changes() == []


@pytest.mark.any_database
def test_a_prescribed_text_loses_its_origin_until_approved_or_undone(editor):
    original = drafted(ON_TIME)["text"]["sl"]
    editor.edit(ON_TIME, text_sl=REWORDED)
    editor.edit(ON_TIME, text_sl=original)
    assert drafted(ON_TIME)["origin"]["sl"] == "prescribed"

    editor.edit(ON_TIME, text_sl=REWORDED)
    publish(by="test")
    origins = {"sl": "edited", "hu": "prescribed", "de": "model-translated"}
    assert origins.items() <= in_force(ON_TIME).origin.items()
    editor.edit(ON_TIME, "_publish", approve_sl="on")
    assert (origins | {"sl": "approved"}).items() <= in_force(ON_TIME).origin.items()


@pytest.mark.any_database
def test_the_list_approves_one_language_of_the_chosen_types(editor):
    chosen = MessageType.objects.get(key=ON_TIME).pk
    editor.open(f"{TYPES}?q=2401").submit("index", action="approve_de", _selected_action=chosen)
    [change] = unpublished_changes()
    assert [(each.aspect, each.after) for each in change.differences] == [("origin.de", "approved")]


@pytest.mark.any_database
def test_rewording_an_option_unapproves_the_texts_that_print_it(editor):
    open_field(editor, "cause").submit(option0_hu="a pálya állapota miatt")
    origin = drafted("slow-order-line")["origin"]
    assert (origin["hu"], origin["sl"]) == ("edited", "prescribed")


def test_a_new_field_keeps_the_order_of_its_options(editor):
    page = editor.open("/admin/catalogue/fielddefinition/add/")
    options = {"option0": "westward", "option0_en": "west", "option1": "e", "option1_en": "east"}
    assert "needs options" in page.submit(name="way", type="choice").errors[0]
    page.submit(name="way", type="choice", **options)
    assert list(FieldDefinition.objects.get(name="way").to_row()["options"]) == ["westward", "e"]


@pytest.mark.any_database
def test_a_field_that_the_rules_read_keeps_its_kind(editor):
    assert "must stay: Train number" in open_field(editor, "train").submit(type="text").errors[0]


@pytest.mark.any_database
def test_a_new_type_can_be_sent_and_then_only_retired(editor, desks):
    texts = {f"text_{code}": "<script> {train}" for code in ("sl", "hu", "de", "en")}
    page = editor.open(f"{TYPES}add/").submit("_publish", number="999", fields="train", **texts)
    assert page.errors == []
    assert "<script> ……" in editor.open(f"{TYPES}?q=999").text
    assert desks.send("hodos", "999", train="7").data["text"]["sl"] == "<script> 7"
    pk = MessageType.objects.get(number="999").pk
    assert editor.client.post(f"{TYPES}{pk}/delete/", {"post": "yes"}).status_code == 403
    editor.edit("messages-999", "_publish", retired="on")
    assert desks.api("hodos").send("999", train="7").json()["code"] == "retired_type"


def test_two_editors_cannot_silently_overwrite_each_other(editor):
    mine = editor.open_type(ON_TIME)
    Editor("other").edit(ON_TIME, text_sl=REWORDED)
    refused = mine.submit(text_en="Train {train} left on time.")
    assert "Demo Other" in refused.errors[0]
    assert "je" in refused.texts("//del")
    assert refused.texts("//textarea[@name='text_en']") == ["Train {train} left on time."]
    assert drafted(ON_TIME)["text"]["sl"] == REWORDED

    assert refused.submit(text_sl=REWORDED).errors == []
    assert drafted(ON_TIME)["text"]["en"] == "Train {train} left on time."


@pytest.mark.any_database
def test_the_preview_exercises_plurals_and_articles(editor):
    typed = {
        "fields": ["train", "minutes"],
        "fields_mode": ["", ""],
        "text_sl": "{train} {minutes} {minutes: one=minuto|two=minuti|few=minute|other=minut}",
        "text_hu": "{a/az} {train} {minutes}",
        "text_de": "{train}",
    }
    texts = editor.client.post(f"{TYPES}preview/", typed).json()["texts"]
    endings = {sample.split()[-1] for sample in texts["sl"]["samples"]}
    assert endings == {"minuto", "minuti", "minute", "minut"}
    assert {sample.split()[0] for sample in texts["hu"]["samples"]} == {"a", "az"}
    assert "{minutes} is missing" in texts["de"]["problems"][0]


@pytest.mark.parametrize(
    ("query", "listed", "unlisted"),
    [
        ("q=naj+caka", "2301", "2101"),
        ("group=closures", "5101", "2101"),
        ("book=driver", "1.1", "2101"),
        ("link=sopron-baumgarten&group=trains", "8101", "2101"),
        ("origin=edited", "2401", "2101"),
        ("missing=en", "2401", "2101"),
        ("state=unpublished", "2401", "2101"),
    ],
)
def test_the_list_is_searched_and_filtered(editor, query, listed, unlisted):
    editor.edit(ON_TIME, text_sl=REWORDED, text_en="")
    numbers = editor.open(f"{TYPES}?{query}").texts("//th[@class='field-number']")
    assert listed in numbers
    assert unlisted not in numbers


@pytest.mark.any_database
def test_a_new_language_gets_its_column(editor):
    Language.objects.create(code="hr", name="Hrvatski")
    editor.edit(ON_TIME, "_publish", text_hr="Vlak {train} otišao redovito.")
    assert in_force(ON_TIME).text["hr"] == "Vlak {train} otišao redovito."
