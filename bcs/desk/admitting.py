"""Who may open a socket, and whether they still may."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.http import HttpRequest, parse_cookie
from django.http.request import split_domain_port, validate_host
from django.utils import timezone

from bcs.network.access import readable_links
from bcs.network.models import Link, Operator, Token
from bcs.network.tokens import digest_of, owner_of

# A change to any of these ends the socket; a desk that is still entitled then reconnects.
_STANDING = ("pk", "is_active", "password", "role", "station_id", "railway_id")


@dataclass(frozen=True, slots=True)
class Ticket:
    """What a socket was admitted on: a session's key or a token's digest, and whose it was."""

    credential: str
    standing: tuple[object, ...]


@dataclass(frozen=True, slots=True)
class Admission:
    link: Link
    operator: Operator
    ticket: Ticket


def admit(scope: Mapping[str, Any], slug: str) -> Admission | None:
    headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
    scheme, _space, token = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        credential, operator = digest_of(token), owner_of(token)
    elif _is_own_origin(headers, secure=scope.get("scheme") == "wss"):
        credential = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME, "")
        operator = _session_owner(credential)
    else:
        return None
    link = readable_links(operator).filter(slug=slug).first() if operator else None
    if operator is None or link is None:
        return None
    standing = tuple(getattr(operator, name) for name in _STANDING)
    return Admission(link, operator, Ticket(credential, standing))


def still_valid(tickets: Collection[Ticket]) -> set[Ticket]:
    """Asked of the database afresh: a socket's own copy of its session would never expire."""
    credentials = {ticket.credential for ticket in tickets}
    sessions = Session.objects.filter(pk__in=credentials, expire_date__gt=timezone.now())
    tokens = Token.objects.filter(digest__in=credentials)
    live = {*sessions.values_list("pk", flat=True), *tokens.values_list("digest", flat=True)}
    people = Operator.objects.filter(pk__in={ticket.standing[0] for ticket in tickets})
    standings = set(people.order_by().values_list(*_STANDING))
    return {each for each in tickets if each.credential in live and each.standing in standings}


def _session_owner(key: str) -> Operator | None:
    request = HttpRequest()
    request.session = SessionStore(key if key.isalnum() else None)
    user = auth.get_user(request)
    return user if isinstance(user, Operator) else None


def _is_own_origin(headers: Mapping[str, str], *, secure: bool) -> bool:
    """Cookies are shared across ports, so the scheme and the port must match too."""
    host = headers.get("host", "")
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    own = f"{'https' if secure else 'http'}://{host}"
    return headers.get("origin") in (own, *settings.CSRF_TRUSTED_ORIGINS)
