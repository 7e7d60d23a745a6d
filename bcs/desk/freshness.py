"""When a socket's last state is outdated, and how much of it must be read again."""

from datetime import timedelta
from random import random

from django.utils import timezone

from bcs.desk.admission import Admission
from bcs.desk.frames import Reading
from bcs.desk.heartbeat import Outlook, Survey
from bcs.journal.desk_context import DeskContext
from bcs.timetable._paths import Timetable

_CONTEXT_LASTS = timedelta(minutes=1)
_SPREAD_PER_SOCKET = timedelta(milliseconds=60)
_WIDEST_SPREAD = timedelta(seconds=30)


def lateness_among(sockets: int) -> timedelta:
    """A new minute outdates most states at once. With many sockets, they take turns at random."""
    return random() * min(sockets * _SPREAD_PER_SOCKET, _WIDEST_SPREAD)


class Freshness:
    def __init__(self) -> None:
        self._context: DeskContext | None = None
        self.timetable: Timetable | None = None  # of the last state
        self._is_doubted = False
        self._duty_seq = 0
        self._outlook: Outlook | None = None
        self._seqs_elsewhere = 0
        self._good_until = timezone.now()

    @property
    def is_first(self) -> bool:
        """Whether no state has been sent yet."""
        return self._outlook is None

    def doubt(self) -> None:
        """Something has changed other than on this link."""
        self._is_doubted = True

    def note_duty_change(self, seq: int) -> None:
        self._duty_seq = seq

    def take_surroundings(self) -> DeskContext | None:
        """The context of the last state, if it still holds."""
        around, self._context = self._context, None
        is_doubted, self._is_doubted = self._is_doubted, False
        if around is None or is_doubted or self.predates_duty_change(around):
            return None
        return around if timezone.now() - around.read_at < _CONTEXT_LASTS else None

    def predates_duty_change(self, around: DeskContext) -> bool:
        return around.seq < self._duty_seq

    def note_sent(self, reading: Reading) -> None:
        self._context, self._good_until = reading.around, reading.good_until
        self.timetable = reading.timetable
        self._outlook = Outlook.shown_in(reading.state)

    def is_outdated_by(self, found: Survey, admission: Admission) -> bool:
        outlook = found.outlook(admission.link, admission.operator.desk)
        # What waits elsewhere may have become more urgent.
        elsewhere = sum(found.seqs[slug] for slug in outlook.waiting_elsewhere)
        has_changed = (outlook, elsewhere) != (self._outlook, self._seqs_elsewhere)
        self._seqs_elsewhere = elsewhere
        if self.timetable is not None:  # an import by command may not reach this process
            versions = found.timetables.get(admission.link.pk, 0)
            has_changed |= versions != len(self.timetable.versions)
        if has_changed:
            self.doubt()
        return has_changed or timezone.now() >= self._good_until
