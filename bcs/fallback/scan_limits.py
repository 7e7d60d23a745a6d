"""What a received file may be. The server needs this without the 4 MB of the decoders."""

from typing import Literal

MAX_PAGES = 10
MAX_MEGAPIXELS = 40  # an A4 page at 600 dpi has 35

Flaw = Literal["not_a_form", "too_many_pages", "too_many_pixels"]


class Undecodable(Exception):
    """Its one argument is a Flaw."""
