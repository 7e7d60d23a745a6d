from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from bcs.records.backing_up import back_up
from bcs.site.serving import require_data


class Command(BaseCommand):
    help = "Write the whole installation, keys included, to one file. Safe while serving."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_data()  # of any release, so that it can be backed up before an upgrade
        entries = back_up(file)
        self.stdout.write(f"Wrote {file} with {entries} entries. It holds keys: keep it private.")
