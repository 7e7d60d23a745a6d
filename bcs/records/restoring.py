"""Loading a backup: all of it or nothing.

The tables are built as the backup's release had them, so later releases only have to migrate.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import JSONField, Model

from bcs.core.files import write_private
from bcs.records import archive, schema, triggers

_ROWS_AT_ONCE = {"journal.entry": 500}
_OTHER_ROWS_AT_ONCE = 20
# What `bcs init` alone leaves in these tables. With more, someone has used the installation.
_ROWS_WHEN_EMPTY = {"journal_entry": 0, "network_operator": 0, "catalogue_edition": 1}
_BAD_CONTENT = (ValueError, LookupError, TypeError, ValidationError, IntegrityError, DataError)


def restore(path: Path, key_files: Sequence[Path] = ()) -> archive.Manifest:
    """An encrypted backup needs the file of one of its private keys."""
    private_keys: list[object] = []
    if key_files:
        from bcs.records._encryption import read_private_keys

        private_keys = read_private_keys(key_files)
    manifest = archive.read_manifest(path, private_keys)
    schema.require_known_migrations(manifest.migrations, str(path))
    with _data_dir():
        schema.require_database()
        # SQLite lets tables be rebuilt within a transaction only if this is set before it.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _require_empty()
            _drop_tables()
            tables = _create_tables(manifest.migrations)
            try:
                with closing(archive.read_contents(path, private_keys)) as contents:
                    files = _load(contents, tables)
                connection.check_constraints()
            except _BAD_CONTENT as error:
                raise archive.damaged(path) from error
            _reset_sequences(tables)
            triggers.install()
            # Before the commit: after a crash here, the restore can simply be run again.
            _put_files(files)
    return manifest


@contextmanager
def _data_dir() -> Iterator[None]:
    """The data folder, which a failure leaves without a database that it did not have."""
    folder = settings.BCS_DATA_DIR
    existed, before = folder.exists(), set(folder.glob("bcs.sqlite3*"))
    schema.create_data_dir()
    try:
        yield
    except BaseException:
        connection.close()
        for file in set(folder.glob("bcs.sqlite3*")) - before:
            file.unlink()
        if not existed and not any(folder.iterdir()):
            folder.rmdir()
        raise


def _require_empty() -> None:
    present = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table, allowed in _ROWS_WHEN_EMPTY.items():
            if table not in present:
                continue
            if connection.vendor == "postgresql":
                cursor.execute(f"LOCK TABLE {table}")
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1 OFFSET {allowed}")
            if cursor.fetchone():
                raise CommandError(
                    "This installation has users, entries or editions of its own. Restore into an "
                    "empty one: a new BCS_DATA_DIR and, with PostgreSQL, a new database."
                )


def _drop_tables() -> None:
    """Those of an installation that was initialised and never used."""
    applied = schema.applied_migrations()
    if not applied:
        return
    schema.require_known_migrations(applied, "The database")
    names = [model._meta.db_table for model in schema.tables_after(applied).values()]
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in [*names, "django_migrations"]:
            cursor.execute(f'DROP TABLE IF EXISTS "{name}"{cascade}')


def _create_tables(migrations: list[schema.MigrationKey]) -> dict[str, type[Model]]:
    plan = [(migration, False) for migration in schema.plan_for(migrations)]
    MigrationExecutor(connection).migrate(migrations, plan)
    tables = schema.tables_after(migrations)
    with connection.cursor() as cursor:
        for model in tables.values():  # the backup has its own copy of what migrations add
            cursor.execute(f'DELETE FROM "{model._meta.db_table}"')
    return tables


class _Loader:
    """Plain INSERTs: saving models would run their hooks and stamp new times on them."""

    def __init__(self, model: type[Model], columns: list[str]) -> None:
        known = schema.columns_of(model)
        self.fields = [known[name] for name in columns]
        self.database = transaction.get_connection()
        self.size = _ROWS_AT_ONCE.get(model._meta.label_lower, _OTHER_ROWS_AT_ONCE)
        self.rows: list[list[Any]] = []
        names = ", ".join(f'"{field.column}"' for field in self.fields)
        places = ", ".join(["%s"] * len(columns))
        self.statement = f'INSERT INTO "{model._meta.db_table}" ({names}) VALUES ({places})'

    def add(self, row: list[Any]) -> None:
        self.rows.append([self._stored(*each) for each in zip(self.fields, row, strict=True)])
        if len(self.rows) >= self.size:
            self.flush()

    def flush(self) -> None:
        with self.database.cursor() as cursor:
            cursor.executemany(self.statement, self.rows)
        self.rows = []

    def _stored(self, field: Any, value: Any) -> Any:
        if value is None and isinstance(field, JSONField) and not field.null:
            return self.database.ops.adapt_json_value(None, None)
        return field.get_db_prep_save(field.to_python(value), self.database)


def _load(
    contents: Iterable[archive.File | archive.Table | list[Any]], tables: Mapping[str, type[Model]]
) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    loaders: list[_Loader] = []
    unseen = dict(tables)
    for item in contents:
        if isinstance(item, list):
            loaders[-1].add(item)
        elif isinstance(item, archive.Table):
            loaders.append(_Loader(unseen.pop(item.table), item.columns))
        else:
            files[item.file] = item.content
    for loader in loaders:  # in any order, as references are checked at the end
        loader.flush()
    if unseen or "secret_key" not in files:
        raise ValueError("the backup is incomplete")
    return files


def _reset_sequences(tables: Mapping[str, type[Model]]) -> None:
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _put_files(files: Mapping[str, bytes]) -> None:
    folder = settings.BCS_DATA_DIR
    for name, content in files.items():
        file = folder / name
        if name.startswith("keys/") and file.is_file() and file.read_bytes() != content:
            # It may be a railway's own certificate, installed ahead of the restore.
            write_private(folder / "replaced" / name, file.read_bytes())
        write_private(file, content)
