"""The admin does not delete whoever holds a desk."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.http import HttpRequest, HttpResponseRedirect
from django.urls import reverse
from django.utils.translation import gettext as _

from bcs.network.models import Duty, Operator


class _OnDuty(Exception):
    """Its arguments are the reasons."""


class KeepsDutyAdmin(admin.ModelAdmin[Operator]):
    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _unless_on_duty(super().delete_view, request, *args, **kwargs)

    def response_action(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _unless_on_duty(super().response_action, request, *args, **kwargs)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Both ways of deleting ask this first. Taking a desk waits for the accounts' locks."""
        accounts = Operator.objects.filter(pk__in=[each.pk for each in objs]).order_by("pk")
        if reasons := _on_duty([each.pk for each in accounts.select_for_update()]):
            raise _OnDuty(*reasons)
        return super().get_deleted_objects(objs, request)


def _unless_on_duty(
    view: Callable[..., object], request: HttpRequest, *args: Any, **kwargs: Any
) -> object:
    try:
        with transaction.atomic():
            return view(request, *args, **kwargs)
    except _OnDuty as refusal:
        messages.error(request, " ".join([_("Nothing was deleted."), *refusal.args]))
        return HttpResponseRedirect(reverse("admin:network_operator_changelist"))


def _on_duty(ids: list[int]) -> list[str]:
    detail = _(
        "%(operator)s is on duty at %(station)s. Wait until the desk is handed over. "
        "To stop the account at once, untick “Active”."
    )
    duties = Duty.objects.filter(operator__in=ids, operator__is_active=True)
    return [
        detail % {"operator": duty.operator.full_name, "station": duty.station}
        for duty in duties.select_related("operator", "station")
    ]
