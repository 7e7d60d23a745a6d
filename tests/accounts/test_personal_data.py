"""The erasure that docs/personal-data.md describes."""

from datetime import timedelta

import pytest
from axes.models import AccessLog
from django.apps import apps
from django.contrib.admin.models import LogEntry
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from bcs.accounts.models import AuditEntry
from bcs.journal import duty
from bcs.network.models import Operator, Provider, ProviderAccount, SecondFactor
from bcs.network.tokens import issue_token

NAME, ADDRESS, PASSWORD = "zvonka", "192.0.2.77", "a long enough phrase"


def tables_with(text):
    return {
        model._meta.label
        for model in apps.get_models()
        if not model._meta.proxy and text in repr(list(model._base_manager.values_list())).lower()
    }


@pytest.mark.any_database
def test_after_the_documented_steps_only_the_journal_names_a_person(desks):
    user = Operator.objects.create_user(
        NAME, f"{NAME}@example.org", PASSWORD, first_name=NAME, station_id="hodos"
    )
    provider = Provider.objects.create(railway_id="sz")
    ProviderAccount.objects.create(operator=user, provider=provider, name=NAME)
    SecondFactor.objects.create(operator=user, last_step=0)
    issue_token(user)
    browser = Client(REMOTE_ADDR=ADDRESS)
    for password in (PASSWORD, "a mistyped phrase"):
        browser.post("/sign-in", {"username": NAME, "password": password})
    duty.take_duty(user, {})
    desks.send(NAME, "2101", train="246")
    duty.leave_duty(user)
    yesterday = timezone.now() - timedelta(days=2)
    AccessLog.objects.create(username=NAME, ip_address=ADDRESS)  # as earlier releases did
    assert tables_with(ADDRESS) == {"accounts.AuditEntry", "axes.AccessAttempt", "axes.AccessLog"}
    assert tables_with("mistyped") == set()

    desks.browser("admin").post(f"/admin/network/operator/{user.pk}/delete/", {"post": "yes"})
    assert {"accounts.AuditEntry", "admin.LogEntry"} < tables_with(NAME)
    AuditEntry.objects.update(at=yesterday)
    LogEntry.objects.update(action_time=yesterday)
    Session.objects.update(expire_date=yesterday)
    call_command("audit", erase_before=timezone.localdate().isoformat())
    call_command("clearsessions")
    call_command("axes_reset")
    call_command("axes_reset_logs", age=0)
    assert (tables_with(NAME), tables_with(ADDRESS)) == ({"journal.Entry"}, set())
    assert not Session.objects.exists()
