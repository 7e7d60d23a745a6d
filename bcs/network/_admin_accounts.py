"""Users and their tokens in the admin."""

from typing import Any

from axes.utils import reset
from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm
from django.db import transaction
from django.db.models import Field, ForeignKey, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bcs.network import admin_forms
from bcs.network._admin_duty import KeepsDutyAdmin
from bcs.network._admin_scope import (
    ScopedAdmin,
    accounts_within_reach,
    confinement,
    may_keep_editors,
)
from bcs.network._admin_stale import SharedAdmin
from bcs.network._locks import locked_names
from bcs.network._passwords import passwords_chosen_by
from bcs.network.access import operator_of
from bcs.network.models import Operator, Token
from bcs.network.tokens import digest_of, new_token

_PERSON: Any = (
    None,
    {"fields": ("first_name", "last_name", "email", "language", "reading_language")},
)
_STANDING = ("role", "station", "railway", "is_active")
_ROLE: Any = (_("role"), {"fields": (*_STANDING, "is_superuser")})
_WHY_NO_EDITORS = _(
    "Only a superuser can appoint or change editors, because they could now publish sentences for "
    "another railway without its consent. To do it yourself, ask a superuser to tick “Approves "
    "catalogue changes” on every other railway."
)


class _ResetForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if switch := self.fields.get("usable_password"):  # Django's own text is always English
            switch.help_text = _(
                "Disabling deletes the password. The railway's own sign-in, if any, still works."
            )


def _is_within_reach(request: HttpRequest, account: Operator | None) -> bool:
    return account is None or accounts_within_reach(request).filter(pk=account.pk).exists()


@admin.register(Operator)
class OperatorAdmin(KeepsDutyAdmin, SharedAdmin[Operator], ScopedAdmin[Operator], UserAdmin):  # type: ignore[type-arg]
    change_form_template = "admin/network/operator/change_form.html"
    form = admin_forms.AccountChangeForm
    add_form = admin_forms.AccountCreationForm
    change_password_form = _ResetForm
    change_user_password_template = "admin/network/operator/password.html"
    fieldsets = ((None, {"fields": ("username", "password")}), _PERSON, _ROLE)
    add_fieldsets = (
        (None, {"fields": ("username", "password1", "password2")}),
        _PERSON,
        _ROLE,
    )
    list_display = (
        "username",
        "first_name",
        "last_name",
        "role",
        "station",
        "railway",
        "is_active",
    )
    list_filter = ("role", ("station", admin.RelatedOnlyFieldListFilter), "is_active")
    filter_horizontal = ()
    actions = ("unlock", "disable")

    def get_fieldsets(self, request: HttpRequest, obj: Operator | None = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)
        if not confinement(request):
            return fieldsets
        if obj and not self.has_change_permission(request, obj):
            why = f"{_WHY_NO_EDITORS} " + gettext("You can disable this account in the list.")
            return [
                (None, {"fields": ["username"], "description": why}),
                _PERSON,
                (_("role"), {"fields": _STANDING}),
            ]
        return [(_("role"), {"fields": _STANDING}) if each is _ROLE else each for each in fieldsets]

    def formfield_for_choice_field(
        self, db_field: Field[Any, Any], request: HttpRequest, **kwargs: Any
    ) -> forms.TypedChoiceField | None:
        if db_field.name == "role" and not may_keep_editors(request):
            kwargs["help_text"] = _WHY_NO_EDITORS
            roles = Operator.Role
            kwargs["choices"] = [(each.value, each.label) for each in roles if each != roles.EDITOR]
        return super().formfield_for_choice_field(db_field, request, **kwargs)

    def has_change_permission(self, request: HttpRequest, obj: Operator | None = None) -> bool:
        return _is_within_reach(request, obj) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Operator | None = None) -> bool:
        return _is_within_reach(request, obj) and super().has_delete_permission(request, obj)

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        with passwords_chosen_by(request.user.get_username()):
            return super().add_view(request, form_url, extra_context)

    def user_change_password(
        self, request: HttpRequest, id: str, form_url: str = ""
    ) -> HttpResponse:
        with passwords_chosen_by(request.user.get_username()):
            return super().user_change_password(request, id, form_url)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        locked = self._locked(request, self.get_queryset(request))
        return super().changelist_view(request, {**(extra_context or {}), "locked": locked})

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        account = self.get_object(request, unquote(object_id))
        accounts = Operator.objects.filter(pk__in=[account.pk] if account else [])
        context = {**(extra_context or {}), "locked": self._locked(request, accounts)}
        return super().change_view(request, object_id, form_url, context)

    def _locked(self, request: HttpRequest, accounts: QuerySet[Operator]) -> list[Operator]:
        may_unlock = self.has_change_permission(request)
        return list(accounts.filter(username__in=locked_names())) if may_unlock else []

    @admin.action(description=_("Unlock"), permissions=["change"])
    def unlock(self, request: HttpRequest, accounts: QuerySet[Operator]) -> None:
        for account in accounts:
            with transaction.atomic():
                reset(username=account.username)
            messages.success(request, gettext("%(user)s is not locked now.") % {"user": account})

    @admin.action(description=_("Disable, and sign out"), permissions=["change"])
    def disable(self, request: HttpRequest, accounts: QuerySet[Operator]) -> None:
        for account in accounts:
            if account == request.user or account.duty_set.exists():
                detail = gettext("%(user)s is at work now. Disable the account on its own page.")
                messages.warning(request, detail % {"user": account})
                continue
            account.is_active = False
            account.save(update_fields=["is_active"])
            messages.success(request, gettext("%(user)s is disabled.") % {"user": account})


@admin.register(Token)
class TokenAdmin(ScopedAdmin[Token]):
    """Adding one shows it once. Deleting one revokes it."""

    fields = ("operator",)
    list_display = ("__str__", "operator", "created_at")
    list_filter = (("operator", admin.RelatedOnlyFieldListFilter),)

    def has_add_permission(self, request: HttpRequest) -> bool:
        # Not by `add_token` alone: it gave nothing when it was granted, and would open every desk.
        user = operator_of(request)
        return user.is_superuser or bool(user.administers)

    def has_change_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return False

    def formfield_for_foreignkey(
        self, db_field: ForeignKey[Any, Any], request: HttpRequest, **kwargs: Any
    ) -> forms.ModelChoiceField[Any] | None:
        owners = accounts_within_reach(request).filter(is_active=True)
        return super().formfield_for_foreignkey(db_field, request, queryset=owners, **kwargs)

    def save_model(self, request: HttpRequest, obj: Token, form: Any, change: bool) -> None:
        obj.secret = new_token()
        obj.digest = digest_of(obj.secret)
        super().save_model(request, obj, form, change)

    def response_add(
        self, request: HttpRequest, obj: Token, post_url_continue: str | None = None
    ) -> HttpResponse:
        """A page of its own, as a message would travel in a cookie."""
        context = {"title": gettext("New API token"), "token": obj}
        frame = self.admin_site.each_context(request)
        return TemplateResponse(request, "admin/network/token_issued.html", frame | context)
