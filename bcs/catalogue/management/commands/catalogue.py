from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from django.core.management import BaseCommand, CommandError
from django.db import transaction
from typing_extensions import TypedDict

from bcs.catalogue._shapes import Document
from bcs.catalogue.as_markdown import markdown_listing
from bcs.catalogue.comparing import Change, compare
from bcs.catalogue.documents import canonical
from bcs.catalogue.drafting import draft_document, lock_draft, replace_draft, unpublished_changes
from bcs.catalogue.editions import current_edition, latest_edition
from bcs.catalogue.exchange._column_flags import flag_for, read_flags
from bcs.catalogue.exchange._layout import Choices, Unclear
from bcs.catalogue.exchange.adopting import Adoption, Proposal, cautious_decision, is_own_table
from bcs.catalogue.exchange.contents import MAX_FILE_BYTES, BadFile, Contents
from bcs.catalogue.exchange.files import installed_headers, read_file, write_file
from bcs.catalogue.exchange.merging import Merged, damaged_letters, merge
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.publishing import Review, publish
from bcs.catalogue.shipped import shipped_document
from bcs.core._tables.files import format_of
from bcs.network.models import Rulebook

AUTHOR = "bcs catalogue import"


class _Options(TypedDict, total=False):
    """The flags of `export`, or those of `import`."""

    draft: bool
    edition: int | None
    shipped: bool
    publish: bool
    dry_run: bool
    retire_absent: bool
    keep_letters: bool
    confirm: bool
    columns: list[str]
    book: str
    rulebook: str


class Command(BaseCommand):
    help = (
        "Export or import the catalogue as .docx, .xlsx, .csv or .yaml. Also reads .odt and .ods."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        export = actions.add_parser("export", help="write the edition in force; .md is for reading")
        export.add_argument("file", type=Path, metavar="FILE")
        source = export.add_mutually_exclusive_group()
        source.add_argument("--draft", action="store_true", help="write the draft instead")
        source.add_argument("--edition", type=int, metavar="N", help="write this edition instead")
        source.add_argument("--shipped", action="store_true", help="write what BCS comes with")

        load = actions.add_parser("import", help="read a file into the draft, all or nothing")
        load.add_argument("file", type=Path, metavar="FILE")
        outcome = load.add_mutually_exclusive_group()
        outcome.add_argument("--publish", action="store_true", help="publish the result")
        outcome.add_argument("--dry-run", action="store_true", help="only show what would change")
        load.add_argument("--retire-absent", action="store_true", help="retire what FILE lacks")
        load.add_argument(
            "--keep-letters", action="store_true", help="accept õ, û, è or ? as meant"
        )
        load.add_argument(
            "--columns",
            action="append",
            default=[],
            metavar="[TABLE:]A=number,B=sl,…",
            help="say what a table's columns hold, or `none` to leave it out; once for each table",
        )
        load.add_argument(
            "--confirm",
            action="store_true",
            help="accept an own table's proposed matches, and changes to some languages only",
        )
        own = load.add_argument_group("a railway's own table")
        own.add_argument("--book", default=MESSAGES, help="orders, forms, driver or passengers")
        own.add_argument("--rulebook", default="", help="match only this rulebook's types")

    def handle(self, *args: Any, action: str, file: Path, **options: Any) -> None:
        flags = cast(_Options, options)
        if action == "export":
            self.export(file, flags)
            return
        contents = _read(file, flags)
        for note in contents.notes:  # first, since they may explain a refusal
            self.stdout.write(" ".join(note.split()))
        contents = replace(contents, notes=[])
        with transaction.atomic():
            lock_draft()
            draft = draft_document()
            if not flags["keep_letters"] and (damaged := list(damaged_letters(draft, contents))):
                raise BadFile("If these letters are meant, add --keep-letters.", *damaged)
            if is_own_table(contents):
                merged = self.adopt(draft, contents, flags)
            else:
                merged = merge(draft, contents, retire_absent=flags["retire_absent"])
            self.report(draft, merged)
            review = Review(merged.document, latest_edition())
            self.point_out(review)
            if flags["publish"] and review.one_sided and not flags["confirm"]:
                raise CommandError(
                    "Nothing was imported: some languages change while others do not. If they "
                    "still say the same, add --confirm."
                )
            if not flags["dry_run"]:
                self.store(
                    merged, file.name, publishing=flags["publish"], confirmed=flags["confirm"]
                )

    def export(self, file: Path, options: _Options) -> None:
        document = _source(options)
        if format_of(file.name) == "md":
            file.write_text(markdown_listing(document), "utf-8")
        else:
            file.write_bytes(write_file(file.name, document))
        self.stdout.write(f"Wrote {len(document['types'])} message types to {file}.")

    def adopt(self, draft: Document, contents: Contents, options: _Options) -> Merged:
        if options["rulebook"] and not Rulebook.objects.filter(pk=options["rulebook"]).exists():
            raise CommandError(f"There is no rulebook {options['rulebook']!r}.")
        adoption = Adoption(draft, contents, options["book"], options["rulebook"])
        proposals = adoption.propose()
        for proposal in proposals:
            self.stdout.write("\n".join([_proposed(proposal), *_differences(proposal)]))
        if not (options["confirm"] or options["dry_run"]):
            raise CommandError(
                "This is a railway's own table, and nothing was imported. Accept the matches above "
                "with --confirm, or import it in the admin to decide row by row."
            )
        decisions = [cautious_decision(proposal) for proposal in proposals]
        return adoption.apply(decisions, retire_absent=options["retire_absent"])

    def report(self, draft: Document, merged: Merged) -> None:
        changes = compare(draft, merged.document)
        for line in [*merged.notes, *map(_described, changes)]:
            self.stdout.write(line)
        counts = Counter(change.kind for change in changes if change.section == "types")
        left = len(draft["types"]) - counts["changed"]
        self.stdout.write(
            f"Message types: {counts['added']} added, {counts['changed']} changed, {left} left."
        )

    def point_out(self, review: Review) -> None:
        for each in review.one_sided:
            self.stdout.write(f"{each.name} changes, but not in {', '.join(each.left_behind)}:")
            for sample in each.samples:
                for code, (old, new) in sample.items():
                    said = f"{old or '-'} -> {new or '-'}" if old != new else new
                    self.stdout.write(f"  {code}: {said}")
        for finding in review.findings if review.changes else ():
            self.stdout.write(f"To correct before publishing: {finding}")

    def store(self, merged: Merged, name: str, *, publishing: bool, confirmed: bool = True) -> None:
        others = [each for each in unpublished_changes() if each.path not in merged.mentioned]
        if publishing and others:
            raise CommandError(
                f"Nothing was imported: the draft has other edits ({_name(others[0])}), which "
                "--publish would publish unseen. Import without it, and publish in the admin."
            )
        replace_draft(merged.document, by=AUTHOR)
        if not unpublished_changes():
            self.stdout.write("There is nothing to publish.")
        elif publishing:
            edition = publish(by=AUTHOR, note=name[:200], confirmed=confirmed)
            self.stdout.write(f"Published edition {edition}.")
        else:
            self.stdout.write("The changes are in the draft. Publish them in the admin.")


def _read(file: Path, options: _Options) -> Contents:
    with file.open("rb") as stream:
        data = stream.read(MAX_FILE_BYTES + 1)
    columns = read_flags(given, installed_headers()) if (given := options.get("columns")) else {}
    try:
        return read_file(file.name, data, Choices(columns, retires_absent=options["retire_absent"]))
    except Unclear as unclear:
        flags = " ".join(map(flag_for, unclear.parts))
        advice = f"Say which column is which. Check this proposal against the file: {flags}"
        raise BadFile(advice, *unclear.problems) from None


def _source(options: _Options) -> Document:
    if options["shipped"]:
        return canonical(shipped_document())
    if options["draft"]:
        return draft_document()
    number = current_edition().edition if options["edition"] is None else options["edition"]
    if edition := Edition.objects.filter(number=number).first():
        return edition.read()
    raise CommandError(f"There is no edition {number}.")


def _name(change: Change) -> str:
    return f"{change.row['number']} {change.key}" if change.section == "types" else change.path


def _described(change: Change) -> str:
    lines = [f"{change.kind} {_name(change)}"]
    for each in change.differences if change.before else ():
        lines.append(f"  {each.aspect}: {each.before or '-'} -> {each.after or '-'}")
    for language, title in change.stale_titles.items():
        lines.append(f"  title.{language} is unchanged; check that it still fits: {title}")
    return "\n".join(lines)


def _differences(proposal: Proposal) -> Iterator[str]:
    """From the likeliest type, marked as wdiff does."""
    marks = {"same": "%s", "removed": "[-%s-]", "added": "{+%s+}"}
    for candidate in proposal.candidates[:1]:
        if candidate.is_as_printed:
            yield "  The row has the rulebook's print, which the catalogue corrects:"
        for code, each in candidate.alignments.items():
            if not each.is_same:
                yield f"  {code}: " + "".join(marks[kind] % text for kind, text in each.words)


def _proposed(proposal: Proposal) -> str:
    number = proposal.record.values["number"]
    if proposal.is_certain:
        row = proposal.candidates[0].row
        fields = ", ".join(row.get("fields", ())) or "none"
        return f"{number} is our {row['number']} ({row.get('act', 'notice')}; fields: {fields})"
    similar = ", ".join(each.row["number"] for each in proposal.candidates)
    return f"{number} becomes a notice that awaits review" + (similar and f" (like our {similar})")
