"""Signing in, and the operator's own settings."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_http_methods

from bcs.accounts.lockout import EXPLAINS_THE_LOCK, lock_notice
from bcs.network._passwords import passwords_chosen_by
from bcs.network.access import operator_of
from bcs.network.models import SIMULATOR_PREFIX, Operator, Provider, Railway


def _demo_accounts() -> QuerySet[Operator]:
    accounts = Operator.objects.filter(is_demo=True, is_active=True)
    return accounts.exclude(username__startswith=SIMULATOR_PREFIX)


class _SignInForm(AuthenticationForm):
    def get_invalid_login_error(self) -> forms.ValidationError:
        """The same whether or not there is such an account."""
        request = self.request
        if request and getattr(request, "axes_locked_out", False):
            setattr(request, EXPLAINS_THE_LOCK, request.headers.get("Accept") != "application/json")
            return forms.ValidationError(lock_notice(), "locked_out")
        detail = _("The user name or the password is wrong. Capital letters matter.")
        return forms.ValidationError(detail, "invalid_login")


class SignInView(LoginView):
    """Also the admin's sign-in."""

    template_name = "accounts/sign_in.html"
    authentication_form = _SignInForm

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        # At a change of shift, the last user may still be signed in, with their own language.
        if request.GET.get("language") in dict(settings.LANGUAGES):
            translation.activate(request.GET["language"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            demo_accounts=_demo_accounts() if settings.BCS_DEMO else [],
            languages=settings.LANGUAGES,
            providers=Provider.objects.filter(is_enabled=True).select_related("railway"),
            railways_to_call=Railway.objects.exclude(help_contact=""),
            **kwargs,
        )

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().get(request, *args, **kwargs)
        if request.GET.get("language") in dict(settings.LANGUAGES):
            year = 365 * 24 * 3600
            response.set_cookie("language", request.GET["language"], max_age=year, samesite="Lax")
        return response


class PreferencesForm(forms.ModelForm[Operator]):
    class Meta:
        model = Operator
        fields = ["language", "reading_language", "theme", "hears_messages"]


@login_required
@require_http_methods(["GET", "POST"])
def profile(request: HttpRequest) -> HttpResponse:
    operator = operator_of(request)
    posted = request.POST.get("form")
    preferences = PreferencesForm(
        request.POST if posted == "preferences" else None, instance=operator
    )
    if not operator.desk:
        del preferences.fields["hears_messages"]
    password = PasswordChangeForm(operator, request.POST if posted == "password" else None)
    password.fields["old_password"].widget.attrs.pop("autofocus")
    for form in (preferences, password):
        if form.is_valid():
            with passwords_chosen_by(operator.username):
                form.save()
            update_session_auth_hash(request, operator)
            messages.success(request, _("Saved."))
            return redirect("profile")
    return render(
        request, "accounts/profile.html", {"preferences": preferences, "password": password}
    )


@require_GET
def demo_sign_in(request: HttpRequest, username: str) -> HttpResponse:
    # The demo listens on loopback only; a proxy in front of it would open it to everyone.
    if not settings.BCS_DEMO or "X-Forwarded-For" in request.headers:
        raise Http404
    operator = get_object_or_404(_demo_accounts(), username=username)
    login(request, operator, backend=settings.AUTHENTICATION_BACKENDS[-1])
    return redirect("desk:home")
