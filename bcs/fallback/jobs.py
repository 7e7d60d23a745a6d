"""What the worker processes do. The heavy libraries are imported there, never in the server."""

import io
from typing import Literal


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


def scan(content: bytes) -> tuple[list[bytes], bytes | Literal["broken", "absent"]]:
    """The payloads of an upload's QR codes, and its signer's certificate or why there is none."""
    from bcs.fallback.qr_reader import find_codes, is_pdf
    from bcs.fallback.signatures import signer_of

    return find_codes(content), signer_of(content) if is_pdf(content) else "absent"
