import hashlib
import secrets

from django.db import transaction

from bcs.core.prepared import Prepared
from bcs.network.models import Operator, Token

_owner = Prepared(lambda digest: Operator.objects.filter(token__digest=digest, is_active=True))


def digest_of(token: str) -> str:
    # A token is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def issue_token(operator: Operator) -> str:
    token = new_token()
    with transaction.atomic():  # with its entry in the audit log
        Token.objects.create(digest=digest_of(token), operator=operator)
    return token


def new_token() -> str:
    return f"bcs_{secrets.token_urlsafe(32)}"


def owner_of(token: str) -> Operator | None:
    return _owner.first(digest_of(token))


def bearer_token(authorization: str) -> str:
    """The token in an Authorization header, or nothing."""
    scheme, _space, token = authorization.partition(" ")
    return token if scheme.lower() == "bearer" else ""
