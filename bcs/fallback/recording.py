"""Entering a message that was passed by fax, e-mail or telephone, once only."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from django.utils.translation import gettext as _

from bcs.catalogue.composing import Composition, compose, read_values
from bcs.catalogue.editions import current_edition
from bcs.fallback.issuing import known_edition
from bcs.fallback.models import IssuedForm
from bcs.journal.appending import Journal, Stored, writing
from bcs.journal.messages import Draft, Passage, append_message, repeated
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link, Operator
from bcs.phrasing import Clock, Field, FieldType, train_digits
from bcs.rules import Act
from bcs.rules.acts import END_FOR
from bcs.ui.rejections import Rejected

CLOCKS_DIFFER = timedelta(minutes=2)
LOGS_DIFFER = timedelta(minutes=5)  # between two desks' times for one message
# How long after it was sent a message that nobody acknowledged may be repeated by other means.
REPEATED_WITHIN = timedelta(minutes=60)
_EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
_CANCELLING = (Act.REVOKE, Act.WITHDRAW, Act.WITHDRAW_SHUNTING)
_BEGINNING = (*END_FOR, Act.RUNNING_SIGNAL, Act.DEPARTED, Act.GRANT_SHUNTING)
_ENDING = (
    *END_FOR.values(),
    *(Act.RUNNING_SIGNAL_CANCELLED, Act.ARRIVED, Act.BLOCK_CLEAR, Act.SET_BACK, Act.SHUNTING_ENDED),
)
_SIGNED_BY = Field("signed_by", FieldType.TEXT, optional=True)


def record(
    link: Link, operator: Operator, draft: Draft, passage: Passage, now: datetime | None = None
) -> Stored:
    """No rule refuses it: the journal flags a conflict, and asks both desks to confirm."""
    with writing(link, operator, now) as journal:
        journal.require_duty()
        passage = _checked(journal, passage)
        IssuedForm.objects.filter(link=link, id=draft.id).update(is_settled=True)
        if earlier := repeated(journal, draft, passage.sender):
            return Stored(earlier, created=False)
        if draft.edition is None:
            catalogue = current_edition(passage.happened_at)
        else:
            catalogue = known_edition(draft.edition)
        route = link.route(passage.sender)
        said = compose(catalogue.find(draft.number), draft.fields, route, passage.happened_at)
        if twin := _twin(journal, said, passage):
            return Stored(twin, created=False)
        return Stored(append_message(journal, catalogue, draft, passage), created=True)


def _checked(journal: Journal, passage: Passage) -> Passage:
    if passage.sender not in journal.link.ends:
        raise Rejected(422, "unknown_station", _("The sender is not a station of this link."))
    if passage.happened_at > journal.now + CLOCKS_DIFFER:
        raise Rejected(422, "in_the_future", _("That is in the future. Check the date and time."))
    if passage.happened_at < _EARLIEST:
        raise Rejected(422, "too_long_ago", _("That is too long ago. Check the date."))
    clock = Clock(journal.now, journal.link.tzinfo)
    name = read_values([_SIGNED_BY], {"signed_by": passage.signed_by}, clock).get("signed_by", "")
    return replace(passage, signed_by=name, happened_at=min(passage.happened_at, journal.now))


def _twin(journal: Journal, said: Composition, passage: Passage) -> Entry | None:
    """The same message, sent live or recorded before, under another id."""
    at, values = passage.happened_at, _comparable(said.values)
    nearby = list(
        Entry.objects.filter(
            link=journal.link,
            kind=Kind.MESSAGE,
            train=values.get("train", ""),
            happened_at__range=(at - REPEATED_WITHIN, at + LOGS_DIFFER),
        ).order_by("seq")
    )
    receiver = journal.link.neighbour_of(passage.sender).slug
    unanswered = set(
        journal.unacknowledged(receiver).filter(entry__in=nearby).values_list("seq", flat=True)
    )
    twins = [
        entry
        for entry in nearby
        if (entry.sender, entry.data["key"]) == (passage.sender, said.phonogram.key)
        and _comparable(entry.data["fields"]) == values
        and (abs(entry.happened_at - at) <= LOGS_DIFFER or entry.seq in unanswered)
        # The record shows that a revocation has reached its holder, and so frees the section.
        and not (entry.seq in unanswered and entry.data["act"] == Act.REVOKE)
        and not any(_undoes(other, entry, at) or _explains(other, entry) for other in nearby)
    ]
    return min(twins, key=lambda entry: abs(entry.happened_at - at), default=None)


def _undoes(other: Entry, first: Entry, again_at: datetime) -> bool:
    """Whether `other` came in between, so that saying `first` again is a new message.

    Grant, revocation, grant: taking the second grant for the first would leave the section free.
    """
    if other.data["key"] == first.data["key"]:
        return False
    if _minute(again_at) < _minute(first.happened_at):
        is_between = again_at < other.happened_at < first.happened_at
    else:
        is_later = (_minute(other.happened_at), other.seq) > (_minute(first.happened_at), first.seq)
        is_between = is_later and _minute(other.happened_at) <= _minute(again_at)
    if first.data["act"] in _CANCELLING:
        return is_between and other.sender == first.sender
    if first.data["act"] in _ENDING:
        return is_between and other.data["act"] in _BEGINNING
    return is_between and other.data["act"] in (*_CANCELLING, *_ENDING)


def _explains(other: Entry, first: Entry) -> bool:
    """Whether `first` was entered out of order and had no effect, so it is entered again."""
    was_missing = other.seq > first.seq and other.happened_at <= first.happened_at
    is_idle = "conflict" in first.data and first.data["act"] in _ENDING
    return is_idle and was_missing and other.data["act"] in _BEGINNING


def _minute(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(second=0, microsecond=0)


def _comparable(values: Mapping[str, str]) -> dict[str, str]:
    return {
        name: train_digits(value) if name == "train" else value for name, value in values.items()
    }
