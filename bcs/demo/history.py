"""The demo's past, and the trains that run while nobody looks, played through the real service."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial

from django.db import transaction

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.demo import script
from bcs.demo._trains import add_timetables, news, past_trains
from bcs.demo.staff import demo_operator, simulators, take_over
from bcs.journal import messages, receipts
from bcs.journal.models import Entry, Head
from bcs.journal.reading import head_of
from bcs.network.models import Duty, Link, Operator
from bcs.rules.values import whole_minute
from bcs.timetable._advice.board import MISSED_AFTER
from bcs.timetable._paths import Timetable
from bcs.timetable._plan import Plan

LENGTH = timedelta(minutes=script.MINUTES)
_LEFT_ALONE = timedelta(minutes=10)
_LONGEST_GAP = timedelta(hours=12, minutes=30)  # a desk no longer lists what is older as missed
_DELIVERY = timedelta(seconds=1)
_READING = timedelta(seconds=9)


def play_history(now: datetime) -> bool:
    """All of it or nothing, and only into empty journals. Says whether it has played."""
    with transaction.atomic():
        if Head.objects.filter(seq__gt=0).exists():
            return False
        start = now.replace(second=0, microsecond=0) - LENGTH
        links = list(Link.objects.with_stations().filter(slug__in=script.SCRIPTS))
        staff = {end: demo_operator(end) for link in links for end in link.ends}
        Duty.objects.filter(station__in=staff).delete()
        for turn, operator in enumerate(staff.values()):
            take_over(operator, start + timedelta(seconds=20 * turn))
        add_timetables(start)
        for link in links:
            paths = Timetable.of(link).between(start, now)
            trains = past_trains(link, paths, start, now, script.BLOCKED[link.slug])
            cues = [*script.SCRIPTS[link.slug], *trains, *news(link, start, now)]
            _Player(link, staff).play(cues, start, now)
    return True


def catch_up(now: datetime) -> None:
    """Run the trains that nobody was there for, so that a visitor finds no backlog."""
    for link in Link.objects.with_stations().filter(slug__in=script.SCRIPTS):
        # A visitor may have left the line closed or taken, or edited the catalogue.
        with suppress(Rejected, KeyError), transaction.atomic():
            _catch_up_on(link, now)


def _catch_up_on(link: Link, now: datetime) -> None:
    duties = Duty.objects.filter(station__in=link.ends).select_related("operator")
    staff = {duty.station_id: duty.operator for duty in duties}
    visitors = duties.exclude(operator__in=simulators()).filter(seen_at__gt=now - _LEFT_ALONE)
    last = Entry.objects.filter(link=link).order_by("seq").last()
    if len(staff) < len(link.ends) or visitors or not last or now - last.at < _LEFT_ALONE:
        return
    # Its first message is sent after its second minute.
    start = whole_minute(max(last.at - timedelta(minutes=1), now - _LONGEST_GAP))
    # What a visitor has left overdue is run late, or cancelled, which a notice can say of today.
    midnight = start.astimezone(link.tzinfo).replace(hour=0, minute=0)
    planned = Plan.read(link, start, now).between(max(start - MISSED_AFTER, midnight), now)
    waiting = (it for it in planned if it.is_waiting)
    paths = [
        replace(it.path, train=it.train)
        for it in waiting
        if it.path and not it.is_cancelled and it.path.arrives + timedelta(minutes=1) <= now
    ]
    if paths:
        _Player(link, staff).play([*past_trains(link, paths, start, now)], start, now)


@dataclass
class _Player:
    link: Link
    staff: dict[str, Operator]
    # What the neighbour has yet to do about the messages so far.
    _due: list[tuple[datetime, Callable[[datetime], object]]] = field(default_factory=list)

    def play(self, script: Sequence[script.Cue], start: datetime, now: datetime) -> None:
        for cue in sorted([*script, *self._bulletins(start, now)], key=lambda cue: cue.minute):
            at = start + timedelta(minutes=cue.minute)
            self._receive(at)
            self._send(cue, start, at)
        self._receive(now)

    def _send(self, cue: script.Cue, start: datetime, at: datetime) -> None:
        phonogram = current_edition(at).by_key[cue.key]
        values = {"time": cue.minute} | dict(cue.values)
        local = at.astimezone(self.link.tzinfo)
        typed = {"date": local.date().isoformat()} | {
            name: value if isinstance(value, str) else self._instant(start, value)
            for name, value in values.items()
        }
        names = phonogram.signature.fields
        draft = messages.Draft(phonogram.number, {n: v for n, v in typed.items() if n in names})
        sent = messages.send(self.link, self.staff[cue.station], draft, at).entry
        reader = self.staff[sent.receiver]
        self._due += [
            (at + _DELIVERY, partial(receipts.note_delivery, self.link, reader, [sent.seq])),
            (at + _READING, partial(receipts.acknowledge, self.link, reader, sent.seq)),
        ]

    def _receive(self, until: datetime) -> None:
        self._due.sort(key=lambda due: due[0])
        while self._due and self._due[0][0] <= until:
            at, act = self._due.pop(0)
            act(at)

    def _instant(self, start: datetime, minute: float) -> str:
        moment = start + timedelta(minutes=int(minute))
        return moment.astimezone(self.link.tzinfo).isoformat()

    def _bulletins(self, start: datetime, now: datetime) -> Iterator[script.Cue]:
        """Those that have fallen due, or will so soon that they may be sent already."""
        line = self.link.line
        end = (now - start) // timedelta(minutes=1)
        given = {it.station: it.since for it in head_of(self.link).read_state().last_bulletins}
        for minute in range(2, end + line.bulletin_early_minutes - 1):
            local = (start + timedelta(minutes=minute)).astimezone(self.link.tzinfo)
            earliest = start + timedelta(minutes=minute - line.bulletin_early_minutes)
            if local.minute == 0 and local.hour in line.bulletin_hours:
                for turn, station in enumerate(self.link.ends):
                    sent = min(minute, end - 1) + 0.1 + 0.5 * turn
                    if station not in given or given[station] < earliest:
                        yield script.Cue(sent, station, "bulletin-unchanged", {"time": minute})
