from django.http import HttpRequest, JsonResponse
from ninja import Router

from bcs.core.schemas import responses
from bcs.network.access import operator_of
from bcs.records.checkpoints import Checkpoint, checkpoint_for

router = Router(tags=["records"])


@router.get("/checkpoint", response=responses(200, schema=Checkpoint))
def checkpoint(request: HttpRequest) -> JsonResponse:
    """A signed statement of where the caller's journals end, for `bcs verify --checkpoint`."""
    return JsonResponse(checkpoint_for(operator_of(request)).model_dump())
