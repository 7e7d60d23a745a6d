from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.network.models import SecondFactor


class Command(BaseCommand):
    help = "Remove a user's second factor, as after a lost phone."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--remove", required=True, metavar="USER")

    def handle(self, *args: Any, remove: str, **options: Any) -> None:
        factor = SecondFactor.objects.filter(operator__username=remove).first()
        if factor is None:
            raise CommandError(f"No user {remove!r} has a second factor.")
        factor.delete()
        self.stdout.write(f"Removed. Whoever next signs in as {remove} can set up another.")
