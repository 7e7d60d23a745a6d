from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from bcs.records.backing_up import back_up
from bcs.site.serving import require_data


def add_key_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encrypt-to",
        action="append",
        metavar="KEY",
        help="a public key of age or SSH, or a file of them; may be repeated; "
        "default: BCS_BACKUP_KEYS",
    )


def keys_to_encrypt_to(given: list[str] | None) -> list[str]:
    return given or ([settings.BCS_BACKUP_KEYS] if settings.BCS_BACKUP_KEYS else [])


class Command(BaseCommand):
    help = "Write the whole installation, keys included, to one file. Safe while serving."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        add_key_option(parser)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_data()  # of any release, so that it can be backed up before an upgrade
        keys = keys_to_encrypt_to(options.get("encrypt_to"))
        entries = back_up(file, keys)
        advice = "It is encrypted." if keys else "It holds keys: keep it private."
        self.stdout.write(f"Wrote {file} with {entries} entries. {advice}")
