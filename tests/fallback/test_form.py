import json
import os
import time
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone
from PIL import ImageChops

from bcs.catalogue.composing import compose
from bcs.catalogue.editions import current_edition, store_edition
from bcs.catalogue.models import Edition
from bcs.fallback import jobs, papers
from bcs.fallback.slips import Slip
from bcs.network.models import Duty, Link
from bcs.phrasing import Clock, FieldType, sample_values
from tests.fallback.paper import (
    HUNGARIAN,
    LINK,
    REQUEST,
    SLOVENIAN,
    page_count,
    picture,
    poppler,
    says,
)

DELAY = {"train": "246", "minutes": "20"}
ANNEX_LABELS = [
    "OBRAZEC ZA SPORAZUMEVANJE med PROMETNIKOM POSTAJE HODOŠ IN PROMETNIKOM POSTAJE ŐRISZENTPÉTER",
    "Kapcsolattartási űrlap Hodos állomás forgalmi szolgálattevője és Őriszentpéter állomás "
    "forgalmi szolgálattevője között",
    "zaradi izpada komunikacijskega sistema BCS vam sporočamo sledeče:",
    "A HKR rendszer zavara miatt a következőkről értesítjük:",
    "številka sporočila iz Tipiziranih obvestil sistema BCS/ A HKR rendszer típusmondat sorszáma",
    "besedilo sporočila / Az üzenet szövege",
    "dan/ura/min.ter priimek prometnika (in podpis, če se pošilja po fax-u) / Dátum/óra/perc "
    "valamint a forgalmi szolgálattevő családi neve (és aláírása, ha faxon küldi meg)",
    "slovensko besedilo / szlovén szöveg",
    "madžarsko besedilo / magyar szöveg",
]


def test_a_stored_message_has_the_form_of_annex_6_whatever_the_catalogue_becomes(desks):
    local = (timezone.now() + timedelta(days=1)).astimezone(desks.link().tzinfo)
    entry = desks.send("hodos", "2103", now=local.replace(hour=18, minute=36), **REQUEST)
    document = Edition.objects.get().document.replace("Ali sprejmete", "Ali vzamete")
    store_edition(json.loads(document))

    answer = desks.api("hodos").get(f"/links/{LINK}/messages/{entry.seq}/form.pdf")

    pdf = answer.content
    assert answer["Content-Type"] == "application/pdf"
    for phrase in [*ANNEX_LABELS, "2103", SLOVENIAN, HUNGARIAN, "18.36", "Demo Prometnik"]:
        assert says(pdf, phrase), phrase
    assert says(pdf, f"{local.day}. {local.month}. {local.year}", "katalógus kiadása: 1")
    assert "(A4)" in poppler("pdfinfo", pdf)
    assert page_count(pdf) == 1


@pytest.mark.any_database
def test_the_form_is_pure_black_on_white_with_its_fonts_embedded(form):
    pdf = form().content
    sharp = picture(pdf, 100, no_smoothtext=True, no_smoothpath=True, no_smoothimage=True)
    red, green, blue = sharp.split()
    assert not ImageChops.difference(red, green).getbbox()
    assert not ImageChops.difference(red, blue).getbbox()
    shades = red.histogram()
    assert sum(shades[1:255]) < 0.01 * shades[0]
    fonts = poppler("pdffonts", pdf).splitlines()[2:]
    assert {line.split()[-5] for line in fonts} == {"yes"}


@pytest.mark.any_database
def test_sopron_has_german_and_hungarian_and_sees_which_train_must_wait(form):
    pdf = form("8105", {"train": "246"}, user="sopron", link="sopron-baumgarten").content
    assert says(pdf, "Nein, warten! (Zugnummer: 246)", "Nem, vár!", "deutscher Text / német szöveg")


@pytest.mark.any_database
def test_a_link_with_three_languages_has_all_three_and_marks_added_wordings(form):
    pdf = form("1201", DELAY, link="hodos-sopron").content
    assert says(pdf, "slovensko besedilo", "magyar szöveg", "deutscher Text", "† besedila")


@pytest.mark.parametrize(
    ("language", "title"),
    [("hr", "Obrazac za sporazumijevanje"), ("sk", "Form for communication between")],
)
def test_another_language_gets_its_own_labels_or_english_ones(form, language, title):
    Link.objects.filter(slug=LINK).update(languages=[language, "hu"])
    assert says(form().content, title, HUNGARIAN)


def test_markup_stays_text_and_a_character_without_a_font_is_spelled_out(form):
    pdf = form("1901", {"text": "<script>ő ű č š ž ß</script> \U000f0001"}).content
    assert says(pdf, "<script>ő ű č š ž ß</script> [U+F0001]")


def test_forms_are_numbered_by_station_and_a_message_keeps_its_number(desks, form):
    id = str(uuid4())
    answers = [form(id=id), form("1201", DELAY, link="hodos-sopron"), form(id=id)]
    answers.append(form(user="oriszentpeter"))
    assert [each["Content-Disposition"].split('"')[1] for each in answers] == [
        "hodos-1-2103.pdf",
        "hodos-2-1201.pdf",
        "hodos-1-2103.pdf",
        "oriszentpeter-1-2103.pdf",
    ]
    assert says(answers[1].content, "Formular Nr.: 2")


def test_the_receiver_can_print_a_message_without_using_up_the_senders_numbers(desks):
    path = f"/links/{LINK}/messages/{desks.send('hodos', '1201', **DELAY).seq}/form.pdf"
    assert "hodos-1201.pdf" in desks.api("oriszentpeter").get(path)["Content-Disposition"]
    assert desks.api("sopron").get(path).status_code == 404


@pytest.mark.parametrize(
    ("number", "fields", "status", "code"),
    [
        ("9999", {}, 422, "unknown_type"),
        ("2103", {"train": "42020"}, 422, "missing_field"),
        ("2101", {"train": "4\0"}, 422, "malformed_field"),
        ("8101", {"train": "246"}, 409, "type_not_on_link"),
    ],
)
def test_a_bad_message_gets_no_form(form, number, fields, status, code):
    answer = form(number, fields)
    assert (answer.status_code, answer.json()["code"]) == (status, code)


def test_an_id_serves_one_message_and_only_the_holder_of_the_desk_signs(form):
    id = str(uuid4())
    form(id=id)
    assert form("2101", {"train": "246"}, id=id).json()["code"] == "id_reused"
    assert form(id=id, user="oriszentpeter").json()["code"] == "id_reused"
    Duty.objects.filter(station="hodos").delete()
    assert form().json()["code"] == "not_on_duty"


def hang(*args):
    time.sleep(60)


def crash(*args):
    os._exit(1)


@pytest.mark.parametrize("fault", [hang, crash])
@pytest.mark.any_database
def test_a_hung_or_crashed_renderer_fails_that_one_form(form, monkeypatch, fault):
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "press", fault)
        patch.setattr(papers, "RENDER_SECONDS", 0.2)
        failed = form()
    assert (failed.status_code, failed.json()["code"]) == (503, "printing_failed")
    if fault is crash:  # once is enough: a new worker takes seconds to start
        assert says(form().content, SLOVENIAN)


LONG = {
    FieldType.TRAIN: "ICEX 888888",
    FieldType.POSITION: "8888.888",
    FieldType.REFERENCE: "MW-8888/" * 5,
    FieldType.TEXT: ("Őriszentpéter MÁV-Werkstätte " * 7)[:200],
    FieldType.PARAGRAPH: ("Őriszentpéter MÁV-Werkstätte\n" * 35)[:1000],
}


def long_slips(link):
    now, route = timezone.now(), link.route(link.station_b_id)
    for phonogram in current_edition().in_use(link.rulebook_id):
        typed = sample_values(phonogram.fields, Clock(now, link.tzinfo))
        typed |= {each.name: LONG[each.type] for each in phonogram.fields if each.type in LONG}
        yield Slip.of(
            compose(phonogram, typed, route, now),
            link=link.slug,
            route=route,
            languages=link.languages,
            id=uuid4(),
            edition=1,
            at=now,
            operator="Széchenyi-Wolkenstein Mária Terézia Erzsébet",
        )


@pytest.mark.any_database
def test_every_type_fits_one_page_with_the_longest_values(desks):
    """Prints each link's longest. BCS_TEST_EVERY_FORM=1 prints them all, which takes minutes."""
    for link in Link.objects.with_stations():
        slips = sorted(long_slips(link), key=lambda s: sum(len(s.wording(c)) for c in s.languages))
        assert slips
        for slip in slips if os.environ.get("BCS_TEST_EVERY_FORM") else slips[-2:]:
            pdf = papers.make_paper(slip).pdf
            assert page_count(pdf) == 1, slip.number
            assert says(pdf, slip.wording(link.languages[0])[:20]), slip.number
