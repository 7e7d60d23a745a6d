"""Who holds the demo's desks: a demo account, or a simulator that stands in for it."""

from contextlib import suppress
from datetime import datetime

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import QuerySet

from bcs.journal.duty import leave_duty, take_duty
from bcs.journal.reading import head_of
from bcs.network.models import SIMULATOR_PREFIX, Duty, Link, Operator, Station


def simulators() -> QuerySet[Operator]:
    return Operator.objects.filter(is_demo=True, username__startswith=SIMULATOR_PREFIX)


def demo_operator(station: str) -> Operator:
    """Raises Operator.DoesNotExist if an admin has removed the station's demo account."""
    people = Operator.objects.filter(is_demo=True, is_active=True, role=Operator.Role.OPERATOR)
    return people.filter(station=station).exclude(pk__in=simulators()).earliest("pk")


def take_over(operator: Operator, now: datetime | None = None) -> None:
    with transaction.atomic():
        seen = {link.slug: head_of(link).seq for link in Link.objects.at(operator.desk or "")}
        take_duty(operator, seen, now)


@transaction.atomic
def switch_on(station: Station, now: datetime | None = None) -> None:
    simulator, _created = Operator.objects.get_or_create(
        username=f"{SIMULATOR_PREFIX}{station.slug}",
        defaults={
            "last_name": "Simulator",  # signs its messages
            "station": station,
            "password": make_password(None),
            "is_demo": True,
        },
    )
    take_over(simulator, now)


@transaction.atomic
def switch_off(simulator: Operator, now: datetime | None = None) -> None:
    """Hand the desk back, unless someone has taken it already. The account goes too."""
    if Duty.objects.filter(operator=simulator).exists():
        leave_duty(simulator, now)
        with suppress(Operator.DoesNotExist):
            take_over(demo_operator(simulator.desk or ""), now)
    simulator.delete()


def switch_all_off() -> None:
    for simulator in simulators():
        switch_off(simulator)
