from argparse import ArgumentParser
from importlib import import_module
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import transaction
from django.utils.module_loading import module_has_submodule

from bcs.network.demo import add_demo_accounts
from bcs.network.models import Operator
from bcs.records import keys, schema


class Command(BaseCommand):
    help = "Create or upgrade the data. Safe to repeat; never overwrites an admin's edits."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add demo accounts, on duty")
        parser.add_argument(
            "--new-keys",
            action="store_true",
            help="use this folder's keys although the database was set up with others",
        )

    def handle(self, *args: Any, demo: bool, new_keys: bool, **options: Any) -> None:
        schema.create_data_dir()
        schema.require_database()
        schema.require_known_migrations(schema.applied_migrations(), "The database")
        if not new_keys:
            keys.require_own_key()
        keys.keep_secret_key()
        call_command("migrate", verbosity=0, skip_checks=True)
        with transaction.atomic():
            # An app's `setup.install(report)` adds what it ships; lower layers come first.
            for app in apps.get_app_configs():
                if app.name.startswith("bcs.") and module_has_submodule(app.module, "setup"):
                    import_module(f"{app.name}.setup").install(self.stdout.write)
            if demo:
                self._require_no_real_users()
                add_demo_accounts()
        self.stdout.write(f"The installation in {settings.BCS_DATA_DIR} is ready.")

    def _require_no_real_users(self) -> None:
        if Operator.objects.exists() and not Operator.objects.filter(is_demo=True).exists():
            raise CommandError(
                "This is a real installation. Point BCS_DATA_DIR at an empty folder for the demo."
            )
