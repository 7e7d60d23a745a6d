"""A link's journal as a file that `_checker` can check. What a line holds is a stored format."""

import json
from collections.abc import Iterator

from django.http import StreamingHttpResponse

from bcs.journal.chain import hashed_values
from bcs.journal.models import Entry
from bcs.journal.reading import entries_after, head_of
from bcs.network.models import Link
from bcs.records._checker import HASHED
from bcs.register.exports.responses import streamed

CONTENT_TYPE = "application/x-ndjson"
_PAGE = 100
_CUT_SHORT = b"INCOMPLETE: the download failed here."  # no entry, so the checker refuses the file


def download_journal(link: Link, after: int) -> StreamingHttpResponse:
    name = f"{link.slug}-after-{after}.jsonl" if after else f"{link.slug}.jsonl"
    return streamed(_pages(link, after), CONTENT_TYPE, name, _CUT_SHORT)


def _pages(link: Link, after: int) -> Iterator[bytes]:
    """Up to where the journal ends now, however long the download takes."""
    end = head_of(link).seq
    hashes = Entry.objects.filter(link=link, seq=after).values_list("hash", flat=True)
    previous = hashes.first() or ""
    while True:
        lines = []
        for entry in entries_after(link, after, max(0, min(_PAGE, end - after))):
            line = dict(zip(HASHED, hashed_values(entry, link.slug, previous), strict=True))
            lines.append(json.dumps(line | {"hash": entry.hash}, separators=(",", ":")) + "\n")
            after, previous = entry.seq, entry.hash
        yield "".join(lines).encode()
        if len(lines) < _PAGE:
            return
