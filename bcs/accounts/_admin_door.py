"""The second factor is asked for at the admin's door, so it does not matter how the session
began, and a desk is never asked.
"""

import time
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.signals import user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import ResolverMatch, reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from bcs.accounts._sign_on import THROUGH_PROVIDER, may_sign_in
from bcs.core._http import respond
from bcs.core.errors import Rejected
from bcs.network._ownership import railways_of
from bcs.network.models import Operator, Railway, SecondFactor

OFFERED_SECRET = "bcs.offered_secret"  # in the session, while an app is being set up
# The proof is a cookie of its own: a copy of a desk's session cookie never gains it.
_COOKIE = "second_factor"
_SIGNED_IN_AT = "bcs.signed_in_at"
_READING_SECONDS = 8 * 3600
_SAVING_SECONDS = 12 * 3600  # longer, so that a form opened in time can still be saved


@receiver(user_logged_in)
def _note_how_the_session_began(request: HttpRequest, **signal: object) -> None:
    request.session[_SIGNED_IN_AT] = time.time()
    request.session[THROUGH_PROVIDER] = request.META.get(THROUGH_PROVIDER, "")
    request.session.pop(OFFERED_SECRET, None)  # someone else may have seen it


def seconds_since_sign_in(request: HttpRequest) -> float:
    return time.time() - float(request.session.get(_SIGNED_IN_AT, 0))


def is_required_of(user: Operator) -> bool:
    railways = railways_of(user)
    if settings.BCS_SECOND_FACTOR == "required" and (user.is_superuser or not railways):
        return True
    return Railway.objects.filter(pk__in=railways, requires_second_factor=True).exists()


def give_proof(request: HttpRequest, response: HttpResponse, factor: SecondFactor) -> None:
    response.set_signed_cookie(
        _COOKIE,
        "passed",
        salt=_salt(request, factor),
        max_age=_SAVING_SECONDS,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def has_proof(request: HttpRequest, factor: SecondFactor, seconds: int | None = None) -> bool:
    seconds = seconds or (_READING_SECONDS if _is_reading(request) else _SAVING_SECONDS)
    return bool(request.get_signed_cookie(_COOKIE, "", _salt(request, factor), seconds))


def _salt(request: HttpRequest, factor: SecondFactor) -> str:
    """A proof holds for one sign-in and one app."""
    return f"{request.session.session_key} {request.session.get(_SIGNED_IN_AT)} {factor.secret}"


def _is_reading(request: HttpRequest) -> bool:
    return request.method in ("GET", "HEAD")


def has_outgrown_its_provider(request: HttpRequest, user: Operator) -> bool:
    """A session that a provider began must not follow its user's promotion."""
    railway = request.session.get(THROUGH_PROVIDER, "")
    return bool(railway) and not may_sign_in(user, railway)


def to_the_door(target: str) -> HttpResponse:
    return HttpResponseRedirect(f"{reverse('second-factor')}?{urlencode({'next': target})}")


def _is_behind_the_door(route: ResolverMatch | None) -> bool:
    if route and "admin" in route.app_names:
        return route.url_name not in ("login", "logout")
    return route is not None and (route.view_name == "audit" or route.route.startswith("admin/"))


class AdminDoor(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not _is_behind_the_door(request.resolver_match):
            return None
        user = request.user
        if not isinstance(user, Operator) or not user.is_staff:
            return None  # the admin turns them away itself
        if has_outgrown_its_provider(request, user):
            logout(request)
            return redirect_to_login(request.get_full_path())
        factor = SecondFactor.objects.filter(operator=user).first()
        if has_proof(request, factor) if factor else not is_required_of(user):
            return None
        if _is_reading(request):
            return to_the_door(request.get_full_path())
        detail = _(
            "Nothing was saved: your second factor is needed. Open Administration in another tab "
            "and give it there, then reload this page."
        )
        return respond(request, Rejected(403, "second_factor_needed", detail))
