"""What a published message means to the rules, and must therefore keep.

Desks, programs and printed forms rely on it, and a dialogue that is open spans editions. Each
function here gives the aspect that an edit may not change, with the cause.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.documents import book_of, fields_of, types_of
from bcs.catalogue.finer_acts import FINER_ACTS, act_of
from bcs.catalogue.origins import placeholders
from bcs.catalogue.vocabulary import ACT_NAMES, BOOKS, FIELD_TYPES, label
from bcs.phrasing import FieldType
from bcs.rules import ACTS, GRANT_FOR, Act, is_emergency

Problems = Iterator[tuple[str, str]]

_NAMED_BY_RULES = {name for spec in ACTS.values() for name in (*spec.needs, *spec.reads)}
# A reply must repeat every value that it shares with its request. So must a written order.
_COMPARED_WHOLE = {*GRANT_FOR, *GRANT_FOR.values(), Act.ORDER_REQUESTED, Act.ORDER_DELIVERED}
_FREE_WORDS = (FieldType.TEXT, FieldType.PARAGRAPH)
_FIELD_NAME = re.compile(r"(?<=\{)\w+")
_CLOSED_CHOICES = ("vehicle",)  # the rules would take any further option for a train


class ReadField(NamedTuple):
    name: str
    is_optional: bool
    is_unspoken: bool


class Sense(NamedTuple):
    """All that the rules know of a message."""

    book: str
    act: str
    variant: str
    fields: tuple[ReadField, ...]

    def __str__(self) -> str:
        return f"{label(ACT_NAMES, self.act)} {self.variant}".strip()


def sense_of(row: TypeRow, fields: Mapping[str, FieldRow]) -> Sense:
    act, variant = act_of(row), row.get("variant", "")

    def kind(name: str) -> str:
        return fields.get(name, {}).get("type", "")

    def is_read(name: str) -> bool:
        if name in _NAMED_BY_RULES:
            return act != Act.NOTICE or bool(variant)
        return (act in _COMPARED_WHOLE or bool(variant)) and kind(name) not in _FREE_WORDS

    # Values of one kind are told apart only by the order in which they are typed.
    names = sorted(filter(is_read, row.get("fields", ())), key=kind)
    optional, unspoken = row.get("optional", ()), row.get("unspoken", ())
    read = tuple(ReadField(name, name in optional, name in unspoken) for name in names)
    return Sense(book_of(row), act, variant, read)


def share_a_link(one: TypeRow, other: TypeRow) -> bool:
    first, second = one.get("rulebooks"), other.get("rulebooks")
    return not (first and second) or not set(first).isdisjoint(second)


@dataclass(frozen=True)
class Published:
    """The latest edition, in force or scheduled. It has every type that was ever published."""

    document: Document

    @cached_property
    def types(self) -> dict[str, TypeRow]:
        return types_of(self.document)

    @cached_property
    def fields(self) -> dict[str, FieldRow]:
        return fields_of(self.document)

    @cached_property
    def used_fields(self) -> set[str]:
        return {name for row in self.types.values() for name in row.get("fields", ())}

    @cached_property
    def read_fields(self) -> set[str]:
        return {each.name for row in self.types.values() for each in self.sense(row).fields}

    def sense(self, row: TypeRow) -> Sense:
        return sense_of(row, self.fields)

    def type_problems(
        self, row: TypeRow, types: Mapping[str, TypeRow], fields: Mapping[str, FieldRow]
    ) -> Problems:
        """`types` and `fields` are those of the document that `row` is to be part of."""
        if (old := self.types.get(row["key"])) == row:
            return
        if old is None:
            if not (row.get("retired") or row.get("awaits_review")):
                yield from self._borrowed_words({}, row, types)
            return
        advice = _("A published message keeps its meaning: retire it and add another.")
        causes = [*self._other_sense(old, row, fields), *self._lost_replies(old, row, types)]
        causes += [*self._borrowed_words(old, row, types), *self._swapped_roles(old, row)]
        for aspect, cause in causes:
            yield aspect, f"{cause} {advice}"
        if row.get("awaits_review"):
            yield "awaits_review", cannot_be_removed()

    def field_problems(self, row: FieldRow) -> Problems:
        name = row["name"]
        if name not in self.used_fields or (old := self.fields[name]) == row:
            return
        advice = _("For another meaning, add another field, and retire and replace its messages.")
        if row.get("type") != old["type"]:
            cause = _("Published messages use this field, so it must stay: %(kind)s.")
            yield "type", f"{cause % {'kind': label(FIELD_TYPES, old['type'])}} {advice}"
        elif old["type"] == FieldType.CHOICE:
            is_read = name in self.read_fields
            causes = _other_options(old, row) if is_read else _passed_words(old, row, languages=2)
            yield from ((aspect, f"{cause} {advice}") for aspect, cause in causes)
        if name in self.read_fields and row.get("default", "") != old.get("default", ""):
            cause = _("The rules read this field, so what it means when left empty cannot change.")
            yield "default", f"{cause} {advice}"

    def _other_sense(self, old: TypeRow, row: TypeRow, fields: Mapping[str, FieldRow]) -> Problems:
        was, now = self.sense(old), sense_of(row, {**fields, **self.fields})
        # A release's finer act, for a message that an editor's changes had kept from getting it.
        is_refined = was.act != now.act == FINER_ACTS.get(row["key"])
        if was.book != now.book:
            yield "book", _("It was published in “%(book)s”.") % {"book": label(BOOKS, was.book)}
        if (was.act != now.act and not is_refined) or was.variant != now.variant:
            aspect = "variant" if was.variant != now.variant else "act"
            yield aspect, _("It was published to mean “%(act)s”.") % {"act": was}
        elif was.fields != now.fields and not is_refined:
            names = [each.name for each in was.fields if each not in now.fields]
            names += [each.name for each in now.fields if each not in was.fields]
            moved = (a.name for a, b in zip(was.fields, now.fields, strict=False) if a != b)
            cause = _(
                "The rules read %(names)s, so this message cannot gain or lose such a field, "
                "or change its order or use."
            )
            yield "fields", cause % {"names": ", ".join(dict.fromkeys(names or moved))}
        elif is_emergency(Act(was.act)) and (more := sorted(_required(row) - _required(old))):
            cause = _("An emergency message must not wait for further values: %(names)s.")
            yield "fields", cause % {"names": ", ".join(more)}

    def _lost_replies(self, old: TypeRow, row: TypeRow, types: Mapping[str, TypeRow]) -> Problems:
        """A reply acknowledges the message. One may be added, and one that is retired may go."""
        is_in_use = not (row.get("retired") or old.get("retired"))
        for key in old.get("replies", ()) if is_in_use else ():
            reply = types.get(key)
            if reply and not reply.get("retired") and key not in row.get("replies", ()):
                cause = _("It was published with the reply %(number)s, which is still in use.")
                yield "replies", cause % {"number": reply["number"]}

    @cached_property
    def _by_words(self) -> dict[tuple[str, str], list[TypeRow]]:
        found = defaultdict(list)
        for row in self.types.values():
            for said in () if row.get("retired") else _said(row):
                found[said].append(row)
        return found

    def _borrowed_words(self, old: TypeRow, row: TypeRow, types: Mapping[str, TypeRow]) -> Problems:
        """To give a message another's sentence is to give that sentence another meaning."""
        taken = defaultdict(list)
        for code, words in sorted(_said(row) - _said(old)):
            for other in self._by_words.get((code, words), ()):
                if book_of(other) == book_of(row) and share_a_link(row, other):
                    taken[other["key"]].append(code)
        ours = self.sense(old or row)
        for key, codes in taken.items():
            other, theirs = self.types[key], self.sense(self.types[key])
            is_unlike = (theirs.act, theirs.variant) != (ours.act, ours.variant)
            if old:  # "Yes" and "No" are both notices, but two may read alike in one language
                is_refused = is_unlike or len(codes) > 1
            else:  # the way to correct a meaning is to retire the one and add the other
                is_refused = is_unlike and not types.get(key, other).get("retired")
            if is_refused:
                cause = _("These are the words of %(number)s, which means “%(act)s”.")
                yield f"text.{codes[0]}", cause % {"number": other["number"], "act": theirs}

    def _swapped_roles(self, old: TypeRow, row: TypeRow) -> Problems:
        """Two fields, or two options, that trade places: the sentence would say the opposite.

        Where the rules do not read them, a swap in one language may correct its translation.
        """
        read = {each.name for each in self.sense(old).fields}
        swaps = {
            code: self._swapped(old["text"].get(code, ""), text, read)
            for code, text in sorted(row.get("text", {}).items() - old["text"].items())
        }
        counts = Counter(name for names in swaps.values() for name in names)
        for code, swapped in swaps.items():
            if names := [name for name in swapped if name in read or counts[name] > 1]:
                cause = _("The words would stand for other values of: %(names)s.")
                yield f"text.{code}", cause % {"names": ", ".join(names)}

    def _swapped(self, was: str, text: str, read: set[str]) -> list[str]:
        if _FIELD_NAME.sub("", was) == _FIELD_NAME.sub("", text):
            pairs = zip(_FIELD_NAME.findall(was), _FIELD_NAME.findall(text), strict=False)
            names = [one for one, other in pairs if one != other and read >= {one, other}]
        else:
            before, after = _option_words(was), _option_words(text)
            names = [
                name
                for (name, words), keys in after.items()
                if self.fields.get(name, {}).get("options")
                if keys.isdisjoint(before.get((name, words), keys))
            ]
        return list(dict.fromkeys(names))


def _required(row: TypeRow) -> set[str]:
    return {*row.get("fields", ())} - {*row.get("optional", ())}


def _said(row: TypeRow) -> set[tuple[str, str]]:
    """Each language with its words, whatever their capitals, spacing and closing stop."""
    return {
        (code, "".join(text.casefold().split()).rstrip(".!"))
        for code, text in row.get("text", {}).items()
    }


def _option_words(text: str) -> dict[tuple[str, str], set[str]]:
    """For each field and each wording that it branches to, the options that have it."""
    keys = defaultdict(set)
    for use in placeholders(text):
        for key, words in use.branches:
            keys[use.name, words.casefold()].add(key)
    return keys


def cannot_be_removed() -> str:
    return _("A published message cannot leave the catalogue. Retire it instead.")


def _other_options(old: FieldRow, row: FieldRow) -> Problems:
    before, after = old.get("options", {}), row.get("options", {})
    if lost := [key for key in before if key not in after]:
        cause = _("The rules read the option “%(name)s”, so it cannot be renamed or removed.")
        yield "options", cause % {"name": ", ".join(lost)}
    elif row["name"] in _CLOSED_CHOICES and after.keys() - before.keys():
        cause = _("The rules know only these options: %(names)s.")
        yield "options", cause % {"names": ", ".join(before)}
    else:
        yield from _passed_words(old, row, languages=1)


def _passed_words(old: FieldRow, row: FieldRow, languages: int) -> Problems:
    """An option that stays, whose words another takes in at least so many languages."""
    before, after = old.get("options", {}), row.get("options", {})
    passed = Counter(
        owner
        for key, labels in after.items()
        for code, words in labels.items() - before.get(key, {}).items()
        for owner in before.keys() & after.keys()
        if owner != key and before[owner].get(code, "").casefold() == words.casefold()
    )
    if owners := [owner for owner, count in passed.items() if count >= languages]:
        cause = _("The words of the option “%(name)s” cannot pass to another option.")
        yield "options", cause % {"name": min(owners)}
