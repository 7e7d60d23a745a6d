"""Keeping a CSV file's text from being taken for a formula.

A spreadsheet splits the file at its own separator, which need not be the file's, and then ignores
the file's quoting. So a cell may begin after any comma, semicolon, tab or line break in the text.
"""

import re

_CELL_START = r'([,;\t\r\n](?:[^\S\t\r\n]|")*)'
# Apostrophes that were there already get one more, so that the guard comes off exactly.
_FORMULA = r"(?='*[=+\-@＝＋－＠])"
_UNGUARDED = re.compile(f"{_CELL_START}{_FORMULA}")
_GUARDED = re.compile(f"{_CELL_START}'{_FORMULA}")


def guard_formulas(text: str) -> str:
    """With an apostrophe before each sign that could begin a formula."""
    return _UNGUARDED.sub(lambda found: f"{found[1]}'", f"\n{text}")[1:]


def unguard_formulas(text: str) -> str:
    return _GUARDED.sub(lambda found: found[1], f"\n{text}")[1:]
