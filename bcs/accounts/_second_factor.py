"""The pages that ask for a code and that set up an authenticator app."""

from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from bcs.accounts import _admin_door
from bcs.fallback.codes import image_url
from bcs.network.access import operator_of
from bcs.network.models import Operator, SecondFactor

_RECENT_SECONDS = 15 * 60


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("One-time code"),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autofocus": True}),
    )


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def ask(request: HttpRequest) -> HttpResponse:
    from bcs.accounts import _codes

    user = _staff(request)
    if not SecondFactor.objects.filter(operator=user).exists():
        query = request.GET.urlencode()
        return HttpResponseRedirect(f"{reverse('second-factor-set-up')}?{query}")
    form = CodeForm(request.POST or None)
    if form.is_valid():
        try:
            factor, is_recovery = _codes.use_code(user, form.cleaned_data["code"], timezone.now())
        except _codes.CodeRefused as refusal:
            form.add_error("code", str(refusal))
        else:
            if is_recovery:
                text = _(
                    "Recovery codes left: %(count)s. If your phone is lost, set up another under "
                    "“Language and password”."
                )
                messages.warning(request, text % {"count": len(factor.recovery_digests)})
            response = HttpResponseRedirect(_target(request))
            _admin_door.give_proof(request, response, factor)
            return response
    return render(request, "accounts/second_factor.html", {"form": form})


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def set_up(request: HttpRequest) -> HttpResponse:
    from bcs.accounts import _codes

    user = _staff(request)
    former = SecondFactor.objects.filter(operator=user).first()
    if elsewhere := _proof_needed_first(request, user, former):
        return elsewhere
    secret = request.session.setdefault(_admin_door.OFFERED_SECRET, _codes.new_secret())
    form = CodeForm(request.POST or None)
    if form.is_valid():
        try:
            with transaction.atomic():
                if former:
                    former.delete()
                factor, codes = _codes.enrol(
                    user, secret, form.cleaned_data["code"], timezone.now()
                )
        except _codes.CodeRefused as refusal:
            form.add_error("code", str(refusal))
        except IntegrityError:  # another window was first
            return _admin_door.to_the_door(_target(request))
        else:
            del request.session[_admin_door.OFFERED_SECRET]
            shown = {"codes": codes, "next": _target(request)}
            response = render(request, "accounts/recovery_codes.html", shown)
            _admin_door.give_proof(request, response, factor)
            return response
    uri = _codes.enrolment_uri(secret, user, split_domain_port(request.get_host())[0])
    context = {
        "form": form,
        "image": image_url(uri.encode()),
        "secret": " ".join(secret[at : at + 4] for at in range(0, len(secret), 4)),
        "replaces": former is not None,
        "is_required": _admin_door.is_required_of(user),
    }
    return render(request, "accounts/second_factor_set_up.html", context)


def _proof_needed_first(
    request: HttpRequest, user: Operator, former: SecondFactor | None
) -> HttpResponse | None:
    """A desk stays signed in for days, and whoever passes it must not enrol their own phone."""
    here = request.get_full_path()
    if _admin_door.has_outgrown_its_provider(request, user):
        logout(request)
        return redirect_to_login(here)
    if former:
        is_proven = _admin_door.has_proof(request, former, _RECENT_SECONDS)
        return None if is_proven else _admin_door.to_the_door(here)
    if _admin_door.seconds_since_sign_in(request) > _RECENT_SECONDS:
        messages.warning(request, _("To set up a second factor, sign in again."))
        return redirect_to_login(here)
    return None


def _staff(request: HttpRequest) -> Operator:
    user = operator_of(request)
    if not user.is_staff:
        raise PermissionDenied
    return user


def _target(request: HttpRequest) -> str:
    target = request.GET.get("next", "")
    return target if url_has_allowed_host_and_scheme(target, None) else reverse("admin:index")
