"""What replacing a source's trains would change, and storing that."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, Self

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable import _versions
from bcs.timetable._describing import Described, in_order
from bcs.timetable._schedule import Schedule
from bcs.timetable._warnings import warnings_for
from bcs.timetable.models import Version

BY_HAND = "manual"  # the source of the trains that are added in the admin
TRAINS_SHOWN = 500

ChangeKind = Literal["added", "changed", "removed"]


@dataclass(frozen=True, slots=True)
class Change:
    """The rows of one train number that go, and those that come."""

    kind: ChangeKind
    train: str
    before: Sequence[Described]
    after: Sequence[Described]


@dataclass(frozen=True)
class Preview:
    link: Link
    source: str
    seen: str  # the timetable's stamp
    now: datetime
    stored: Version | None
    schedules: Sequence[Schedule]

    @classmethod
    def of(
        cls, link: Link, source: str, schedules: Sequence[Schedule], seen: str | None = None
    ) -> Self:
        seen = seen or _versions.stamp(link)  # first, so that it is never newer than the trains
        stored = _versions.current(link).get(source)
        return cls(link, source, seen, timezone.now(), stored, list(dict.fromkeys(schedules)))

    @property
    def before(self) -> Sequence[Schedule]:
        return self.stored.trains if self.stored else ()

    @cached_property
    def changes(self) -> dict[str, ChangeKind]:
        return changes_between(self.before, self.schedules)

    def shown(self, limit: int = TRAINS_SHOWN) -> list[Change]:
        return described(self.link, self.changes, self.before, self.schedules, limit)

    def not_shown(self, limit: int = TRAINS_SHOWN) -> str:
        text = _("Further trains that are not listed here: %(count)s.")
        return text % {"count": len(self.changes) - limit} if len(self.changes) > limit else ""

    @property
    def summary(self) -> str:
        counts: Counter[str] = Counter(self.changes.values())
        trains = len({train_digits(each.train) for each in self.schedules})
        counts["left"] = trains - counts["added"] - counts["changed"]
        text = _(
            "Trains added: %(added)s. Changed: %(changed)s. Removed: %(removed)s. "
            "Left as they are: %(left)s."
        )
        return text % counts

    def warnings(self) -> list[str]:
        today = self.now.astimezone(self.link.tzinfo).date()
        return list(warnings_for(self.link, self.source, self.before, self.schedules, today))

    def take(self, file_name: str | None = None) -> bool:
        """Stores it, unless nothing changes. Without a file's name, it is an edit by hand."""
        is_by_hand = file_name is None
        if file_name is None:
            file_name = self.stored.file_name if self.stored else ""
        has_changes = bool(self.changes)
        with _versions.unchanged_since(self.link, self.seen):
            if has_changes:
                version = _versions.replace(
                    self.link,
                    self.source,
                    self.schedules,
                    file_name=file_name,
                    is_by_hand=is_by_hand,
                )
                _versions.changed.send(
                    Version, version=version, before=self.before, after=self.schedules
                )
        return has_changes


def source_name(typed: str) -> str:
    name = " ".join(typed.split()).lower()
    if not re.fullmatch(r"\w[\w .-]{0,39}", name):
        detail = _("A source's name has up to 40 letters, digits, spaces, dots and hyphens.")
        raise Rejected(422, "invalid_request", detail)
    return name


def changes_between(before: Sequence[Schedule], after: Sequence[Schedule]) -> dict[str, ChangeKind]:
    """By the digits of each train that differs, in order."""
    old, new = ({train_digits(each.train) for each in rows} for rows in (before, after))
    if old and new:
        trains = {train_digits(each.train) for each in set(before) ^ set(after)}
    else:
        trains = old | new
    return {
        train: "added" if train not in old else "changed" if train in new else "removed"
        for train in sorted(trains, key=int)
    }


def described(
    link: Link,
    changes: Mapping[str, ChangeKind],
    before: Sequence[Schedule],
    after: Sequence[Schedule],
    limit: int,
) -> list[Change]:
    """Up to `limit` of the changes. Added trains are the first to be left out."""
    trains = sorted(sorted(changes, key=lambda train: changes[train] == "added")[:limit], key=int)
    old, new = _rows_of(trains, before), _rows_of(trains, after)
    rows = []
    for train in trains:
        was, now = old[train], new[train]
        going, coming = sorted(was - now, key=in_order), sorted(now - was, key=in_order)
        rows.append(
            Change(
                changes[train],
                (coming or going)[0].train,
                [Described.of(each, link, coming) for each in going],
                [Described.of(each, link, going) for each in coming],
            )
        )
    return rows


def _rows_of(trains: Sequence[str], schedules: Sequence[Schedule]) -> dict[str, set[Schedule]]:
    found: dict[str, set[Schedule]] = {train: set() for train in trains}
    for each in schedules:
        if (train := train_digits(each.train)) in found:
            found[train].add(each)
    return found
