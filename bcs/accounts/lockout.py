"""Sign-in throttling, by django-axes, that cannot lock a staffed desk out.

Failures count by user name and address, and never touch an open session. A browser in which the
user has signed in before counts apart, so guesses from behind the same router do not reach it.
"""

import logging
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.contrib.auth.signals import user_logged_in, user_login_failed
from django.core import signing
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from bcs.accounts._audit import client_address as client_address
from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.network.models import Operator

logger = logging.getLogger(__name__)

_COOKIE = "known_users"
_SIGNED_IN = "bcs.signed_in"
_USERS_PER_BROWSER = 15  # a desk's browser serves every shift
_YEAR = 365 * 24 * 3600


def known_users(request: HttpRequest) -> list[str]:
    try:
        return list(signing.loads(request.COOKIES.get(_COOKIE, ""), salt=_COOKIE, max_age=_YEAR))
    except signing.BadSignature:
        return []


def counted_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    name = str((credentials or request.POST).get("username", ""))
    # The form strips what is typed, so no one can type a name that ends in a space.
    return f"{name} (own browser) " if name in known_users(request) else name


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    detail = _(
        "Too many wrong passwords. Try again in %(minutes)s min, or from another computer. "
        "Desks that are signed in keep working."
    )
    response = respond(request, Rejected(429, "locked_out", detail % {"minutes": seconds // 60}))
    response["Retry-After"] = str(seconds)
    return response


def remember_the_browser(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if name := request.META.get(_SIGNED_IN):
            names = list(dict.fromkeys([name, *known_users(request)]))[:_USERS_PER_BROWSER]
            response.set_cookie(
                _COOKIE,
                signing.dumps(names, salt=_COOKIE),
                max_age=_YEAR,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware


@receiver(user_logged_in)
def _note_sign_in(request: HttpRequest, user: Operator, **signal: object) -> None:
    request.META[_SIGNED_IN] = user.username
    context = {"user": user.username, "client": client_address(request)}
    logger.info("Signed in", extra={"context": context})


@receiver(user_login_failed)
def _note_failure(request: HttpRequest | None = None, **signal: object) -> None:
    # Not the name: people type their password into that box.
    context = {"client": client_address(request) if request else None}
    logger.warning("A sign-in failed", extra={"context": context})
