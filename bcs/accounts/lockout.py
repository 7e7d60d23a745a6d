"""Sign-in throttling, by django-axes, that cannot lock a staffed desk out.

Failures count by user name and address, and never touch an open session. A browser in which the
user has signed in before counts apart, so guesses from behind the same router do not reach it.
"""

import logging
from collections.abc import Mapping
from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.signals import user_locked_out
from django.conf import settings
from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.core import signing
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from bcs.accounts._audit import client_address as client_address
from bcs.accounts._audit import record, record_failure
from bcs.accounts._sign_on import THROUGH_PROVIDER
from bcs.accounts.models import Event
from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.network._locks import OWN_BROWSER, locked_names
from bcs.network.models import Operator

logger = logging.getLogger(__name__)

EXPLAINS_THE_LOCK = "explains_the_lock"  # an attribute of the request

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
    if not _account_named(name):
        # It may be a password, typed into the wrong box. Like OWN_BROWSER, this ends in a space.
        return f"{salted_hmac(__name__, name, algorithm='sha256').hexdigest()} "
    return name + OWN_BROWSER if name in known_users(request) else name


def _account_named(name: str) -> Operator | None:
    return None if "\0" in name else Operator.objects.filter(username=name).first()


def lock_notice() -> str:
    detail = _(
        "Too many wrong passwords. Try again in %(minutes)s min or from another computer, or ask "
        "your administrator to unlock the account. Desks that are signed in keep working."
    )
    return detail % {"minutes": int(settings.AXES_COOLOFF_TIME.total_seconds()) // 60}


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    """`details` begin with the view's response. The sign-in page explains the lock itself."""
    page = details[0] if details else None
    if getattr(request, EXPLAINS_THE_LOCK, False) and isinstance(page, HttpResponse):
        response, page.status_code = page, 429
        request.META["bcs.error"] = "locked_out"  # for the log
    else:
        response = respond(request, Rejected(429, "locked_out", lock_notice()))
    response["Retry-After"] = str(int(settings.AXES_COOLOFF_TIME.total_seconds()))
    return response


class Attempts(AxesDatabaseHandler):
    def reset_attempts(self, *, username: str | None = None, **which: Any) -> int:
        """Every way of lifting a lock ends here, the `axes_reset` commands included."""
        locked = locked_names()
        names = (username, username + OWN_BROWSER) if username else (None,)
        reset = super().reset_attempts
        count: int = sum(reset(username=name, **which) for name in names)
        for account in Operator.objects.filter(username__in=locked - locked_names()):
            record(Event.UNLOCKED, account)
        return count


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
    record(Event.SIGNED_IN, user, note="OpenID Connect" if THROUGH_PROVIDER in request.META else "")


@receiver(user_logged_out)
def _note_sign_out(user: Operator | None, **signal: object) -> None:
    if user:
        record(Event.SIGNED_OUT, user)


@receiver(user_login_failed)
def _note_failure(
    credentials: Mapping[str, Any], request: HttpRequest | None = None, **signal: object
) -> None:
    # Not the name as typed: people type their password into that box.
    context = {"client": client_address(request) if request else None}
    logger.warning("A sign-in failed", extra={"context": context})
    record_failure(Event.FAILED, _account_named(str(credentials.get("username", ""))))


@receiver(user_locked_out)
def _note_lock(request: HttpRequest, username: str, **signal: object) -> None:
    if getattr(request, "axes_failures_since_start", None):  # not counted during a lock
        record_failure(Event.LOCKED, _account_named(username.removesuffix(OWN_BROWSER)))


@receiver(post_save, sender=Operator)
def _unlock_for_a_new_password(instance: Operator, created: bool, **signal: object) -> None:
    if not created and getattr(instance, "_password", None) is not None:
        Attempts().reset_attempts(username=instance.username)
