"""A file's sentence (theirs) and a catalogue text (ours), cut into what is compared."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from bcs.catalogue._shapes import FieldRow
from bcs.catalogue.documents import DOTTED_BLANK
from bcs.catalogue.origins import placeholders
from bcs.phrasing import BLANK, FieldType
from bcs.phrasing.syntax import Placeholder

# Keys that no word has. A value's key is BLANK.
BRANCHES, ARTICLE, END, OPEN, CLOSE = "{|}", "a/az", "<end>", "(", ")"
QUOTES = "»«„“”\"'‚‘’‹›"
ABBREVIATIONS = frozenset({"št", "štev", "sz", "nr", "br", "min", "km", "bf"})

_OPENING, _CLOSING = "([{<⟨〈（［【〔", ")]}>⟩〉）］】〕"
_BLANK = re.compile(rf"{DOTTED_BLANK.pattern}|\.(?: \.){{2,}}|\.\.")
_ARTICLES = {"a", "az", "a/az", "a(z)", "{a/az}"}
_THEIRS = re.compile(
    rf"{_BLANK.pattern}|\b[aA](?:/[aA]z\b|\(z\))|\d+(?:[.,:+]\d+)*|[^\W\d_]+"
    rf"|(?<!\S)[-–](?=\d)|[^\s.,;:!\-‑–—{QUOTES}]"
)
_OURS = re.compile(rf"\{{\{{|\}}\}}|\[\[|\]\]|\{{[^{{}}]*\}}|(?![][])(?:{_THEIRS.pattern})")
_PAUSE = re.compile(r"[.,;:!—]| [-–] ")

Keys = tuple[str, ...]


@dataclass(frozen=True)
class Slot:
    """What a placeholder of ours stands for."""

    name: str
    attribute: str
    row: FieldRow  # empty for a station that the link supplies
    # By option or plural form, the usual one first. Of two that read alike, only the first.
    wordings: Mapping[str, str] = field(default_factory=dict)

    @property
    def type(self) -> str:
        return self.row.get("type", "")

    @property
    def is_choice(self) -> bool:
        return self.type == FieldType.CHOICE and len(self.wordings) > 1


@dataclass(frozen=True)
class Token:
    space: str  # the spaces, quotation marks and punctuation before it; in ours, also [ and ]
    source: str
    key: str  # what it is compared by
    is_ours: bool = False  # a placeholder or {a/az}
    slot: Slot | None = None

    @property
    def is_word(self) -> bool:
        return self.key.isalnum() or self.key == ARTICLE

    @property
    def follows_pause(self) -> bool:
        return bool(_PAUSE.search(self.space))


@lru_cache(maxsize=4096)
def their_tokens(text: str, language: str) -> tuple[Token, ...]:
    """The last is END, which holds the closing punctuation."""
    return tuple(
        Token(space, source, _key(source, language)) for space, source in _cut(_THEIRS, text)
    )


def our_tokens(text: str, language: str, fields: Mapping[str, FieldRow]) -> list[Token]:
    tokens = []
    for space, source in _cut(_OURS, text):
        if source.startswith("{") and (placeholder := next(placeholders(source), None)):
            slot = _slot(placeholder, fields.get(placeholder.name, {}), language)
            tokens.append(Token(space, source, BRANCHES if slot.wordings else BLANK, True, slot))
        else:
            key = _key(source, language)
            tokens.append(Token(space, source, key, key == ARTICLE and source[0] == "{"))
    return tokens


@lru_cache(maxsize=4096)
def keys_of(text: str, language: str) -> Keys:
    return tuple(token.key for token in their_tokens(text, language)[:-1])


def bracketed(tokens: tuple[Token, ...]) -> dict[int, int]:
    """Where each innermost pair of brackets opens, and where it closes. Typists also use /…/."""
    pairs = {}
    opened = slash = None
    for index, token in enumerate(tokens):
        if token.key == OPEN:
            opened = index
        elif token.key == CLOSE and opened is not None:
            pairs[opened], opened = index, None
        elif token.key == "/":
            if slash is not None and not token.space.endswith(" "):
                pairs[slash] = index
            slash = None if tokens[index + 1].space else index
    return pairs


def _cut(pattern: re.Pattern[str], text: str) -> list[tuple[str, str]]:
    pieces, position = [], 0
    for match in pattern.finditer(text):
        pieces.append((text[position : match.start()], match[0]))
        position = match.end()
    return [*pieces, (text[position:], "")]


def _key(source: str, language: str) -> str:
    word = source.casefold()
    if not source:
        return END
    if language == "hu" and word in _ARTICLES:
        return ARTICLE
    if _BLANK.fullmatch(source):
        return BLANK
    return OPEN if source[0] in _OPENING else CLOSE if source[0] in _CLOSING else word


def _slot(placeholder: Placeholder, row: FieldRow, language: str) -> Slot:
    labels = {key: each.get(language, "") for key, each in row.get("options", {}).items()}
    wordings = dict(placeholder.branches) or labels
    usual = row.get("default") if row.get("type") == FieldType.CHOICE else "other"
    distinct: dict[str, str] = {}
    for key in sorted(wordings, key=lambda key: key != usual):
        if wordings[key] not in distinct.values():
            distinct[key] = wordings[key]
    return Slot(placeholder.name, placeholder.attribute, row, distinct)
