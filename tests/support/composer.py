"""The real composer in a real browser, with the shipped catalogue and no server."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template import Context, Template
from django.utils import translation
from playwright.sync_api import Page

from bcs.catalogue.as_json import describe_catalogue
from bcs.catalogue.documents import canonical
from bcs.catalogue.phonograms import Catalogue
from bcs.catalogue.shipped import shipped_document
from bcs.fallback.kit_bundle import bundled_script

STYLES = ("ui/bcs.css", "ui/composer.css")
NOW = "2026-12-24T18:46:20+01:00"
PAGE = """{% load ui %}<!doctype html><html lang="{{ language }}"><meta charset="utf-8">
<title>BCS</title><style>{{ styles|safe }}</style><main class="panel">{% composer "Send" %}</main>
<script>{{ script|safe }}</script>"""
START = """(json) => {
  const { catalogue, link, now } = JSON.parse(json);
  const { Composer } = bundled["ui/composer.js"];
  Object.assign(window, { sent: [], now });
  window.composer = new Composer(document.querySelector("#composer"), {
    catalogue, link, sender: link.stations[0].slug, now: () => new Date(window.now),
    onSubmit: ({ type, fields }) => { sent.push({ type, ...fields }); composer.reset(); },
  });
  composer.input.focus();
}"""


def _link(rulebook: str, languages: list[str], *names: str) -> dict[str, object]:
    return {
        "link": rulebook,
        "rulebook": rulebook,
        "languages": languages,
        "zone": "Europe/Ljubljana",
        "stations": [{"slug": name.lower(), "name": name, "names": {}} for name in names[:2]],
        "nearby": names[2:],
    }


HODOS = _link("hodos", ["sl", "hu"], "Hodoš", "Őriszentpéter", "Murska Sobota")
SOPRON = _link("obb-v3", ["de", "hu"], "Sopron", "Baumgarten")


@cache
def _shipped() -> Catalogue:
    return Catalogue.from_document(canonical(shipped_document()), 1)


def book(name: str = "messages") -> Any:
    types = [each for each in _shipped().phonograms if each.book == name]
    return json.loads(json.dumps(describe_catalogue(1, types)))


def open_composer(page: Page, language: str, link: object, catalogue: object) -> None:
    """Afterwards the page has `composer`, the messages `sent`, and the clock's `now`."""
    styles = "".join(Path(str(finders.find(name))).read_text("utf-8") for name in STYLES)
    parts = {"language": language, "styles": styles, "script": bundled_script("ui/composer.js")}
    with translation.override(language):
        html = Template(PAGE).render(Context(parts))
    page.route("**/*", lambda route: route.abort())
    page.route(
        "http://localhost/", lambda route: route.fulfill(content_type="text/html", body=html)
    )
    page.goto("http://localhost/")
    page.evaluate(START, json.dumps({"catalogue": catalogue, "link": link, "now": NOW}))
