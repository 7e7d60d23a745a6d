"""No admin page is half English. A newly registered model or page is crawled without a change here.

A message of Django's that one of our languages lacks goes into bcs/network/admin_gaps.py.
"""

import re
from pathlib import Path

import pytest
from babel.messages.pofile import read_po
from django import forms
from django.apps import apps
from django.contrib import admin, auth
from django.contrib.admin.utils import quote
from django.db.models.deletion import get_candidate_relations_to_delete
from django.urls import NoReverseMatch, reverse
from django.utils.functional import Promise

from bcs.network.models import Operator, Token
from bcs.translations.catalogues import LANGUAGES
from tests.translations import english

pytestmark = pytest.mark.any_database

TEMPLATES = Path(__file__).parents[2] / "templates"


def admin_requests(model):
    """Every page of a model that a plain address reaches. An empty POST shows a form's errors."""
    row = model._default_manager.first() if model._meta.managed else None
    for pattern in admin.site._registry[model].get_urls():
        name, parameters = pattern.name or "", pattern.pattern.regex.groupindex
        if not name or len(parameters) > 1 or (parameters and not row):
            continue
        try:
            path = reverse(f"admin:{name}", args=[quote(row.pk) for _each in parameters])
        except NoReverseMatch:
            continue
        if name.endswith("_changelist") and model._default_manager.count() > 50:
            yield "get", f"{path}?q=12"  # long lists are slow to draw
        elif name.endswith("_add"):
            yield "post", path
        elif not name.endswith("_history"):  # Django's own page, the same for all
            yield "get", path


def test_every_admin_page_is_translated_and_asks_for_no_json(desks):
    Operator.objects.filter(username="admin").update(language="hu")
    client = desks.browser("admin")
    Token.objects.create(operator=desks.user("hodos"), digest="0" * 64)  # random ones spell words
    railway = "/admin/network/railway/sz/"
    requests = [
        ("post", f"{railway}change/", {"name": "SŽ", "_addanother": "1"}),
        ("get", "/admin/network/railway/absent/change/"),
        ("post", "/admin/network/railway/add/", {"name": "x" * 500, "slug": "not a slug"}),
        ("post", "/admin/network/railway/", {"action": "delete_selected", "index": "0"}),
        ("get", f"{railway}history/"),
        ("get", "/admin/network/railway/mav/history/"),
        ("get", "/admin/"),
        ("post", "/admin/password_change/"),
        ("get", "/admin/network/"),
        *(request for model in admin.site._registry for request in admin_requests(model)),
    ]
    pages = {}
    with english.asked_messages() as asked:
        for method, path, *data in requests:
            response = getattr(client, method)(path, *data)
            if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
                pages[f"{method} {path}"] = response.text
                form = getattr(response, "context_data", {}).get("adminform")
                fields = form.form.fields.values() if form else ()
                assert not any(isinstance(each, forms.JSONField) for each in fields), path
    assert len(pages) > 3 * len(admin.site._registry)

    known = english.vocabulary("hu") | english.stored_words()
    found = {
        text: page for page, html in pages.items() for text in english.unknown_words(html, known)
    }
    for message, languages in english.lacking(asked):
        if english.words_of(
            re.sub(r"%\(\w+\)\w", "", message.rpartition("\x04")[2])
        ) - english.vocabulary("hu"):
            found[message] = f"lacking in {languages}"
    in_scripts = {message for html in pages.values() for message in english.script_messages(html)}
    assert in_scripts
    for language in LANGUAGES:
        Operator.objects.filter(username="admin").update(language=language)
        catalogue = english.script_catalogue(client.get(reverse("admin:jsi18n")).text)
        found |= dict.fromkeys(in_scripts - catalogue.keys(), f"a script, lacking in {language}")
    assert not found, "\n".join(f"{where}: {text}" for text, where in found.items())


def test_the_crawl_notices_english_but_not_data():
    page = '<p title="Open">Hodoš: mentés <b lang="en">Train</b> and <i translate="no">work</i></p>'
    found = english.unknown_words(page, english.vocabulary("hu") | {"hodoš"})
    assert sorted(found) == ["and in 'and'", "open in 'Open'"]
    assert dict(english.lacking(["Save", "Never said"])) == {"Never said": list(LANGUAGES)}


@pytest.mark.parametrize("package", [admin, auth])
def test_djangos_own_messages_are_complete(package):
    """A crawl meets few of the errors and confirmations."""
    with (
        Path(package.__file__)
        .with_name("locale")
        .joinpath("en/LC_MESSAGES/django.po")
        .open("rb") as file
    ):
        messages = [each for each in read_po(file) if each.id and not each.context]
    keys = [(each.id[0], 0) if each.pluralizable else each.id for each in messages]
    never_shown = ("Something’s wrong with your database", "Forgotten your", "In case you’ve")
    assert [each for each in english.lacking(keys) if not each[0].startswith(never_shown)] == []


def test_whatever_a_deletion_can_list_has_a_translated_name():
    listed = set(admin.site._registry)
    for _depth in apps.get_models():
        relations = [
            each for model in listed for each in get_candidate_relations_to_delete(model._meta)
        ]
        listed |= {
            each.related_model for each in relations if not each.related_model._meta.auto_created
        }
    names = {model: (model._meta.verbose_name, model._meta.verbose_name_plural) for model in listed}
    unnamed = [
        model._meta.label
        for model in listed
        if not all(isinstance(name, Promise) for name in names[model])
        or "verbose_name_plural" not in model._meta.original_attrs
    ]
    assert unnamed == []


@pytest.mark.parametrize("folder", ["admin", "catalogue", "accounts", "orders"])
def test_no_template_has_words_outside_a_translation(folder):
    """This reaches the pages that only an upload or a confirmation leads to."""
    tags = r"(?s)\{% blocktrans.*?endblocktrans\w* %\}|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}"
    for path in (TEMPLATES / folder).rglob("*.html"):
        source = re.sub(
            r"(?s)\{% block (style|\w*class) %\}.*?\{% endblock", "{%", path.read_text("utf-8")
        )
        page = f"<div>{re.sub(tags, ' ', source)}</div>"
        assert list(english.unknown_words(page, english.NAMES)) == [], path


def test_a_list_counts_its_rows_in_good_hungarian(desks):
    Operator.objects.filter(username="admin").update(language="hu")
    page = desks.browser("admin").get(reverse("admin:network_station_changelist"))
    assert "4 találat" in page.text
