"""The form's QR code. What it holds is a stored format: paper outlives releases."""

import base64
import io
import json
from typing import Annotated, Any, Literal, NamedTuple
from uuid import UUID

from pydantic import AwareDatetime, Field, TypeAdapter, ValidationError

from bcs.fallback.slips import Slip

# The capacity of version 14 at level M. A denser code would not survive a fax.
MAX_BYTES = 360


class Code(NamedTuple):
    """On paper, a JSON array in this order."""

    format: Literal["BCS1"]
    link: str
    sender: str
    id: UUID
    number: str
    at: AwareDatetime
    edition: Annotated[int, Field(ge=1, lt=2**31)]
    operator: str
    values: dict[str, str]


_CODE = TypeAdapter(Code)


def payload_of(slip: Slip) -> bytes:
    """What does not fit is left out, the longest first, to be typed in from the page."""
    at = slip.local_time.isoformat(timespec="minutes")
    head = ["BCS1", slip.link, slip.route.sender_slug, slip.id.hex, slip.number, at, slip.edition]
    operator, values = slip.operator, dict(slip.values)
    while True:
        parts = [*head, operator, values]
        payload = json.dumps(parts, ensure_ascii=False, separators=(",", ":")).encode()
        if len(payload) <= MAX_BYTES or not (operator or values):
            return payload
        longest = max(values, key=lambda name: len(values[name]), default="")
        if len(values.get(longest, "")) > len(operator):
            del values[longest]
        else:
            operator = ""


def read_payload(payload: bytes) -> Code | None:
    try:
        return _CODE.validate_json(payload)
    except ValidationError:
        return None


def image_url(payload: bytes) -> str:
    import zxingcpp  # 4 MB that a worker needs only once a form is made
    from PIL import Image

    barcode = zxingcpp.create_barcode(payload, zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    modules: Any = barcode.to_image(scale=1, add_quiet_zones=False)  # a buffer, a byte each
    pixels = memoryview(modules)
    side = len(pixels)
    image = Image.frombytes("L", (side, side), pixels.tobytes()).convert("1")
    png = io.BytesIO()
    # Enlarged here, since some viewers and printers blur an image that they enlarge.
    image.resize((side * 6, side * 6), Image.Resampling.NEAREST).save(png, "PNG")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
