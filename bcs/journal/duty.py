"""Taking and leaving a station's desk. Each is an entry on every link of the station."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal.appending import Journal, writing
from bcs.journal.models import Kind
from bcs.journal.payloads import DutyData
from bcs.network.models import Duty, Link, Operator


def take_duty(operator: Operator, seen: Mapping[str, int], now: datetime | None = None) -> None:
    """Take the desk, from whoever holds it. `seen` is the last entry shown, by link."""
    with _station_journals(operator, now) as journals:
        station = journals[0].station
        previous = Duty.objects.select_related("operator").filter(station=station).first()
        if previous and previous.operator == operator:
            return
        relieved = previous.operator.full_name if previous else ""
        for journal in journals:
            last_seen = seen.get(journal.link.slug, 0)
            journal.require_seen(last_seen)
            journal.add(Kind.DUTY, DutyData(change="taken", relieved=relieved, seen=last_seen))
        Duty.objects.update_or_create(
            station_id=station,
            defaults={"operator": operator, "since": journals[0].now, "seen_at": None},
        )


def leave_duty(operator: Operator, now: datetime | None = None) -> None:
    with _station_journals(operator, now) as journals:
        for journal in journals:
            journal.require_duty()
            journal.add(Kind.DUTY, DutyData(change="left"))
        Duty.objects.filter(station=journals[0].station).delete()


@contextmanager
def _station_journals(operator: Operator, now: datetime | None) -> Iterator[list[Journal]]:
    links = list(Link.objects.with_stations().at(operator.desk or ""))
    if not links:
        raise Rejected(403, "no_desk", _("Your account has no desk."))
    # Links are always locked in the order of their ids, so two handovers cannot deadlock.
    with transaction.atomic(), ExitStack() as locks:
        yield [locks.enter_context(writing(link, operator, now)) for link in links]
