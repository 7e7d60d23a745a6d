"""What someone with the run of the database could do to the test's own journals."""

from django.db import connection

from bcs.journal.chain import hash_of
from bcs.journal.models import Entry, Head, Unacknowledged
from bcs.journal.replaying import advance
from bcs.records.triggers import APPEND_ONLY, install
from bcs.rules import State


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values or None)


def drop_triggers():
    connection.check_constraints()  # PostgreSQL alters no table that has checks pending
    for table in APPEND_ONLY:
        where = f"ON {table}" if connection.vendor == "postgresql" else ""
        for event in ("update", "delete", "insert", "truncate"):
            sql(f"DROP TRIGGER IF EXISTS {table}_guard_{event} {where}")


def cover_up(link):
    """Recompute every hash and the head, and put the triggers back: nothing seems amiss."""
    seq, previous, state = 0, "", State()
    for entry in Entry.objects.filter(link=link).order_by("seq"):
        entry.hash = hash_of(entry, link.slug, previous)
        entry.save()
        seq, previous, state = entry.seq, entry.hash, advance(state, entry)
    Head.objects.filter(link=link).update(seq=seq, hash=previous, state=state.to_json())
    Unacknowledged.objects.filter(link=link, seq__gt=seq).delete()
    connection.check_constraints()
    install()
