"""The shortest way to read their sentence as ours.

A rulebook prints one sentence in many ways: a blank may be broken or labelled, and a choice may
be "vlak (progovno vozilo)" or "vlak/progovno vozilo". Each such way is a free step. Any other token
of either side costs one. The sentences are the same only if the cheapest path is free.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from bcs.catalogue.exchange._labels import labels_blank, labels_signature
from bcs.catalogue.exchange._tokens import (
    ABBREVIATIONS,
    BRANCHES,
    END,
    OPEN,
    Keys,
    Slot,
    Token,
    bracketed,
    keys_of,
)
from bcs.phrasing import BLANK, FieldType

_REACH = 3  # how many tokens after its blank or choice a bracket may come
_PIECES = 3  # into how many a dotted line may be broken
_DAY_SUFFIXES = {"án", "én", "jén", "n"}
_OR = {"/", "ali", "ili", "vagy", "oder", "bzw", "or"}


class Kind(Enum):
    SAME = auto()
    SET_ASIDE = auto()  # a label, the signature, or a choice's other options
    REMOVED = auto()  # only in ours
    ADDED = auto()  # only in theirs
    OTHER_OPTIONS = auto()  # a choice, but not with our options
    OTHER_PAUSE = auto()  # the same word after other punctuation: "Nem, vár" and "Nem vár"


class Step(NamedTuple):
    kind: Kind
    ours: range
    theirs: range
    choice: int = -1  # the token of ours whose options it names
    options: frozenset[str] = frozenset()

    @property
    def differs(self) -> bool:
        return self.kind not in (Kind.SAME, Kind.SET_ASIDE)


class Matching:
    def __init__(
        self,
        ours: Sequence[Token],
        theirs: tuple[Token, ...],
        language: str,
        stations: Collection[str],
        listed: Collection[str],
    ) -> None:
        """`listed`: the choices whose options another language of the row lists in full."""
        self.ours, self.theirs, self.language = ours, theirs, language
        self._keys = tuple(token.key for token in theirs)
        self._closing = bracketed(theirs)
        self.signature = self._find_signature(stations)
        path = self._cheapest_path()
        self.listed, disputed = self._judge_options(path, listed)
        self.steps = list(self._judged(path, disputed))

    def _cheapest_path(self) -> list[Step]:
        goal = (len(self.ours), len(self.theirs))
        reached: dict[tuple[int, int], Step] = {}
        queue = deque([Step(Kind.SAME, range(0), range(0))])
        while True:
            step = queue.popleft()
            i, j = step.ours.stop, step.theirs.stop
            if (i, j) in reached:
                continue
            reached[i, j] = step
            if (i, j) == goal:
                break
            ours, theirs = self.ours[i], self.theirs[j]
            if ours.key == theirs.key and (ours.is_word or ours.key == END):
                queue.appendleft(Step(Kind.SAME, range(i, i + 1), range(j, j + 1)))
                continue
            queue.extendleft(self._free_steps(i, j))
            if theirs.key == OPEN != ours.key and j in self._closing:  # an aside is one difference
                queue.append(Step(Kind.ADDED, range(i, i), range(j, self._closing[j] + 1)))
            if ours.key != END:
                queue.append(Step(Kind.REMOVED, range(i, i + 1), range(j, j)))
            if theirs.key != END:
                queue.append(Step(Kind.ADDED, range(i, i), range(j, j + 1)))
        path = []
        while goal != (0, 0):
            step = reached[goal]
            if step.kind == Kind.ADDED:
                path += [step._replace(theirs=range(j, j + 1)) for j in reversed(step.theirs)]
            else:
                path.append(step)
            goal = (step.ours.start, step.theirs.start)
        return path[::-1]

    def _free_steps(self, i: int, j: int) -> Iterator[Step]:
        """The likeliest last."""
        ours, here = self.ours[i], range(i, i + 1)
        may_sign = j in self.signature and (j == self.signature.start or j in self._closing)
        if may_sign and all(each.key in ("?", END) for each in self.ours[i:]):
            yield Step(Kind.SET_ASIDE, range(i, i), range(j, self.signature.stop))
        if j in self._closing:
            yield from self._bracket_steps(i, j)
        if ours.key == BRANCHES and ours.slot:
            for end, options in self._options_at(j, ours.slot):
                yield Step(Kind.SAME, here, range(j, end), i, options)
        elif ours.key == BLANK:
            yield from (Step(Kind.SAME, here, range(j, end)) for end in self._blank_ends(j, ours))
        elif ours.key == self._keys[j]:
            yield Step(Kind.SAME, here, range(j, j + 1))
        elif (
            ours.source.isupper() and ours.source + self.ours[i + 1].source == self.theirs[j].source
        ):
            yield Step(Kind.SAME, range(i, i + 2), range(j, j + 1))  # SŽIP

    def _blank_ends(self, j: int, ours: Token) -> Iterator[int]:
        is_reference = ours.slot and ours.slot.type == FieldType.REFERENCE
        has_suffix = ours.slot and ours.slot.attribute == "on" and self.language == "hu"
        for _piece in range(_PIECES):
            if self._keys[j] != BLANK:
                return
            j += 1
            while has_suffix and self._keys[j + (self._keys[j] == "/")] in _DAY_SUFFIXES:
                j += 1  # {date.on} brings its own
            yield j
            if is_reference and self._keys[j] == "/":  # "…… / ……" is one permit number
                j += 1
            elif self.theirs[j].space.strip(" ."):
                return

    def _options_at(self, j: int, slot: Slot) -> Iterator[tuple[int, frozenset[str]]]:
        """One wording, several with slashes between them, or a blank to be labelled."""
        if self._keys[j] == BLANK and slot.is_choice:
            yield j + 1, frozenset()
        if empty := frozenset(key for key, wording in slot.wordings.items() if not wording):
            yield j, empty
        named: frozenset[str] = frozenset()
        while found := self._option_at(j, slot, by_label=False):
            j, named = found[0], named | {found[1]}
            yield j, named
            if self._keys[j] not in _OR:
                return
            j += 1

    def _option_at(self, j: int, slot: Slot, *, by_label: bool) -> tuple[int, str] | None:
        labels = slot.row.get("options", {}) if by_label else {}
        spellings = [
            (keys_of(text, self.language), key)
            for key, wording in slot.wordings.items()
            for text in (wording, labels.get(key, {}).get(self.language, ""))
        ]
        found = [(j + len(keys), key) for keys, key in spellings if keys and self._has(j, keys)]
        return max(found, default=None)

    def _has(self, j: int, keys: Keys) -> bool:
        return self._keys[j : j + len(keys)] == keys

    def _bracket_steps(self, i: int, j: int) -> Iterator[Step]:
        close = self._closing[j]
        words, whole = self._keys[j + 1 : close], range(j, close + 1)
        follows_blank = j > 0 and self._keys[j - 1] == BLANK
        ahead = self.ours[i]
        if ahead.key == BLANK and not follows_blank and words == (BLANK,):  # "[…]"
            yield Step(Kind.SAME, range(i, i + 1), whole)
        if ahead.key == BLANK and not follows_blank and self._labels(words, ahead):
            if self._keys[close + 1] == BLANK:
                yield Step(Kind.SET_ASIDE, range(i, i), whole)
            else:  # "<vonatszám>" is the blank itself
                yield Step(Kind.SAME, range(i, i + 1), whole)
        is_nearest = True
        for index in range(i - 1, max(i - 2 - _REACH, -1), -1):
            token = self.ours[index]
            if token.key == BLANK:
                if is_nearest and self._labels(words, token):
                    yield Step(Kind.SET_ASIDE, range(i, i), whole)
                    spelled = range(i, i + len(words))  # "…… (sz. vonat)" for "{train} sz. vonat"
                    if words == tuple(each.key for each in self.ours[i : spelled.stop]):
                        yield Step(Kind.SAME, spelled, whole)
                is_nearest = False
            elif token.slot and (options := self._listed_in(j, token.slot)):
                yield Step(Kind.SET_ASIDE, range(i, i), whole, index, options)

    def _labels(self, words: Keys, token: Token) -> bool:
        return token.slot is not None and labels_blank(words, token.slot, self.language)

    def _listed_in(self, j: int, slot: Slot) -> frozenset[str]:
        """The options in a bracket that holds nothing else. Closing dots stand for the rest."""
        close, named = self._closing[j], set()
        if slot.is_choice and labels_blank(self._keys[j + 1 : close], slot, self.language):
            return frozenset(slot.wordings)
        j += 1
        while found := self._option_at(j + (self._keys[j] in _OR), slot, by_label=True):
            j = found[0]
            named.add(found[1])
        if len(named) > 1 and (j + 1, self._keys[j]) == (close, BLANK):
            return frozenset(slot.wordings)
        return frozenset(named if j == close else ())

    def _find_signature(self, stations: Collection[str]) -> range:
        """The last bracket, with the dotted line before it."""
        start, close = max(self._closing.items(), default=(0, 0))
        is_last = close and set(self._keys[close + 1 :]) <= {"?", END}
        if not (is_last and labels_signature(self._keys[start + 1 : close], stations)):
            return range(0)
        return range(start - (start > 0 and self._keys[start - 1] == BLANK), close + 1)

    def _judge_options(
        self, path: Sequence[Step], required: Collection[str]
    ) -> tuple[frozenset[str], set[str]]:
        """The choices that they list in full, and those that they print otherwise than we can.

        A row may print only the usual option. With another alone, its number would send the usual.
        """
        named: dict[int, frozenset[str]] = defaultdict(frozenset)
        for step in path:
            if step.choice >= 0:
                named[step.choice] |= step.options
        choices = [
            (slot, options)
            for index, options in named.items()
            if (slot := self.ours[index].slot) and slot.is_choice
        ]
        listed = frozenset(slot.name for slot, options in choices if options == {*slot.wordings})
        disputed = set()
        for slot, options in choices:
            is_usual = options == {next(iter(slot.wordings))}
            may_stand_alone = slot.row.get("default") and slot.name not in required
            if options != {*slot.wordings} and not (
                is_usual and (may_stand_alone or slot.name in listed)
            ):
                disputed.add(slot.name)
        return listed, disputed

    def _judged(self, path: Sequence[Step], disputed: Collection[str]) -> Iterator[Step]:
        after_word = False
        for step in path:
            slot = self.ours[step.choice].slot if step.choice >= 0 else None
            is_word = (
                step.kind == Kind.SAME
                and len(step.ours) == len(step.theirs) == 1
                and self.theirs[step.theirs.start].is_word
            )
            if slot and slot.name in disputed:
                yield step._replace(kind=Kind.OTHER_OPTIONS)
            elif is_word and after_word and self._pauses_differ(step):
                yield step._replace(kind=Kind.OTHER_PAUSE)
            else:
                yield step
            after_word = is_word and self._keys[step.theirs.start] not in ABBREVIATIONS

    def _pauses_differ(self, step: Step) -> bool:
        ours, theirs = self.ours[step.ours.start], self.theirs[step.theirs.start]
        return ours.follows_pause != theirs.follows_pause
