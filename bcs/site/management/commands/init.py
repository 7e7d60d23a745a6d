from argparse import ArgumentParser
from importlib import import_module
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.db import transaction
from django.utils.module_loading import module_has_submodule

from bcs.network.demo import add_demo_accounts
from bcs.site.folders import create_data_dir


class Command(BaseCommand):
    help = "Create or upgrade the data. Safe to repeat; never overwrites an admin's edits."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add demo accounts, on duty")

    def handle(self, *args: Any, demo: bool, **options: Any) -> None:
        create_data_dir(settings.BCS_DATA_DIR, settings.SECRET_KEY)
        call_command("migrate", verbosity=0, skip_checks=True)
        with transaction.atomic():
            # An app's `setup.install(report)` adds what it ships; lower layers come first.
            for app in apps.get_app_configs():
                if app.name.startswith("bcs.") and module_has_submodule(app.module, "setup"):
                    import_module(f"{app.name}.setup").install(self.stdout.write)
            if demo:
                add_demo_accounts()
        self.stdout.write(f"The installation in {settings.BCS_DATA_DIR} is ready.")
