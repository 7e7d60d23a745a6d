"""What an upload says, page by page. It only fills in the recording form: nothing is stored."""

import base64
from collections.abc import Sequence

from django.utils.translation import gettext as _

from bcs.catalogue.as_json import describe_catalogue
from bcs.core.errors import Rejected
from bcs.fallback import codes, jobs, keys, scan_limits
from bcs.fallback.as_json import ScannedFormJson, ScannedFormsJson, ScannedPageJson, Signature
from bcs.fallback.issuing import known_edition
from bcs.fallback.scan_limits import ScannedPage, Seal, Signer
from bcs.journal.messages import require_on_link
from bcs.network.models import Link
from bcs.printing import PrintingError, run_isolated

DECODE_SECONDS = 30
_LAST_PAGE_BEGINS = 20
# Of a file without any form, the reason that says least is given last.
_VAGUE = ("too_many_pages", "too_slow", "too_many_pixels", "foreign_code", "no_code", "not_a_form")


def read_files(link: Link, files: Sequence[tuple[str, bytes]]) -> ScannedFormsJson:
    """From names and contents. Raises Rejected, with the pages, if none has a form of the link."""
    answer: ScannedFormsJson = {"forms": [], "unread_pages": [], "pages": []}
    number = 1
    for page in _scanned(files):
        forms, problems = _read_page(link, page, number)
        answer["forms"] += [form for form in forms if not _is_listed(form, answer["forms"])]
        answer["pages"].append(_described_page(page, number, problems))
        if not forms:
            answer["unread_pages"] += range(number, number + page.count)
        number += page.count
    if not answer["forms"]:
        reasons = [problem for page in answer["pages"] for problem in page["problems"]]
        main = min(reasons, key=lambda each: _vagueness(each["code"]))
        unread, pages = answer["unread_pages"], answer["pages"]
        raise Rejected(422, main["code"], main["detail"], unread_pages=unread, pages=pages)
    return answer


def read_upload(link: Link, content: bytes) -> list[ScannedFormJson]:
    """Only the forms. `read_files` also tells which pages were not read."""
    return read_files(link, [("", content)])["forms"]


def _scanned(files: Sequence[tuple[str, bytes]]) -> list[ScannedPage]:
    try:
        return run_isolated(
            jobs.scan_files, files, _LAST_PAGE_BEGINS, timeout=DECODE_SECONDS, lane="uploads"
        )
    except PrintingError as error:
        if error.code == "busy":
            detail = _("The server is busy with other files. Try again in a moment.")
            raise Rejected(503, "busy", detail) from None
        flaw: scan_limits.Flaw = "too_slow" if error.code == "timeout" else "not_a_form"
        return [ScannedPage(name, flaw=flaw) for name, _content in files]


def _read_page(
    link: Link, page: ScannedPage, number: int
) -> tuple[list[ScannedFormJson], list[Rejected]]:
    forms, problems = [], []
    for payload in dict.fromkeys(page.payloads):
        try:
            forms.append(_described_form(link, payload, page.seal, number))
        except Rejected as rejected:
            problems.append(rejected)
    if not page.payloads:
        problems.append(_refusal(page.flaw or "no_code"))
    elif page.holds_more and (forms or problems[0].code != "foreign_code"):
        problems.append(_refusal("partly_read"))
    return forms, problems


def _is_listed(form: ScannedFormJson, forms: list[ScannedFormJson]) -> bool:
    return any({**each, "page": form["page"]} == form for each in forms)


def _vagueness(code: str) -> int:
    return _VAGUE.index(code) if code in _VAGUE else -1


def _described_page(page: ScannedPage, number: int, problems: list[Rejected]) -> ScannedPageJson:
    picture = f"data:image/jpeg;base64,{base64.b64encode(page.jpeg).decode()}"
    return {
        "page": number,
        "last_page": number + page.count - 1,
        "file": page.file,
        "mail_text": page.mail_text,
        "picture": picture if page.jpeg else None,
        "problems": [{"code": each.code, "detail": each.detail} for each in problems],
    }


def _described_form(link: Link, payload: bytes, seal: Seal, page: int) -> ScannedFormJson:
    code = codes.read_payload(payload)
    if code is None:
        raise _refusal("foreign_code")
    if code.link != link.slug or code.sender not in link.ends:
        raise _refusal("other_link")
    catalogue = known_edition(code.edition)
    phonogram = catalogue.find(code.number)
    require_on_link(link, phonogram)
    return {
        "id": str(code.id),
        "from": code.sender,
        "type": code.number,
        "fields": dict(code.values),
        "happened_at": code.at.isoformat(),
        "signed_by": code.operator,
        "edition": code.edition,
        "signature": _signature(seal, payload, code.sender),
        "countersigned": isinstance(seal, Signer) and seal.countersigned_codes is not None,
        "page": page,
        "catalogue": describe_catalogue(catalogue.edition, [phonogram]),
    }


def _signature(seal: Seal, payload: bytes, sender: str) -> Signature:
    if not isinstance(seal, Signer):
        return seal
    if seal.countersigned_codes is not None and payload not in seal.countersigned_codes:
        return "broken"  # the code came with somebody's stamp
    return "valid" if keys.has_signed_with(sender, seal.certificate) else "unknown_key"


def _refusal(code: str) -> Rejected:
    reasons = {
        "not_a_form": _(
            "This is damaged, or is not a PDF, TIFF, PNG, JPEG or HEIC file "
            "or a mail with one attached."
        ),
        "too_many_pages": _(
            "Only the first %(pages)s pages are read. Open the file to see the rest."
        ),
        "too_slow": _("Reading took too long. Open the file to see what was left out."),
        "too_many_pixels": _("This picture has more than %(megapixels)s million pixels."),
        "no_code": _("No QR code could be read."),
        "foreign_code": _("The QR code is not that of a BCS form."),
        "other_link": _("This form belongs to another link."),
        "partly_read": _("This page may have another form, whose QR code could not be read."),
    }
    limits = {"pages": scan_limits.MAX_PAGES, "megapixels": scan_limits.MAX_MEGAPIXELS}
    return Rejected(422, code, reasons[code] % limits)
