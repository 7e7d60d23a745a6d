"""An order form is edited in fields, and keeps whatever the editor does not touch."""

import pytest
from django.forms.models import model_to_dict
from playwright.sync_api import expect

from bcs.orders.labels import REQUIRED_LABELS
from bcs.orders.models import OrderForm
from tests.catalogue.editors import Editor

pytestmark = pytest.mark.any_database

FORMS = "/admin/orders/orderform/"


@pytest.fixture
def admin(db):
    return Editor("admin")


def stored(slug):
    return model_to_dict(OrderForm.objects.get(slug=slug))


def errors_by_field(page):
    lists = page.tree.xpath("//ul[contains(@class, 'errorlist')]")
    return {each.get("id")[3:-6]: each.text_content() for each in lists}


def test_opening_and_saving_a_form_loses_nothing(admin):
    odd = OrderForm.objects.get(slug="v-befehl")
    odd.name |= {"hr": " Nalog ", "sl": ""}  # a language that this installation lacks
    odd.labels["driver"]["de"] = "Trieb\xadfahrzeug-\nführer " + "x" * 600
    odd.labels["title"]["hu"] = "[régi] szám nélkül"
    odd.texts = ["gone", *reversed(odd.texts)]
    odd.cautions = {"gone-too": {"hr": "Pozor"}}
    odd.withdrawn_by = "retired"
    odd.save()
    for slug in ("hodos", "a-befehl", "v-befehl"):
        before = stored(slug)
        page = admin.open(f"{FORMS}{slug}/change/")
        assert '{"' not in page.text
        assert page.submit().response.status_code == 302
        assert stored(slug) == before


def test_words_copies_texts_and_cautions_are_changed_in_their_fields(admin):
    before = stored("hodos")
    changes = {"label-driver_de": "Zur Kenntnis", "label-request_sl": "", "label-request_hu": ""}
    changes |= {"copy1_sl": "", "copy1_hu": "", "copy4_hu": "Irattár", "texts": ["order-slow-line"]}
    changes |= {"caution2": "order-top-speed", "caution2_hu": "Figyelem"}
    changes |= {f"caution0_{code}": "" for code in ("sl", "hu", "de", "en")}
    assert admin.open(f"{FORMS}hodos/change/").submit(**changes).errors == []
    after = stored("hodos")
    assert after["labels"]["driver"] == before["labels"]["driver"] | {"de": "Zur Kenntnis"}
    assert set(before["labels"]) - set(after["labels"]) == {"request"}
    assert after["copies"] == [before["copies"][0], before["copies"][2], {"hu": "Irattár"}]
    assert after["texts"] == ["order-slow-line"]
    assert set(after["cautions"]) == {"order-slow-station", "order-top-speed"}


def test_a_later_save_keeps_the_earlier_and_points_out_what_both_changed(admin):
    page = admin.open(f"{FORMS}hodos/change/")
    first = {"label-driver_de": "Zur Kenntnis", "name_en": "Order", "texts": ["order-slow-line"]}
    page.submit(**first, prescribed=None)
    theirs = stored("hodos")
    assert page.submit(**first, prescribed=None).errors == []  # a double click
    again = page.submit(name_en="Rule", source="H 5")
    assert stored("hodos") == theirs
    stale, clash = again.errors
    assert "yours is not saved" in stale
    assert clash.endswith("replaces theirs: Order")
    assert again.submit().errors == []
    assert stored("hodos") == theirs | {"source": "H 5", "name": theirs["name"] | {"en": "Rule"}}


def test_each_error_is_beside_its_field_and_nothing_is_saved(admin):
    before = stored("hodos")
    faults = {
        "label-title_hu": ("RENDELKEZÉS", "must contain {number}"),
        "label-issued_sl": ("Postaja {postaja}", "Braces must pair up"),
        "label-notified_hu": ("Értesítve [óra]", "square brackets"),
        "label-driver_sl": ("", "at least one language"),
        "name_de": ("Be\u202efehl", "U+202E"),
        "caution2": ("", "Choose the text"),
        "caution3": ("order-slow-line", "already has a caution"),
    }
    typed = {name: value for name, (value, _why) in faults.items()}
    typed |= {"label-driver_hu": "", "caution2_hu": "Figyelem", "caution3_hu": "Még egy"}
    page = admin.open(f"{FORMS}hodos/change/").submit(**typed)
    errors = errors_by_field(page)
    assert errors.keys() == faults.keys()
    assert all(why in errors[name] for name, (_value, why) in faults.items()), errors
    assert page.tree.xpath("//textarea[@name='caution3_hu']")[0].value.strip() == "Még egy"
    assert stored("hodos") == before


def test_a_new_form_needs_its_words_and_takes_only_its_rulebooks_texts(admin):
    head = {"slug": "second", "rulebook": "hodos"}
    page = admin.open(f"{FORMS}add/").submit(**head, texts=["befehl-slow-line"])
    rows = ["name", "copy0", *(f"label-{key}" for key in REQUIRED_LABELS)]
    assert {name.partition("_")[0] for name in errors_by_field(page)} == {*rows, "texts"}
    page.submit(**{f"{row}_hu": "{number} {train}" for row in rows}, texts=None)
    assert stored("second")["copies"] == [{"hu": "{number} {train}"}]


def test_the_preview_shows_the_typed_words_as_text_and_saves_nothing(admin):
    before = stored("hodos")
    typed = dict(admin.open(f"{FORMS}hodos/change/").tree.forms[-1].form_values())
    typed |= {"label-title_hu": "<b>{number}. parancs", "label-train_sl": "za {vlak}"}
    shown = admin.client.post(f"{FORMS}preview?form=hodos", typed).text
    assert "&lt;b&gt;7. parancs" in shown
    assert "42020 sz. vonat számára" in shown
    assert "Train and day: Braces must pair up" in shown
    assert stored("hodos") == before
    assert "Heading" not in admin.client.post(f"{FORMS}preview").text
    assert Editor("editor").client.post(f"{FORMS}preview?form=hodos", typed).status_code == 403


def test_the_preview_follows_the_typing(browser, demo_server):
    page = browser.new_page()
    page.goto(f"{demo_server.url}/demo/admin")
    page.goto(f"{demo_server.url}{FORMS}a-befehl/change/")
    expect(page.locator(".sheet")).to_contain_text("A-Befehl Nr. 7")
    page.get_by_label("Heading, Deutsch").fill("Befehl A {number}")
    expect(page.locator(".sheet")).to_contain_text("Befehl A 7")
