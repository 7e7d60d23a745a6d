from collections.abc import Callable

from bcs.network.setup import add_missing, read_fixture
from bcs.orders.models import OrderForm
from bcs.paths import FIXTURES


def install(report: Callable[[str], object]) -> None:
    for row in read_fixture(FIXTURES / "order-forms.yaml")["order_forms"]:
        add_missing(OrderForm, "slug", row)
