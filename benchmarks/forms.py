"""A signed form against bare WeasyPrint on the same HTML: python -m benchmarks.forms"""

import io
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.report import Row, compared, print_table
from tests.support.server import ROOT, Installation

LIMIT = 1.5
WARM_UP = 3


def measure(quick: bool = False) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(prefix="bcs-forms-") as folder:
        settings = {"DJANGO_SETTINGS_MODULE": "bcs.site.settings"}
        # In a process of its own, since Django reads the data folder's place only once.
        code = f"from benchmarks.forms import print_medians; print_medians({10 if quick else 60})"
        printed = subprocess.check_output(
            [sys.executable, "-c", code],
            cwd=ROOT,
            env=Installation(Path(folder)).environment(settings),
        )
    signed, bare = map(float, printed.split())
    yield compared("Signed form, against bare WeasyPrint (median)", signed, bare, LIMIT)


def print_medians(rounds: int) -> None:
    """The two take turns, so that other load on the machine falls on both."""
    signed, bare = _contestants()
    times = [(_seconds(signed), _seconds(bare)) for _round in range(WARM_UP + rounds)][WARM_UP:]
    print(*(statistics.median(column) for column in zip(*times, strict=True)))


def _contestants() -> tuple[Callable[[], object], Callable[[], object]]:
    import django

    django.setup()
    from django.core.management import call_command
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    from bcs.fallback import issuing, papers
    from bcs.journal.messages import Draft
    from bcs.network.models import Link, Operator
    from bcs.printing import fonts

    call_command("init", demo=True, stdout=io.StringIO())
    link = Link.objects.with_stations().get(slug="hodos-oriszentpeter")
    draft = Draft("2103", {"train": "42020", "time": "18:46"})
    slip = issuing.issue_composed(link, Operator.objects.get(username="hodos"), draft)
    html = papers.form_html(slip, papers.layouts_for(slip)[0], is_signed=True)
    # Bare WeasyPrint gets its fonts ready-made too, as the worker does.
    font_config = FontConfiguration()
    styles = [CSS(string=fonts.STYLESHEET, font_config=font_config)]

    def signed() -> None:
        if not papers.make_paper(slip).is_signed:
            raise RuntimeError("the form is not signed")

    return signed, lambda: HTML(string=html).write_pdf(stylesheets=styles, font_config=font_config)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> int:
    return print_table(measure())


if __name__ == "__main__":
    sys.exit(main())
