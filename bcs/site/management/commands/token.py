from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bcs.network.models import Operator, Token
from bcs.network.tokens import digest_of, issue_token
from bcs.site.serving import require_installation

_ID_LENGTH = 8


class Command(BaseCommand):
    help = "Print a new API token for a user, or list or revoke tokens. A token is shown only once."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")
        action = parser.add_mutually_exclusive_group()
        action.add_argument("--list", action="store_true", help="print each token's id and date")
        action.add_argument("--revoke", metavar="ID", help="an id, the token itself, or `all`")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_installation()
        operator = Operator.objects.filter(username=username).first()
        if operator is None:
            raise CommandError(f"There is no user {username!r}.")
        if options["list"]:
            for token in operator.token_set.order_by("pk"):
                created = timezone.localtime(token.created_at).isoformat(timespec="seconds")
                self.stdout.write(f"{token.digest[:_ID_LENGTH]}  {created}")
        elif options["revoke"] is not None:
            self._revoke(operator, options["revoke"])
        elif operator.is_active:
            self.stdout.write(issue_token(operator))
        else:
            raise CommandError(f"The user {username!r} is disabled.")

    def _revoke(self, operator: Operator, which: str) -> None:
        chosen = [
            token.pk
            for token in operator.token_set.all()
            if which in ("all", token.digest[:_ID_LENGTH]) or digest_of(which) == token.digest
        ]
        if not chosen and which != "all":
            raise CommandError(f"There is no such token. See `bcs token {operator} --list`.")
        Token.objects.filter(pk__in=chosen).delete()
        self.stdout.write(f"Tokens revoked: {len(chosen)}.")
