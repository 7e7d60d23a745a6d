"""Adopting a railway's own table, which has numbers and sentences and nothing else."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.documents import (
    FOR_FINDING,
    book_of,
    document_of,
    fields_of,
    new_key,
    spare_number,
    types_of,
)
from bcs.catalogue.exchange.aligning import Alignment, align, as_literal, words_in
from bcs.catalogue.exchange.contents import Contents, ImportedRow, refuse
from bcs.catalogue.exchange.merging import Merged, retire_others, vet, with_settled_origins
from bcs.catalogue.origins import placeholders
from bcs.catalogue.phonograms import MESSAGES
from bcs.network.models import Station

_SHORTLIST = 8
_SUGGESTED = 3
_LEAST_SIMILARITY = 0.6


@dataclass(frozen=True)
class Candidate:
    row: TypeRow
    alignments: Mapping[str, Alignment]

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
        names = Station.objects.values_list("name", "names")
        stations = [each for name, others in names for each in (name, *others.values())]
        types = list(self._eligible())
        proposals = []
        for imported in self.contents.records:
            candidates = [
                Candidate(row, alignments)
                for row in _shortlist(imported, types)
                if (alignments := _alignments(row, imported, fields, stations))
            ]
            likely = [each for each in candidates if each.similarity >= _LEAST_SIMILARITY]
            likely.sort(key=lambda each: (not each.is_same, -each.similarity))
            proposals.append(Proposal(imported, likely[:_SUGGESTED]))
        claims = Counter(c.row["key"] for each in proposals for c in each.candidates if c.is_same)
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
        or any(any(placeholders(text)) for text in row.values["text"].values())
        for row in contents.records
    )


def cautious_decision(proposal: Proposal) -> Decision:
    """The decision without an editor: only an exact match counts."""
    key = proposal.candidates[0].row["key"] if proposal.is_certain else ""
    return Decision(proposal.record, key)


def _shortlist(imported: ImportedRow, rows: Sequence[TypeRow]) -> list[TypeRow]:
    theirs = {code: words_in(text) for code, text in imported.values["text"].items() if text}

    def overlap(row: TypeRow) -> float:
        ours = {code: words_in(row["text"].get(code, "")) for code in theirs}
        return sum(
            len(ours[c] & words) / (len(ours[c] | words) or 1) for c, words in theirs.items()
        )

    return sorted(rows, key=overlap, reverse=True)[:_SHORTLIST]


def _alignments(
    row: TypeRow, imported: ImportedRow, fields: Mapping[str, FieldRow], stations: Sequence[str]
) -> dict[str, Alignment]:
    theirs = {code: text for code, text in imported.values["text"].items() if text}
    shared = {
        code: align(row["text"][code], text, code, fields, stations)
        for code, text in theirs.items()
        if code in row["text"]
    }
    if not shared:
        return {}
    # In a language that the type lacks, nothing tells which blank is which.
    similarity = min(each.similarity for each in shared.values())
    new = {code: Alignment(similarity, False, as_literal(text)) for code, text in theirs.items()}
    return new | shared


def _is_certain(proposal: Proposal, claims: Counter[str]) -> bool:
    same = [each for each in proposal.candidates if each.is_same]
    return len(same) == 1 and claims[same[0].row["key"]] == 1
