import gettext
import os
from textwrap import dedent

import pytest
from babel.messages.catalog import Catalog

from bcs.translations import compile_catalogues
from bcs.translations.__main__ import update_catalogues
from bcs.translations.catalogues import (
    catalogue_path,
    find_faults,
    read_catalogue,
    write_catalogue,
)
from bcs.translations.extraction import extract_messages

CODE = """
    TITLE = gettext_lazy("Journal")
    VERB = pgettext_lazy("verb", "Form")
    LATE = ngettext_lazy("%(n)d minute", "%(n)d minutes", "n")
    LONG = _("One sentence "
             "on two lines")
"""
TEMPLATE = """
    <main>
          <h1 title="it's">{% translate "Desk" %}</h1>
       {% translate "Open" context "section" %}
     {% blocktranslate trimmed with name=user.name %}
         Signed in
         as {{ name }}
       {% endblocktranslate %}
      {% blocktranslate count n=rows %}{{ n }} row{% plural %}{{ n }} rows{% endblocktranslate %}
      {{ note|default:_("No note") }}
      {% comment %}{% translate "Unused" %}{% endcomment %}
    </main>
"""


@pytest.fixture
def checkout(tmp_path):
    for name, text in [("bcs/desk/views.py", CODE), ("templates/desk/page.html", TEMPLATE)]:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(dedent(text))
    update_catalogues(tmp_path)
    return tmp_path


def translate(checkout, language, text, translation):
    catalogue = read_catalogue(checkout / "locale", language)
    catalogue[text].string = translation
    write_catalogue(checkout / "locale", language, catalogue)
    catalogue_path(checkout / "locale", language).with_suffix(".mo").unlink()


def test_strings_are_found_in_code_and_templates_with_contexts_and_plurals(checkout):
    assert {(message.context, message.id) for message in extract_messages(checkout)} == {
        (None, ""),
        (None, "Journal"),
        ("verb", "Form"),
        (None, ("%(n)d minute", "%(n)d minutes")),
        (None, "One sentence on two lines"),
        (None, "Desk"),
        ("section", "Open"),
        (None, "Signed in as %(name)s"),
        (None, ("%(n)s row", "%(n)s rows")),
        (None, "No note"),
    }


def test_moving_code_about_leaves_the_catalogue_as_it_was(checkout):
    before = catalogue_path(checkout / "locale", "sl").read_text()
    first, *rest = dedent(CODE).strip().splitlines()
    (checkout / "bcs/desk/views.py").write_text("\n".join([*rest, "", first, ""]))
    update_catalogues(checkout)
    assert catalogue_path(checkout / "locale", "sl").read_text() == before


def test_an_update_keeps_translations_and_drops_unused_messages(checkout):
    translate(checkout, "hu", "Journal", "Napló")
    (checkout / "templates/desk/page.html").unlink()
    update_catalogues(checkout)
    catalogue = read_catalogue(checkout / "locale", "hu")
    assert catalogue["Journal"].string == "Napló"
    assert "Desk" not in catalogue


@pytest.mark.parametrize(
    ("language", "plurals", "expected"),
    [
        ("sl", ("minuta", "minuti", "minute", "minut"), "minuta minuti minute minut minuta"),
        ("hu", ("egy", "több"), "egy több több több több"),
        ("de", ("Minute", "Minuten"), "Minute Minuten Minuten Minuten Minuten"),
    ],
)
def test_a_compiled_catalogue_picks_the_plural_form(checkout, language, plurals, expected):
    translate(checkout, language, "%(n)d minute", plurals)
    compile_catalogues(checkout / "locale")
    compiled = gettext.translation("django", checkout / "locale", [language])
    picked = [compiled.ngettext("%(n)d minute", "", n) for n in (1, 2, 3, 5, 101)]
    assert picked == expected.split()


def test_only_a_stale_catalogue_is_compiled_again(checkout):
    assert compile_catalogues(checkout / "locale") == []
    stale = catalogue_path(checkout / "locale", "de").with_suffix(".mo")
    os.utime(stale, (0, 0))
    assert compile_catalogues(checkout / "locale") == [stale]
    assert sorted(path.name for path in stale.parent.iterdir()) == ["django.mo", "django.po"]


@pytest.mark.parametrize(
    ("text", "translation", "flags", "expected"),
    [
        ("Train %(train)s", "Zug %(train)s", [], []),
        ("Train %(train)s", "", [], ["missing"]),
        ("Train %(train)s", "Zug %(train)s", ["fuzzy"], ["fuzzy"]),
        ("Train %(train)s", "Zug", [], ["placeholders"]),
        ("Train %(train)s", "Zug %(zug)s", [], ["placeholders"]),
        ("%(share)s%% late", "%(share)s % verspätet", [], ["placeholders"]),
        ("Train {train}", "Zug {zug}", [], ["placeholders"]),
        ("<b>Stop</b>", "<b>Halt", [], ["placeholders"]),
        (("One row", "%(n)s rows"), ("Eine Zeile", "%(n)s Zeilen"), [], []),
        (("One row", "%(n)s rows"), ("Eine Zeile", ""), [], ["missing"]),
    ],
)
def test_a_faulty_translation_is_named(text, translation, flags, expected):
    sources, stored = Catalog(), Catalog()
    sources.add(text)
    stored.add(text, translation, flags=flags)
    assert [fault.kind for fault in find_faults(sources, stored)] == expected


@pytest.mark.parametrize(
    ("language", "translation", "expected"),
    [
        ("hu", "{A/Az} %(train)s sz. vonat", []),
        ("hu", "A(z) %(train)s sz. vonat", ["article"]),
        ("hu", "{A/az} %(train)s sz. vonat", ["article"]),
        ("hu", "{A/Az} vonat: %(train)s", ["article"]),
        ("de", "{A/Az} %(train)s", ["article"]),
    ],
)
def test_an_article_that_would_not_be_chosen_is_a_fault(language, translation, expected):
    sources, stored = Catalog(), Catalog(locale=language)
    sources.add("Train %(train)s")
    stored.add("Train %(train)s", translation)
    assert [fault.kind for fault in find_faults(sources, stored)] == expected


def test_a_reworded_message_is_both_missing_and_obsolete():
    sources, stored = Catalog(), Catalog()
    sources.add("Sign in")
    stored.add("Log in", "Anmelden")
    faults = [str(fault) for fault in find_faults(sources, stored)]
    assert faults == ["missing: 'Sign in'", "obsolete: 'Log in'"]
