from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Path, Router

from bcs.fallback import issuing
from bcs.fallback.papers import make_paper
from bcs.journal.messages import Draft
from bcs.journal.reading import message_at
from bcs.network.access import caller_on
from bcs.ui.schemas import Body, Seq, responses

router = Router(tags=["fallback"])
_PDF: dict[str, Any] = {
    "response": responses(200, schema=None),
    "openapi_extra": {"responses": {200: {"content": {"application/pdf": {}}}}},
}


class ComposedMessage(Body):
    id: UUID
    type: str
    fields: dict[str, str] = {}


@router.get("/links/{link}/messages/{seq}/form.pdf", **_PDF)
def stored_form(request: HttpRequest, link: str, seq: Path[Seq]) -> HttpResponse:
    """The fallback form of a stored message. `BCS-Signature` is `signed` or `unsigned`."""
    found, operator = caller_on(request, link)
    return make_paper(issuing.issue_stored(found, operator, message_at(found, seq))).response()


@router.post("/links/{link}/form.pdf", **_PDF)
def composed_form(request: HttpRequest, link: str, body: ComposedMessage) -> HttpResponse:
    """The fallback form of a message that has not been sent. Applies no rules."""
    found, operator = caller_on(request, link)
    draft = Draft(body.type, body.fields, body.id)
    return make_paper(issuing.issue_composed(found, operator, draft)).response()
