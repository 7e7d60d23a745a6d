"""Everything that `bcs verify` checks."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from django.core.management import CommandError

from bcs.catalogue.models import Edition
from bcs.journal.models import ClockStep, Entry, Head
from bcs.journal.verifying import Damage, verify
from bcs.network.models import Link
from bcs.records import checkpoints
from bcs.records._checker import clock_step
from bcs.records.checkpoints import Checkpoint

Report = Callable[[str], object]


def audit(
    given: Mapping[Path, Checkpoint],
    report: Report = lambda line: None,
    progress: Callable[[str, int, int], object] = lambda link, done, total: None,
) -> list[str]:
    """The findings, each also reported as it is made. One damaged link does not hide another."""
    findings = []
    for part in (_journals(report, progress), _editions(report), _checkpoints(given, report)):
        for finding in part:
            report(finding)
            findings.append(finding)
    return findings


def _journals(report: Report, progress: Callable[[str, int, int], object]) -> Iterator[str]:
    totals = dict(Head.objects.values_list("link", "seq"))
    for link in Link.objects.all():
        total = totals.get(link.pk)
        shown = partial(_show, progress, link.slug, total if isinstance(total, int) else 0)
        try:
            report(f"{link.slug}: {verify(link, shown)} entries, intact")
        except Damage as damage:
            yield str(damage)
        for step in ClockStep.objects.filter(link=link).order_by("seq"):
            report(clock_step(link.slug, step.seq, step.before, step.after))
    # Found by skipping along the index: a scan of every entry would hold up SQLite's writers.
    link_ids = Entry.objects.order_by("link_id").values_list("link_id", flat=True)
    link_id = link_ids.first()
    while link_id is not None:
        if not Link.objects.filter(pk=link_id).exists():
            yield f"There are entries of link number {link_id}, which has been removed."
        link_id = link_ids.filter(link_id__gt=link_id).first()


def _show(progress: Callable[[str, int, int], object], link: str, total: int, done: int) -> None:
    progress(link, done, total)


def _editions(report: Report) -> Iterator[str]:
    numbers = list(Edition.objects.order_by("number").values_list("number", flat=True))
    for expected, number in enumerate(numbers or [None], start=1):
        if number != expected:
            yield f"Edition {expected} is missing."
            return
        document, digest = Edition.objects.values_list("document", "digest").get(number=expected)
        if hashlib.sha256(str(document).encode()).hexdigest() != digest:
            yield f"Edition {number} has been changed."
            return
    report(f"editions: {len(numbers)}, intact")


def _checkpoints(given: Mapping[Path, Checkpoint], report: Report) -> Iterator[str]:
    agreeing = 0
    for file in dict.fromkeys([*given, *checkpoints.kept_files()]):
        try:
            checkpoint = given.get(file) or checkpoints.read_signed(file)
        except CommandError as error:
            yield str(error)
            continue
        found = list(checkpoints.contradictions(checkpoint))
        yield from (f"{each} (checkpoint of {checkpoint.made_at}, {file})." for each in found)
        agreeing += not found
        if file in given and not found:
            report(
                f"{file}: signed by key {checkpoint.fingerprint} at {checkpoint.made_at}, agrees"
            )
    report(f"checkpoints that agree: {agreeing}")
