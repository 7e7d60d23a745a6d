"""The PDF export: one short document after another, joined as they are downloaded."""

import logging
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import Any, TypeVar

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal._past import Past
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.printing import PrintingError, render_pdf, run_isolated
from bcs.register._eras import Eras
from bcs.register._faults import fault_book
from bcs.register._then import day_of, days_then, link_heading
from bcs.register.exports.pdf_stream import Joiner, renumber
from bcs.register.exports.tables import registers_with_plans
from bcs.register.periods import Days, clock
from bcs.register.reading import entries_in
from bcs.register.restrictions import restrictions_in

logger = logging.getLogger(__name__)
T = TypeVar("T")

LANE = "exports"
PART_ROWS = 250  # WeasyPrint's memory grows with a document, and its time faster still
_PATIENCE_SECONDS = 120


def write_pdf(link: Link, days: Days, table: str) -> Iterator[bytes]:
    joiner, past, now = Joiner(), Past.of(link), timezone.now()
    frame = {"past": past, "eras": Eras.of(link), "tab": table, "head": head_of(link)}
    for shown, rows, has_plan in _sections(link, past, days, table):
        then = link_heading(past, shown.period)
        frame |= {"link": then, "made": clock(now, then.tzinfo)}
        frame["plan"] = has_plan
        day = shown.first if shown.first == shown.last and table in ("trains", "entries") else None
        for number, batch in enumerate(_batches(rows), 1):
            context = frame | {"days": shown, "day": day, "part": number, "rows": batch}
            try:
                pdf = rendered(render_to_string("register/print.html", context))
                first = joiner.next_number
                part = run_isolated(renumber, pdf, first, timeout=_PATIENCE_SECONDS, lane=LANE)
            except PrintingError as error:
                if error.code != "cancelled":
                    logger.error("An export could not be printed: %s", error)
                detail = _("The PDF could not be made. Try again, or export a spreadsheet.")
                raise Rejected(503, "printing_failed", detail) from error
            yield joiner.add(part)
    yield joiner.finish()


def _sections(
    link: Link, past: Past, days: Days, table: str
) -> Iterator[tuple[Days, Iterable[Any], bool]]:
    """Each begins on a new page. With nothing to show there is still one, which says so.

    The flag is whether its rows have planned times.
    """
    by_day: Iterable[tuple[Any, Iterable[Any], bool]]
    if table == "trains":
        by_day = (
            (day, rows, bool(plan)) for day, rows, plan in registers_with_plans(link, days) if rows
        )
    elif table == "entries":
        entries = entries_in(link, days.period)
        grouped = groupby(entries, lambda entry: day_of(past, entry.happened_at))
        by_day = ((day, rows, False) for day, rows in grouped)
    else:
        is_faults = table == "faults"
        found = fault_book(link, days.period) if is_faults else restrictions_in(link, days, table)
        yield days, found, False
        return
    day = None
    for day, rows, has_plan in by_day:
        yield days_then(past, day, day), rows, has_plan
    if day is None:
        yield days, [], False


def _batches(rows: Iterable[T]) -> Iterator[list[T]]:
    rest = iter(rows)
    yield list(islice(rest, PART_ROWS))
    while batch := list(islice(rest, PART_ROWS)):
        yield batch


def rendered(html: str, lane: str = LANE) -> bytes:
    try:
        return render_pdf(html, timeout=_PATIENCE_SECONDS, lane=lane)
    except PrintingError as error:
        if error.code != "missing_glyph":
            raise
        # An entry cannot be reworded, so a character that no font has is printed as its number.
        numbers = {ord(character): f"[U+{ord(character):04X}]" for character in error.detail}
        return render_pdf(html.translate(numbers), timeout=_PATIENCE_SECONDS, lane=lane)
