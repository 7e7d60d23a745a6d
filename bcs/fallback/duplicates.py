"""Telling whether the journal already has a message that is being recorded, under another id."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from bcs.catalogue.composing import Composition
from bcs.journal.appending import Journal
from bcs.journal.messages import Passage
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import ProposalAnswerData
from bcs.phrasing import train_digits
from bcs.rules import ACTS, Act, Role
from bcs.rules.acts import READING_BACK, REVOCATIONS
from bcs.rules.values import surely_after, whole_minute

LOGS_DIFFER = timedelta(minutes=5)  # between two desks' times for one message
# How long after it was sent a message that nobody acknowledged may be repeated by other means.
REPEATED_WITHIN = timedelta(minutes=60)


def twin_of(journal: Journal, said: Composition, passage: Passage) -> Entry | None:
    """The same message, sent live or recorded before."""
    at, values = passage.happened_at, _comparable(said.values)
    nearby = list(
        Entry.objects.filter(
            link=journal.link,
            kind__in=(Kind.MESSAGE, Kind.PROPOSAL_ANSWER),
            happened_at__range=(at - REPEATED_WITHIN, at + LOGS_DIFFER),
        ).order_by("seq")
    )
    alike = [
        entry
        for entry in nearby
        if (entry.sender, _key(entry)) == (passage.sender, said.phonogram.key)
        and _comparable(entry.message["fields"]) == values
        and not _had_no_effect(entry, said.phonogram.act)
    ]
    receiver = journal.link.neighbour_of(passage.sender).slug
    unanswered = set(
        journal.unacknowledged(receiver).filter(entry__in=alike).values_list("seq", flat=True)
    )
    twins = [
        entry
        for entry in alike
        if (abs(entry.happened_at - at) <= LOGS_DIFFER or entry.seq in unanswered)
        # A recorded revocation has reached its holder, and so frees the section.
        and not (entry.seq in unanswered and entry.act in REVOCATIONS)
        and not _is_another_row_of_the_same_log(entry, journal, at)
        and not any(parts(other, entry, at) or _explains(other, entry) for other in nearby)
    ]
    return min(twins, key=lambda entry: abs(entry.happened_at - at), default=None)


def _had_no_effect(entry: Entry, act: Act) -> bool:
    """Version 1 of the rules let an emergency, or a report from the line, change nothing."""
    is_hazard = entry.act != act or act in (Act.EMERGENCY, Act.NOT_ARRIVED)
    return is_hazard and entry.rules_version == 1


def _is_another_row_of_the_same_log(entry: Entry, journal: Journal, at: datetime) -> bool:
    """Two like closures need two ends, and one log does not give one message two times."""
    is_own = entry.is_recorded and entry.username == journal.operator.username
    begins = entry.act is not None and ACTS[entry.act].role is Role.BEGINS
    return is_own and begins and whole_minute(entry.happened_at) != whole_minute(at)


def parts(other: Entry, first: Entry, again_at: datetime) -> bool:
    """Whether `other` came in between and undid `first`, so that saying it again is new.

    Grant, revocation, grant: taking the second grant for the first would leave the section free.
    """
    if _key(other) == _key(first) or not _undoes(other, first):
        return False
    at, both = other.happened_at, (first.happened_at, again_at)
    if all(surely_after(at, each) for each in both) or all(surely_after(each, at) for each in both):
        return False
    # Within the first one's minute, only the order of entry can tell.
    return whole_minute(at) != whole_minute(first.happened_at) or other.seq > first.seq


def _undoes(other: Entry, first: Entry) -> bool:
    if not (other.act and first.act):
        is_answer = other.kind == Kind.PROPOSAL_ANSWER  # a correction may have undone anything
        return is_answer and other.payload(ProposalAnswerData)["confirmed"]
    theirs, own = ACTS[other.act], ACTS[first.act]
    if (first.act in READING_BACK and theirs.awaits_read_back) or (
        other.act in READING_BACK and own.awaits_read_back
    ):
        return True  # another call, and another read-back
    if first.act in theirs.ends or other.act in own.ends:
        return other.train == first.train or not (other.train and first.train)
    if other.train != first.train or not (theirs.mover and own.mover):
        return False
    if own.role is Role.TAKES_BACK:
        return other.sender == first.sender
    if own.role is Role.CLEARS:
        return theirs.role in (Role.ENTERS, Role.FINDS)
    return theirs.role in (Role.TAKES_BACK, Role.CLEARS)


def _explains(other: Entry, first: Entry) -> bool:
    """Whether `first` was entered out of order and had no effect, so it is entered again."""
    was_missing = other.seq > first.seq and other.happened_at <= first.happened_at
    is_idle = first.conflict and first.act and ACTS[first.act].ends
    return bool(is_idle) and was_missing and _undoes(other, first)


def _key(entry: Entry) -> str | None:
    return entry.message["key"] if entry.is_message else None


def _comparable(values: Mapping[str, str]) -> dict[str, str]:
    return {
        name: train_digits(value) if name == "train" else value for name, value in values.items()
    }
