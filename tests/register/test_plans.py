"""The cost of a page must not grow with the journal, so each query must seek in an index."""

import re
from datetime import timedelta
from uuid import uuid4

import pytest
from django.db import connection

from bcs.journal.models import Entry
from bcs.register import restrictions

FILLER = 3000


@pytest.fixture
def long_journal(line):
    line.send("hodos", "5201", time="8.00")
    line.send("hodos", "5202", time="8.01")
    line.at("2025-03-11 23:57").run("246")
    line.send("oriszentpeter", "2502", train="246")
    line.send("oriszentpeter", "2501", train="246")
    line.depart("247")
    last = line.send("hodos", "7303", train="247", km="68.700")
    Entry.objects.bulk_create(
        Entry(
            link=line.link,
            seq=last.seq + number,
            uuid=uuid4(),
            kind="remark",
            sender="hodos",
            at=last.at,
            happened_at=last.at + timedelta(hours=number),
            about=last.seq + number - 1 if number > 1 else None,
            train=str(1000 + number % 500),
            data={},
        )
        for number in range(1, FILLER)
    )
    return line


def queries_of(request):
    made = []

    def note(execute, sql, params, many, context):
        if 'FROM "journal_entry"' in sql:
            made.append((sql, params))
        return execute(sql, params, many, context)

    with connection.execute_wrapper(note):
        assert request().status_code == 200
    return made


def plan_of(sql, params):
    explain = "EXPLAIN QUERY PLAN" if connection.vendor == "sqlite" else "EXPLAIN"
    with connection.cursor() as cursor:
        cursor.execute(f"{explain} {sql}", params)
        return "\n".join(row[-1] for row in cursor.fetchall())


def index_for(sql):
    where = sql.partition(" WHERE ")[2]
    for mention, index in [
        ("fault_found", "entry_of_a_fault"),
        ("COALESCE", "entry_lasting"),
        ('"train" =', "entry_by_train"),
        ('"about"', "entry_by_subject"),
        ("happened_at", "entry_by_time"),
    ]:
        if mention in where:
            return index
    return "entry_seq_per_link|sqlite_autoindex"


def test_every_query_of_the_day_the_search_and_the_trail_uses_its_index(long_journal):
    line = long_journal
    restrictions._histories.clear()
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE journal_entry")
    queries = [
        *queries_of(lambda: line.get(day="2025-03-12")),
        *queries_of(lambda: line.get(day="2025-05-01")),
        *queries_of(lambda: line.get("/search", train="246")),
        *queries_of(lambda: line.get("/search", first="2025-05-01", last="2025-05-01")),
        *queries_of(lambda: line.get("/4")),
        *queries_of(lambda: line.get("/12")),
    ]
    assert len({index_for(sql) for sql, _params in queries}) == 6
    for sql, params in queries:
        plan = plan_of(sql, params)
        assert re.search(index_for(sql), plan), f"{sql}\n{plan}"
        # The faults' index holds nothing else, so the link alone narrows it enough.
        unbounded = r"SCAN|Seq Scan|(?<!entry_of_a_fault )\(link_id=\?\)"
        assert not re.search(unbounded, plan), f"{sql}\n{plan}"
