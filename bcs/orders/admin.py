from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST

from bcs.network._admin_stale import SharedAdmin
from bcs.network.admin_base import SpreadAdmin
from bcs.orders._form_editor import OrderFormEditor
from bcs.orders._form_preview import specimen
from bcs.orders.models import OrderForm


@admin.register(OrderForm)
class OrderFormAdmin(SharedAdmin[OrderForm], SpreadAdmin[OrderForm]):
    form = OrderFormEditor
    change_form_template = "orders/form_editor.html"
    fields = ("slug", "rulebook", "source", "prescribed", "block_size", "withdrawn_by")
    fixed_once_saved = ("slug", "rulebook")
    list_display = ["__str__", "rulebook", "source", "block_size"]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.preview_view))
        return [path("preview", view, name="orders_orderform_preview"), *super().get_urls()]

    def preview_view(self, request: HttpRequest) -> HttpResponse:
        """The sheet as the page's fields would make it. Nothing is saved."""
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        stored = self.get_object(request, request.GET.get("form", ""))
        editor = self.get_form(request, stored)(request.POST, instance=stored)
        editor.full_clean()
        return HttpResponse(specimen(editor))
