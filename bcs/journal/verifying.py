"""Checking a journal against its hash chain and its stored state."""

from itertools import takewhile

from bcs.journal.chain import hash_of
from bcs.journal.reading import every_entry, head_of
from bcs.journal.replaying import advance
from bcs.network.models import Link
from bcs.rules import State


class Damage(Exception):
    def __init__(self, link: Link, seq: int, what: str) -> None:
        super().__init__(f"{link.slug}: entry {seq} {what}.")
        self.seq = seq


def verify(link: Link) -> int:
    """The number of entries, all sound. Raises Damage at the first that is not."""
    head = head_of(link)
    seq, previous, state = 0, "", State()
    for entry in takewhile(lambda entry: entry.seq <= head.seq, every_entry(link)):
        seq += 1
        if entry.seq != seq:
            raise Damage(link, seq, "is missing")
        if entry.hash != hash_of(entry, link.slug, previous):
            raise Damage(link, seq, "has been changed")
        previous, state = entry.hash, advance(state, entry)
    if seq != head.seq:
        raise Damage(link, seq + 1, "is missing")
    if previous != head.hash or state != State.from_json(head.state):
        raise Damage(link, seq, "does not lead to the stored state")
    return seq
