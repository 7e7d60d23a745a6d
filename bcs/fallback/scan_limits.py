"""What a received file may be, and what is found in it. The server needs this without decoders."""

from dataclasses import dataclass
from typing import Literal

MAX_PAGES = 10
MAX_MEGAPIXELS = 70  # as decoded, which for a JPEG is at a half, a quarter or an eighth of its size

Flaw = Literal["not_a_form", "too_many_pages", "too_many_pixels", "too_slow"]


class Undecodable(Exception):
    """Its one argument is a Flaw."""


@dataclass(frozen=True)
class Signer:
    certificate: bytes  # as DER
    # If others have signed after them: the QR codes that were there before.
    countersigned_codes: tuple[bytes, ...] | None = None


Seal = Signer | Literal["broken", "absent"]


@dataclass(frozen=True)
class ScannedPage:
    """A page, or with a `count` above one, several that were left out."""

    file: str
    mail_text: str = ""
    flaw: Flaw | None = None
    count: int = 1
    payloads: tuple[bytes, ...] = ()
    holds_more: bool = False  # than the forms whose codes were read
    jpeg: bytes = b""
    seal: Seal = "absent"
