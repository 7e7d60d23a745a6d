"""Their words around our placeholders, or the reasons why that would be a guess."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import groupby

from bcs.catalogue.exchange._labels import DIRECTION, MEASURE, is_in_label, names_value
from bcs.catalogue.exchange._matching import Kind, Matching, Step
from bcs.catalogue.exchange._tokens import (
    ABBREVIATIONS,
    ARTICLE,
    BRANCHES,
    CLOSE,
    END,
    OPEN,
    QUOTES,
    Token,
)
from bcs.phrasing import BLANK, FieldType

_NEAR = 3  # tokens: "do km ……", "…… km/h"
_MEASURED = (FieldType.NUMBER, FieldType.POSITION, FieldType.TIME, FieldType.DATE)


class Doubt(StrEnum):
    LOST_BLANK = "lost_blank"
    WHICH_BLANK = "which_blank"
    UNIT = "unit"
    OPTIONS = "options"
    BRACKETS = "brackets"
    SHAPE = "shape"  # an optional clause or a quotation would be torn


def reworded(matching: Matching) -> tuple[str, tuple[Doubt, ...]]:
    """With any doubt no field is placed: the text is theirs, and its blanks stay dotted."""
    text = _merged(matching)
    doubts = [*_doubts(matching), *_blank_doubts(matching)]
    if not doubts and _is_torn(text, matching.ours):
        doubts = [Doubt.SHAPE]
    return (_dotted(matching) if doubts else text), tuple(dict.fromkeys(doubts))


def escaped(text: str) -> str:
    return re.sub(r"[][{}]", r"\g<0>\g<0>", text)


def changed(matching: Matching) -> tuple[list[Token], list[Token]]:
    """The tokens that only we have, and those that only they have."""
    steps = matching.steps
    return (
        [matching.ours[step.ours.start] for step in steps if step.kind == Kind.REMOVED],
        [matching.theirs[step.theirs.start] for step in steps if step.kind == Kind.ADDED],
    )


def _doubts(matching: Matching) -> Iterator[Doubt]:
    removed, added = changed(matching)
    lost, spare = (sum(each.key == BLANK for each in side) for side in (removed, added))
    moved = {each.key for each in removed} & {each.key for each in added} - {ARTICLE, "?"}
    if lost > spare:
        yield Doubt.LOST_BLANK
    if spare or (moved and sum(each.key == BLANK for each in matching.ours) > 1):
        yield Doubt.WHICH_BLANK
    for token in removed:
        if token.key == BRANCHES and token.slot:
            yield Doubt.OPTIONS if token.slot.type == FieldType.CHOICE else Doubt.UNIT
    if any(step.kind == Kind.OTHER_OPTIONS for step in matching.steps):
        yield Doubt.OPTIONS
    if any(each.key in (OPEN, CLOSE, "/") for each in added):
        yield Doubt.BRACKETS


def _blank_doubts(matching: Matching) -> Iterator[Doubt]:
    """A blank keeps its field only while the words that say what it takes are still beside it."""
    steps = [
        step
        for step in matching.steps
        if step.kind != Kind.SET_ASIDE and _token(matching, step).key != "?"
    ]
    for index, step in enumerate(steps):
        blank = _token(matching, step)
        if step.kind != Kind.SAME or blank.key != BLANK or not blank.slot:
            continue
        sides = steps[:index][::-1], steps[index + 1 :]
        near = [each for side in sides for each in _changes_near(matching, side)]
        words = [_token(matching, each).key for each in near]
        is_changed = [bool(side) and _is_change(side[0]) for side in sides]
        is_anchored = any(
            side and not _is_change(side[0]) and _token(matching, side[0]).key.isalnum()
            for side in sides
        )
        has_new_ending = any(
            "-" in _token(matching, each).space for each in _leading_changes(sides[1])
        )
        has_new_measure = is_changed[1] and blank.slot.type in _MEASURED
        if has_new_ending or has_new_measure or any(map(MEASURE.fullmatch, words)):
            yield Doubt.UNIT
        nouns = {
            each.kind
            for each, word in zip(near, words, strict=True)
            if names_value(word, blank.slot) or is_in_label(word, blank.slot, matching.language)
        }
        is_adrift = all(is_changed) or (any(is_changed) and not is_anchored)
        if is_adrift or nouns == {Kind.REMOVED} or any(map(DIRECTION.fullmatch, words)):
            yield Doubt.WHICH_BLANK


def _changes_near(matching: Matching, side: Sequence[Step]) -> Iterator[Step]:
    kept = 0
    for step in side:
        if _is_change(step):
            yield step
        elif (kept := kept + 1) == _NEAR or _token(matching, step).key == BLANK:
            return


def _leading_changes(side: Sequence[Step]) -> list[Step]:
    """The first word that each sentence has after a blank, unless they share it."""
    is_change, run = next(groupby(side, _is_change))
    firsts = {step.kind: step for step in reversed(list(run))}
    return list(firsts.values()) if is_change else []


def _is_change(step: Step) -> bool:
    return step.kind in (Kind.REMOVED, Kind.ADDED)


def _token(matching: Matching, step: Step) -> Token:
    return matching.ours[step.ours.start] if step.ours else matching.theirs[step.theirs.start]


def _merged(matching: Matching) -> str:
    ours, theirs = matching.ours, matching.theirs
    text, held = "", ""  # `held`: the punctuation before a bracket that is set aside
    last: Token | None = None
    in_step = True  # nothing has changed since the last token that both have
    for index, step in enumerate(matching.steps):
        their = theirs[step.theirs.start] if step.kind != Kind.REMOVED else None
        if their is None:
            in_step = False
            continue
        if not step.ours and step.kind != Kind.ADDED:
            held += their.space.strip()
            continue
        our = ours[step.ours.start] if step.ours else None
        is_ours = our is not None and (our.is_ours or len(step.ours) > 1)
        space = held + their.space
        # Dots swallow the stops and spaces around a blank, so there our punctuation is better.
        if our and in_step and step.kind == Kind.SAME:
            if is_ours or (last and last.is_ours) or re.search(r"[][]", our.space):
                space = our.space if text or "[" in our.space else ""
        elif last and BLANK in (last.key, their.key):
            space = _beside_blank(last, space, their)
        if their.key == END:
            return _closed(text, space, "." if ours[-2].key == "?" else ours[-1].space)
        if our and is_ours:
            words = our.source + "".join(ours[i].space + ours[i].source for i in step.ours[1:])
            words = _cased(words, their, our)
        else:
            words = BLANK if their.key == BLANK else escaped(their.source)
        if their.key == ARTICLE and _precedes_placeholder(matching, index):
            words = "{A/Az}" if their.source[0] == "A" else "{a/az}"
        text += (space if text or "[" in space else "") + words
        last, held = (ours[step.ours[-1]] if is_ours else their), ""
        in_step = our is not None
    return text


def _precedes_placeholder(matching: Matching, index: int) -> bool:
    following = next(step for step in matching.steps[index + 1 :] if step.kind != Kind.REMOVED)
    return _token(matching, following).slot is not None


def _cased(words: str, their: Token, our: Token) -> str:
    """A choice or an article that has come to begin the sentence, or no longer does."""
    if our.key == ARTICLE:
        return "{A/Az}" if their.source[0] == "A" else "{a/az}"
    usual = next(iter(our.slot.wordings.values()), "") if our.slot else ""
    if usual[:1].swapcase() != their.source[:1] or not usual[:1].isalpha():
        return words
    recase = str.upper if their.source[0].isupper() else str.lower
    return re.sub(r"(?<==)\s*\w", lambda first: recase(first[0]), words)


def _beside_blank(last: Token, space: str, token: Token) -> str:
    if token.key in ("?", CLOSE, END) or last.key == OPEN:
        return space.strip()
    if token.key == BLANK and last.key in ABBREVIATIONS - {"km"} and "." not in space:
        return ". "
    marks = space.strip()
    return marks if marks == "-" else f"{marks} "


def _closed(text: str, space: str, our_space: str) -> str:
    """Rulebooks print a sentence in quotation marks, which are no part of it."""
    if "]" in space:
        return text + space
    is_open = _has_open_quote(text)
    quote = next((each for each in space if each in QUOTES), "") if is_open else ""
    stop = next((each for each in space + our_space if each in ".!"), "")
    text = re.sub(r" +\?", "?", text)
    return text + quote + ("" if re.search(r"(\?|[.!]\*+)$", text) else stop)


def _is_torn(text: str, ours: Sequence[Token]) -> bool:
    marks = [mark for token in ours for mark in token.space if mark in "[]"]
    kept = re.findall(r"[][]", re.sub(r"\[\[|\]\]", "", text))
    return kept != marks or _has_open_quote(text)


def _has_open_quote(text: str) -> bool:
    return sum(map(text.count, '»«„“”"')) % 2 == 1


def _dotted(matching: Matching) -> str:
    """Their sentence without the signature and the outer quotation marks."""
    theirs = matching.theirs
    unsaid = {
        j
        for step in matching.steps
        if step.kind == Kind.SET_ASIDE and step.theirs.stop == matching.signature.stop
        for j in step.theirs
    }
    text, held = "", ""
    for j, token in enumerate(theirs[:-1]):
        if j in unsaid:
            held = held or token.space
            continue
        space = token.space
        if text and BLANK in (theirs[j - 1].key, token.key):
            space = _beside_blank(theirs[j - 1], space, token)
        text += (space if text else "") + (BLANK if token.key == BLANK else escaped(token.source))
    return _closed(text, held + theirs[-1].space, "")
