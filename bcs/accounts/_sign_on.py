"""Signing in through a railway's provider. Each has its own address to return to, so that one
railway's provider cannot pass as another's.
"""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.core import signing
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, resolve_url
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from bcs.accounts._audit import record_failure
from bcs.accounts.models import Event
from bcs.network._admin_scope import accounts_of
from bcs.network.models import Operator, Provider, ProviderAccount

if TYPE_CHECKING:
    from bcs.accounts._openid import Attempt, Exchange

logger = logging.getLogger(__name__)

THROUGH_PROVIDER = "bcs.provider"  # in the session: the railway whose provider began it
_COOKIE = "sign_on"
_ATTEMPT_SECONDS = 15 * 60
_THREADS_A_PROVIDER = 2  # one that hangs must leave threads for the other railway's

_turns: dict[str, threading.Semaphore] = {}


class _Refused(Exception):
    """What the person is told, and for the audit log a note and the account, if one is known."""

    def __init__(self, text: str, note: str, account: ProviderAccount | None = None) -> None:
        self.text, self.note, self.account = text, note, account


@require_GET  # from a link: the CSP's form-action would stop a form's redirect to the provider
@never_cache
def begin(request: HttpRequest, railway: str) -> HttpResponse:
    provider = _provider_of(railway)
    target = request.GET.get("next", "")
    is_ours = len(target) < 500 and url_has_allowed_host_and_scheme(target, None)
    attempt: Attempt = {
        "state": secrets.token_urlsafe(),
        "nonce": secrets.token_urlsafe(),
        "verifier": secrets.token_urlsafe(48),
        "redirect_uri": return_address(request, railway),
        "began": int(time.time()),
        "next": target if is_ours else "",
    }
    try:
        with _asking(provider) as exchange:
            response = HttpResponseRedirect(
                exchange.authorization_url(attempt, get_language() or "")
            )
    except _Refused as refusal:
        return _turn_back(request, provider, refusal, attempt["next"])
    response.set_cookie(
        _COOKIE,
        signing.dumps(attempt, salt=_salt(provider)),
        max_age=_ATTEMPT_SECONDS,
        path=reverse("sign-on-return", args=[railway]),
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


@require_GET
@never_cache
def finish(request: HttpRequest, railway: str) -> HttpResponse:
    provider = _provider_of(railway)
    attempt = _attempt_of(request, provider)
    if attempt is None:
        text = _("This sign-in took too long, or began in another window. Sign in again.")
        return _turn_back(request, provider, _Refused(text, "state"), "")
    response: HttpResponse
    try:
        if "code" not in request.GET or request.GET.get("iss", provider.issuer) != provider.issuer:
            text = _(
                "%(railway)s: the provider did not sign you in. Try again, or use your BCS "
                "password."
            )
            raise _Refused(text % {"railway": provider.railway}, "authorization")
        with _asking(provider) as exchange:
            claims = exchange.redeem(request.GET["code"], attempt)
            account = _account_for(provider, claims, exchange.name_in)
    except _Refused as refusal:
        response = _turn_back(request, provider, refusal, attempt["next"])
    else:
        request.META[THROUGH_PROVIDER] = railway
        login(request, account.operator, backend=settings.AUTHENTICATION_BACKENDS[-1])
        response = HttpResponseRedirect(attempt["next"] or resolve_url(settings.LOGIN_REDIRECT_URL))
    response.delete_cookie(_COOKIE, path=request.path, samesite="Lax")
    return response


def return_address(request: HttpRequest, railway: str) -> str:
    return request.build_absolute_uri(reverse("sign-on-return", args=[railway]))


def may_sign_in(user: Operator, railway: str) -> bool:
    """Through this railway's provider: only its own people, with no rights beyond their role's."""
    return accounts_of(railway).filter(pk=user.pk, is_active=True).exists()


def _provider_of(railway: str) -> Provider:
    providers = Provider.objects.select_related("railway")
    return get_object_or_404(providers, railway=railway, is_enabled=True)


def _salt(provider: Provider) -> str:
    return f"{_COOKIE} {provider.railway_id} {provider.issuer}"


def _attempt_of(request: HttpRequest, provider: Provider) -> "Attempt | None":
    try:
        attempt: Attempt = signing.loads(
            request.COOKIES.get(_COOKIE, ""), salt=_salt(provider), max_age=_ATTEMPT_SECONDS
        )
    except signing.BadSignature:
        return None
    return (
        attempt if constant_time_compare(attempt["state"], request.GET.get("state", "")) else None
    )


@contextmanager
def _asking(provider: Provider) -> Iterator["Exchange"]:
    from bcs.accounts._openid import Exchange, Failure, NoAnswer

    turn = _turns.setdefault(provider.railway_id, threading.Semaphore(_THREADS_A_PROVIDER))
    has_turn = turn.acquire(timeout=settings.BCS_PROVIDER_SECONDS / 5)
    try:
        if not has_turn:
            raise NoAnswer("busy")
        yield Exchange(provider)
    except Failure as failure:
        if isinstance(failure, NoAnswer):
            text = _(
                "%(railway)s: the provider does not answer. Use your BCS password. Desks that are "
                "signed in keep working."
            )
        else:
            text = _(
                "%(railway)s: the provider's answer could not be accepted. Use your BCS password, "
                "and tell your administrator."
            )
        raise _Refused(text % {"railway": provider.railway}, str(failure)) from None
    finally:
        if has_turn:
            turn.release()


def _account_for(
    provider: Provider, claims: Mapping[str, Any], name_in: Callable[[Mapping[str, Any]], str]
) -> ProviderAccount:
    accounts = ProviderAccount.objects.filter(provider=provider)
    tied = accounts.filter(issuer=provider.issuer, subject=claims["sub"]).first()
    name = tied.name if tied else name_in(claims)
    with transaction.atomic():
        account = tied or accounts.select_for_update().filter(name=name, subject="").first()
        if account is None or not may_sign_in(account.operator, provider.railway_id):
            text = _(
                "%(railway)s: “%(name)s” may not sign in to BCS this way. Use your BCS password, "
                "or ask your administrator."
            )
            name = name or claims["sub"]
            raise _Refused(text % {"railway": provider.railway, "name": name}, "account", account)
        if not tied:
            account.issuer, account.subject = provider.issuer, claims["sub"]
            account.save()
    return account


def _turn_back(
    request: HttpRequest, provider: Provider, refusal: _Refused, target: str
) -> HttpResponse:
    context = {"railway": provider.railway_id, "reason": refusal.note}
    logger.warning("A sign-in through a provider failed", extra={"context": context})
    subject = refusal.account.operator if refusal.account else provider
    record_failure(Event.FAILED, subject, note=f"OpenID Connect, {refusal.note}")
    messages.error(request, refusal.text)
    query = f"?{urlencode({'next': target})}" if target else ""
    return HttpResponseRedirect(reverse("sign-in") + query)
