"""Errors as JSON for programs, and as a page for people."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from bcs.ui import rejections
from bcs.ui.rejections import Rejected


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


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Rejected(400, "bad_request", _("The request could not be read.")))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Rejected(403, "forbidden", _("Your account may not do this.")))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, rejections.not_found())


def server_error(request: HttpRequest) -> HttpResponse:
    return respond(request, Rejected(500, "server_error", _("The server failed. Try again.")))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = _("The page is out of date. Reload it and try again.")
    return respond(request, Rejected(403, "csrf_failed", detail))
