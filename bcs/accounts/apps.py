from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "bcs.accounts"
    verbose_name = _("Accounts")

    def ready(self) -> None:
        from bcs.accounts._watching import timetable_changed, watch, watch_the_network
        from bcs.network.models import Provider, ProviderAccount, SecondFactor
        from bcs.timetable._versions import changed

        import_module("bcs.accounts.lockout")  # its receivers serve commands too
        watch_the_network()
        changed.connect(timetable_changed)
        watch(Provider, secret=["client_secret"])
        watch(ProviderAccount)
        in_use = ["created_at", "last_step", "recovery_digests", "failures", "failed_at"]
        watch(SecondFactor, secret=["secret"], ignored=in_use)
