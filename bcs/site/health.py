from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from bcs.catalogue.editions import current_edition


@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    current_edition()
    return JsonResponse({"status": "ready"})
