from django.http import HttpRequest, JsonResponse
from ninja import Router

from bcs.api import schemas
from bcs.network.access import operator_of
from bcs.records.checkpoints import checkpoint_for
from bcs.ui.schemas import responses

router = Router(tags=["records"])


@router.get("/checkpoint", response=responses(200, schema=schemas.Checkpoint))
def checkpoint(request: HttpRequest) -> JsonResponse:
    """A signed statement of where the caller's journals end, for `bcs verify --checkpoint`."""
    return JsonResponse(checkpoint_for(operator_of(request)).model_dump())
