"""The past few hours of the demo, played through the real service."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial

from django.db import transaction

from bcs.catalogue.editions import current_edition
from bcs.demo import script
from bcs.demo._trains import add_timetables, news, past_trains
from bcs.demo.staff import demo_operator, take_over
from bcs.journal import messages, receipts
from bcs.journal.models import Head
from bcs.network.models import Duty, Link, Operator

LENGTH = timedelta(minutes=script.MINUTES)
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
            cues = [*past_trains(link, start, now), *news(link, start, now)]
            _Player(link, staff).play([*script.SCRIPTS[link.slug], *cues], start, now)
    return True


@dataclass
class _Player:
    link: Link
    staff: dict[str, Operator]
    # What the neighbour has yet to do about the messages so far.
    _due: list[tuple[datetime, Callable[[datetime], object]]] = field(default_factory=list)

    def play(self, script: Sequence[script.Cue], start: datetime, now: datetime) -> None:
        for cue in sorted([*script, *self._bulletins(start)], key=lambda cue: cue.minute):
            at = start + timedelta(minutes=cue.minute)
            self._catch_up(at)
            self._send(cue, start, at)
        self._catch_up(now)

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

    def _catch_up(self, until: datetime) -> None:
        self._due.sort(key=lambda due: due[0])
        while self._due and self._due[0][0] <= until:
            at, act = self._due.pop(0)
            act(at)

    def _instant(self, start: datetime, minute: float) -> str:
        moment = start + timedelta(minutes=int(minute))
        return moment.astimezone(self.link.tzinfo).isoformat()

    def _bulletins(self, start: datetime) -> Iterator[script.Cue]:
        """Those that have fallen due, or will so soon that they may be sent already."""
        line = self.link.line
        last = script.MINUTES + line.bulletin_early_minutes - 1
        for minute in range(2, last):
            local = (start + timedelta(minutes=minute)).astimezone(self.link.tzinfo)
            if local.minute == 0 and local.hour in line.bulletin_hours:
                for turn, station in enumerate(self.link.ends):
                    sent = min(minute, script.MINUTES - 1) + 0.1 + 0.5 * turn
                    yield script.Cue(sent, station, "bulletin-unchanged", {"time": minute})
