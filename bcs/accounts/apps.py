from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "bcs.accounts"
    verbose_name = _("Accounts")

    def ready(self) -> None:
        from bcs.accounts._watching import watch_the_network

        import_module("bcs.accounts.lockout")  # its receivers serve commands too
        watch_the_network()
