"""A password that someone else chose opens one page only: the one that replaces it."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.views import redirect_to_login
from django.contrib.sessions.backends.base import SessionBase
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from bcs.accounts._sign_on import THROUGH_PROVIDER
from bcs.core._http import Handler, respond
from bcs.core.errors import Rejected
from bcs.network._passwords import passwords_chosen_by
from bcs.network.access import operator_of
from bcs.network.models import Operator

_OPEN = (
    *("new-password", "sign-in", "admin:login", "sign-out", "demo-sign-in"),
    *("healthz", "metrics", "fallback:service-worker"),
)


def awaits_new_password(user: object, session: SessionBase) -> bool:
    """Not in a session that a provider began: its user may never have been told the password."""
    is_due = isinstance(user, Operator) and user.must_change_password
    return is_due and not session.get(THROUGH_PROVIDER)


class NewPasswordMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        route = request.resolver_match.view_name if request.resolver_match else ""
        if route in _OPEN or not awaits_new_password(request.user, request.session):
            return None
        if request.method == "GET" and not route.startswith("api:"):
            return redirect_to_login(request.get_full_path(), "new-password")
        # 401, so that a desk in another tab says "signed out" and keeps what it has not sent.
        detail = _("Choose a new password first.")
        return respond(request, Rejected(401, "password_change_required", detail))


class NewPasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    """It does not ask for the present one, which was typed a moment ago."""

    def __init__(self, user: Operator, data: Mapping[str, Any] | None) -> None:
        super().__init__(user, data)
        self.fields["new_password1"].widget.attrs["autofocus"] = True

    def clean_new_password1(self) -> str:
        password: str = self.cleaned_data["new_password1"]
        if self.user.check_password(password):
            raise forms.ValidationError(_("This is the password that you were given."))
        return password


@sensitive_post_parameters()
@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def new_password(request: HttpRequest) -> HttpResponse:
    operator = operator_of(request)
    if awaits_new_password(operator, request.session):
        form = NewPasswordForm(operator, request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return render(request, "accounts/new_password.html", {"form": form, "menu": []})
        with passwords_chosen_by(operator.username):
            form.save()
        update_session_auth_hash(request, operator)
    wanted = request.GET.get("next", "")
    is_here = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return redirect(wanted if is_here else "desk:home")
