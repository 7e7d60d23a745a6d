"""The MEFI line as `bcs load mefi` makes it, worked through the real append service."""

from datetime import UTC, datetime, time, timedelta
from io import StringIO
from zoneinfo import ZoneInfo

import pytest
from django.core.management import call_command
from django.db import transaction
from django.utils import timezone

from tests.mefi.line import Line

ZONE = ZoneInfo("Europe/Budapest")


@pytest.fixture(scope="module")
def loaded(django_db_setup, django_db_blocker):
    """Once for a module, as publishing its sentences takes longer than any test."""
    with django_db_blocker.unblock(), transaction.atomic():
        call_command("load", "mefi", demo=True, stdout=StringIO())
        yield
        transaction.set_rollback(True)


@pytest.fixture
def line(loaded, desks, monkeypatch):
    """At 8:00 on a day to come, when its edition is in force whatever the hour now."""
    day = timezone.now().date() + timedelta(days=2)
    line = Line(desks, datetime.combine(day, time(8), ZONE).astimezone(UTC))
    monkeypatch.setattr(timezone, "now", lambda: line.now)
    return line
