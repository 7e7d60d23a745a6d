"""Titles and search words. They help to find a message, and are no part of what it says."""

from collections.abc import Iterator, Mapping
from typing import Final

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import TypeRow
from bcs.catalogue.documents import FOR_FINDING, book_of
from bcs.catalogue.finer_acts import act_of
from bcs.phrasing.characters import FORBIDDEN

LONGEST: Final[Mapping[str, int]] = {"title": 60, "search": 400}


def title_problems(row: TypeRow) -> Iterator[tuple[str, str]]:
    """Each aspect that is wrong, such as title.sl, with the cause."""
    for name in FOR_FINDING:
        for language, words in row.get(name, {}).items():
            if cause := _objection(words, LONGEST[name]):
                yield f"{name}.{language}", cause


def _objection(words: str, longest: int) -> str:
    if len(words) > longest:
        detail = _("This has %(length)s characters. Shorten it to %(longest)s.")
        return detail % {"length": len(words), "longest": longest}
    if words.splitlines() != [words] or FORBIDDEN.search(words):
        return _("Write this without line breaks or control characters.")
    if "{" in words or "}" in words:
        return _("Only the text can hold a {field}. Write plain words here.")
    return ""


def meaning_of(row: TypeRow) -> tuple[str, str, str]:
    return book_of(row), act_of(row), row.get("variant", "")


def titles_left_behind(before: TypeRow, after: TypeRow) -> dict[str, str]:
    """By language, the titles that stayed while their sentence or its meaning changed."""
    is_other = meaning_of(before) != meaning_of(after)
    old_texts, new_texts = before.get("text", {}), after.get("text", {})
    return {
        language: title
        for language, title in after.get("title", {}).items()
        if title == before.get("title", {}).get(language)
        and (is_other or old_texts.get(language) != new_texts.get(language))
        and not after.get("retired")
    }
