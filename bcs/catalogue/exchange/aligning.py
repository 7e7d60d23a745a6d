"""Comparing a file's sentence (theirs) with a catalogue text (ours), word by word."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import chain

from bcs.catalogue._shapes import FieldRow
from bcs.catalogue.documents import DOTTED_BLANK
from bcs.catalogue.origins import placeholders
from bcs.phrasing import BLANK, PLACES
from bcs.phrasing.syntax import Placeholder

_WORDS = rf"{DOTTED_BLANK.pattern}|\b[aA]/[aA]z\b|[^\W_]+|\S"
_THEIRS = re.compile(rf"(\s*)({_WORDS})")
_OURS = re.compile(rf"(\s*)(\{{\{{|\}}\}}|\[\[|\]\]|\{{[^{{}}]*\}}|{_WORDS})")
# "(ura in minuta)", "(állomás neve)", and the signature after a sentence.
_HINT = re.compile(
    r"\b(ura|minuta|ime|priimek|oznaka|kilometrsko|óra|perc|\w*neve|megnevezése|feltüntetése"
    r"|uhrzeit|stunde|\w*name|hour)\b",
    re.IGNORECASE,
)
_STEM = 5
_SAME_WORD = {"az": "a", "a/az": "a", "{a/az}": "a"}


@dataclass(frozen=True)
class Token:
    space: str
    source: str
    key: str  # what it is compared by; empty for punctuation
    is_ours: bool = False  # a placeholder or a clause's bracket, which no rewording removes


@dataclass(frozen=True)
class Alignment:
    similarity: float
    is_same: bool
    text: str  # their words around our placeholders; a blank that has no field stays dotted


@lru_cache(maxsize=4096)
def words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]{2,}", text.casefold()))


def as_literal(text: str) -> str:
    """A sentence as a catalogue text without fields: its brackets are escaped."""
    return re.sub(r"[][{}]", r"\g<0>\g<0>", DOTTED_BLANK.sub(BLANK, text))


def align(
    ours: str, theirs: str, language: str, fields: Mapping[str, FieldRow], stations: Collection[str]
) -> Alignment:
    left = list(_tokens(_OURS, ours))
    options = [text for each in placeholders(ours) for text in _wordings(each, language, fields)]
    theirs = _without_asides(_with_plain_blanks(theirs), ours, options)
    right = _unquoted(list(_tokens(_THEIRS, theirs)))
    for index, token in enumerate(left):
        if token.is_ours and token.key == BLANK:
            left[index], right = _pair_choice(token, right, language, fields)
    if any(each.name in PLACES for each in placeholders(ours)):
        named = {name.casefold() for name in stations} - words_in(ours)
        right = [replace(each, key=BLANK) if each.key in named else each for each in right]

    old, new = _phrases(left), _phrases(right)
    matcher = SequenceMatcher(None, [p[0].key for p in old], [p[0].key for p in new], False)
    merged: list[Token] = []
    is_same = True
    for tag, i, j, k, m in matcher.get_opcodes():
        dropped, added = ([each for p in run for each in p] for run in (old[i:j], new[k:m]))
        beside = [p[0].key for p in new[max(k - 1, 0) : k] + new[m : m + 1]]
        is_broken_blank = BLANK in beside and {each.key for each in added} <= {BLANK, ""}
        if tag == "equal":
            merged += chain.from_iterable(map(_respelled, old[i:j], new[k:m]))
        elif not (tag == "insert" and is_broken_blank):
            is_same = False
            merged += _reworded(dropped, added)
    text = "".join(each.space + each.source for each in merged).strip()
    return Alignment(matcher.ratio(), is_same, ours if is_same else text)


def _with_plain_blanks(text: str) -> str:
    """Put spaces between blanks and words. "…… / ……" is one permit number."""
    text = re.sub(f"{BLANK} ?/ ?{BLANK}", BLANK, DOTTED_BLANK.sub(BLANK, text))
    return re.sub(rf"(?<=\w)(?={BLANK})|(?<={BLANK})(?=\w)", " ", text)


def _unquoted(tokens: list[Token]) -> list[Token]:
    """Rulebooks print a sentence in quotation marks, which are no part of it."""
    if not tokens or tokens[0].source not in '»„"':
        return tokens
    closing = [index for index, each in enumerate(tokens) if index and each.source in '«“”"']
    last = closing[-1] if closing and closing[-1] >= len(tokens) - 2 else 0
    return [each for index, each in enumerate(tokens) if index not in (0, last)]


def _tokens(pattern: re.Pattern[str], text: str) -> Iterator[Token]:
    for space, source in pattern.findall(text):
        word = source.casefold()
        if word in _SAME_WORD or word.isalnum():
            yield Token(space, source, _SAME_WORD.get(word, word))
        elif DOTTED_BLANK.fullmatch(source):
            yield Token(space, BLANK, BLANK)
        elif pattern is _THEIRS:
            yield Token(space, as_literal(source), "")
        elif source in ("[", "]"):
            yield Token(space, source, "", is_ours=True)
        else:
            is_placeholder = any(placeholders(source))
            yield Token(space, source, BLANK if is_placeholder else "", is_placeholder)


def _phrases(tokens: Sequence[Token]) -> list[list[Token]]:
    """Each word or blank with the punctuation after it, which takes no part in comparing."""
    phrases = [[Token("", "", "start")]]
    for token in tokens:
        if token.key:
            phrases.append([])
        phrases[-1].append(token)
    return phrases


def _wordings(placeholder: Placeholder, language: str, fields: Mapping[str, FieldRow]) -> list[str]:
    options = fields.get(placeholder.name, {}).get("options", {}).values()
    return [text for _, text in placeholder.branches] or [o.get(language, "") for o in options]


def _pair_choice(
    token: Token, theirs: list[Token], language: str, fields: Mapping[str, FieldRow]
) -> tuple[Token, list[Token]]:
    """Where they print one of a choice's wordings, give it and the placeholder the same key."""
    placeholder = next(placeholders(token.source))
    wordings = _wordings(placeholder, language, fields)
    keys = [each.key for each in theirs]
    for wording in wordings:
        sought = [each.key for each in _tokens(_THEIRS, wording)]
        for start in range(len(keys)) if sought else ():
            if keys[start : start + len(sought)] == sought:
                key = f"{{{placeholder.name}}}"
                end = start + len(sought)
                found = Token(theirs[start].space, wording, key)
                return replace(token, key=key), [*theirs[:start], found, *theirs[end:]]
    return (replace(token, key="") if "" in wordings else token), theirs


def _without_asides(theirs: str, ours: str, options: Collection[str]) -> str:
    """Drop the brackets that only explain a blank or give a choice's other wording.

    Any other may change the meaning, so it stays, and keeps the sentence from being the same.
    """
    stems = {word[:_STEM] for option in options for word in words_in(option)}

    def kept(aside: re.Match[str]) -> str:
        first = next(iter(re.findall(r"[^\W_]+", aside[1].casefold())), "")
        is_ours_too = re.search(rf"\({first}\b", ours.casefold())
        named = words_in(aside[1]) if "," in aside[1] else {first}
        explains = _HINT.search(aside[1]) or any(word[:_STEM] in stems for word in named)
        return "" if explains and not is_ours_too else aside[0]

    return re.sub(r" ?\(([^()]{1,80})\)", kept, theirs)


def _respelled(ours: list[Token], theirs: list[Token]) -> list[Token]:
    """A word that both have, with their spacing and punctuation and our placeholders."""
    is_placeholder = ours[0].source.startswith("{")
    head = replace(ours[0], space=theirs[0].space) if is_placeholder else theirs[0]
    return [head, *theirs[1:], *(each for each in ours[1:] if each.is_ours)]


def _reworded(dropped: list[Token], added: list[Token]) -> list[Token]:
    """Their words in place of ours. A placeholder takes a blank only where each side has one."""
    kept = [each for each in dropped if each.is_ours]
    slots, blanks = ([each for each in run if each.key == BLANK] for run in (kept, added))
    if len(slots) == len(blanks) == len(kept) == 1:
        return [slots[0] if each.key == BLANK else each for each in added]
    return [*added, *kept]
