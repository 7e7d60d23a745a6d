"""Querysets that are built and compiled once, for the few that run with every message.

Building a queryset and its SQL takes several times as long as the database takes to answer it.
"""

import json
import threading
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cache
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Lookup, Model, QuerySet, Value

Row = TypeVar("Row")
_kept = threading.local()


def rows_of(sql: str, parameters: Sequence[object]) -> list[tuple[Any, ...]]:
    """Run one of a few fixed statements, on a cursor that is kept for it.

    psycopg works out how to convert each value once for a cursor and its statement.
    """
    connection = connections[DEFAULT_DB_ALIAS]
    connection.close_if_health_check_failed()
    connection.ensure_connection()
    owner = connection.connection, connection.queries_logged  # logging takes another kind of cursor
    if getattr(_kept, "owner", None) != owner:
        _kept.owner, _kept.cursors = owner, {}
    cursor = _kept.cursors.get(sql)
    if cursor is None:
        cursor = _kept.cursors[sql] = connection.cursor()
    cursor.execute(sql, parameters)
    return list(cursor.fetchall()) if sql.startswith("SELECT") or " RETURNING " in sql else []


def insert(row: Model) -> None:
    """`row.save(force_insert=True)` for a model with a serial key and no signals or defaults."""
    connection = connections[DEFAULT_DB_ALIAS]
    if not connection.features.can_return_columns_from_insert:  # SQLite before 3.35
        return row.save(force_insert=True)
    sql, fields = _insertion(type(row))
    values = [each.get_db_prep_save(getattr(row, each.attname), connection) for each in fields]
    [(row.pk,)] = rows_of(sql, values)
    row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS
    return None


@cache
def _insertion(model: type[Model]) -> tuple[str, list[Field[Any, Any]]]:
    fields = [each for each in model._meta.concrete_fields if not each.primary_key]
    columns = ", ".join(f'"{each.column}"' for each in fields)
    values = ", ".join(["%s"] * len(fields))
    table, key = model._meta.db_table, model._meta.pk.column
    return f'INSERT INTO "{table}" ({columns}) VALUES ({values}) RETURNING "{key}"', fields


def run_together(statements: Sequence[tuple[str, Sequence[object]]]) -> None:
    """Writes of which none depends on another. On PostgreSQL they take one round trip."""
    if connections[DEFAULT_DB_ALIAS].vendor == "postgresql":
        joined = _joined(*(sql for sql, _values in statements))
        statements = [(joined, [value for _sql, values in statements for value in values])]
    for sql, values in statements:
        rows_of(sql, values)


@cache
def _joined(*statements: str) -> str:
    *others, last = statements
    named = ", ".join(f"step_{number} AS ({sql})" for number, sql in enumerate(others))
    return f"WITH {named} {last}" if others else last


class Prepared(Generic[Row]):
    """`by_slug = Prepared(lambda slug: Link.objects.filter(slug=slug))`, then `by_slug("a-b")`.

    The function gets stand-ins for its arguments, so it can only pass them on to lookups, as it
    would an F(). The values are bound as query parameters; no result is ever kept.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._local = threading.local()  # a compiler belongs to its thread's connection

    def __call__(self, *values: object) -> list[Row]:
        connection = connections[DEFAULT_DB_ALIAS]
        compiled: _Compiled | None = getattr(self._local, "compiled", None)
        if compiled is None or compiled.compiler.connection is not connection:
            queryset = self._build(*map(_Argument, range(len(values))))
            compiled = self._local.compiled = _Compiled(queryset, len(values))
        return compiled.run(values)

    def first(self, *values: object) -> Row | None:
        return next(iter(self(*values)), None)


class Among(Lookup[Any]):
    """`filter(Among(F("seq"), seqs))`: an `__in` whose SQL is the same for a set of any size."""

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, _none = self.process_lhs(compiler, connection)
        _placeholder, argument = self.process_rhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s)", argument
        return f"{column} IN (SELECT value FROM json_each(%s))", argument


class _Argument(Expression):
    output_field: Field[Any, Any] = Field()

    def __init__(self, position: int) -> None:
        super().__init__()
        self.position = position

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


class _Compiled:
    """Django makes objects of the rows as ever; its compiler is only handed them."""

    def __init__(self, queryset: Any, arguments: int) -> None:
        self.queryset = queryset
        self.compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = self.compiler.as_sql()
        if len({each for each in self.parameters if isinstance(each, _Argument)}) != arguments:
            # Such as `__in` on a relation, which makes text of a stand-in and would match nothing.
            raise TypeError("A lookup has not passed its argument on to the database.")
        queryset.query.get_compiler = lambda using: self.compiler
        converters = self.compiler.get_converters([each[0] for each in self.compiler.select])
        self.compiler.get_converters = lambda columns: converters

    def run(self, values: tuple[object, ...]) -> list[Any]:
        bound = [
            self._adapted(values[each.position]) if isinstance(each, _Argument) else each
            for each in self.parameters
        ]
        self.compiler.execute_sql = lambda *args, **kwargs: [rows_of(self.sql, bound)]
        return list(self.queryset._iterable_class(self.queryset))

    def _adapted(self, value: object) -> object:
        if isinstance(value, int | str):
            return value
        if isinstance(value, set):  # for Among
            is_postgresql = self.compiler.connection.vendor == "postgresql"
            return list(value) if is_postgresql else json.dumps(list(value))
        if isinstance(value, datetime):
            return self.compiler.connection.ops.adapt_datetimefield_value(value)
        return Value(value).output_field.get_db_prep_value(value, self.compiler.connection)
