import fcntl
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bcs.catalogue.composing import compose, pairs_to_fields, read_values
from bcs.fallback.papers import make_paper
from bcs.fallback.slips import Slip
from bcs.fallback.snapshot import read_snapshot, snapshot_file
from bcs.phrasing import Clock, Field, FieldType


class Command(BaseCommand):
    help = "Write a message's signed fallback form. Needs no server, database or Redis."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", metavar="NUMBER")
        parser.add_argument("pairs", nargs="*", metavar="field=value")
        parser.add_argument("--link", required=True)
        parser.add_argument("--from", dest="sender", required=True, metavar="STATION")
        parser.add_argument("--operator", required=True, metavar="NAME", help="the full name")
        parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE")

    def handle(self, *args: Any, output: Path, **options: Any) -> None:
        slip = _slip(**options)
        if output.is_dir() or not output.parent.is_dir():  # before a number is used up
            raise CommandError(f"{output} is not a file in an existing folder.")
        slip = replace(slip, serial=_next_serial(slip.route.sender_slug))
        paper = make_paper(slip)
        output.write_bytes(paper.pdf)
        if paper.warning:
            self.stderr.write(f"Warning: {paper.warning} The form is marked unsigned.")
        self.stdout.write(f"Form {slip.serial}, from edition {slip.edition}, is in {output}.")


def _slip(
    *, number: str, pairs: list[str], link: str, sender: str, operator: str, **_options: object
) -> Slip:
    snapshot, now = read_snapshot(), timezone.now()
    if link not in snapshot.links:
        raise CommandError(f"--link must be one of {', '.join(snapshot.links)}.")
    described = snapshot.links[link]
    ends = [end["slug"] for end in described["stations"]]
    if sender not in ends:
        raise CommandError(f"--from must be {' or '.join(ends)}.")
    catalogue, route = snapshot.catalogue_at(now), snapshot.route(link, sender)
    phonogram = catalogue.find(number)
    if not phonogram.belongs_to(described["rulebook"]):
        raise CommandError(f"Message {phonogram.number} is not in the rulebook of {link}.")
    name = Field("--operator", FieldType.TEXT)
    return Slip.of(
        compose(phonogram, pairs_to_fields(pairs), route, now),
        link=link,
        route=route,
        languages=described["languages"],
        id=uuid4(),
        edition=catalogue.edition,
        at=now,
        operator=read_values([name], {name.name: operator}, Clock(now, route.zone))[name.name],
    )


def _next_serial(station: str) -> str:
    """A series of its own, as the database's cannot be reached. A full disk costs only this."""
    try:
        with snapshot_file().with_name(f"form-count-{station}").open("a+") as counter:
            fcntl.flock(counter, fcntl.LOCK_EX)
            counter.seek(0)
            last = counter.read().strip()
            serial = int(last) + 1 if last.isdecimal() else 1
            counter.truncate(0)
            counter.write(str(serial))
    except OSError:
        return "C"
    return f"C{serial}"
