import gc
import sys
import time
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.core._tables.cells import BadFile
from bcs.network.models import Link
from bcs.timetable import _versions
from bcs.timetable._describing import Described, in_order, period_text
from bcs.timetable._preview import TRAINS_SHOWN, Preview, source_name
from bcs.timetable._reading import StopsNeeded, read_timetable

_QUIET_SECONDS = 0.5  # a shorter read shows no progress


class Command(BaseCommand):
    help = "Import a link's timetable from a table or a GTFS feed, list it, or remove it."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        load = actions.add_parser("import", help="show what changes, then take all or nothing")
        load.add_argument(
            "file", type=Path, metavar="FILE", help="CSV, XLSX, or GTFS as a zip or a folder"
        ).required = False  # `--stop` may have taken it
        listing = actions.add_parser("list", help="list the sources, or the trains of one")
        remove = actions.add_parser("remove", help="remove a source's trains from today on")
        for each in (load, listing, remove):
            each.add_argument("--link", required=each is not listing, help="its identifier")
        load.add_argument(
            "--stop",
            action="extend",
            nargs="+",
            default=[],
            metavar="STATION=ID,ID",
            help="name a station's GTFS stops",
        )
        load.add_argument(
            "--source",
            metavar="NAME",
            help="whose trains it replaces; by default `feed` or `table`, as the file is",
        )
        listing.add_argument("--source", metavar="NAME", help="list this source's trains")
        remove.add_argument("--source", metavar="NAME", required=True)
        for each in (load, remove):
            each.add_argument("--dry-run", action="store_true", help="only show what would change")
            each.add_argument("--all", action="store_true", help="list every train that changes")

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        source = None if options["source"] is None else source_name(options["source"])
        self.limit = sys.maxsize if options.get("all") else TRAINS_SHOWN
        if action == "list":
            links = [_link(options["link"])] if options["link"] else Link.objects.with_stations()
            lines = [line for link in links for line in _listing(link, source)]
            self.stdout.write("\n".join(lines) or "There is no such timetable.")
        elif action == "remove":
            self.remove(_link(options["link"]), source or "", options["dry_run"])
        else:
            link = _link(options["link"])
            file, stops = _file_and_stops(options["file"], options["stop"])
            with _without_collecting():
                self.load(link, file, stops, source, options["dry_run"])

    def load(
        self, link: Link, file: Path, stops: dict[str, list[str]], source: str | None, dry_run: bool
    ) -> None:
        file.stat()  # a mistyped folder would be taken for a table in an unknown format
        name = file.resolve().name if file.is_dir() else file.name
        try:
            reading = read_timetable(link, file, name, stops, self.progress())
        except StopsNeeded as question:
            flags = " ".join(f"--stop {station}=ID,ID" for station in question.candidates)
            raise BadFile(*question.problems, f"Name the stops with {flags}.") from None
        preview = Preview.of(link, source or reading.kind, reading.schedules)
        self.show(preview)
        for note in reading.notes:
            self.say(note)
        for warning in preview.warnings():
            self.say(f"Warning: {warning}")
        if not preview.changes:
            self.say("Nothing changes, so nothing was stored.")
        elif dry_run:
            self.say("This was a dry run: nothing was stored.")
        else:
            self.stdout.flush()  # a closed pipe then stops it before anything is stored
            preview.take(name.encode(errors="replace").decode())
            self.say("The timetable is stored.")

    def remove(self, link: Link, source: str, dry_run: bool) -> None:
        preview = Preview.of(link, source, [])
        if not preview.stored:
            known = ", ".join(_versions.current(link)) or "none"
            raise CommandError(f"{link} has no source {source!r}. Its sources: {known}.")
        self.show(preview)
        if dry_run:
            self.say("This was a dry run: nothing was removed.")
        else:
            _versions.remove(link, source, preview.seen)
            self.say("The source is removed.")

    def show(self, preview: Preview) -> None:
        self.say(f"{preview.link}, source “{preview.source}”")
        for change in preview.shown(self.limit):
            is_changed = change.kind == "changed"
            for row in change.before:
                self.say(f"{'changed, was' if is_changed else 'removed':14}{row}")
            for row in change.after:
                self.say(f"{'changed, now' if is_changed else 'added':14}{row}")
        if more := preview.not_shown(self.limit):
            self.say(f"{more} --all lists them.")
        self.say(preview.summary)

    def say(self, line: str) -> None:
        self.stdout.write(_printable(line))

    def progress(self) -> Callable[[float], None]:
        started, shown = time.monotonic(), -1

        def report(share: float) -> None:
            nonlocal shown
            tenths = int(share * 10)
            if tenths > shown and time.monotonic() - started >= _QUIET_SECONDS:
                shown = tenths
                self.stderr.write(f"Reading: {tenths * 10}%", style_func=str)

        return report


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A feed's rows make no cycles, and looking for them takes a quarter of a large import."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _printable(line: str) -> str:
    """A file's text must not steer the terminal."""
    if line.isprintable():
        return line
    return "".join(each if each.isprintable() else " " for each in line)


def _link(slug: str) -> Link:
    if link := Link.objects.with_stations().filter(slug=slug).first():
        return link
    known = ", ".join(Link.objects.values_list("slug", flat=True))
    raise CommandError(f"There is no link {slug!r}. The links are: {known}.")


def _file_and_stops(file: Path | None, flags: list[str]) -> tuple[Path, dict[str, list[str]]]:
    stops: dict[str, list[str]] = {}
    for flag in flags:
        if file is None and "=" not in flag:
            file = Path(flag)
            continue
        name, _equals, listed = flag.partition("=")
        if not (ids := [each.strip() for each in listed.split(",") if each.strip()]):
            raise CommandError(f"--stop takes STATION=ID,ID, not {flag!r}.", returncode=2)
        stops.setdefault(name, []).extend(ids)
    if file is None:
        raise CommandError("Name the FILE to import.", returncode=2)
    return file, stops


def _listing(link: Link, source: str | None) -> list[str]:
    versions = _versions.current(link)
    if source is not None:
        trains = sorted(versions[source].trains if source in versions else (), key=in_order)
        return [_printable(str(Described.of(each, link))) for each in trains]
    return [
        _printable(
            f"{link.slug}  {name}  {each.count} rows  "
            f"{period_text(each.first_day, each.last_day) or 'no period'}  "
            f"changed on {each.from_day}  {each.file_name}".rstrip()
        )
        for name, each in versions.items()
    ]
