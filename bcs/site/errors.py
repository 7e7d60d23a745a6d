"""Django's error handlers, answered like any other rejection."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from bcs.core import errors
from bcs.core._http import respond
from bcs.core.errors import Rejected


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Rejected(400, "bad_request", _("The request could not be read.")))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Rejected(403, "forbidden", _("Your account may not do this.")))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, errors.not_found())


def server_error(request: HttpRequest) -> HttpResponse:
    return respond(request, Rejected(500, "server_error", _("The server failed. Try again.")))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = _("The page is out of date. Reload it and try again.")
    return respond(request, Rejected(403, "csrf_failed", detail))
