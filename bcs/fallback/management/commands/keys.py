import getpass
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.fallback import keys
from bcs.fallback.snapshot import read_snapshot


class Command(BaseCommand):
    help = "List the stations' signing keys, or replace one."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", nargs="?", metavar="STATION")
        change = parser.add_mutually_exclusive_group()
        change.add_argument(
            "--install", type=Path, metavar="FILE", help="key and certificate, PEM or PKCS #12"
        )
        change.add_argument("--renew", action="store_true", help="make a new self-made key")
        parser.add_argument("--password", action="store_true", help="ask for FILE's password")

    def handle(
        self, *args: Any, station: str | None, install: Path | None, renew: bool, **options: Any
    ) -> None:
        links = read_snapshot().links.values()
        names = {end["slug"]: end["name"] for link in links for end in link["stations"]}
        if (station or install or renew) and station not in names:
            raise CommandError(f"STATION must be one of {', '.join(names)}.")
        if station and renew:
            keys.replace_key(station, keys.new_key(names[station]))
        elif station and install:
            content = install.read_bytes()
            try:
                key = keys.read_key(content, _password() if options["password"] else None)
            except keys.UnusableKey as error:
                raise CommandError(
                    f"{error} FILE needs an RSA or EC key with its certificate, and --password "
                    "if it is encrypted."
                ) from None
            keys.replace_key(station, key)
        for slug in [station] if station else names:
            self.stdout.write(f"{slug}: {_describe(slug)}")


def _password() -> bytes:
    return (getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\n")).encode()


def _describe(station: str) -> str:
    try:
        key = keys.usable_key(station)
    except keys.UnusableKey as error:
        return str(error)
    subject, end = key.certificate.subject, key.certificate.not_valid_after_utc
    return f"{subject.rfc4514_string()}, valid to {end.date()}, SHA-256 {key.fingerprint}"
