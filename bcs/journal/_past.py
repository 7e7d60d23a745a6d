"""A link as it was at each entry: its names, zone, languages and settings."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Self

from bcs.journal.as_json import EntryJson
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import LinkChangedData
from bcs.journal.reading import head_of
from bcs.journal.summaries import summarised
from bcs.network._description import link_described
from bcs.network.as_json import describe_link
from bcs.network.models import Link


@dataclass(frozen=True)
class Past:
    links: Sequence[Link]  # before the first change, and after each
    changes: Sequence[Entry] = ()

    @classmethod
    def of(cls, link: Link) -> Self:
        """What is older than the journal's first description of the link is shown by that."""
        describing = Entry.objects.filter(link=link, seq__in=head_of(link).described_in)
        found = sorted(describing, key=lambda entry: entry.seq)
        changes = [each for each in found if each.kind == Kind.LINK_CHANGED]
        described = [each.payload(LinkChangedData)["before"] for each in changes]
        if not (found and (latest := found[-1].description)):
            return cls([link])
        return cls([link_described(link.pk, each) for each in (*described, latest)], changes)

    def link_at(self, seq: int) -> Link:
        """The entry of a change is the last that has the old names."""
        return self.links[bisect_left(self.changes, seq, key=lambda change: change.seq)]

    def link_on(self, moment: datetime) -> Link:
        later = (index for index, change in enumerate(self.changes) if change.at > moment)
        return self.links[next(later, -1)]


def link_at(link: Link, seq: int) -> Link:
    return Past.of(link).link_at(seq)


def as_they_were(link: Link, entries: Iterable[Entry]) -> list[EntryJson]:
    """With `link_then` for those whose stations, zone or languages have changed since."""
    past, present, shown = Past.of(link), describe_link(link), []
    for entry in entries:
        then = past.link_at(entry.seq)
        shown.append(summarised(entry.to_json(then), then))
        if (described := describe_link(then)) != present:
            shown[-1]["link_then"] = described
    return shown
