"""The suite is pytest's, and Django's runner would find none of it."""

import os
import re
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.test.runner import parallel_type

from bcs.paths import IS_CHECKOUT, RESOURCES

_NEEDED = ("pytest", "pytest_django", "xdist", "playwright")
_VERBOSITY = {0: ["-q"], 1: [], 2: ["-v"], 3: ["-vv"]}


class Command(BaseCommand):
    help = "Runs the suite with pytest, on throwaway data. Options after `--` go to pytest."
    requires_system_checks = []
    suppressed_base_arguments = {"--settings", "--pythonpath"}

    for_pytest: Sequence[str] = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("args", metavar="label", nargs="*", help="tests/rules, tests.rules.test_obb or rules")
        add("-k", action="append", dest="patterns", help="only tests whose names match")
        add("-x", "--failfast", action="store_true", help="stop at the first failure")
        add("--parallel", nargs="?", const="auto", type=parallel_type, metavar="N", help="workers")
        add("--pdb", action="store_true", help="debug a failure")
        add("--durations", type=int, metavar="N", help="list the N slowest tests")
        add(
            "--noinput",
            "--no-input",
            "--keepdb",
            "--buffer",
            "-b",
            action="store_true",
            help="accepted, and not needed",
        )

    def run_from_argv(self, argv: list[str]) -> None:
        if "--" in argv:
            end = argv.index("--")
            argv, self.for_pytest = argv[:end], argv[end + 1 :]
        # Django's -v takes a level and pytest's does not. People type both.
        for place, (word, following) in enumerate(zip(argv, [*argv[1:], ""], strict=True)):
            if re.fullmatch("-vv?", word) and not following.isdigit():
                argv[place] = f"--verbosity={len(word)}"
        super().run_from_argv(argv)

    def handle(self, *labels: str, **options: Any) -> None:
        if not (IS_CHECKOUT and (RESOURCES / "tests").is_dir()):
            raise CommandError("The tests are not in the wheel. Run `make test` in a checkout.")
        if missing := [name for name in _NEEDED if not find_spec(name)]:
            raise CommandError(
                f"The tests need {missing[0]}. Run `make test`, which installs all they need, or "
                f"`{sys.executable} -m pip install -r {RESOURCES / 'requirements-dev.txt'}`."
            )
        if options["settings"] not in (None, "tests.settings"):
            raise CommandError("The tests run only with tests.settings, to keep off real data.")
        arguments = [*map(_node_id, labels), *_VERBOSITY[options["verbosity"]]]
        if options["patterns"]:
            arguments += ["-k", " or ".join(f"({each})" for each in options["patterns"])]
        if options["failfast"]:
            arguments.append("--exitfirst")
        if options["parallel"] not in (None, 1):
            arguments += [f"--numprocesses={options['parallel']}", "--dist=worksteal"]
        if options["pdb"]:
            arguments.append("--pdb")
        if options["durations"] is not None:
            arguments.append(f"--durations={options['durations']}")
        _become_pytest([*arguments, *self.for_pytest])


def _node_id(label: str) -> str:
    """A path, a dotted name or a package of bcs/, as pytest names its tests."""
    name, separator, inside = label.partition("::")
    for path in (Path(name).resolve(), RESOURCES / name):
        if path.exists() and not path.is_relative_to(RESOURCES / "bcs"):
            return f"{path}{separator}{inside}"
    parts = re.split(r"[./]", name.strip("./").removesuffix(".py"))
    path = RESOURCES / "tests"
    rest = parts[1:] if parts[0] in ("bcs", "tests") else parts
    while rest and (path / rest[0]).is_dir():
        path /= rest.pop(0)
    if rest and not (path := path / f"{rest.pop(0)}.py").is_file():
        raise CommandError(f"There are no tests at {label!r}.")
    return "::".join([str(path), *rest]) + separator + inside


def _become_pytest(arguments: list[str]) -> None:
    """A new program, as this one has the real settings. Signals and the exit code are pytest's."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if name != "DJANGO_SETTINGS_MODULE" and not name.startswith("BCS_")
    }
    os.chdir(RESOURCES)
    os.execve(sys.executable, [sys.executable, "-m", "pytest", *arguments], environment)
