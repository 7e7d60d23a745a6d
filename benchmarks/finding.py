"""From a keystroke in the composer to its results laid out, on a tenfold catalogue."""

import os
import re
import statistics
import string
import tempfile
from collections.abc import Iterator
from typing import Any

import django

from benchmarks.report import Row, capped, p99
from tests.support.browser import Chromium

LIMIT_MS = 16
QUERIES = [
    *("dovoljenje za vlak", "izredna posiljka", "zamuja 42020 15", "konec zapore", "iztirjenje"),
    *("engedély kérése", "lassúmenet", "Zugverspätung", "permision", "2104 42 020 15/26 7/26"),
]
TYPE_EACH = """async (queries) => {
  const times = [];
  for (const query of queries) {
    for (let length = 1; length <= query.length; length += 1) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      composer.input.value = query.slice(0, length);
      composer.input.dispatchEvent(new Event("input"));
      document.body.getBoundingClientRect();
      times.push(performance.now() - start);
    }
  }
  return times;
}"""


def measure(quick: bool = False) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(prefix="bcs-finding-") as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="bcs.site.settings", BCS_DATA_DIR=folder)
        django.setup()
        from tests.support.composer import HODOS, book, open_composer

        catalogue = book()
        catalogue["types"] = [_copy(each, n) for n in range(10) for each in catalogue["types"]]
        chromium = Chromium()
        try:
            with chromium.visit() as browser:
                page = browser.new_page()
                open_composer(page, "sl", HODOS, catalogue)
                page.wait_for_timeout(500)  # nobody types while the page is still being drawn
                times = page.evaluate(TYPE_EACH, QUERIES[:2] if quick else QUERIES)
        finally:
            chromium.close()
    what = f"A keystroke in the composer, {len(catalogue['types']):,} types"
    yield capped(f"{what} (median)", statistics.median(times), LIMIT_MS, "ms")
    yield capped(f"{what} (p99)", p99(times), LIMIT_MS, "ms")


def _copy(message_type: Any, copy: int) -> object:
    """Each copy's long words have an ending of their own, so that the index grows tenfold too."""
    ending = string.ascii_lowercase[copy] * bool(copy)

    def own(texts: dict[str, str]) -> dict[str, str]:
        words = r"(?<![{\w=])[^\W\d_]{5,}(?=[ ,.!?]|$)(?![^{]*})"
        return {code: re.sub(words, rf"\g<0>{ending}", text) for code, text in texts.items()}

    return message_type | {
        "key": message_type["key"] + ending,
        "number": message_type["number"] + ending,
        "rulebooks": [],
        **{name: own(message_type[name]) for name in ("title", "search", "text")},
    }
