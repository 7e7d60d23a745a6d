from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bcs.accounts._audit import erase
from bcs.site.serving import require_installation


class Command(BaseCommand):
    help = "Erase the audit log's old entries. The log says that this was done."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--erase-before", required=True, metavar="DAY", help="the first day to keep: 2025-01-31"
        )

    def handle(self, *args: Any, erase_before: str, **options: Any) -> None:
        require_installation()
        try:
            day = date.fromisoformat(erase_before)
        except ValueError:
            raise CommandError(f"{erase_before!r} is not a day. Write it as 2025-01-31.") from None
        if not date(2000, 1, 1) <= day <= timezone.localdate():
            raise CommandError("Give a day from 2000-01-01 up to today.")
        self.stdout.write(f"Entries erased: {erase(day)}.")
