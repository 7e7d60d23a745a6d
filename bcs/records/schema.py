"""The database as a whole: whether it is there, and which release's tables it has."""

from collections.abc import Collection
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Field, Model

MigrationKey = tuple[str, str]


def create_data_dir() -> None:
    folder = settings.BCS_DATA_DIR
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"BCS_DATA_DIR must be a folder, and {folder} is a file.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    database = folder / "bcs.sqlite3"
    if connection.settings_dict["NAME"] == database and not database.exists():
        database.touch(mode=0o600)  # SQLite would let everyone read it


def lacks_database_file() -> bool:
    """Connecting would then fail, or make a file that everyone can read."""
    is_closed_file = connection.vendor == "sqlite" and connection.connection is None
    return is_closed_file and not Path(connection.settings_dict["NAME"]).exists()


def require_database() -> None:
    if connection.vendor == "postgresql":  # SQLite would make the file
        connection.ensure_connection()


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def applied_migrations() -> list[MigrationKey]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def require_known_migrations(migrations: Collection[MigrationKey], whose: str) -> None:
    loader = MigrationLoader(None)
    replaced = {key for each in loader.disk_migrations.values() for key in each.replaces}
    if set(migrations) - loader.disk_migrations.keys() - replaced:
        raise CommandError(f"{whose} is from a later release of BCS. Install that release.")


def plan_for(migrations: Collection[MigrationKey]) -> list[Migration]:
    """These migrations, in an order in which they can be applied."""
    graph = MigrationLoader(None).graph
    keys = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    return [graph.nodes[key] for key in keys if key in migrations]


def tables_after(migrations: Collection[MigrationKey]) -> dict[str, type[Model]]:
    """Every table's model, by label, as it stood in the release that had these migrations."""
    keys = [(each.app_label, each.name) for each in plan_for(migrations)]
    models = MigrationLoader(None).graph.make_state(keys).apps.get_models(include_auto_created=True)
    return {
        model._meta.label_lower: model
        for model in models
        if model._meta.managed and not model._meta.proxy
    }


def columns_of(model: type[Model]) -> "dict[str, Field[object, object]]":
    fields = model._meta.local_concrete_fields
    return {field.attname: field for field in fields if not field.generated}
