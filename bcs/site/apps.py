from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "bcs.site"

    def ready(self) -> None:
        import_module("bcs.site.checks")
