"""What the worker processes do. The heavy libraries are imported there, never in the server."""

import io
from collections.abc import Sequence

from bcs.fallback.scan_limits import ScannedPage


class SigningFailed(Exception):
    pass


def press(html: str, key_pem: bytes | None) -> bytes | None:
    """The form, signed if there is a key; None if it takes more than one page."""
    from pyhanko.pdf_utils.reader import PdfFileReader

    from bcs.fallback.signatures import sign
    from bcs.printing.renderer import render

    pdf = render(html)
    if PdfFileReader(io.BytesIO(pdf)).root["/Pages"]["/Count"] > 1:
        return None
    if key_pem is None:
        return pdf
    try:
        return sign(pdf, key_pem)
    except Exception as error:  # whatever is wrong with the key, the form must still be made
        raise SigningFailed(repr(error)) from None


def scan_files(files: Sequence[tuple[str, bytes]], seconds: float) -> list[ScannedPage]:
    from bcs.fallback import _scanning

    return _scanning.scan_files(files, seconds)
