"""Who may open a socket, and whether they still may."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.models import Session
from django.db.models import F
from django.http import HttpRequest, parse_cookie
from django.http.request import split_domain_port, validate_host
from django.utils import timezone

from bcs.accounts._new_password import awaits_new_password
from bcs.accounts.sessions import SessionStore
from bcs.core.errors import Rejected
from bcs.core.prepared import Among, Prepared
from bcs.network.access import readable_link
from bcs.network.models import Link, Operator, Rulebook, Token
from bcs.network.tokens import digest_of, owner_of

# A change to any of these ends the socket; a desk that is still entitled then reconnects.
_STANDING = ("pk", "is_active", "password", "role", "station_id", "railway_id")
_standings = Prepared(
    lambda pks: Operator.objects.filter(Among(F("pk"), pks)).order_by().values_list(*_STANDING)
)
_live_sessions = Prepared(
    lambda keys, now: Session.objects.filter(Among(F("pk"), keys), expire_date__gt=now).values_list(
        "pk", flat=True
    )
)
_live_tokens = Prepared(
    lambda keys: Token.objects.filter(Among(F("digest"), keys)).values_list("digest", flat=True)
)
_rulebooks: dict[str, Rulebook] = {}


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
    if operator is None:
        return None
    try:
        link = link_to_keep(operator, slug)
    except Rejected:
        return None
    standing = tuple(getattr(operator, name) for name in _STANDING)
    return Admission(link, operator, Ticket(credential, standing))


def link_to_keep(operator: Operator, slug: str) -> Link:
    """Read afresh. Its rulebook would be a fifth of a socket's memory, so equal ones are shared."""
    link = readable_link(operator, slug)
    own, known = link.rulebook, _rulebooks.get(link.rulebook_id)
    if known and (known.settings, known.citations) == (own.settings, own.citations):
        link.rulebook = known
    _rulebooks[link.rulebook_id] = link.rulebook
    return link


def still_valid(tickets: Collection[Ticket]) -> set[Ticket]:
    """Asked of the database afresh: a socket's own copy of its session would never expire."""
    credentials = {ticket.credential for ticket in tickets}
    live = {*_live_sessions(credentials, timezone.now()), *_live_tokens(credentials)}
    standings = set(_standings({ticket.standing[0] for ticket in tickets}))
    return {each for each in tickets if each.credential in live and each.standing in standings}


def _session_owner(key: str) -> Operator | None:
    request = HttpRequest()
    request.session = SessionStore(key if key.isalnum() else None)
    user = auth.get_user(request)
    if awaits_new_password(user, request.session):
        return None
    return user if isinstance(user, Operator) else None


def _is_own_origin(headers: Mapping[str, str], *, secure: bool) -> bool:
    """Cookies are shared across ports, so the scheme and the port must match too."""
    host = headers.get("host", "")
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    own = f"{'https' if secure else 'http'}://{host}"
    return headers.get("origin") in (own, *settings.CSRF_TRUSTED_ORIGINS)
