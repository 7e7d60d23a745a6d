from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class OrdersConfig(AppConfig):
    name = "bcs.orders"
    verbose_name = _("Written orders")

    def ready(self) -> None:
        from bcs.orders.summaries import describe_kinds

        describe_kinds()
