from typing import TYPE_CHECKING

from django.contrib import admin
from django.http import HttpRequest

from bcs.orders.models import OrderForm

if TYPE_CHECKING:
    _ModelAdmin = admin.ModelAdmin[OrderForm]
else:
    _ModelAdmin = admin.ModelAdmin


@admin.register(OrderForm)
class OrderFormAdmin(_ModelAdmin):
    list_display = ["__str__", "rulebook", "source", "block_size"]

    def get_readonly_fields(self, request: HttpRequest, obj: OrderForm | None = None) -> list[str]:
        return ["slug", "rulebook"] if obj else []
