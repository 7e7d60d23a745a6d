from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, call_command
from django.utils import timezone

from bcs.records import _daily
from bcs.site.management.commands.backup import add_key_option, keys_to_encrypt_to
from bcs.site.serving import require_installation


class Command(BaseCommand):
    help = "Add a dated checkpoint and backup to a folder, and delete its old backups."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, metavar="FOLDER")
        parser.add_argument(
            "--keep", type=int, default=14, metavar="DAYS", help="days of backups; default: 14"
        )
        add_key_option(parser)

    def handle(self, *args: Any, folder: Path, keep: int, **options: Any) -> None:
        if keep < 1:
            raise CommandError("--keep must be 1 or more.", returncode=2)
        require_installation()
        keys = keys_to_encrypt_to(options["encrypt_to"])
        daily = _daily.DailyFolder(folder, timezone.now())
        with daily.held():
            name = daily.new_name()
            backup = folder / (name + (_daily.ENCRYPTED if keys else _daily.PLAIN))
            try:  # first, so that the backup reaches it
                call_command("checkpoint", folder / (name + _daily.CHECKPOINT), stdout=self.stdout)
            finally:  # a lost signing key must not stop the backups too
                call_command("backup", backup, encrypt_to=keys, stdout=self.stdout)
            try:
                call_command("verify", stdout=self.stdout)
            except CommandError as error:
                raise CommandError(
                    f"The records do not verify, so no older backup was deleted. {error}"
                ) from error
            for file in daily.outdated(keep):
                file.unlink()
                self.stdout.write(f"Deleted {file}.")
