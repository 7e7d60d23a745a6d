"""Whether a countersignature's stamp leaves a form as it was. Runs in a worker process."""

import ctypes
from collections.abc import Iterator

import pypdfium2

from bcs.fallback._pages import LONG_SIDE, pages_of
from bcs.fallback.qr_reader import Found, read_codes

Box = tuple[float, float, float, float]  # left, bottom, right, top, in points
# The column for the time, the name and the signature begins this far into the code below it.
_SIGNATURE_COLUMN = 0.35


def codes_left_clear(original: bytes, stamped: bytes) -> tuple[bytes, ...] | None:
    """The original's codes; None if a stamp is on one of them, on any text or in the message."""
    with pypdfium2.PdfDocument(original) as before, pypdfium2.PdfDocument(stamped) as after:
        if len(before) != 1 or len(after) != 1:  # a form is one page
            return None
        [codes] = (read_codes(page()).codes for page in pages_of(original))
        kept_clear = list(_kept_clear(before[0], codes))
        if any(_overlap(stamp, box) for stamp in _annotations(after[0]) for box in kept_clear):
            return None
    return tuple(code.payload for code in codes if code.payload)


def _kept_clear(page: pypdfium2.PdfPage, codes: list[Found]) -> Iterator[Box]:
    text = page.get_textpage()
    yield from (text.get_rect(index) for index in range(text.count_rects()))
    height, scale = page.get_height(), max(page.get_size()) / LONG_SIDE
    for code in codes:
        start, end = code.corner * scale, code.at(1, 1) * scale
        yield start.real, height - end.imag, end.real, height - start.imag
        # Words in the blank part of the table would pass for the sender's.
        yield 0, height - start.imag, code.at(_SIGNATURE_COLUMN, 0).real * scale, height


def _annotations(page: pypdfium2.PdfPage) -> Iterator[Box]:
    raw = pypdfium2.raw
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation, box = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, ctypes.byref(box))
        raw.FPDFPage_CloseAnnot(annotation)
        (left, right), (bottom, top) = sorted((box.left, box.right)), sorted((box.bottom, box.top))
        yield left, bottom, right, top


def _overlap(one: Box, other: Box) -> bool:
    across = min(one[2], other[2]) - max(one[0], other[0])
    return across > 0 and min(one[3], other[3]) > max(one[1], other[1])
