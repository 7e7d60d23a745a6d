import pytest
from django.core.management import CommandError, call_command

from bcs.demo.real_data_guard import require_demo_installation
from bcs.network.models import Operator
from tests.support.processes import free_port


def test_one_real_account_among_the_demo_accounts_shuts_the_demo(db, settings):
    Operator.objects.create(username="novak")
    with pytest.raises(CommandError, match="real accounts"):
        call_command("demo", port=free_port())
    assert not settings.BCS_DEMO


def test_a_database_url_needs_demo_accounts_to_be_there_already(db, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres:///bcs")
    require_demo_installation()
    Operator.objects.all().delete()
    with pytest.raises(CommandError, match="DATABASE_URL"):
        require_demo_installation()
    monkeypatch.delenv("DATABASE_URL")
    require_demo_installation()
