"""Reading entries by their sequence number."""

from collections.abc import Iterator

from bcs.journal.models import Entry, Head, Kind
from bcs.network.models import Link
from bcs.ui.rejections import not_found

PAGE = 1000


def head_of(link: Link) -> Head:
    return Head.objects.filter(link=link).first() or Head(link=link)


def entries_after(link: Link, after: int, limit: int = PAGE) -> list[Entry]:
    return list(Entry.objects.filter(link=link, seq__gt=after).order_by("seq")[:limit])


def every_entry(link: Link, after: int = 0) -> Iterator[Entry]:
    """Page by page, so that memory stays flat and no long read holds up a writer."""
    while page := entries_after(link, after):
        yield from page
        after = page[-1].seq


def message_at(link: Link, seq: int) -> Entry:
    entry = Entry.objects.filter(link=link, seq=seq, kind=Kind.MESSAGE).first()
    if entry is None:
        raise not_found()
    return entry
