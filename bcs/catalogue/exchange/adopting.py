"""Adopting a railway's own table, which has numbers and sentences and nothing else."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from operator import itemgetter

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.documents import (
    DOTTED_BLANK,
    FOR_FINDING,
    book_of,
    document_of,
    fields_of,
    new_key,
    spare_number,
    types_of,
)
from bcs.catalogue.exchange._places import Places
from bcs.catalogue.exchange._printings import as_printed
from bcs.catalogue.exchange._rewording import Doubt
from bcs.catalogue.exchange.aligning import Alignment, align, as_literal, words_in
from bcs.catalogue.exchange.contents import Contents, ImportedRow, refuse
from bcs.catalogue.exchange.merging import Merged, retire_others, vet, with_settled_origins
from bcs.catalogue.origins import placeholders
from bcs.catalogue.phonograms import MESSAGES

_SHORTLIST = 6
_SUGGESTED = 3
_LONGEST_ASIDES = 400  # characters
_LEAST_SIMILARITY = 0.6
_FIELD_NAMES = re.compile(r"\{[\w./]+|[\w-]+=")


@dataclass(frozen=True)
class Candidate:
    row: TypeRow
    alignments: Mapping[str, Alignment]
    is_as_printed: bool = False  # not our words, but those that the type's rulebook prints

    @property
    def is_recognised(self) -> bool:
        return self.is_same or self.is_as_printed

    @property
    def is_likely(self) -> bool:
        """One language that agrees is enough: the other may be a dash, or from the wrong row."""
        agrees = any(each.is_same for each in self.alignments.values())
        return agrees or self.similarity >= _LEAST_SIMILARITY

    @property
    def may_reverse(self) -> bool:
        return any(each.may_reverse for each in self.alignments.values())

    @property
    def is_same(self) -> bool:
        return all(each.is_same for each in self.alignments.values())

    @property
    def similarity(self) -> float:
        return sum(each.similarity for each in self.alignments.values()) / len(self.alignments)


@dataclass(frozen=True)
class Proposal:
    record: ImportedRow
    candidates: Sequence[Candidate]  # the likeliest first
    is_certain: bool = False  # the first has the same words, and nothing else could be meant


@dataclass(frozen=True)
class Decision:
    record: ImportedRow
    key: str = ""  # the type that the row is; empty for a new notice
    texts: Mapping[str, str] = field(default_factory=dict)  # wordings to take over


@dataclass(frozen=True)
class Adoption:
    draft: Document
    contents: Contents
    book: str = MESSAGES
    rulebook: str = ""  # empty: any

    def propose(self) -> list[Proposal]:
        refuse(self._numbering_problems())
        fields = fields_of(self.draft)
        places = Places.under(self.rulebook)
        types = list(self._eligible())
        proposals = []
        for imported in self.contents.records:
            candidates = [
                _candidate(row, imported, fields, places) for row in _shortlist(imported, types)
            ]
            likely = [each for each in candidates if each.alignments and each.is_likely]
            likely.sort(key=lambda each: (not each.is_recognised, -each.similarity))
            proposals.append(Proposal(imported, likely[:_SUGGESTED]))
        claims = Counter(
            c.row["key"] for each in proposals for c in each.candidates if c.is_recognised
        )
        return [replace(each, is_certain=_is_certain(each, claims)) for each in proposals]

    def apply(self, decisions: Sequence[Decision], *, retire_absent: bool = False) -> Merged:
        """Raises BadFile where the decisions contradict each other or a text is unsound."""
        types = types_of(self.draft)
        sources: dict[str, ImportedRow] = {}
        problems = []
        for decision in decisions:
            row = self._adopted(decision, types)
            if earlier := sources.get(f"types/{row['key']}"):
                cause = _("This is given twice. See also: %(place)s") % {"place": earlier.place}
                problems.append(decision.record.problem("", cause))
            sources[f"types/{row['key']}"] = decision.record
            types[row["key"]] = row
        refuse(problems)
        if retire_absent:
            retire_others(types, sources, [self.book], self.rulebook)
        notes = [*self.contents.notes, *self._unread_columns(), *self._make_room(types, sources)]
        fields = fields_of(self.draft)
        document = with_settled_origins(document_of(fields, types), self.draft)
        refuse(vet(self.draft, document, sources))
        return Merged(document, frozenset(sources), notes)

    def _numbering_problems(self) -> Iterator[str]:
        seen: dict[str, ImportedRow] = {}
        for imported in self.contents.records:
            number = imported.values.get("number")
            if not number:
                yield imported.problem("number", _("The number is missing."))
            elif not any(imported.values["text"].values()):
                yield imported.problem("", _("The text is empty."))
            elif (earlier := seen.setdefault(number, imported)) is not imported:
                cause = _("This is given twice. See also: %(place)s") % {"place": earlier.place}
                yield imported.problem("number", cause)

    def _unread_columns(self) -> list[str]:
        """Such a table gives numbers and sentences. Its own headings are not taken for titles."""
        headers = (
            row.columns.get(f"{name}.{code}", f"{name}.{code}")
            for row in self.contents.records
            for name in FOR_FINDING
            for code in row.values.get(name, {})
        )
        return [_("Column not read: %(name)s") % {"name": each} for each in dict.fromkeys(headers)]

    def _eligible(self) -> Iterator[TypeRow]:
        for row in self.draft["types"]:
            scope = row.get("rulebooks", [])
            is_in_scope = not (self.rulebook and scope) or self.rulebook in scope
            if book_of(row) == self.book and is_in_scope and not row.get("retired"):
                yield row

    def _adopted(self, decision: Decision, types: Mapping[str, TypeRow]) -> TypeRow:
        values = decision.record.values
        if decision.key:
            row = types[decision.key]
            return row | {"number": values["number"], "text": row["text"] | dict(decision.texts)}
        return {
            "key": new_key(self.book, values["number"], types),
            "number": values["number"],
            "book": self.book,
            "rulebooks": [self.rulebook] if self.rulebook else [],
            "text": {code: as_literal(text) for code, text in values["text"].items()},
            "awaits_review": True,
        }

    def _make_room(
        self, types: dict[str, TypeRow], sources: Mapping[str, ImportedRow]
    ) -> Iterator[str]:
        """Give a spare number to each type whose number the file uses for another message."""
        claimed = {imported.values["number"] for imported in sources.values()}
        for key, row in types.items():
            is_in_use = book_of(row) == self.book and not row.get("retired")
            if is_in_use and row["number"] in claimed and f"types/{key}" not in sources:
                types[key] = row | {"number": spare_number(types.values())}
                note = _("The file gives %(old)s to another message, so ours becomes %(new)s.")
                yield note % {"old": row["number"], "new": types[key]["number"]}


def is_own_table(contents: Contents) -> bool:
    """Whether the file has only numbers and sentences: no keys, acts or fields."""
    if not any(row.values.get("text") for row in contents.records):
        return False  # titles alone
    return not any(
        row.section == "fields"
        or any((row.values.get("key"), row.values.get("act"), row.values.get("fields")))
        or any(map(_has_fields, row.values["text"].values()))
        for row in contents.records
    )


def cautious_decision(proposal: Proposal) -> Decision:
    """The decision without an editor: only an exact match counts."""
    key = proposal.candidates[0].row["key"] if proposal.is_certain else ""
    return Decision(proposal.record, key)


def _shortlist(imported: ImportedRow, rows: Sequence[TypeRow]) -> list[TypeRow]:
    """The types worth aligning, by the words that they share with the row."""
    theirs = {code: words_in(text) for code, text in imported.values["text"].items() if text}

    def overlap(row: TypeRow) -> float:
        ours = {code: _spoken_words(row["text"].get(code, "")) for code in theirs}
        return sum(
            len(ours[c] & words) / (len(ours[c] | words) or 1) for c, words in theirs.items()
        )

    def is_far_shorter(row: TypeRow) -> bool:  # aligning would take long, and suggest nothing
        ours, texts = row["text"], imported.values["text"]
        return any(len(texts[c]) > 3 * len(ours[c]) + _LONGEST_ASIDES for c in theirs if c in ours)

    scored = ((overlap(row), row) for row in rows if not is_far_shorter(row))
    best = sorted(scored, key=itemgetter(0), reverse=True)
    return [row for share, row in best[:_SHORTLIST] if share >= best[0][0] / 2]


@lru_cache(maxsize=4096)
def _spoken_words(text: str) -> frozenset[str]:
    return words_in(_FIELD_NAMES.sub(" ", text))


def _candidate(
    row: TypeRow, imported: ImportedRow, fields: Mapping[str, FieldRow], places: Places
) -> Candidate:
    alignments = _alignments(row["text"], imported, fields, places)
    candidate, printed = Candidate(row, alignments), as_printed(row)
    if not alignments or candidate.is_same or printed == row["text"]:
        return candidate
    with_print = Candidate(row, _alignments(printed, imported, fields, places))
    return replace(candidate, is_as_printed=with_print.is_same)


def _alignments(
    ours: Mapping[str, str],
    imported: ImportedRow,
    fields: Mapping[str, FieldRow],
    places: Places,
) -> dict[str, Alignment]:
    theirs = {code: text for code, text in imported.values["text"].items() if text}

    def aligned(code: str, listed: Collection[str] = ()) -> Alignment:
        texts = (ours[code], *places.spelled_out(ours[code], theirs[code], code))
        found = [align(each, theirs[code], code, fields, places.names, listed) for each in texts]
        return next((each for each in found if each.is_same), found[0])

    shared = {code: aligned(code) for code in theirs if code in ours}
    if not shared:
        return {}
    listed = {name for each in shared.values() for name in each.listed}
    for code in [code for code, each in shared.items() if each.listed != listed]:
        shared[code] = aligned(code, listed)
    # In a language that the type lacks, nothing tells which blank is which.
    similarity = min(each.similarity for each in shared.values())
    doubts = (Doubt.WHICH_BLANK,) if any(any(placeholders(ours[code])) for code in shared) else ()
    new = {
        code: Alignment(similarity, False, as_literal(text), doubts, (("added", text),))
        for code, text in theirs.items()
    }
    return new | shared


def _is_certain(proposal: Proposal, claims: Counter[str]) -> bool:
    same = [each for each in proposal.candidates if each.is_recognised]
    return len(same) == 1 and claims[same[0].row["key"]] == 1


def _has_fields(text: str) -> bool:
    """Beside a dotted blank, or with a capital, a word in braces is a label: "…… {Zug}"."""
    return not DOTTED_BLANK.search(text) and any(each.name.islower() for each in placeholders(text))
