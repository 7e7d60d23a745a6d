"""Bringing a release's words to an installation's draft: its titles and its corrections.

A word is one text, label, title or list of search words in one language. Each is put forward once,
and only replaces what an earlier release shipped, which `shipped.SUPERSEDED` lists.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import cast

from bcs.catalogue._shapes import ByName, Document, FieldRow, Row, TypeRow
from bcs.catalogue._titles import meaning_of
from bcs.catalogue.checking import check_type
from bcs.catalogue.documents import (
    FOR_FINDING,
    digest_of,
    document_of,
    fields_of,
    is_for_finding,
    rows_of,
    types_of,
)
from bcs.catalogue.finer_acts import act_of
from bcs.catalogue.origins import EDITED, wording
from bcs.rules import Act

# What earlier releases had in place of today's words: {"types/request": {"text.sl": ["…"]}}
Superseded = Mapping[str, Mapping[str, Sequence[str]]]
# These acts say too little to show that a reworded message is still about the same thing.
_MEANT_BY_WORDS = (Act.NOTICE, Act.EMERGENCY)


@dataclass(frozen=True)
class Word:
    section: str
    key: str
    aspect: str  # text.sl, title.hu, options.work.de
    text: str

    @property
    def path(self) -> str:
        return f"{self.section}/{self.key}"

    @property
    def as_filling(self) -> str:
        """How the draft remembers that this was put forward for an empty place."""
        return f"{self.path} {self.aspect}"

    @property
    def as_correction(self) -> str:
        """With a digest, so that a second correction of the same place is put forward too."""
        return f"{self.as_filling} {digest_of(self.text)[:12]}"


@dataclass
class Revision:
    """The draft with a release's words. The sets hold paths, such as types/request."""

    document: Document
    considered: set[str] = field(default_factory=set)  # for `Draft.offered_words`
    corrected: set[str] = field(default_factory=set)
    uncorrected: set[str] = field(default_factory=set)  # an editor's own words stand there
    titled: set[str] = field(default_factory=set)
    untitled: set[str] = field(default_factory=set)  # the shipped title might be false


def words_of(document: Document) -> Iterator[Word]:
    for section in ("fields", "types"):
        for key, row in rows_of(document, section).items():
            attributes: ByName = row
            worded = {name: attributes.get(name, {}) for name in ("label", "text", *FOR_FINDING)}
            worded |= {f"options.{name}": each for name, each in row.get("options", {}).items()}
            for name, texts in worded.items():
                yield from (Word(section, key, f"{name}.{code}", texts[code]) for code in texts)


def revise(
    draft: Document, shipped: Document, superseded: Superseded, considered: Collection[str]
) -> Revision:
    """Nothing is stored here. `considered` is what earlier calls gave."""
    revision = Revision(deepcopy(draft))
    rows = {section: rows_of(revision.document, section) for section in ("fields", "types")}
    own = {(word.path, word.aspect): word.text for word in words_of(draft)}
    before, originals, fields = types_of(draft), types_of(shipped), fields_of(draft)

    def has_shipped_meaning(word: Word) -> bool:
        earlier = superseded.get(word.path, {})
        return _means_the_same(before[word.key], originals[word.key], earlier)

    for word in words_of(shipped):
        earlier = superseded.get(word.path, {}).get(word.aspect, ())
        is_title = is_for_finding(word.aspect)
        revision.considered.update([word.as_filling] if is_title else [])
        revision.considered.update([word.as_correction] if earlier else [])
        row, text = rows[word.section].get(word.key), own.get((word.path, word.aspect))
        if row is None or row.get("retired") or text == word.text:
            continue
        if text is None:
            is_due = is_title and word.as_filling not in considered
        else:
            is_due = bool(earlier) and word.as_correction not in considered
        if not is_due:
            continue
        if not is_title:
            is_taken = text in earlier and _fits(row, word, fields)
            (revision.corrected if is_taken else revision.uncorrected).add(word.path)
        elif text is None or text in earlier:
            is_taken = has_shipped_meaning(word)
            (revision.titled if is_taken else revision.untitled).add(word.path)
        else:
            continue
        if is_taken:
            _put(row, word)
    if revision.corrected:
        revision.document = _with_origins(revision.document, draft, shipped)
    return revision


def _means_the_same(row: TypeRow, shipped: TypeRow, earlier: Mapping[str, Sequence[str]]) -> bool:
    is_as_shipped = all(
        row.get("text", {}).get(code, text) in (text, *earlier.get(f"text.{code}", ()))
        for code, text in shipped["text"].items()
    )
    is_evident = is_as_shipped or act_of(row) not in _MEANT_BY_WORDS
    return is_evident and meaning_of(row) == meaning_of(shipped)


def _fits(row: Row, word: Word, fields: Mapping[str, FieldRow]) -> bool:
    """A sentence may name a field or an option that this installation's message lacks."""
    if word.section == "fields":
        return True
    corrected = deepcopy(row)
    _put(corrected, word)
    return set(check_type(corrected, fields)) <= set(check_type(row, fields))


def _put(row: Row, word: Word) -> None:
    *names, language = word.aspect.split(".")
    place = cast(dict[str, object], row)
    for name in names:
        place = cast(dict[str, object], place.setdefault(name, {}))
    place[language] = word.text


def _with_origins(document: Document, draft: Document, shipped: Document) -> Document:
    """A railway's approval was of the old words, so corrected ones have the shipped origin."""
    fields, old_fields, shipped_fields = map(fields_of, (document, draft, shipped))
    types, old_types, shipped_types = map(types_of, (document, draft, shipped))
    for key, row in types.items():
        original = shipped_types.get(key, {})
        for code in row.get("text", {}):
            words = wording(row, code, fields)
            if words != wording(old_types[key], code, old_fields):
                is_shipped = words == wording(original, code, shipped_fields)
                origin = original.get("origin", {}).get(code, "") if is_shipped else EDITED
                row["origin"] = row.get("origin", {}) | {code: origin}
    return document_of(fields, types)
