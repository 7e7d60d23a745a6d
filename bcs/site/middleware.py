import logging
from collections.abc import Callable

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from bcs.network.models import Operator
from bcs.site.errors import respond
from bcs.ui.rejections import Rejected

logger = logging.getLogger(__name__)
Handler = Callable[[HttpRequest], HttpResponse]


def speak_the_operators_language(get_response: Handler) -> Handler:
    """Use the profile's language, never the browser's. Before sign-in, `?language=` chooses."""

    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            signed_in = isinstance(request.user, Operator)
        except (OperationalError, InterfaceError) as error:
            return respond(request, _database_down(error))
        language = request.GET.get("language") or request.COOKIES.get("language")
        if signed_in:
            language = request.user.language  # type: ignore[union-attr]
        known = language in dict(settings.LANGUAGES)
        # Not undone afterwards: a streamed response is written after this returns.
        translation.activate(language if language and known else settings.LANGUAGE_CODE)
        return get_response(request)

    return middleware


class RejectionMiddleware:
    """Turn away what no view should read, and answer for the views that say no."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_upload = request.content_type == "multipart/form-data"
        is_small = request.path.startswith("/api/") and not is_upload
        limit = settings.BCS_MAX_BODY_BYTES if is_small else settings.BCS_MAX_UPLOAD_BYTES
        if int(request.META.get("CONTENT_LENGTH") or 0) > limit:
            _drain(request)
            detail = _("This is too large. The limit is %(kilobytes)s kB.")
            return respond(
                request, Rejected(413, "too_large", detail % {"kilobytes": limit // 1024})
            )
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return respond(
                request, Rejected(400, "bad_request", _("The request could not be read."))
            )
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError | InterfaceError):
            error = _database_down(error)
        return respond(request, error) if isinstance(error, Rejected) else None


def _database_down(error: Exception) -> Rejected:
    logger.error("The database cannot be used: %s", error)
    detail = _("The server cannot use its database. Use the fallback form.")
    return Rejected(503, "database_down", detail)


def _drain(request: HttpRequest) -> None:
    """A client that is still writing would see a broken pipe in place of the answer."""
    chunk = 256 * 1024
    for _chunk in range(2 * settings.BCS_MAX_UPLOAD_BYTES // chunk):
        if not request.read(chunk):
            return
