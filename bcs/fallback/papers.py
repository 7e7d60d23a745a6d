"""From a slip to the one-page PDF. Needs no database."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.fallback import codes, jobs, keys
from bcs.fallback.labels import labels_for
from bcs.fallback.slips import Slip
from bcs.network.route import Route
from bcs.printing import PrintingError, run_isolated

logger = logging.getLogger(__name__)
_Result = TypeVar("_Result")


class Layout(NamedTuple):
    shape: Literal["annex", "wide"]
    size: int  # of the message's type, in points; form.css has a class for each


# Rather than shrink below what a fax can carry, a long text leaves the annex's narrow columns.
LAYOUTS = (
    *(Layout("annex", size) for size in (16, 13, 11)),
    *(Layout("wide", size) for size in (13, 11, 9, 7, 5)),
)
MAX_LINES = 12
RENDER_SECONDS = 20
# At most about this many characters fit, times the square of their size.
_ROOM = {"annex": 140_000, "wide": 330_000}


@dataclass(frozen=True)
class Paper:
    name: str
    pdf: bytes
    is_signed: bool
    warning: str = ""  # what is wrong with the key

    def response(self) -> HttpResponse:
        response = download(self.pdf, "application/pdf", self.name)
        response["BCS-Signature"] = "signed" if self.is_signed else "unsigned"
        return response


def download(content: bytes | str, content_type: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type, headers=headers | {"Cache-Control": "no-store"})


def make_paper(slip: Slip) -> Paper:
    """Signed where that can be done, and marked unsigned where it cannot."""
    name, warning = f"{slip.file_stem}.pdf", ""
    if slip.is_vouched_for:
        try:
            key = keys.usable_key(slip.route.sender_slug)
            return Paper(name, _press(slip, key.to_pem()), is_signed=True)
        except keys.UnusableKey as error:
            warning = str(error)
        except jobs.SigningFailed as error:
            logger.error("The key of %s does not sign: %s", slip.route.sender_slug, error)
            warning = _("The signing key cannot be read.")
    return Paper(name, _press(slip, None), is_signed=False, warning=warning)


def _press(slip: Slip, key_pem: bytes | None) -> bytes:
    def job(html: str) -> bytes | None:
        return run_isolated(jobs.press, html, key_pem, timeout=RENDER_SECONDS)

    with printing_failures():
        for layout in layouts_for(slip):
            if pdf := spelling_out_missing(job, form_html(slip, layout, is_signed=bool(key_pem))):
                return pdf
    raise Rejected(422, "form_too_long", _("This message is too long for one page."))


def spelling_out_missing(job: Callable[[str], _Result], html: str) -> _Result:
    """A character that no font has is printed as its code point."""
    try:
        return job(html)
    except PrintingError as error:
        if error.code != "missing_glyph":
            raise
        missing = {ord(each): f"[U+{ord(each):04X}]" for each in error.detail if not each.isascii()}
        return job(html.translate(missing))


@contextmanager
def printing_failures() -> Iterator[None]:
    try:
        yield
    except PrintingError as error:
        logger.error("A form could not be made: %s", error)
        detail = _("The PDF could not be made. Try again, or print from the offline composer.")
        raise Rejected(503, "printing_failed", detail) from None


def layouts_for(slip: Slip) -> list[Layout]:
    """Those worth trying, the best first."""
    length = sum(len(slip.wording(language)) for language in slip.languages)
    roomy = [each for each in LAYOUTS if length * each.size**2 <= _ROOM[each.shape]]
    return roomy or [LAYOUTS[-1]]


def form_html(slip: Slip, layout: Layout, *, is_signed: bool) -> str:
    texts = {language: _within_lines(slip.wording(language)) for language in slip.languages}
    date, time = slip.moment()
    context = blank_sheet(slip.route, slip.languages, texts) | {
        "slip": slip,
        "layout": layout,
        "date": date,
        "time": time,
        "is_signed": is_signed,
        "is_approved": not any("\xa0†" in text for text in texts.values()),
        "code": codes.image_url(codes.payload_of(slip)),
        "edition": slip.edition,
        "styles": form_styles(),
    }
    return render_to_string("fallback/form.html", context)


def blank_sheet(
    route: Route, languages: Sequence[str], texts: dict[str, str] | None = None
) -> dict[str, object]:
    """What fallback/sheet.html needs for a form with nothing filled in."""
    labels = labels_for(route, languages)
    columns = [
        {"language": code, "heading": heading, "text": (texts or {}).get(code, "")}
        for code, heading in labels["languages"].items()
    ]
    return {"labels": labels, "columns": columns, "route": route, "layout": LAYOUTS[0]}


@cache
def form_styles() -> str:
    return (Path(__file__).parent / "static/fallback/form.css").read_text("utf-8")


def _within_lines(text: str) -> str:
    return text if text.count("\n") < MAX_LINES else " / ".join(filter(None, text.split("\n")))
