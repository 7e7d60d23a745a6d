"""Recording what a link is called and how it is set up, and each change to that.

A link's first entry carries its description. Adding a link or upgrading BCS thus adds no entry.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal import derived_rows, notifying
from bcs.journal._clock import steadied
from bcs.journal._open_settings import objections
from bcs.journal.chain import hash_of
from bcs.journal.models import Entry, Head, Kind
from bcs.journal.payloads import DESCRIPTION, LinkChangedData
from bcs.network._changing import Author
from bcs.network._description import LinkDescription, link_described, read_description
from bcs.network.models import Link

_UNKNOWN = Author("", "")


def describe_link_in(entry: Entry, head: Head) -> None:
    entry.data = {**entry.data, DESCRIPTION: read_description(head.link_id)}
    _list_in_head(entry, head)


@contextmanager
def recording(links: Q, author: Author) -> Iterator[None]:
    """Holds these links' locks, and appends an entry to each that the block has changed.

    A change of something that a link's open state depends on is refused, and undone.
    """
    # In the order of their ids, like every writer that locks several.
    ids = Link.objects.filter(links).order_by("pk").values_list("pk", flat=True)
    heads = [Head.objects.select_for_update().get_or_create(link_id=each)[0] for each in ids]
    found = [read_description(head.link_id) for head in heads]
    for head, before in zip(heads, found, strict=True):
        last = Entry.objects.filter(link=head.link_id, seq__in=head.described_in[-1:]).first()
        if last and last.description:  # what was changed behind BCS's back is not this author's
            _append(head, last.description, before, _UNKNOWN)
    yield
    for head, before in zip(heads, found, strict=True):
        after = read_description(head.link_id)
        _append(head, before, after, author)
        old, new = (link_described(head.link_id, each) for each in (before, after))
        if reasons := list(objections(old, new, head.read_state())):
            raise Rejected(409, "link_not_clear", " ".join(reasons))


def _append(head: Head, before: LinkDescription, after: LinkDescription, author: Author) -> None:
    if before == after:
        return
    if head.seq and (before["slug"] != after["slug"] or {*_ends(before)} != {*_ends(after)}):
        detail = _("A link that has entries keeps its identifier and its two stations.")
        raise Rejected(409, "link_has_entries", detail)
    now, previous_hash = steadied(timezone.now(), head.at), head.hash
    entry = Entry(
        link_id=head.link_id,
        seq=head.seq + 1,
        uuid=uuid4(),
        kind=Kind.LINK_CHANGED,
        username=author.username,
        operator=author.name,
        at=now,
        happened_at=now,
        data=LinkChangedData(before=before, after=after),
    )
    entry.hash = hash_of(entry, after["slug"], previous_hash)
    entry.save(force_insert=True)
    head.seq, head.hash = entry.seq, entry.hash
    derived_rows.follow(entry, head)
    _list_in_head(entry, head)
    appended = notifying.Appended(previous_hash, [entry])
    notifying.wake_after_commit(_ends(after), after["slug"], appended)


def _list_in_head(entry: Entry, head: Head) -> None:
    head.described_in = [*head.described_in, entry.seq]
    head.save(update_fields=["described_in"])


def _ends(link: LinkDescription) -> tuple[str, str]:
    return link["station_a"]["slug"], link["station_b"]["slug"]
