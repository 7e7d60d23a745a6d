"""Providers, the accounts at them, and second factors in the admin."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import ForeignKey, QuerySet
from django.http import HttpRequest
from django.utils.html import escape
from django.utils.translation import gettext_lazy as _

from bcs.accounts._sign_on import may_sign_in, return_address
from bcs.network._admin_scope import accounts_within_reach, confinement
from bcs.network.access import operator_of
from bcs.network.admin_base import Edited
from bcs.network.models import Operator, Provider, ProviderAccount, SecondFactor

# These decide where the secret is sent, and whose word BCS takes.
_TRUST = ("issuer", "client_id", "authorities")


class _KeptByAdministrators(admin.ModelAdmin[Edited]):
    """For superusers and railways' administrators. `get_queryset` keeps the latter to their own."""

    def has_module_permission(self, request: HttpRequest) -> bool:
        user = request.user
        return isinstance(user, Operator) and (user.is_superuser or bool(user.administers))

    def has_view_permission(self, request: HttpRequest, obj: Edited | None = None) -> bool:
        return self.has_module_permission(request)

    has_change_permission = has_delete_permission = has_view_permission

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_module_permission(request)


class ProviderForm(forms.ModelForm[Provider]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        secret = self.fields["client_secret"]
        secret.widget = forms.PasswordInput({"autocomplete": "new-password", "class": "vTextField"})
        if self.instance.pk:
            secret.required = False
            secret.help_text = _("It is never shown. Leave this empty to keep it.")

    def clean_client_secret(self) -> str:
        typed: str = self.cleaned_data["client_secret"]
        if not typed and set(_TRUST) & set(self.changed_data):
            raise forms.ValidationError(_("Enter the secret again, as the provider has changed."))
        return typed or self.instance.client_secret


@admin.register(Provider)
class ProviderAdmin(_KeptByAdministrators[Provider]):
    """A railway's administrator only switches it on and off, and renews its secret. With more,
    they could sign in as an editor, or have the server call any address.
    """

    form = ProviderForm
    list_display = ("railway", "issuer", "is_enabled")
    fields = (
        "railway",
        "is_enabled",
        "issuer",
        "client_id",
        "client_secret",
        "name_claim",
        "authorities",
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Provider]:
        providers, railway = super().get_queryset(request), confinement(request)
        return providers.filter(railway=railway) if railway else providers

    def get_readonly_fields(self, request: HttpRequest, obj: Provider | None = None) -> list[str]:
        if confinement(request):
            return ["railway", "name_claim", *_TRUST]
        return ["railway"] if obj else []

    def get_fieldsets(self, request: HttpRequest, obj: Provider | None = None) -> Any:
        fieldsets: Any = super().get_fieldsets(request, obj)
        if obj:
            text = _("Enter this redirect address at the provider: %(address)s")
            address = return_address(request, obj.railway_id)
            fieldsets[0][1]["description"] = escape(text % {"address": address})
        return fieldsets

    def has_add_permission(self, request: HttpRequest) -> bool:
        return operator_of(request).is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Provider | None = None) -> bool:
        return operator_of(request).is_superuser


class ProviderAccountForm(forms.ModelForm[ProviderAccount]):
    def clean(self) -> None:
        super().clean()
        user, provider = self.cleaned_data.get("operator"), self.cleaned_data.get("provider")
        if user and provider and not may_sign_in(user, provider.railway_id):
            raise forms.ValidationError(
                _("A provider signs in only active users of its own railway, and no superuser.")
            )


@admin.register(ProviderAccount)
class ProviderAccountAdmin(_KeptByAdministrators[ProviderAccount]):
    """To tie a user to someone else, delete the row and add another."""

    form = ProviderAccountForm
    list_display = ("operator", "provider", "name", "subject")
    search_fields = ("operator__username", "name")

    def get_queryset(self, request: HttpRequest) -> QuerySet[ProviderAccount]:
        accounts = super().get_queryset(request).filter(operator__in=accounts_within_reach(request))
        railway = confinement(request)
        return accounts.filter(provider__railway=railway) if railway else accounts

    def get_fields(self, request: HttpRequest, obj: ProviderAccount | None = None) -> Any:
        return ["operator", "provider", "name", *(("issuer", "subject") if obj else ())]

    def formfield_for_foreignkey(
        self, db_field: ForeignKey[Any, Any], request: HttpRequest, **kwargs: Any
    ) -> forms.ModelChoiceField[Any] | None:
        if db_field.name == "operator":
            kwargs["queryset"] = accounts_within_reach(request).filter(is_superuser=False)
        elif railway := confinement(request):
            kwargs["queryset"] = Provider.objects.filter(railway=railway)
            kwargs["initial"] = kwargs["queryset"].first()
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def has_change_permission(
        self, request: HttpRequest, obj: ProviderAccount | None = None
    ) -> bool:
        return False


@admin.register(SecondFactor)
class SecondFactorAdmin(_KeptByAdministrators[SecondFactor]):
    """Users set up their own. Deleting one here is the way back after a lost phone."""

    fields = list_display = ("operator", "created_at")

    def get_queryset(self, request: HttpRequest) -> QuerySet[SecondFactor]:
        return super().get_queryset(request).filter(operator__in=accounts_within_reach(request))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: SecondFactor | None = None) -> bool:
        return False
