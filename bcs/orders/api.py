from typing import Literal
from uuid import UUID

from django.http import HttpRequest, JsonResponse
from ninja import Router

from bcs.core.schemas import Body, Seq, responses
from bcs.journal.as_json import EntryJson
from bcs.network.access import caller_on
from bcs.orders.kinds import Book
from bcs.orders.phrase_log import Use, note_use

router = Router(tags=["orders"])


class NewPhrase(Body):
    id: UUID
    book: Literal["driver", "passengers", "forms"]
    type: str
    fields: dict[str, str] = {}
    train: str = ""
    edition: Seq | None = None


@router.post("/links/{link}/phrases", response=responses(200, 201, schema=EntryJson))
def log_phrase(request: HttpRequest, link: str, body: NewPhrase) -> JsonResponse:
    """Log a phrase that was spoken, or a form filled in. 200 when `id` and content repeat."""
    found, operator = caller_on(request, link)
    use = Use(Book(body.book), body.type, body.fields, body.train, body.id, body.edition)
    stored = note_use(found, operator, use)
    return JsonResponse(stored.entry.to_json(found), status=201 if stored.created else 200)
