"""Taking and leaving a station's desk. Each is an entry on every link of the station."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from copy import copy
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal.appending import Journal, writing
from bcs.journal.models import Kind
from bcs.journal.payloads import DutyData
from bcs.network.models import Duty, Link, Operator

_GIVE_A_DESK = frozenset({"is_active", "role", "station", "station_id"})


@transaction.atomic
def take_duty(operator: Operator, seen: Mapping[str, int], now: datetime | None = None) -> None:
    """Take the desk, from whoever holds it. `seen` is the last entry shown, by link."""
    # The account is locked before the links, as when it is saved. It may have changed meanwhile.
    stored = Operator.objects.select_for_update(no_key=True).filter(pk=operator.pk).first()
    if not (stored and stored.is_active and stored.desk == operator.desk):
        raise Rejected(403, "no_desk", _("Your account has no desk."))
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


def _follow_account(
    instance: Operator,
    *,
    created: bool,
    raw: bool,
    update_fields: Collection[str] | None,
    **_signal: object,
) -> None:
    """An account that is disabled, moved or given another role no longer holds its desk."""
    if not (created or raw or (update_fields and _GIVE_A_DESK.isdisjoint(update_fields))):
        _withdraw(instance, except_at=instance.desk if instance.is_active else None)


def _end_with_its_account(instance: Operator, **_signal: object) -> None:
    _withdraw(instance)


def _withdraw(operator: Operator, except_at: str | None = None) -> None:
    held = Duty.objects.filter(operator=operator)
    for station in {*held.values_list("station", flat=True)} - {except_at}:
        as_holder = copy(operator)
        as_holder.role, as_holder.station_id = Operator.Role.OPERATOR, station
        with _locked(Link.objects.with_stations().at(station), as_holder, None) as journals:
            if held.filter(station=station).delete()[0]:  # unless it was handed over meanwhile
                for journal in journals:
                    journal.add(Kind.DUTY, DutyData(change="left", withdrawn=True))


@contextmanager
def _station_journals(operator: Operator, now: datetime | None) -> Iterator[list[Journal]]:
    links = list(Link.objects.with_stations().at(operator.desk or ""))
    if not links:
        raise Rejected(403, "no_desk", _("Your account has no desk."))
    with _locked(links, operator, now) as journals:
        yield journals


@contextmanager
def _locked(
    links: Iterable[Link], operator: Operator, now: datetime | None
) -> Iterator[list[Journal]]:
    # Links are always locked in the order of their ids, so two handovers cannot deadlock.
    with transaction.atomic(), ExitStack() as locks:
        yield [locks.enter_context(writing(link, operator, now)) for link in links]
