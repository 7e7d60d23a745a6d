"""Finding the English on a page that was asked for in another language."""

import json
import re
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from unittest import mock

from django.apps import apps
from django.contrib import admin
from django.contrib.staticfiles import finders
from django.utils.translation.trans_real import DjangoTranslation, translation
from lxml import html

from bcs.translations.catalogues import LANGUAGES

# Names that are the same in every language.
NAMES = {"bcs", "word", "excel", "csv", "yaml", "docx", "xlsx", "europe", "utc"}
_WORD = re.compile(r"[^\W\d_]{2,}(?:[-_/.][^\W_]+)*")
_CUT_WORD = re.compile(r"\w+…\s*$")
_SHOWN = (
    "//text()[not(ancestor::script or ancestor::style or ancestor::textarea or ancestor::code)]"
    " | //@title | //@alt | //@placeholder | //@aria-label | //input[@type='submit']/@value"
)
_JS_MESSAGE = re.compile(r"""\b(n?)gettext\(\s*(['"])((?:\\.|(?!\2).)+)\2""")


def words_of(text):
    return {word.casefold() for word in _WORD.findall(text)}


def _with_parts(words):
    return words | {part for word in words for part in re.split(r"[-_/.]", word)}


@cache
def vocabulary(language):
    """Every word of the language's translations, ours and Django's."""
    texts = " ".join(text for key, text in translation(language)._catalog.items() if key)
    return _with_parts(words_of(re.sub(r"%\(\w+\)|\{\w*\}|<[^>]*>", " ", texts))) | NAMES


def stored_words():
    """Users' data is not translated. English wordings are left out, or they would hide anything."""

    def strings(value):
        if isinstance(value, dict):
            return [text for key, each in value.items() if key != "en" for text in strings(each)]
        if isinstance(value, list | tuple):
            return [text for each in value for text in strings(each)]
        return [value] if isinstance(value, str) else []

    words = set()
    for model in apps.get_models():
        if model in admin.site._registry and model._meta.model_name not in ("edition", "exchange"):
            columns = [each.attname for each in model._meta.concrete_fields if not each.choices]
            words |= words_of(" ".join(strings(list(model._default_manager.values_list(*columns)))))
    return words


def unknown_words(content, known):
    """The page's texts that have a word which is neither translated nor data."""
    for text in html.fromstring(content).xpath(_SHOWN):
        element = text.getparent().getparent() if text.is_tail else text.getparent()
        words = {
            word
            for word in words_of(_CUT_WORD.sub("", text)) - known
            if not _is_compound(word, known)
        }
        if words and not element.xpath("ancestor-or-self::*[@translate='no' or @lang='en']"):
            yield f"{', '.join(sorted(words))} in {' '.join(text.split())[:80]!r}"


def _is_compound(word, known):
    """A suffix on a name, or a time zone."""
    first, *rest = re.split(r"[-/.]", word)
    return first == "europe" or (rest and {first, *rest} <= known)


@contextmanager
def asked_messages():
    """The keys of all messages that are looked up meanwhile, in whatever language."""
    asked = set()
    gettext, ngettext = DjangoTranslation.gettext, DjangoTranslation.ngettext

    def singular(self, message):
        asked.add(message)
        return gettext(self, message)

    def plural(self, message, several, count):
        asked.add((message, 0))
        return ngettext(self, message, several, count)

    with mock.patch.multiple(DjangoTranslation, gettext=singular, ngettext=plural):
        yield asked


def lacking(keys):
    for key in keys:
        missing = [code for code in LANGUAGES if not translation(code)._catalog.get(key)]
        if missing:
            yield key if isinstance(key, str) else key[0], missing


def script_messages(content):
    """What the scripts of Django's that the page loads can say."""
    sources = html.fromstring(content).xpath("//script[contains(@src, '/static/admin/')]/@src")
    return {message for source in sources for message in _messages_of(source)}


@cache
def _messages_of(source):
    code = Path(finders.find(source.partition("/static/")[2])).read_text("utf-8")
    return {match[3].replace("\\'", "'") for match in _JS_MESSAGE.finditer(code)}


def script_catalogue(script):
    """The translations in the admin's jsi18n script."""
    return json.loads(re.search(r"const newcatalog = (\{.*?\n  \});", script, re.DOTALL)[1])
