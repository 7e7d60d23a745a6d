import pytest
from django.core.management.sql import emit_post_migrate_signal
from django.db import IntegrityError, connection, transaction

from bcs.journal.models import Entry
from bcs.records import triggers
from tests.records.tampering import drop_triggers, sql

ON_SQLITE = connection.vendor == "sqlite"


def assert_refused(statement):
    connection.check_constraints()
    with pytest.raises(IntegrityError, match="never changed or removed"), transaction.atomic():
        sql(statement)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE journal_entry SET train = '247'",
        "DELETE FROM journal_entry WHERE seq = 2",
        "DELETE FROM journal_entry",
        "UPDATE catalogue_edition SET note = 'other'",
        "DELETE FROM catalogue_edition",
    ],
)
def test_the_database_refuses_to_change_or_delete_a_record(link, statement):
    assert_refused(statement)


@pytest.mark.parametrize("table", triggers.APPEND_ONLY)
def test_the_databases_own_way_round_a_delete_trigger_is_refused(link, table):
    if ON_SQLITE:
        assert_refused(f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}")
    else:
        assert_refused(f"TRUNCATE {table} CASCADE")
        assert_refused(f"SET LOCAL session_replication_role = replica; DELETE FROM {table}")


def test_migrating_puts_dropped_triggers_back(link):
    drop_triggers()
    assert len(triggers.missing()) == 6
    assert Entry.objects.filter(seq=6).update(train="1") == 1
    connection.check_constraints()
    emit_post_migrate_signal(0, False, "default")
    assert triggers.missing() == []
    assert_refused("UPDATE journal_entry SET train = '2'")


def test_a_trigger_that_has_been_made_harmless_counts_as_missing(db):
    name = "journal_entry_guard_update"
    if ON_SQLITE:
        sql(f"DROP TRIGGER {name}")
        sql(f"CREATE TRIGGER {name} BEFORE UPDATE ON journal_entry BEGIN SELECT 1; END")
    else:
        sql(f"ALTER TABLE journal_entry DISABLE TRIGGER {name}")
    assert triggers.missing() == [name]
    triggers.install()
    assert triggers.missing() == []
