from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from bcs.records.restoring import restore
from bcs.site.folders import read_secret_key


class Command(BaseCommand):
    help = "Load a backup into an empty installation, of either database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--key",
            type=Path,
            action="append",
            metavar="KEY_FILE",
            help="the private key of an encrypted backup; - reads it from the standard input",
        )

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = restore(file, options.get("key") or ())
        self.stdout.write(f"Restored the backup of {manifest.made_at}.")
        settings.SECRET_KEY = read_secret_key(settings.BCS_DATA_DIR)
        call_command("init", new_keys=True, stdout=self.stdout)  # upgrades an older release's data
        try:
            call_command("verify", stdout=self.stdout)
        except CommandError as error:
            raise CommandError(f"The backup is restored, but does not verify. {error}") from error
