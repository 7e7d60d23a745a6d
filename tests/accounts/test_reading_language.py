"""The language of sentences, which need not be one of the interface's."""

import re

import pytest
from django.core.management import call_command

from bcs.fallback.telephone import languages_spoken_at
from bcs.network.models import Language, Operator
from bcs.ui._reading import read_first

pytestmark = pytest.mark.any_database

CROATIAN_LINK = "peldafalva-primjerovo"


@pytest.fixture(autouse=True)
def forget_the_reader():
    yield
    read_first(None)


def first_wording(page):
    wording = re.search(r'<div class="wording" translate="no">(.*?)</div>', page.text, re.S)
    return re.findall(r'<p lang="(\w+)"', wording[1])


def test_a_croatian_operator_reads_croatian_first(desks):
    call_command("load", "croatia", demo=True)
    entry = desks.send("peldafalva", "1201", link=CROATIAN_LINK, train="246", minutes="7")
    croatian, hungarian = desks.browser("primjerovo"), desks.browser("peldafalva")
    register = f"/register/{CROATIAN_LINK}"
    slip = f"/fallback/{CROATIAN_LINK}/messages/{entry.seq}"
    for path in ("/duty", f"{register}/{entry.seq}", slip):
        assert first_wording(croatian.get(path))[:3] == ["hr", "en", "hu"]
    assert first_wording(hungarian.get(slip)) == ["hu", "hr"]
    for path in (f"/desk/{CROATIAN_LINK}", "/offline"):
        page = croatian.get(path).text
        assert '<html lang="en"' in page
        assert '<meta name="reading-language" content="hr">' in page
    assert languages_spoken_at(desks.link(CROATIAN_LINK), "peldafalva") == ["hr"]


def test_the_register_tells_an_emergency_in_the_chosen_language(desks):
    text = desks.send("oriszentpeter", "7101").message["text"]
    Operator.objects.filter(username="hodos").update(reading_language="de")
    page = desks.browser("hodos").get("/register/hodos-oriszentpeter").text
    assert f'<span translate="no">{text["de"]}</span>' in page


def test_a_language_that_a_sentence_lacks_or_that_is_deleted_changes_nothing(desks):
    Language.objects.create(code="it", name="Italiano")
    client = desks.browser("hodos")
    choices = {"form": "preferences", "language": "hu", "theme": "auto", "reading_language": "it"}
    assert client.post("/profile", choices | {"reading_language": "xx"}).status_code == 200
    assert client.post("/profile", choices).status_code == 302
    assert desks.user("hodos").reading_language_id == "it"
    desks.send("oriszentpeter", "7101")
    assert first_wording(client.get("/duty")) == ["hu", "sl"]
    Language.objects.filter(code="it").delete()
    assert desks.user("hodos").reading_language is None
