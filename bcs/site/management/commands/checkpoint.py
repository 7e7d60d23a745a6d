from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.network.models import Link
from bcs.records import checkpoints
from bcs.site.serving import require_installation


class Command(BaseCommand):
    help = "Sign a statement of where every journal ends. Keep it away from this server."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help="default: print it")

    def handle(self, *args: Any, file: Path | None, **options: Any) -> None:
        require_installation()
        if file and file.exists():
            raise CommandError(
                f"{file} exists. An older checkpoint is evidence: choose a new name."
            )
        checkpoint = checkpoints.make(Link.objects.all(), made_by="bcs checkpoint")
        if file is None:
            self.stdout.write(checkpoint.to_text())
        else:
            file.write_text(checkpoint.to_text(), "utf-8")
            self.stdout.write(f"Wrote {file}, signed by key {checkpoint.fingerprint}.")
