"""What an uploaded form says. It only fills in the recording form: nothing is stored."""

from cryptography.hazmat.primitives.serialization import Encoding
from django.utils.translation import gettext as _

from bcs.catalogue.as_json import describe_catalogue
from bcs.core.errors import Rejected
from bcs.fallback import codes, jobs, keys, scan_limits
from bcs.fallback.as_json import ScannedFormJson, Signature
from bcs.fallback.issuing import known_edition
from bcs.journal.messages import require_on_link
from bcs.network.models import Link
from bcs.printing import PrintingError, run_isolated

DECODE_SECONDS = 30


def read_upload(link: Link, content: bytes) -> list[ScannedFormJson]:
    try:
        payloads, signer = run_isolated(jobs.scan, content, timeout=DECODE_SECONDS, lane="uploads")
    except scan_limits.Undecodable as error:
        raise _refusal(error.args[0]) from None
    except PrintingError as error:
        if error.code == "busy":
            detail = _("The server is busy with other files. Try again in a moment.")
            raise Rejected(503, "busy", detail) from None
        raise _refusal("not_a_form") from None
    found = [code for code in map(codes.read_payload, payloads) if code]
    if not found:
        raise _refusal("foreign_code" if payloads else "no_code")
    ours = [code for code in found if code.link == link.slug and code.sender in link.ends]
    if not ours:
        raise _refusal("other_link")
    return [_described(link, code, signer) for code in ours]


def _described(link: Link, code: codes.Code, signer: bytes | Signature) -> ScannedFormJson:
    catalogue = known_edition(code.edition)
    phonogram = catalogue.find(code.number)
    require_on_link(link, phonogram)
    if isinstance(signer, bytes):
        known = [each.public_bytes(Encoding.DER) for each in keys.certificates_of(code.sender)]
        signer = "valid" if signer in known else "unknown_key"
    return {
        "id": str(code.id),
        "from": code.sender,
        "type": code.number,
        "fields": dict(code.values),
        "happened_at": code.at.isoformat(),
        "signed_by": code.operator,
        "edition": code.edition,
        "signature": signer,
        "catalogue": describe_catalogue(catalogue.edition, [phonogram]),
    }


def _refusal(code: str) -> Rejected:
    reasons = {
        "not_a_form": _("This file is not a readable PDF, TIFF, PNG or JPEG."),
        "too_many_pages": _("This file has more than %(pages)s pages."),
        "too_many_pixels": _("This picture has more than %(megapixels)s million pixels."),
        "no_code": _("No QR code could be read in this file."),
        "foreign_code": _("The QR code in this file is not that of a BCS form."),
        "other_link": _("This form belongs to another link."),
    }
    limits = {"pages": scan_limits.MAX_PAGES, "megapixels": scan_limits.MAX_MEGAPIXELS}
    return Rejected(422, code, reasons[code] % limits)
