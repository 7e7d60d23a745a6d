"""The admin does not delete whoever holds a desk."""

from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.network.models import Duty, Operator


class KeepsDutyAdmin(admin.ModelAdmin[Operator]):
    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        *rest, protected = super().get_deleted_objects(objs, request)
        return *rest, [*protected, *_on_duty([each.pk for each in objs])]

    def delete_model(self, request: HttpRequest, obj: Operator) -> None:
        with transaction.atomic():
            _require_off_duty([obj.pk])
            super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Operator]) -> None:
        with transaction.atomic():
            _require_off_duty([each.pk for each in queryset])
            super().delete_queryset(request, queryset)


def _require_off_duty(ids: list[int]) -> None:
    """Again under the accounts' locks, which taking a desk waits for."""
    locked = Operator.objects.filter(pk__in=ids).order_by("pk").select_for_update()
    if reasons := _on_duty([each.pk for each in locked]):
        raise Rejected(409, "on_duty", " ".join(reasons))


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
