from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from bcs.borders.border_file import example_names, read_border_file
from bcs.borders.loading import load


class Command(BaseCommand):
    help = "Add a link, with its stations and sentences, from a file or a shipped example."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("source", help=f"a YAML file, or one of: {', '.join(example_names())}")
        parser.add_argument("--demo", action="store_true", help="add its demo accounts, on duty")

    def handle(self, *args: Any, source: str, demo: bool, **options: Any) -> None:
        loaded = load(
            read_border_file(source), note=f"bcs load {Path(source).name}"[:200], demo=demo
        )
        lines = [f"Added the {each._meta.verbose_name} {each}." for each in loaded.added]
        if loaded.edition:
            lines.append(f"Published edition {loaded.edition} of the catalogue.")
        lines += [
            f"The link {link} is not added yet: its sentences await approval or their edition's "
            "start. Once they are in force, run this command again."
            for link in loaded.waiting
        ]
        if loaded.accounts:
            lines.append(f"Demo accounts, which `bcs demo` signs in: {', '.join(loaded.accounts)}.")
        self.stdout.write("\n".join(lines) or "Nothing to add: it is all there already.")
