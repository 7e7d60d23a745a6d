from typing import Literal
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import File, Path, Router, UploadedFile
from pydantic import AwareDatetime, Field

from bcs.core.schemas import Body, Error, Seq, responses
from bcs.fallback import issuing, open_forms, recording, scans
from bcs.fallback.as_json import (
    DiscardedJson,
    ScannedFormsJson,
    ScannedPageJson,
    UnrecordedFormsJson,
)
from bcs.fallback.papers import make_paper
from bcs.fallback.unrecorded import unrecorded_forms
from bcs.journal.as_json import MessageJson
from bcs.journal.explaining import with_conflict_explained
from bcs.journal.messages import Draft, Passage
from bcs.journal.reading import message_at
from bcs.network.access import caller_on, desk_on

router = Router(tags=["fallback"])
_PDF = responses(200, schema=None)
_IS_PDF: dict[str, object] = {"responses": {200: {"content": {"application/pdf": {}}}}}


class ComposedMessage(Body):
    id: UUID
    type: str
    fields: dict[str, str] = {}


class Recording(ComposedMessage):
    sender: str = Field(alias="from")
    channel: Literal["fax", "email", "phone"]
    happened_at: AwareDatetime
    signed_by: str = ""
    edition: int | None = Field(None, ge=1, lt=2**31)


class NoForm(Error):
    """An upload without any form of this link still accounts for its pages."""

    unread_pages: list[int] = []
    pages: list[ScannedPageJson] = []


@router.get("/links/{link}/messages/{seq}/form.pdf", response=_PDF, openapi_extra=_IS_PDF)
def stored_form(request: HttpRequest, link: str, seq: Path[Seq]) -> HttpResponse:
    """The fallback form of a stored message. `BCS-Signature` is `signed` or `unsigned`."""
    found, operator = caller_on(request, link)
    return make_paper(issuing.issue_stored(found, operator, message_at(found, seq))).response()


@router.post("/links/{link}/form.pdf", response=_PDF, openapi_extra=_IS_PDF)
def composed_form(request: HttpRequest, link: str, body: ComposedMessage) -> HttpResponse:
    """The fallback form of a message that has not been sent. Applies no rules."""
    found, operator = caller_on(request, link)
    draft = Draft(body.type, body.fields, body.id)
    return make_paper(issuing.issue_composed(found, operator, draft)).response()


@router.get("/links/{link}/forms", response=responses(200, schema=UnrecordedFormsJson))
def list_forms(request: HttpRequest, link: str) -> JsonResponse:
    """The caller's station's forms of composed messages that are not in the journal yet."""
    found, operator = caller_on(request, link)
    return JsonResponse({"forms": unrecorded_forms(found, desk_on(found, operator))})


@router.delete("/links/{link}/forms/{id}", response=responses(200, schema=DiscardedJson))
def discard_form(request: HttpRequest, link: str, id: UUID) -> JsonResponse:
    """Discard the form of a composed message that was never passed on."""
    return JsonResponse({"discarded": open_forms.discard(*caller_on(request, link), id)})


@router.post("/links/{link}/recordings", response=responses(200, 201, schema=MessageJson))
def record_message(request: HttpRequest, link: str, body: Recording) -> JsonResponse:
    """Record a message that was passed by other means. 200 with its entry if it has one."""
    found, operator = caller_on(request, link)
    draft = Draft(body.type, body.fields, body.id, edition=body.edition)
    passage = Passage(body.channel, body.sender, body.happened_at, body.signed_by)
    stored = recording.record(found, operator, draft, passage)
    answer = with_conflict_explained(stored.entry, found)
    return JsonResponse(answer, status=201 if stored.created else 200)


@router.post(
    "/links/{link}/form-scans", response=responses(200, schema=ScannedFormsJson) | {422: NoForm}
)
def scan_forms(request: HttpRequest, link: str, file: File[UploadedFile]) -> JsonResponse:
    """Read the forms in a received PDF, scan, fax, photo or mail. Stores nothing."""
    found, operator = caller_on(request, link)
    desk_on(found, operator)
    # `file` is only the last of them.
    files = [each for _field, sent in request.FILES.lists() for each in sent]
    return JsonResponse(scans.read_files(found, [(each.name or "", each.read()) for each in files]))
