import time
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.records import _checker, auditing, checkpoints, triggers
from bcs.site.serving import require_installation


class Command(BaseCommand):
    help = "Check every journal, and name the first bad entry. Safe while serving."
    requires_system_checks = []  # a failed check must not keep the damage from being found

    def add_arguments(self, parser: ArgumentParser) -> None:
        _checker.add_arguments(parser)

    def handle(self, *args: Any, checkpoint: list[Path], trust: list[str], **options: Any) -> None:
        if options["journal"]:  # only through `call_command`: the `bcs` command goes there directly
            try:
                _checker.check(Path(options["journal"]), checkpoint, trust, self.stdout.write)
            except _checker.Fault as fault:
                raise CommandError(fault) from None
            return
        require_installation()
        given = {file: checkpoints.read(file, trust) for file in checkpoint}
        problems = auditing.audit(given, self.stdout.write, self._progress())
        if missing := triggers.missing():
            unguarded = (
                f"Triggers that guard the records are missing or altered: {', '.join(missing)}. "
                "Find out why, then run `bcs init`."
            )
            self.stdout.write(unguarded)
            problems = problems or [unguarded]
        if problems:
            more = f" There are {len(problems)} findings in all." if problems[1:] else ""
            raise CommandError(problems[0] + more)

    def _progress(self) -> Callable[[str, int, int], None]:
        is_terminal = self.stdout.isatty()
        pause = 0.2 if is_terminal else 5
        due = time.monotonic() + pause

        def show(link: str, done: int, total: int) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + pause
                line = f"{link}: {done * 100 // max(total, done, 1)} %"
                self.stdout.write(line, ending="\r" if is_terminal else "\n")
                self.stdout.flush()

        return show
