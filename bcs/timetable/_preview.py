"""What replacing a source's trains would change, and storing that."""

import re
from collections import defaultdict
from collections.abc import Sequence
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


@dataclass(frozen=True, slots=True)
class Change:
    """The rows of one train number that go, and those that come."""

    kind: Literal["added", "changed", "removed"]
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
    def changes(self) -> list[Change]:
        return changes_between(self.link, self.before, self.schedules)

    @property
    def summary(self) -> str:
        kinds = [change.kind for change in self.changes]
        counts = {kind: kinds.count(kind) for kind in ("added", "changed", "removed")}
        trains = len(_by_train(self.schedules))
        text = _(
            "Trains added: %(added)s. Changed: %(changed)s. Removed: %(removed)s. "
            "Left as they are: %(left)s."
        )
        return text % (counts | {"left": trains - counts["added"] - counts["changed"]})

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


def changes_between(
    link: Link, before: Sequence[Schedule], after: Sequence[Schedule]
) -> list[Change]:
    old, new = _by_train(before), _by_train(after)
    changes = []
    for train in sorted({*old, *new}, key=int):
        was, now = old.get(train, set()), new.get(train, set())
        going, coming = sorted(was - now, key=in_order), sorted(now - was, key=in_order)
        if going or coming:
            changes.append(
                Change(
                    "changed" if was and now else "added" if now else "removed",
                    (coming or going)[0].train,
                    [Described.of(each, link, coming) for each in going],
                    [Described.of(each, link, going) for each in coming],
                )
            )
    return changes


def _by_train(schedules: Sequence[Schedule]) -> dict[str, set[Schedule]]:
    found = defaultdict(set)
    for each in schedules:
        found[train_digits(each.train)].add(each)
    return found
