"""Reading what a socket sends: entries from a cursor, and the state."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.utils import timezone, translation
from pydantic import BaseModel

from bcs.core.schemas import Seq
from bcs.desk.admission import Admission, link_to_keep
from bcs.desk.heartbeat import outdated_at
from bcs.journal._past import as_they_were
from bcs.journal.as_json import EntryJson, LinkStateJson
from bcs.journal.desk_context import DeskContext, read_desk_context
from bcs.journal.models import Entry, Kind
from bcs.journal.overview import Overview
from bcs.journal.reading import entries_between, head_of
from bcs.journal.summaries import summarised
from bcs.timetable._advice import advised
from bcs.timetable._paths import Timetable


class Cursor(BaseModel):
    after: Seq = 0
    hash: str = ""  # of entry `after`, as the reader has it

    def is_at(self, seq: int, digest: str) -> bool:
        return self.after == seq and self.hash in ("", digest)


class JournalDiffers(Exception):
    """After a restore, a reader may hold entries that this journal has never had."""


@dataclass(frozen=True, slots=True)
class Reading:
    state: LinkStateJson
    around: DeskContext
    good_until: datetime
    timetable: Timetable | None = None  # holds for as long as `around`


def read_entries(
    admission: Admission, cursor: Cursor, limit: int, is_history: bool = False
) -> list[EntryJson]:
    entries = entries_between(admission.link, cursor.after, cursor.after + limit)
    if cursor.after:  # the reader's last entry is read again, to compare it
        last = entries.pop(0) if entries else None
        if last is None or not cursor.is_at(last.seq, last.hash):
            raise JournalDiffers
    if is_history and entries:
        with translation.override(admission.operator.language):
            return as_they_were(admission.link, entries)
    return described(admission, entries)


def described(admission: Admission, entries: Iterable[Entry]) -> list[EntryJson]:
    link = admission.link
    found = [entry.to_json(link) for entry in entries]
    if all(each["kind"] == Kind.MESSAGE for each in found):  # which have no summary
        return found
    with translation.override(admission.operator.language):
        return [summarised(each, link) for each in found]


def read_state(
    admission: Admission,
    around: DeskContext | None,
    lateness: timedelta,
    timetable: Timetable | None = None,
) -> Reading:
    """With a context that still holds, this takes two or three queries in place of seven."""
    operator, now = admission.operator, timezone.now()
    head = head_of(admission.link)
    if around is None:
        link = link_to_keep(operator, admission.link.slug)  # its settings may have changed
        around, timetable = read_desk_context(link, operator, head.seq, now), None
    overview = Overview.at(head, around, now)
    with translation.override(operator.language):
        state, timetable = advised(overview, head, timetable)
    goes_by_the_minute = bool(state["offers"]) or "plan" in state
    return Reading(state, around, outdated_at(overview, goes_by_the_minute, lateness), timetable)
