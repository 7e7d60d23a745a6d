import re
from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.accounts._audit import start_of
from bcs.network.models import PhoneNumber
from bcs.site.serving import require_installation

_NATIONAL_DIGITS = 8  # enough to tell numbers apart, with or without a country's prefix


class Command(BaseCommand):
    help = "Erase telephone numbers that were given with messages. The journals stay as they are."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        which = parser.add_mutually_exclusive_group(required=True)
        which.add_argument(
            "--erase-before", metavar="DAY", help="the first day to keep: 2025-01-31"
        )
        which.add_argument("--erase", metavar="NUMBER", help="this number, however it was spaced")
        which.add_argument("--erase-all", action="store_true")

    def handle(
        self, *args: Any, erase_before: str | None, erase: str | None, **options: Any
    ) -> None:
        require_installation()
        rows = PhoneNumber.objects.all()
        if erase_before is not None:
            rows = rows.filter(at__lt=start_of(_day(erase_before)))
        if erase is not None:
            if not (wanted := _ending(erase)):
                raise CommandError(f"{erase!r} is not a telephone number.")
            stored = rows.order_by().values_list("number", flat=True).distinct()
            rows = rows.filter(number__in=[each for each in stored if _ending(each) == wanted])
        self.stdout.write(f"Telephone numbers erased: {rows.delete()[0]}.")


def _day(typed: str) -> date:
    try:
        day = date.fromisoformat(typed)
    except ValueError:
        raise CommandError(f"{typed!r} is not a day. Write it as 2025-01-31.") from None
    if day.year < 2000:
        raise CommandError("Give a day from 2000-01-01 on.")
    return day


def _ending(number: str) -> str:
    return re.sub("[^0-9]", "", number)[-_NATIONAL_DIGITS:]
