"""The thread that gives each simulator its turns while `bcs demo` serves."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import count
from threading import Event, Thread

from django.conf import settings
from django.db import close_old_connections, connections
from django.utils import timezone

from bcs.core.errors import Rejected
from bcs.demo.history import catch_up
from bcs.demo.neighbour import Neighbour
from bcs.demo.staff import simulators, switch_all_off
from bcs.journal.desk_context import is_connected
from bcs.journal.notifying import wake_after_commit
from bcs.network.models import Duty, Link

logger = logging.getLogger(__name__)

TURN_SECONDS = 1.0
_TURNS_A_MINUTE = 60


@contextmanager
def simulating(runs_trains: bool = False) -> Iterator[None]:
    """Simulators are off at the start, also after a crash, and leave their desks at the end.

    With `runs_trains`, the timetable's trains also run while no desk is open.
    """
    switch_all_off()
    stopped = Event()
    thread = Thread(target=_run, args=[stopped, runs_trains], name="simulator", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()
        switch_all_off()


def take_turns(now: datetime | None = None) -> None:
    for duty in Duty.objects.filter(operator__in=simulators()).select_related("operator"):
        links = list(Link.objects.with_stations().at(duty.station_id))
        _show_presence(duty, links, now or timezone.now())
        for link in links:
            try:
                Neighbour(link, duty.operator, now).act()
            except Rejected as refusal:  # the other desk was quicker; it looks again next turn
                logger.info("The simulator was refused: %s", refusal.code)


def _show_presence(duty: Duty, links: list[Link], now: datetime) -> None:
    if duty.seen_at and now - duty.seen_at < timedelta(seconds=settings.BCS_HEARTBEAT_SECONDS):
        return
    Duty.objects.filter(operator=duty.operator).update(seen_at=now)
    if not is_connected(duty.seen_at, now):
        wake_after_commit([end for link in links for end in link.ends])


def _run(stopped: Event, runs_trains: bool) -> None:
    turns = count(1)
    while not stopped.wait(TURN_SECONDS):
        try:
            if runs_trains and next(turns) % _TURNS_A_MINUTE == 0:
                catch_up(timezone.now())
            take_turns()
        except Exception:
            logger.exception("The simulator has missed a turn")
        close_old_connections()
    connections.close_all()
