"""Django's error handlers, answered like any other rejection."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from bcs.core import errors
from bcs.core._http import respond
from bcs.core.errors import Rejected
from bcs.site._deadlines import database_failure


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    unreadable = Rejected(400, "bad_request", _("The request could not be read."))
    return respond(request, _database_failure_behind(exception) or unreadable)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Rejected(403, "forbidden", _("Your account may not do this.")))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, errors.not_found())


def server_error(request: HttpRequest) -> HttpResponse:
    failed = Rejected(500, "server_error", _("The server failed. Try again."))
    return respond(request, _database_failure_behind(sys.exception()) or failed)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = _("The page is out of date. Reload it and try again.")
    return respond(request, Rejected(403, "csrf_failed", detail))


def _database_failure_behind(error: BaseException | None) -> Rejected | None:
    """Django saves a session after the view, and takes a failure for a session that has ended."""
    while error and not isinstance(error, OperationalError | InterfaceError):
        error = error.__context__
    return database_failure(error) if error else None
