"""Keeping a railway's administrator to that railway's rows.

Django's admin finds every object through `get_queryset`: in lists, searches, actions and
autocompletion, and on the change, password, history and delete pages.
"""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.db.models import ForeignKey, Model, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from bcs.network.access import operator_of
from bcs.network.admin_base import Edited
from bcs.network.models import Link, Operator, Railway, Station, Token


def confinement(request: HttpRequest) -> str | None:
    return operator_of(request).confined_to


def accounts_of(railway: str) -> QuerySet[Operator]:
    """Those that belong to no other railway, and have no rights beyond their role's."""
    return Operator.objects.filter(
        Q(station__railway=railway) | Q(station=None, railway=railway),
        Q(railway=railway) | Q(railway=None),
        is_superuser=False,
        groups=None,
        user_permissions=None,
    )


def may_keep_editors(request: HttpRequest) -> bool:
    """The catalogue is shared, so only where every other railway on a link approves its changes."""
    if not (railway := confinement(request)):
        return True
    linked = Q(pk__in=Link.objects.values("station_a")) | Q(pk__in=Link.objects.values("station_b"))
    foreign = Station.objects.filter(linked).exclude(railway=railway)
    return not foreign.filter(railway__must_approve=False).exists()


def accounts_within_reach(request: HttpRequest) -> QuerySet[Operator]:
    """Whoever sets an account's password, token or name at a provider can use its rights."""
    railway = confinement(request)
    accounts = accounts_of(railway) if railway else Operator.objects.all()
    return accounts if may_keep_editors(request) else accounts.exclude(role=Operator.Role.EDITOR)


def _own(model: type[Model], railway: str) -> Q:
    accounts = accounts_of(railway).values("pk")
    conditions: dict[type[Model], Q] = {
        Railway: Q(pk=railway),
        Station: Q(railway=railway),
        Operator: Q(pk__in=accounts),
        Token: Q(operator__in=accounts),
    }
    return conditions.get(model, Q())


class ScopedAdmin(admin.ModelAdmin[Edited]):
    def get_queryset(self, request: HttpRequest) -> QuerySet[Edited]:
        rows, railway = super().get_queryset(request), confinement(request)
        return rows.filter(_own(self.model, railway)) if railway else rows

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)  # a new class each time
        form.is_for_one_railway = bool(confinement(request))
        return form

    def formfield_for_foreignkey(
        self, db_field: ForeignKey[Any, Any], request: HttpRequest, **kwargs: Any
    ) -> forms.ModelChoiceField[Any] | None:
        if railway := confinement(request):
            model = db_field.related_model
            choices = kwargs.get("queryset", model._default_manager.all())
            kwargs["queryset"] = choices.filter(_own(model, railway))
            if model is Railway:
                kwargs["initial"] = railway
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        deleted, counts, needed, protected = super().get_deleted_objects(objs, request)
        if protected and self.model is Station and confinement(request):
            protected = [_("Its links and its users")]  # not all of which this user may see
        return deleted, counts, needed, protected

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        """Django's history would go back to when the object was another railway's."""
        if confinement(request) and (found := self.get_object(request, unquote(object_id))):
            return redirect(reverse("audit", query={"name": str(found)}))
        return super().history_view(request, object_id, extra_context)
