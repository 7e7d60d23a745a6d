from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.network.models import Operator
from bcs.network.tokens import issue_token


class Command(BaseCommand):
    help = "Print a new API token for a user. It is shown only this once."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        operator = Operator.objects.filter(username=username, is_active=True).first()
        if operator is None:
            raise CommandError(f"There is no active user {username!r}.")
        self.stdout.write(issue_token(operator))
