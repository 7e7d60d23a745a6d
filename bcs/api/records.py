from django.http import HttpRequest, JsonResponse, StreamingHttpResponse
from ninja import Query, Router

from bcs.core.schemas import Schema, Seq, responses
from bcs.network.access import caller_on, operator_of
from bcs.records._journal_file import CONTENT_TYPE, download_journal
from bcs.records.checkpoints import Checkpoint, checkpoint_for

router = Router(tags=["records"])


class Part(Schema):
    after: Seq = 0


@router.get("/checkpoint", response=responses(200, schema=Checkpoint))
def checkpoint(request: HttpRequest) -> JsonResponse:
    """A signed statement of where the caller's journals end, for `bcs verify --checkpoint`."""
    return JsonResponse(checkpoint_for(operator_of(request)).model_dump())


@router.get(
    "/links/{link}/journal.jsonl",
    response=responses(200, schema=None),
    openapi_extra={"responses": {200: {"content": {CONTENT_TYPE: {}}}}},
)
def journal_file(request: HttpRequest, link: str, part: Query[Part]) -> StreamingHttpResponse:
    """One entry a line, with everything that its hash covers, for `bcs verify --journal`."""
    return download_journal(caller_on(request, link)[0], part.after)
