"""The only way to append to a journal: lock the link, decide, append, commit, then notify."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import TypedDict, Unpack
from uuid import UUID, uuid4

from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs import rules
from bcs.core.errors import Rejected
from bcs.core.prepared import Prepared, insert
from bcs.journal import derived_rows, explaining, notifying, replaying
from bcs.journal._clock import steadied
from bcs.journal._link_changes import describe_link_in
from bcs.journal._other_links import also_concerned, found_elsewhere, line_in_context
from bcs.journal.chain import hash_of
from bcs.journal.models import Entry, Head, Kind, Unacknowledged
from bcs.network.access import desk_on
from bcs.network.models import Duty, Link, Operator
from bcs.rules.values import whole_minute

_LATER_READ = 500
_locked_head = Prepared(lambda link: Head.objects.select_for_update().filter(link=link))
_link = Prepared(lambda pk: Link.objects.with_stations().filter(pk=pk))
_holders = Prepared(
    lambda a, b: Duty.objects.filter(
        Q(station=a) | Q(station=b), operator__is_active=True
    ).values_list("station", "operator")
)


class _Columns(TypedDict, total=False):
    """What the maker of an entry may set, besides its kind and data."""

    uuid: UUID
    sender: str
    receiver: str
    happened_at: datetime
    about: int | None
    number: str
    train: str


@dataclass(frozen=True)
class Stored:
    entry: Entry
    created: bool  # false when the same thing had been stored before


class Journal:
    """A link's journal, locked for one operator. Get one from `writing`."""

    def __init__(self, link: Link, operator: Operator, head: Head, now: datetime) -> None:
        self.link = link
        self.operator = operator
        self.station = desk_on(link, operator)
        self.neighbour = link.neighbour_of(self.station).slug
        self.head = head
        self.state = head.read_state()
        self.now = now
        self.appended: list[Entry] = []

    @cached_property
    def holders(self) -> dict[str, int]:
        """The id of the operator on duty, by station."""
        return dict(_holders(*self.link.ends))

    def require_duty(self) -> None:
        if self.holders.get(self.station) != self.operator.pk:
            detail = _("You do not hold this desk. Take over the duty first.")
            raise Rejected(403, "not_on_duty", detail)

    def require_seen(self, seen: int) -> None:
        """Refuse a confirmation of the state after entry `seen`, if it has moved on since."""
        moving = (Kind.MESSAGE, Kind.PROPOSAL, Kind.PROPOSAL_ANSWER, Kind.FORM_MADE)
        if Entry.objects.filter(link=self.link, seq__gt=seen, kind__in=moving).exists():
            detail = _("Something has happened since this was shown. Look again, then confirm.")
            raise Rejected(409, "state_changed", detail)

    def unacknowledged(self, receiver: str) -> QuerySet[Unacknowledged]:
        return Unacknowledged.objects.filter(link=self.link, receiver=receiver)

    def draft(self, kind: str, data: Mapping[str, object], **columns: Unpack[_Columns]) -> Entry:
        """The next entry, not yet stored. `data` holds no floats: they would not hash alike."""
        defaults: _Columns = {
            "uuid": uuid4(),
            "sender": self.station,
            "receiver": self.neighbour,
            "happened_at": self.now,
        }
        return Entry(
            link=self.link,
            seq=self.head.seq + 1,
            kind=kind,
            username=self.operator.username,
            operator=self.operator.full_name,
            at=self.now,
            data=data,
            **defaults | columns,
        )

    def decide(self, entry: Entry) -> rules.Accepted:
        event = replaying.event_of(entry)
        if event is None:
            return rules.Accepted()
        line = self.link.line
        if isinstance(event, rules.Message):
            line = line_in_context(self.link, event.act)
            on_duty = entry.receiver in self.holders
            later, elsewhere = (
                self._later_than(event),
                found_elsewhere(self.link, self.state, event),
            )
            event = replace(event, receiver_on_duty=on_duty, later=later, elsewhere=elsewhere)
        decision = rules.decide(line, self.state, event, self.now)
        if isinstance(decision, rules.Refusal):
            values = entry.message["fields"] if entry.is_message else {}
            rejected = explaining.rejection(self.link, decision, values.get("train", ""))
            if decision.instead:
                explaining.suggest(rejected, self.link, decision.instead, values, self.now)
            raise rejected
        return decision

    def _later_than(self, message: rules.Message) -> tuple[rules.Event, ...]:
        """What may have overtaken a recorded message. The nearest are enough to show it."""
        if not message.recorded:
            return ()
        later = Entry.objects.filter(
            link=self.link,
            kind__in=(Kind.MESSAGE, Kind.PROPOSAL_ANSWER),
            happened_at__gte=whole_minute(message.at),
        )
        events = map(replaying.event_of, later.order_by("happened_at")[:_LATER_READ])
        return tuple(filter(None, events))

    def add(self, kind: str, data: Mapping[str, object], **columns: Unpack[_Columns]) -> Entry:
        """Draft, decide and append, for entries that take nothing from the decision."""
        entry = self.draft(kind, data, **columns)
        self.decide(entry)
        return self.append(entry)

    def append(self, entry: Entry) -> Entry:
        if not self.head.described_in:
            describe_link_in(entry, self.head)
        entry.hash = hash_of(entry, self.link.slug, self.head.hash)
        try:
            insert(entry)
        except IntegrityError:
            raise id_reused(entry.uuid) from None
        self.state = replaying.advance(self.state, entry)
        self.head.seq, self.head.hash = entry.seq, entry.hash
        self.head.state = self.state.to_json()
        derived_rows.follow(entry, self.head)
        self.appended.append(entry)
        return entry


@contextmanager
def writing(link: Link, operator: Operator, now: datetime | None = None) -> Iterator[Journal]:
    """Hold the link's lock for one transaction. Any exception leaves the journal as it was."""
    with transaction.atomic():
        head = _locked_head.first(link.pk)
        if head is None:
            head, _created = Head.objects.select_for_update().get_or_create(link=link)
        if len(head.described_in) > 1:  # it has been changed, perhaps since the caller read it
            link = _link.first(link.pk) or link
        previous_hash = head.hash
        # The clock is read under the lock, so that times rise with the sequence.
        journal = Journal(link, operator, head, steadied(now or timezone.now(), head.at))
        before = journal.state
        yield journal
        if journal.appended:
            appended = notifying.Appended(previous_hash, journal.appended)
            notifying.wake_after_commit((journal.neighbour, journal.station), link.slug, appended)
            if others := also_concerned(link, before, journal.state) - {*link.ends}:
                notifying.wake_after_commit(sorted(others))


def id_reused(uuid: UUID) -> Rejected:
    detail = _("The id %(id)s has been used for another message.") % {"id": uuid}
    return Rejected(409, "id_reused", detail)
