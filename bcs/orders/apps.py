from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class OrdersConfig(AppConfig):
    name = "bcs.orders"
    verbose_name = _("Written orders")

    def ready(self) -> None:
        from bcs.journal.messages import WHEN_READ_BACK
        from bcs.orders.delivering import deliver_when_read_back
        from bcs.orders.summaries import describe_kinds

        describe_kinds()
        WHEN_READ_BACK.append(deliver_when_read_back)
