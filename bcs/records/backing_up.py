"""Writing one moment of a running installation to a file."""

import gzip
import io
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection, transaction
from django.db.models import Max, Model
from django.utils import timezone

from bcs import __version__
from bcs.core.files import private_file
from bcs.records import archive, schema
from bcs.records.triggers import APPEND_ONLY

_ENTRIES = "journal.entry"
_ENTRIES_AT_ONCE = 500
_OTHER_ROWS_AT_ONCE = 10  # they may be whole catalogues

Limits = dict[type[Model], int]  # the last key of each append-only table


def back_up(path: Path, encrypt_to: Sequence[str] = ()) -> int:
    """Returns the number of journal entries written. `encrypt_to`: public keys, or their files."""
    _require_a_place_for(path, will_encrypt=bool(encrypt_to))
    migrations = schema.applied_migrations()
    if not migrations:
        raise CommandError("The database is empty. Is DATABASE_URL the one that the server has?")
    schema.require_known_migrations(migrations, "The database")
    tables = schema.tables_after(migrations)
    manifest = archive.Manifest(
        product="bcs",
        format=archive.FORMAT,
        release=__version__,
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=migrations,
    )
    entries = 0
    with (
        private_file(path) as stored,
        _encrypting(stored, encrypt_to) as raw,
        io.BufferedWriter(gzip.GzipFile("", "wb", 3, raw, mtime=0), 256 * 1024) as file,
    ):
        file.write(archive.line(manifest.model_dump()))
        # Files first: a checkpoint made after the snapshot would be ahead of the journal.
        for each in _files():
            name = each.relative_to(settings.BCS_DATA_DIR).as_posix()
            file.write(archive.line({"file": name, "base64": each.read_bytes()}))
        with _snapshot(tables.values(), in_memory=bool(encrypt_to)) as limits:
            for label, model in tables.items():
                columns = list(schema.columns_of(model))
                file.write(archive.line({"table": label, "columns": columns}))
                for row in _rows(model, columns, limits):
                    file.write(archive.line(row))
                    entries += label == _ENTRIES
        file.write(archive.line(archive.END))
    return entries


def _encrypting(file: IO[bytes], keys: Sequence[str]) -> AbstractContextManager[IO[bytes]]:
    if not keys:
        return nullcontext(file)
    from bcs.records._encryption import encrypting, read_public_keys

    return encrypting(file, read_public_keys(keys))


def _require_a_place_for(path: Path, *, will_encrypt: bool) -> None:
    if not path.parent.is_dir():
        raise CommandError(f"There is no folder {path.parent}.")
    if not will_encrypt and path.suffix == ".age":
        raise CommandError(f"{path} would not be encrypted. Name a public key with --encrypt-to.")
    if path.is_file() and archive.is_encrypted(path):
        if not will_encrypt:
            raise CommandError(f"{path} is encrypted, and would be replaced by a plain backup.")
    elif path.exists() and not (path.is_file() and _is_replaceable(path)):
        raise CommandError(f"{path} exists and is not a backup. Choose another name.")


def _is_replaceable(path: Path) -> bool:
    """Only an earlier backup is written over: a slip of the hand must not cost the database."""
    return path.stat().st_size == 0 or archive.is_plain(path)


def _files() -> list[Path]:
    folder = settings.BCS_DATA_DIR
    found = [path for name in archive.FOLDERS for path in sorted((folder / name).rglob("*"))]
    whole = [path for path in found if path.is_file() and path.suffix != ".part"]
    return [folder / "secret_key", *whole]


@contextmanager
def _snapshot(models: Collection[type[Model]], *, in_memory: bool) -> Iterator[Limits]:
    """Within this, the models read as they were at one moment, and desks go on writing."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield _limits(models)
        return
    # A long read would hold up SQLite's writers. So the tables that can change, all small, are
    # copied to temporary ones, which hide the originals from this connection. The append-only
    # ones need no copy: their rows up to the present last one stay as they are.
    changing = [each._meta.db_table for each in models if each._meta.db_table not in APPEND_ONLY]
    if in_memory:  # or the copies could spill into a plain file
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA temp_store = MEMORY")
    with transaction.atomic(), connection.cursor() as cursor:
        for table in changing:
            cursor.execute(f'CREATE TEMP TABLE "{table}" AS SELECT * FROM main."{table}"')
        limits = _limits(models)
    try:
        yield limits
    finally:
        connection.close()  # takes the temporary tables with it


def _limits(models: Collection[type[Model]]) -> Limits:
    return {
        model: model._base_manager.aggregate(last=Max("pk"))["last"] or 0
        for model in models
        if model._meta.db_table in APPEND_ONLY
    }


def _rows(model: type[Model], columns: list[str], limits: Limits) -> Iterator[tuple[Any, ...]]:
    rows = model._base_manager.order_by("pk").values_list(*columns)
    if model not in limits:
        yield from rows.iterator(chunk_size=100)
        return
    size = _ENTRIES_AT_ONCE if model._meta.label_lower == _ENTRIES else _OTHER_ROWS_AT_ONCE
    key = columns.index(model._meta.pk.attname)
    remaining = rows = rows.filter(pk__lte=limits[model])
    while page := list(remaining[:size]):
        yield from page
        remaining = rows.filter(pk__gt=page[-1][key])
