from contextlib import suppress

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.utils import translation
from django.utils.translation import gettext as _

from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.network.models import Operator
from bcs.network.tokens import bearer_token, owner_of
from bcs.site._deadlines import PROFILE_LANGUAGE, database_failure, remembered_language
from bcs.site.gate import body_limit
from bcs.ui._reading import read_first

_YEAR_SECONDS = 365 * 24 * 3600


def require_a_known_host(get_response: Handler) -> Handler:
    """Say what to set, where Django would only say "Bad Request"."""

    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            request.get_host()
        except DisallowedHost:
            detail = "BCS does not know this host name. Add it to BCS_ALLOWED_HOSTS."
            if request.path.startswith("/api/"):
                return respond(request, Rejected(400, "unknown_host", detail))
            # Not a page: its stylesheet would be refused too.
            return HttpResponseBadRequest(detail, content_type="text/plain")
        return get_response(request)

    return middleware


def speak_the_operators_language(get_response: Handler) -> Handler:
    """Use the profile's language. The browser's counts only before sign-in."""

    def middleware(request: HttpRequest) -> HttpResponse:
        _activate(_strangers_language(request))
        if "\0" in request.COOKIES.get(settings.SESSION_COOKIE_NAME, ""):
            return respond(request, _unreadable())
        try:
            operator = None if request.path == "/healthz" else _signed_in(request)
        except (OperationalError, InterfaceError) as error:
            _activate(remembered_language(request) or translation.get_language())
            return respond(request, database_failure(error))
        if operator is None:
            return get_response(request)
        _activate(operator.language, operator.reading_language_id)
        response = get_response(request)
        is_page = not request.path.startswith("/api/")
        if is_page and remembered_language(request) != operator.language:
            response.set_cookie(
                PROFILE_LANGUAGE,
                operator.language,
                max_age=_YEAR_SECONDS,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware


def speak_the_token_owners_language(request: HttpRequest) -> None:
    """For answers given before the API has looked at the token."""
    with suppress(DatabaseError, InterfaceError):
        token = bearer_token(request.headers.get("Authorization", ""))
        if token and (owner := owner_of(token)):
            _activate(owner.language)


class RejectionMiddleware:
    """Turn away what no view should read, and answer for the views that raise Rejected."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        limit = body_limit(request.path, request.content_type or "")
        if int(request.META.get("CONTENT_LENGTH") or 0) > limit:
            speak_the_token_owners_language(request)
            detail = _("This is too large. The limit is %(kilobytes)s kB.")
            return respond(
                request, Rejected(413, "too_large", detail % {"kilobytes": limit // 1024})
            )
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            speak_the_token_owners_language(request)
            return respond(request, _unreadable())
        response = self.get_response(request)
        if response.status_code == 405:
            speak_the_token_owners_language(request)
            allowed = response.get("Allow", "")
            detail = _("This address does not take that kind of request.")
            response = respond(request, Rejected(405, "method_not_allowed", detail))
            response["Allow"] = allowed
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError | InterfaceError):
            error = database_failure(error)
        return respond(request, error) if isinstance(error, Rejected) else None


def _strangers_language(request: HttpRequest) -> str:
    for switched in (request.GET.get("language"), request.COOKIES.get("language")):
        if switched and switched in dict(settings.LANGUAGES):
            return switched
    return translation.get_language_from_request(request)


def _signed_in(request: HttpRequest) -> Operator | None:
    return request.user if isinstance(request.user, Operator) else None


def _activate(language: str | None, reading_language: str | None = None) -> None:
    # Not undone afterwards: a streamed response is written after the middleware returns.
    known = language in dict(settings.LANGUAGES)
    translation.activate(language if language and known else settings.LANGUAGE_CODE)
    read_first(reading_language)


def _unreadable() -> Rejected:
    return Rejected(400, "bad_request", _("The request could not be read."))
