"""The words for "from" and "until" around a time, a date or a position."""

import re
from collections.abc import Sequence

from bcs.phrasing._words import FROM_WORDS, UNTIL_WORDS
from bcs.phrasing.characters import folded
from bcs.phrasing.problems import Unreadable

_FROM = re.compile(rf"(?:{FROM_WORDS}) (.+)|(.*[^ -])-?tol\.?")
_UNTIL = re.compile(rf"(?:{UNTIL_WORDS}) (.+)|(.*[^ -])-?ig\.?")
_SAID_AS_AN_END = re.compile(rf" (?:{UNTIL_WORDS}) (?:km )?\{{(\w+)", re.ASCII)


def without_range_word(text: str, name: str, sentences: Sequence[str]) -> str:
    """The word must suit the field, or "until 19.00" would be sent as "from 19.00"."""
    start = _FROM.fullmatch(folded(text))
    if not (match := start or _UNTIL.fullmatch(folded(text))):
        return text
    parts = name.split("_")
    is_end = "to" in parts or name in _SAID_AS_AN_END.findall("\n".join(sentences))
    is_start = not is_end and bool("from" in parts or sentences)
    if is_end if start else is_start:
        raise Unreadable("malformed")
    return match[1] or match[2]
