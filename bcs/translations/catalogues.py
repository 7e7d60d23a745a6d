"""Bring a language's .po file into step with the sources, and say what is wrong with one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from bcs.translations._articles import MARKER

# The same rules as Django's own catalogues. Babel would give Hungarian a single form.
PLURAL_FORMS = {
    "sl": "nplurals=4; plural=(n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3);",
    "hu": "nplurals=2; plural=(n != 1);",
    "de": "nplurals=2; plural=(n != 1);",
}
LANGUAGES = tuple(PLURAL_FORMS)

# Written here because Babel's header carries dates, which would change the file on every run.
HEADER = r"""# The interface of BCS. Model-translated: no railway has reviewed or approved it.
msgid ""
msgstr ""
"Project-Id-Version: BCS\n"
"Language: {language}\n"
"Plural-Forms: {plural_forms}\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""

PERCENT_PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[\d.]*[sdfr]")
BRACE_OR_TAG = re.compile(r"\{\w*\}|</?[a-z]+\b")
# A marker that nothing would resolve, or a way of avoiding one.
UNCHOSEN_ARTICLE = re.compile(r"\{\s*az?\s*/\s*az?\s*\}|\ba\(z\)", re.IGNORECASE)


@dataclass(frozen=True)
class Fault:
    """Why a message would not read right: missing, fuzzy, obsolete, placeholders, article."""

    kind: str
    message: Message

    def __str__(self) -> str:
        return f"{self.kind}: {forms(self.message.id)[0]!r}"


def catalogue_path(locale_dir: Path, language: str) -> Path:
    return locale_dir / language / "LC_MESSAGES" / "django.po"


def read_catalogue(locale_dir: Path, language: str) -> Catalog:
    """The language's catalogue as stored; empty if there is none yet."""
    path = catalogue_path(locale_dir, language)
    stored = path.read_bytes() if path.exists() else _header(language)
    return read_po(BytesIO(stored), abort_invalid=True)


def write_catalogue(locale_dir: Path, language: str, catalogue: Catalog) -> None:
    body = BytesIO()
    write_po(body, catalogue, width=100, omit_header=True, sort_output=True, include_lineno=False)
    content = (_header(language) + body.getvalue()).rstrip() + b"\n"
    path = catalogue_path(locale_dir, language)
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def merge(sources: Catalog, stored: Catalog, language: str) -> Catalog:
    """Exactly the messages of `sources`, each with its stored translation if it has one."""
    merged = read_po(BytesIO(_header(language)))
    for source in _messages(sources):
        blank = ("",) * merged.num_plurals if source.pluralizable else ""
        known = _counterpart(source, stored)
        merged.add(
            source.id,
            known.string if known else blank,
            locations=source.locations,
            flags=["fuzzy"] if known and known.fuzzy else [],
            auto_comments=source.auto_comments,
            user_comments=known.user_comments if known else [],
            context=source.context,
        )
    return merged


def find_faults(sources: Catalog, stored: Catalog) -> Iterator[Fault]:
    for source in _messages(sources):
        known = _counterpart(source, stored)
        if known is None or not all(forms(known.string)):
            yield Fault("missing", source)
        elif known.fuzzy:
            yield Fault("fuzzy", source)
        elif not all(_fits(form, forms(source.id)) for form in forms(known.string)):
            yield Fault("placeholders", source)
        elif any(_has_stray_article(form, source, stored) for form in forms(known.string)):
            yield Fault("article", source)
    for message in [*_messages(stored), *stored.obsolete.values()]:
        if _counterpart(message, sources) is None:
            yield Fault("obsolete", message)


def forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    """A message's singular alone, or all of its plural forms."""
    return tuple(text) if isinstance(text, tuple | list) else (text or "",)


def _header(language: str) -> bytes:
    return HEADER.format(language=language, plural_forms=PLURAL_FORMS[language]).encode()


def _messages(catalogue: Catalog) -> list[Message]:
    """All but the header, which Babel presents as a message without an id."""
    return [message for message in catalogue if message.id]


def _counterpart(message: Message, catalogue: Catalog) -> Message | None:
    other = catalogue.get(message.id, message.context)
    return other if other is not None and forms(other.id) == forms(message.id) else None


def _fits(translation: str, originals: tuple[str, ...]) -> bool:
    is_formatted = any(PERCENT_PLACEHOLDER.search(original) for original in originals)
    if is_formatted and "%" in PERCENT_PLACEHOLDER.sub("", translation.replace("%%", "")):
        return False
    return any(_placeholders(translation) == _placeholders(original) for original in originals)


def _has_stray_article(translation: str, source: Message, stored: Catalog) -> bool:
    left = MARKER.sub("", translation) if str(stored.locale) == "hu" else translation
    return UNCHOSEN_ARTICLE.findall(left) != UNCHOSEN_ARTICLE.findall(forms(source.id)[0])


def _placeholders(text: str) -> set[str]:
    return {*PERCENT_PLACEHOLDER.findall(text.replace("%%", "")), *BRACE_OR_TAG.findall(text)}
