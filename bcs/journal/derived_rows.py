"""The rows that are derived from a journal, brought up to date with each entry.

In plain SQL: the ORM would take longer to build these statements than the commit takes.
"""

import json
from typing import Any

from django.db import connection

from bcs.core.prepared import run_together
from bcs.journal import replaying
from bcs.journal._clock import has_stepped_back
from bcs.journal.models import ClockStep, Entry, Head, Kind

_MOVE_HEAD = "UPDATE journal_head SET seq = %s, hash = %s, state = %s, at = %s WHERE link_id = %s"
_WAITING = "link_id = %s AND receiver = %s AND seq = %s"
_ACKNOWLEDGE = f"DELETE FROM journal_unacknowledged WHERE {_WAITING}"
_DELIVER = f"UPDATE journal_unacknowledged SET delivered_at = %s WHERE {_WAITING}"
_AWAIT = (
    "INSERT INTO journal_unacknowledged (entry_id, link_id, receiver, seq) VALUES (%s, %s, %s, %s)"
)


def follow(entry: Entry, head: Head) -> None:
    """`head` is already the one after `entry`."""
    if head.at and has_stepped_back(entry.at, head.at):
        ClockStep.objects.create(link_id=head.pk, seq=entry.seq, before=head.at, after=entry.at)
    head.at = entry.at
    at = connection.ops.adapt_datetimefield_value(entry.at)
    subject: list[Any] = [entry.link_id, entry.sender, entry.about]
    writes = [(_MOVE_HEAD, [head.seq, head.hash, json.dumps(head.state), at, head.link_id])]
    if replaying.acknowledged_by(entry):
        writes.append((_ACKNOWLEDGE, subject))
    elif entry.kind == Kind.DELIVERY:
        writes.append((_DELIVER, [at, *subject]))
    if replaying.awaits_acknowledgement(entry):
        writes.append((_AWAIT, [entry.pk, entry.link_id, entry.receiver, entry.seq]))
    run_together(writes)
