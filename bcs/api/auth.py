"""A bearer token, or the session with its CSRF token."""

from django.http import HttpRequest
from django.utils import translation
from ninja.security import HttpBearer, SessionAuth

from bcs.network.access import not_signed_in
from bcs.network.models import Operator
from bcs.network.tokens import owner_of


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Operator:
        operator = owner_of(token)
        if operator is None:
            raise not_signed_in()
        request.user = operator
        translation.activate(operator.language)
        return operator


class CookieAuth(SessionAuth):
    def __call__(self, request: HttpRequest) -> object:
        # Without this, a caller with no credentials at all would be told about CSRF.
        return super().__call__(request) if request.user.is_authenticated else None
