"""Which characters may appear in a value or a sentence.

The classes are spelled out, because Python and JavaScript disagree about what a space is.
"""

import re
import unicodedata

from bcs.phrasing.problems import Unreadable

MAX_TYPED_LENGTH = 4000

# Controls, direction overrides (they make text read other than it is stored), lone surrogates
# and the two non-characters that XML cannot carry.
FORBIDDEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_INVISIBLE = re.compile(r"[\xad\u061c\u200b-\u200f\u2060\ufeff]")
_SPACES = re.compile(r"[\t \xa0\u1680\u2000-\u200a\u202f\u205f\u3000]+")
_LINE_BREAK = re.compile(r"\r\n|[\r\n\u2028\u2029]")


def tidy(typed: str, *, keep_lines: bool = False) -> str:
    """The text in NFC, without stray spaces and the invisible marks that pasting brings along."""
    if len(typed) > MAX_TYPED_LENGTH:
        raise Unreadable("too_long")
    if FORBIDDEN.search(typed):
        raise Unreadable("malformed")
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", typed))
    text = _SPACES.sub(" ", _LINE_BREAK.sub("\n" if keep_lines else " ", text))
    return re.sub(" ?\n ?", "\n", text).strip(" \n")


def folded(text: str) -> str:
    """In lower case and without accents, for comparing with a word. Digits stay as they are."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.lower()))
    return letters.replace("ß", "ss").replace("đ", "d")
