"""Comparing a file's sentence (theirs) with a catalogue text (ours), word by word."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

from django.utils.translation import get_language

from bcs.catalogue._shapes import FieldRow
from bcs.catalogue.documents import DOTTED_BLANK
from bcs.catalogue.exchange._labels import NEGATION
from bcs.catalogue.exchange._matching import Kind, Matching
from bcs.catalogue.exchange._rewording import Doubt, changed, escaped, reworded
from bcs.catalogue.exchange._tokens import (
    ABBREVIATIONS,
    CLOSE,
    END,
    OPEN,
    QUOTES,
    our_tokens,
    their_tokens,
)
from bcs.catalogue.exchange._tokens import Token as Token
from bcs.catalogue.vocabulary import PLACES
from bcs.phrasing import BLANK

# An aside makes a sentence differ, but however long it is, the sentence is still worth suggesting.
_WEIGHT_IN_BRACKETS = 0.1

Run = tuple[str, str]  # as `Difference.words`: "same", "removed" or "added", and the text


@dataclass(frozen=True)
class Alignment:
    similarity: float
    is_same: bool
    text: str  # their words around our placeholders; with any doubt, around dotted blanks
    doubts: tuple[Doubt, ...] = ()
    words: tuple[Run, ...] = ()  # our sentence as people read it, with their differences
    may_reverse: bool = False  # a negation or a question mark has come or gone
    has_options: bool = False  # new words may agree with only one of them
    listed: frozenset[str] = frozenset()  # the choices whose options they list in full


@lru_cache(maxsize=4096)
def words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]{2,}", text.casefold()))


def as_literal(text: str) -> str:
    """A sentence as a catalogue text without fields: its brackets are escaped."""
    return escaped(DOTTED_BLANK.sub(BLANK, text))


def align(
    ours: str,
    theirs: str,
    language: str,
    fields: Mapping[str, FieldRow],
    stations: Collection[str],
    listed: Collection[str] = (),
) -> Alignment:
    """`listed`: the choices whose options they must list in full, as another language does."""
    left, right = our_tokens(ours, language, fields), their_tokens(theirs, language)
    matching = Matching(left, right, language, stations, listed)
    words = tuple(_marked(matching))
    if not any(step.differs for step in matching.steps):
        return Alignment(1, True, ours, words=words, listed=matching.listed)
    text, doubts = reworded(matching)
    keys = [token.key for side in changed(matching) for token in side]
    may_reverse = any(key == "?" or NEGATION.fullmatch(key) for key in keys)
    has_options = any(token.slot and token.slot.is_choice for token in left)
    return Alignment(
        _similarity(matching), False, text, doubts, words, may_reverse, has_options, matching.listed
    )


def _similarity(matching: Matching) -> float:
    shared = different = depth = 0.0
    for step in matching.steps[:-1]:
        if step.kind == Kind.ADDED:
            key = matching.theirs[step.theirs.start].key
            depth += key == OPEN
            different += _WEIGHT_IN_BRACKETS if depth > 0 else 1
            depth -= key == CLOSE
        else:
            different += step.differs
            shared += 2 * len(step.ours) * (step.kind != Kind.REMOVED)
    return shared / ((shared + different) or 1)


def _marked(matching: Matching) -> Iterator[Run]:
    is_first = True
    for differs, group in groupby(_runs(matching), lambda run: run[0] != "same"):
        runs = list(group)
        for kind in ("removed", "added") if differs else ("same",):
            text = "".join(text for each, text in runs if each == kind)
            words = text.lstrip(" ")
            if words and text.startswith(" ") and not is_first:
                yield "same", " "
            if words:
                yield kind, words
                is_first = False


def _runs(matching: Matching) -> Iterator[Run]:
    left, right = _for_reading(matching.ours), _for_reading(matching.theirs)
    right[0] = replace(right[0], space=right[0].space.lstrip(f" {QUOTES}"))
    if any(token.key == "?" for token in right[-2:]):
        left[-1] = replace(left[-1], space="")
    for step in matching.steps:
        ours, theirs = [left[i] for i in step.ours], [right[j] for j in step.theirs]
        our_words = "".join(each.space + _shown(each) for each in ours)
        if step.kind == Kind.OTHER_PAUSE:
            yield "removed", ours[0].space.strip()
            yield "added", theirs[0].space.strip()
            yield "same", f" {_shown(ours[0])}"
        elif step.differs:
            yield "removed", our_words
            yield "added", "".join(each.space + each.source for each in theirs)
        elif ours:
            is_first = step.ours.start == 0 and step.theirs.start > 0 and ours[0].key != END
            yield "same", f" {our_words}" if is_first else our_words


def _for_reading(tokens: Sequence[Token]) -> list[Token]:
    """Without the marks of optional clauses, and with each abbreviation's stop in its token."""
    shown: list[Token] = []
    for token in tokens:
        space = re.sub(r"[][]", "", token.space)
        if shown and shown[-1].key in ABBREVIATIONS and space.startswith("."):
            shown[-1], space = replace(shown[-1], source=f"{shown[-1].source}."), space[1:]
        shown.append(token if space == token.space else replace(token, space=space))
    return shown


def _shown(token: Token) -> str:
    """A field by its label, and a choice with its options."""
    if not (slot := token.slot):
        if token.is_ours:
            return token.source.strip("{}")
        return token.source[:1] if token.key in (OPEN, CLOSE) else token.source
    if slot.wordings:
        usual, *others = slot.wordings.values()
        return f"{usual} ({', '.join(filter(None, others))})" if slot.is_choice else usual
    labels = slot.row.get("label", {})
    return f"‹{labels.get(get_language() or '') or PLACES.get(slot.name, slot.name)}›"
