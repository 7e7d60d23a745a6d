"""Errors as JSON for programs, and as a page for people."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from bcs.core.errors import Rejected

Handler = Callable[[HttpRequest], HttpResponse]


def respond(request: HttpRequest, rejected: Rejected) -> HttpResponse:
    request.META["bcs.error"] = rejected.code  # for the log
    if (
        f"{request.path}/".startswith("/api/")
        or request.headers.get("Accept") == "application/json"
    ):
        challenge = {"WWW-Authenticate": "Bearer"} if rejected.status == 401 else {}
        return JsonResponse(rejected.to_json(), status=rejected.status, headers=challenge)
    # Rendered without the request, so that the page needs no database.
    page = render_to_string("error.html", {"rejected": rejected})
    return HttpResponse(page, status=rejected.status)
