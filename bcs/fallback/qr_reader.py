"""Finding the QR codes on a received page. Runs in a worker process, without Django."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import zxingcpp
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

_QR_ONLY = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
# How far a form's sheet may reach from its code's top left corner, in widths of the code.
_SHEET = ((-2.2, -3.5), (1.5, -3.5), (1.5, 2.2), (-2.2, 2.2))
_SHARE_OF_A_FORM = 0.2  # this much print beside the forms may be another one
_COARSE = 3


class Found(NamedTuple):
    """A code, and where it is. Points are complex numbers: x + yj, in pixels."""

    payload: bytes | None  # None if it cannot be decoded
    corner: complex  # its top left
    across: complex
    down: complex

    def at(self, right: float, below: float) -> complex:
        return self.corner + right * self.across + below * self.down


class Reading(NamedTuple):
    codes: list[Found]  # those that were decoded, from the top left of the page
    holds_more: bool


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def read_codes(page: Image.Image) -> Reading:
    codes: list[Found] = []
    damaged: list[Found] = []
    holds_more = False
    darkest, lightest = page.getextrema()
    if darkest == lightest:
        return Reading([], holds_more)
    for attempt in _cleaned(page):
        for found in _found_on(attempt):
            if found.payload is None:
                damaged.append(found)
            elif not _is_near(found, (each for each in codes if each.payload == found.payload)):
                codes.append(found)
        if codes:
            is_any_left = any(not _is_near(each, codes) for each in damaged)
            holds_more = is_any_left or _has_print_beside(page, codes)
            if not holds_more:
                break
    return Reading(sorted(codes, key=lambda code: code.corner.real + code.corner.imag), holds_more)


def _found_on(picture: Image.Image) -> Iterator[Found]:
    for code in zxingcpp.read_barcodes(picture, _QR_ONLY, return_errors=True):
        place = code.position
        corner, right, bottom = (
            complex(point.x, point.y)
            for point in (place.top_left, place.top_right, place.bottom_left)
        )
        yield Found(code.bytes if code.valid else None, corner, right - corner, bottom - corner)


def _is_near(found: Found, codes: Iterable[Found]) -> bool:
    """Too near to be on another form. A code's own dots often pass for a damaged second code."""
    return any(abs(found.corner - code.at(0.5, 0.5)) < 1.5 * abs(code.across) for code in codes)


def _cleaned(page: Image.Image) -> Iterator[Image.Image]:
    """The page as it is, and then with ever more of the line's noise smoothed away."""
    yield page
    page = ImageOps.autocontrast(page)
    for radius in (1.2, 2):
        yield page.filter(ImageFilter.GaussianBlur(radius)).point(lambda grey: 255 * (grey > 127))
    yield page.filter(ImageFilter.MedianFilter(5))


def _has_print_beside(page: Image.Image, codes: list[Found]) -> bool:
    """A second form whose code is torn off or blacked out shows only by its text."""
    small = ImageOps.autocontrast(page.reduce(_COARSE))
    paper = small.filter(ImageFilter.BoxBlur(6))
    ink = ImageChops.subtract(paper, small).point(lambda darker_by: 255 * (darker_by > 60))
    everywhere = ink.histogram()[255]
    for code in codes:
        corners = (code.at(*place) / _COARSE for place in _SHEET)
        ImageDraw.Draw(ink).polygon([(each.real, each.imag) for each in corners], fill=0)
    beside = ink.histogram()[255]
    return beside > _SHARE_OF_A_FORM * (everywhere - beside) / len(codes)
