from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CatalogueConfig(AppConfig):
    name = "bcs.catalogue"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from bcs.catalogue.checking import _switch_objections, link_objections
        from bcs.network.hooks import LINK_CHECKS

        LINK_CHECKS.extend([_switch_objections, link_objections])
