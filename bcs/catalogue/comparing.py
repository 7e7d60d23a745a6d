"""What differs between two documents, row by row and word by word."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property

from bcs.catalogue._shapes import ByName, Document, Row
from bcs.catalogue._titles import titles_left_behind
from bcs.catalogue.documents import BY_LANGUAGE, DEFAULTS, IDENTIFIED_BY, rows_of

Authors = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Difference:
    aspect: str  # number, text.sl, options.work.hu
    before: str
    after: str

    @property
    def words(self) -> list[tuple[str, str]]:
        """Runs of ("same" | "removed" | "added", text)."""
        old, new = (re.findall(r"\w+|\W", text) for text in (self.before, self.after))
        runs = []
        for tag, i, j, k, m in SequenceMatcher(str.isspace, old, new, False).get_opcodes():
            if tag == "equal":
                runs.append(("same", "".join(old[i:j])))
            else:
                runs += [("removed", "".join(old[i:j])), ("added", "".join(new[k:m]))]
        return [run for run in runs if run[1]]


@dataclass(frozen=True)
class Change:
    section: str
    key: str
    before: Row | None
    after: Row | None

    @property
    def path(self) -> str:
        return f"{self.section}/{self.key}"

    @property
    def row(self) -> Row:
        return self.after or self.before or {}

    @property
    def kind(self) -> str:
        return "added" if self.before is None else "removed" if self.after is None else "changed"

    @property
    def stale_titles(self) -> dict[str, str]:
        """By language, the titles that this change may have made false."""
        return titles_left_behind(self.before, self.after) if self.before and self.after else {}

    @cached_property
    def differences(self) -> list[Difference]:
        old, new = (dict(_aspects(self.section, row)) for row in (self.before, self.after))
        return [
            Difference(aspect, old.get(aspect, ""), new.get(aspect, ""))
            for aspect in {**new, **old}
            if old.get(aspect, "") != new.get(aspect, "")
        ]


def compare(before: Document, after: Document) -> list[Change]:
    changes = []
    for section in ("types", "fields"):
        old, new = rows_of(before, section), rows_of(after, section)
        for key in {**new, **old}:
            change = Change(section, key, old.get(key), new.get(key))
            if _differs(change.before, change.after):
                changes.append(change)
    return changes


def _differs(before: Row | None, after: Row | None) -> bool:
    if before is None or after is None:
        return True
    return before != after or list(before.get("options", ())) != list(after.get("options", ()))


def _aspects(section: str, row: Row | None) -> Iterator[tuple[str, str]]:
    attributes: ByName = DEFAULTS[section] | row if row else {}
    for name, value in attributes.items():
        if name in BY_LANGUAGE:
            yield from ((f"{name}.{language}", text) for language, text in value.items())
        elif name == "options":
            yield name, ", ".join(value)
            for key, labels in value.items():
                yield from ((f"{name}.{key}.{language}", text) for language, text in labels.items())
        elif isinstance(value, list):
            yield name, ", ".join(value)
        elif isinstance(value, bool):
            yield name, "✓" if value else ""
        elif name != IDENTIFIED_BY[section] and value is not None:
            yield name, str(value)
