"""`{a/az}` in a Hungarian translation, on every path that fills in values."""

import re
from pathlib import Path

import pytest
from django.contrib import admin
from django.template import Context, Template
from django.utils import translation

from bcs.fallback.kit_bundle import bundled_script
from bcs.network.models import Rulebook
from bcs.translations._articles import MarkedText
from bcs.translations.catalogues import forms, read_catalogue

HUNGARIAN = [
    message for message in read_catalogue(Path(__file__).parents[2] / "locale", "hu") if message.id
]
TRANSLATIONS = [form for message in HUNGARIAN for form in forms(message.string)]
NOT_ON_THE_LINE = "Train %(train)s is not on the line; check the number."
EXAMPLES = [
    ("{A/Az} %(train)s sz. vonat", {"train": "246"}, "A 246 sz. vonat"),
    ("{A/Az} %(train)s sz. vonat", {"train": "IC 246"}, "Az IC 246 sz. vonat"),
    ("{a/az} %(a)s és {a/az} %(b)s", {"a": 5302, "b": 42020}, "az 5302 és a 42020"),
    ("{A/Az} „%(name)s” mező", {"name": "idő"}, "Az „idő” mező"),
    ("{a/az} %(a)s: %(b)s", {"a": 1, "b": "{a/az} %(a)s $&"}, "az 1: {a/az} %(a)s $&"),
    ("Az {a/az} jel: %(a)s", {"a": 5}, "Az {a/az} jel: 5"),
]


@pytest.fixture(autouse=True)
def in_hungarian():
    with translation.override("hu"):
        yield


def sample_values(text):
    return dict.fromkeys(re.findall(r"%\((\w+)\)", text), 5302)


@pytest.mark.parametrize(("text", "values", "expected"), EXAMPLES)
def test_the_article_suits_the_value_and_a_marker_elsewhere_stays_text(text, values, expected):
    assert MarkedText(text) % values == expected


def in_a_template(train):
    source = "{% load i18n %}{% blocktranslate %}" + NOT_ON_THE_LINE + "{% endblocktranslate %}"
    return Template(source.replace("%(train)s", "{{ train }}")).render(Context({"train": train}))


@pytest.mark.parametrize(
    "say",
    [
        lambda train: translation.gettext(NOT_ON_THE_LINE) % {"train": train},
        lambda train: translation.gettext_lazy(NOT_ON_THE_LINE) % {"train": train},
        lambda train: str(translation.gettext_lazy(NOT_ON_THE_LINE)) % {"train": train},
        in_a_template,
    ],
    ids=["gettext", "lazy", "lazy made a string", "blocktranslate"],
)
def test_each_way_of_translating_chooses_the_article(say):
    assert say("246").startswith("A 246 sz. vonat nincs")
    assert say("5302").startswith("Az 5302 sz. vonat nincs")


def test_a_template_still_escapes_the_value():
    assert "&lt;b&gt; sz. vonat" in in_a_template("<b>")


def test_the_admin_lists_the_refusals_without_their_markers():
    fields = admin.site.get_model_admin(Rulebook)._citation_fields(None)
    labels = [field.label for field in fields.values()]
    assert "A … sz. vonat nincs a vonalon; ellenőrizze a számot." in labels


def test_every_hungarian_string_resolves():
    filled = []
    for message in HUNGARIAN:
        source, *plural = forms(message.id)
        key = f"{message.context}\x04{source}" if message.context else source
        text = translation.ngettext(key, *plural, 2) if plural else translation.gettext(key)
        if values := sample_values(text):
            filled.append(text % values)
    assert sum("z 5302 sz. vonat" in text for text in filled) > 50
    assert [text for text in filled if re.search(r"(?i)a/az|\ba 5302", text)] == []


def test_the_browser_fills_in_as_python_does(browser):
    marked = [text for text in TRANSLATIONS if "/" in text and sample_values(text)]
    cases = [
        *EXAMPLES,
        *((text, sample_values(text), MarkedText(text) % sample_values(text)) for text in marked),
    ]
    # The bundle is what the offline kit runs.
    script = bundled_script("ui/dom.js")
    filled = browser.new_page().evaluate(
        f"(cases) => {{ {script} return cases.map((it) => bundled['ui/dom.js'].fillIn(...it)); }}",
        [[text, values] for text, values, _expected in cases],
    )
    assert filled == [expected for _text, _values, expected in cases]


@pytest.mark.parametrize(
    "evasion",
    [r"\([^()]*%\(\w*trains?\)s", r"\b[Aa]z? „?%\("],
    ids=["the train in brackets", "a fixed article before a value"],
)
def test_no_hungarian_string_avoids_the_marker(evasion):
    assert [text for text in TRANSLATIONS if re.search(evasion, text)] == []
