"""Find the translatable strings in the Python sources and the Django templates."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from django.utils.translation.template import templatize

# Which arguments of each of Django's functions hold text; "c" marks the context.
KEYWORDS: dict[str, tuple[int | tuple[int, str], ...] | None] = {
    "_": None,
    "gettext": None,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext": (1, 2),
    "ngettext_lazy": (1, 2),
    "pgettext": ((1, "c"), 2),
    "pgettext_lazy": ((1, "c"), 2),
    "npgettext": ((1, "c"), 2, 3),
    "npgettext_lazy": ((1, "c"), 2, 3),
}


def extract_messages(root: Path) -> Catalog:
    """Every message of the checkout at `root`, with the files (not lines) that use it."""
    found = Catalog()
    for path, code in _sources(root):
        location = (path.relative_to(root).as_posix(), 0)
        for _line, text, comments, context in extract(
            "python", BytesIO(code.encode()), KEYWORDS, comment_tags=["Translators"]
        ):
            found.add(text, locations=[location], auto_comments=comments, context=context)
    return found


def _sources(root: Path) -> Iterator[tuple[Path, str]]:
    for path in sorted(root.glob("bcs/**/*.py")):
        yield path, path.read_text(encoding="utf-8")
    for path in sorted(root.glob("templates/**/[!.]*")):
        if path.is_file():
            code = templatize(path.read_text(encoding="utf-8"), origin=str(path))
            # Python's tokenizer would refuse the free indentation of HTML.
            yield path, "\n".join(line.lstrip() for line in code.split("\n"))
