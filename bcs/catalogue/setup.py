from collections.abc import Callable

from bcs.catalogue.editions import store_edition
from bcs.catalogue.models import Edition
from bcs.catalogue.shipped import shipped_document


def install(report: Callable[[str], object]) -> None:
    if not Edition.objects.exists():
        store_edition(shipped_document())
