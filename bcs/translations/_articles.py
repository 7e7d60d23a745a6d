"""The Hungarian article before a value: "{a/az} %(train)s" gives "a 246" and "az 5302".

`fillIn` in ui/dom.js does the same for the strings that the browser fills in.
"""

import re
from typing import Self

from django.utils.translation import trans_real

from bcs.phrasing.hungarian import article

# Only before a named value, perhaps a quoted one. Anywhere else these characters are text.
MARKER = re.compile(r"\{(a/az|A/Az)\}(?= „?%\()")


class MarkedText(str):
    """A translation whose `%` also chooses its articles."""

    __slots__ = ()

    def __mod__(self, values: object) -> str:
        # Split before filling in, so that a marker inside a value stays text.
        *pieces, last = MARKER.split(self)
        text: str = last % values
        while pieces:
            marker, before = pieces.pop(), pieces.pop()
            word = article(text)
            text = before % values + (word.capitalize() if marker == "A/Az" else word) + text
        return text

    def __str__(self) -> Self:
        """`str()` of a lazy translation must not lose the `%` above."""
        return self


class _MarkingTranslation(trans_real.DjangoTranslation):
    def gettext(self, message: str) -> str:
        return _marked(super().gettext(message))

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return _marked(super().ngettext(msgid1, msgid2, n))


def _marked(translation: str) -> str:
    return MarkedText(translation) if MARKER.search(translation) else translation


def resolve_articles() -> None:
    """Django has no setting for the class through which all its functions and tags translate."""
    trans_real.DjangoTranslation = _MarkingTranslation  # type: ignore[misc]
